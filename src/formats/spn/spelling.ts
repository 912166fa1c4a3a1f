import { unlessInvalid } from '../../net/errors';
import { isKeyword, quoteName, tokenize } from '../../net/expression/tokens';
import type { Source } from '../../net/types';
import { Line } from './line';

// The parts of a statement, written so that they read back as themselves.

export function statement(...parts: string[]): string {
  return parts.filter(Boolean).join('; ');
}

export function clause(keyword: string, source: Source | undefined, standard?: Source): string {
  return source === undefined || source.trim() === standard ? '' : `${keyword} ${expression(source)}`;
}

/** Text that would not read back as itself, such as a half-typed formula, goes in quotes after `verbatim`. */
export function expression(source: Source, ...enders: string[]): string {
  return /^[\w.]+$/.test(source) || readsBack(source.trim(), enders) ? source.trim() : `verbatim ${quoteText(source)}`;
}

function readsBack(source: Source, enders: string[]): boolean {
  const read = (): boolean =>
    !isKeyword(tokenize(source)[0], 'verbatim') &&
    new Line(source + (enders.at(0) ?? ';'), 1).expression(...enders).source === source;
  return !/[\n\r]/.test(source) && unlessInvalid(read) === true;
}

/** Whether the weight can stand before its place without brackets, as `2 <x>` can. */
export function isTuple(weight: Source): boolean {
  const read = (): boolean => {
    const line = new Line(`${weight} place + <x> place`, 1);
    const { next: first } = line;
    line.takeNumber();
    return line.tuple(first) === weight;
  };
  // A longer sum may end as a comparison in a "with" does.
  return /^(?:\d+ ?)?<.*>$/.test(weight) && !/>\s*[-+]/.test(weight) && unlessInvalid(read) === true;
}

export function quoteText(text: string): string {
  const spelling = quoteName(text);
  return spelling.startsWith('"') ? spelling : `"${spelling}"`;
}

export function bracketed(source: Source | undefined, brackets: string): string {
  return source === undefined ? '' : brackets[0] + expression(source, brackets[1]) + brackets[1];
}
