import { recognise } from '.';

/**
 * Whether a file that begins so is a net in a format that we read, or the .def that goes with one. A net with mistakes
 * counts too. Only the ASCII in it matters, so the encoding does not.
 */
export function holdsNet(head: Uint8Array): 'net' | "net's definitions" | undefined {
  const ascii = new TextDecoder().decode(head.filter((byte) => byte > 0 && byte < 128));
  const format = recognise(ascii);
  if (format === undefined) return /^\s*\|[\d%]/.test(ascii) ? "net's definitions" : undefined;
  if (format === 'json') return /"format"\s*:\s*"sojourn"/.test(ascii) ? 'net' : undefined;
  // A row of a table may begin with a word such as "place", and so look like a statement.
  const [heading] = ascii.split(/[\r\n]/, 1);
  const isTable = /^"?\w[^:=]*,/.test(heading) && recognise(heading) === undefined;
  return isTable ? undefined : 'net';
}
