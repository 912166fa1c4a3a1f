import Papa from 'papaparse';
import { InputError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import { NONE, partedAtSpaces, separatorOf } from './separator';
import type { Cell, DecimalMark } from './types';

const MAX_CHARACTERS = 50_000_000;
const MAX_CELLS = 5_000_000;
const HEAD_LINES = 2000;
const LINE_END = /\r{0,2}\n|\r/;
const BRACKETS = /^\s*(?:[\p{L}_][\p{L}\d_]*\s*=\s*)?\[([-+\d\s.,;/%e[\]]*)\];?\s*$/iu;
const CODE = /^\s*(?:[\w.]+\s*(?:=|<-)\s*)?[\w.]+\(\s*[-[\d.][^)]*,|\\begin\{|&.*\\\\|\[,1\]/;

export function checkCellCount(count: number): void {
  if (count > MAX_CELLS) throw new InputError(`a table may have ${formatCount(MAX_CELLS)} cells at most`);
}

/** Cells are counted by their ends before any is made, so that a table over the limit costs no memory. */
function checkCount(text: string, end: string): void {
  const ends = new RegExp(end, 'g');
  for (let count = 1; ends.test(text); count++) checkCellCount(count);
}

/** `[1 2; 3 4]` and `[[1, 2], [3, 4]]` with one row to a line, and `[1, 2]` as a column. */
function withoutBrackets(text: string): string {
  if (CODE.test(text.slice(0, 500)))
    throw new InputError('program code and LaTeX are not read; give the numbers alone, with one row to a line');
  const inner = BRACKETS.exec(text)?.[1].trim();
  if (inner === undefined) return text;
  const isList = !/[;[]|\d\s+[-\d.]/.test(inner);
  return inner.replace(isList ? /,\s*/g : /(?:\] *,?|;) *\r?\n?/g, '\n').replaceAll('[', '');
}

/** The rows of a text, empty ones too. */
export function splitCells(source: string, decimal?: DecimalMark): { rows: Cell[][]; separator: string } {
  if (source.length > MAX_CHARACTERS)
    throw new InputError(`a table may have ${formatCount(MAX_CHARACTERS)} characters at most`);
  const whole = withoutBrackets(source.replace(/[\ufeff\u200b]/g, ''));
  const declared = /^"?sep=(.)"?[ \t]*(?=[\r\n])/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  checkCount(text, LINE_END.source);
  const separator = declared?.[1] ?? separatorOf(text.split(LINE_END, HEAD_LINES), decimal);
  const delimiter = separator === ' ' ? NONE : separator;
  const mark = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  checkCount(text, `${LINE_END.source}|${separator === ' ' ? '\\S[ \\t]+(?=\\S)' : mark}`);

  const lines = text.split(LINE_END);
  // Papa Parse takes a quote after a space for plain text.
  const tidy =
    separator === ' '
      ? lines.map(partedAtSpaces).join('\n')
      : lines.join('\n').replace(new RegExp(`(^|${mark}) +"`, 'gm'), '$1"');
  const { data, errors } = Papa.parse<string[]>(tidy, { delimiter, newline: '\n' });
  let next = 1;
  const rows = data.map((texts) => {
    const line = next++;
    return texts.map((text, index) => {
      if (text.includes('\n')) next += text.split('\n').length - 1;
      return { text: text.trim(), line, column: index + 1 };
    });
  });
  if (errors.length > 0) {
    const [{ line, column }] = rows[errors[0].row ?? 0].slice(-1);
    throw new InputError({ message: 'a quotation mark is not closed where its cell ends', line, column });
  }
  return { rows, separator };
}
