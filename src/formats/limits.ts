import { InputError, type Problem } from '../net/errors';
import { formatCount } from '../net/numbers';

export const MEGABYTE = 1_000_000;

export const MAX_FILE_BYTES = 250 * MEGABYTE;
export const MAX_LINK_BYTES = 20 * MEGABYTE;
/** Of XML elements, and of JSON. */
export const MAX_DEPTH = 1000;
/** Characters in one `.spn` statement. */
export const MAX_LINE_LENGTH = 5_000_000;
/** Places, transitions, arcs and the like in one net. More would not fit the memory of a worker. */
const MAX_ELEMENTS = 2_000_000;

export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  const [size, limit] = [bytes, MAX_FILE_BYTES].map((each) => formatCount(Math.ceil(each / MEGABYTE)));
  throw new InputError(`the file has ${size} MB, and the limit is ${limit} MB`);
}

const TOO_MANY: Problem = {
  code: 'too-many-elements',
  message: `a net may have at most ${formatCount(MAX_ELEMENTS)} elements`,
};

export function checkElementCount(count: number): void {
  if (count > MAX_ELEMENTS) throw new InputError(TOO_MANY);
}

/** Refuses a text in which too many elements begin, at the line that passes the limit and before any is built. */
export function checkCountOf(beginning: RegExp, text: string, perElement = 1): void {
  const pattern = new RegExp(beginning);
  let count = 0;
  while (pattern.test(text)) {
    if (++count <= perElement * MAX_ELEMENTS) continue;
    const breaks = /\r\n?|\n/g;
    let line = 1;
    while (breaks.test(text) && breaks.lastIndex < pattern.lastIndex) line++;
    throw new InputError({ ...TOO_MANY, line });
  }
}
