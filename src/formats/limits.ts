import { InputError } from '../net/errors';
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

export function checkElementCount(count: number): void {
  if (count <= MAX_ELEMENTS) return;
  throw new InputError({
    code: 'too-many-elements',
    message: `a net may have at most ${formatCount(MAX_ELEMENTS)} elements`,
  });
}
