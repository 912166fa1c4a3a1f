import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../net/errors';

/** chardet takes 0.3 s a megabyte, so it sees this much on either side of the first byte that is not UTF-8. */
const SAMPLE_BYTES = 50_000;

/** The text of a file. Sound UTF-8 is not put to chardet, which takes English prose with one λ for Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const utf8 = iconv.decode(bytes, 'utf-8');
  const stray = utf8.indexOf('\ufffd');
  const sample = bytes.subarray(Math.max(0, stray - SAMPLE_BYTES), stray + SAMPLE_BYTES);
  const text = stray < 0 ? utf8 : iconv.decode(bytes, chardet.detect(sample) ?? 'utf-8');
  if (!text.slice(0, SAMPLE_BYTES).includes('\0')) return text;
  throw new InputError(
    'this is not a text file; unpack it if it is an archive, or save it as UTF-8 if it is UTF-16 without a byte order mark',
  );
}
