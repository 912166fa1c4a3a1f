import { InputError } from '../../net/errors';
import { checkElementCount } from '../limits';

const DECLARATION = /(?:^|[\r\n])[^\S\r\n]*(?:param|colou?r|subclass|var|place|transition|measure|fact|note)\b/gi;

/** Refuses a text with too many declarations, at the line that passes the limit and before any element is built. */
export function checkDeclarationCount(text: string): void {
  const pattern = new RegExp(DECLARATION);
  try {
    for (let count = 1; pattern.test(text); count++) checkElementCount(count);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const breaks = /\r\n?|\n/g;
    let line = 1;
    while (breaks.test(text) && breaks.lastIndex < pattern.lastIndex) line++;
    throw new InputError({ ...error.problems[0], line });
  }
}
