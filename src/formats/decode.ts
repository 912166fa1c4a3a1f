import chardet from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../net/errors';

/** chardet takes 0.3 s a megabyte, so it sees this much on either side of the first byte that is not UTF-8. */
const SAMPLE_BYTES = 50_000;
const FEWEST_LETTERS = 4;

/** The text of a file. Sound UTF-8 is not put to chardet, which takes English prose with one λ for Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  const utf8 = iconv.decode(bytes, 'utf-8');
  const stray = utf8.indexOf('\ufffd');
  const sample = bytes.subarray(Math.max(0, stray - SAMPLE_BYTES), stray + SAMPLE_BYTES);
  const text = stray < 0 ? utf8 : iconv.decode(bytes, encodingOf(sample));
  if (!text.slice(0, SAMPLE_BYTES).includes('\0')) return text;
  throw new InputError(
    'this is not a text file; unpack it if it is an archive, or save it as UTF-8 if it is UTF-16 without a byte order mark',
  );
}

/** chardet guesses wildly from a few letters, and English keywords sway it. So Windows-1252 stands unless it is clearly beaten. */
function encodingOf(sample: Uint8Array): string {
  const text = iconv.decode(sample, 'latin1');
  const declared = /^<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(text)?.[1];
  if (declared && iconv.encodingExists(declared)) return declared;
  // The replacement character, as UTF-8 writes it.
  if (text.includes('\xef\xbf\xbd')) return 'utf-8';
  // No word in Latin letters has five accents in a row.
  const isOtherScript = /[\xc0-\xff]{5}/.test(text);
  const guesses = chardet
    .analyse(sample)
    .filter(({ name }) => !(isOtherScript && /-(125[02478]|8859-[129])$/.test(name)));
  const western = guesses.find(({ name }) => /-(1252|8859-1)$/.test(name))?.confidence ?? 0;
  const isClear = new Set(text.match(/[\x80-\uffff]/g)).size >= FEWEST_LETTERS;
  const best = guesses.find(
    ({ name, confidence }) =>
      (name.startsWith('UTF') && confidence === 100) || (isClear && confidence > 10 && confidence >= 2 * western),
  );
  return best?.name ?? 'windows-1252';
}
