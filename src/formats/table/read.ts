import { InputError } from '../../net/errors';
import { isMissing, isUnit, isValue, provenMarks, TIME_UNITS } from './numerals';
import { REMARK } from './separator';
import { checkCellCount, splitCells } from './split';
import type { Cell, DecimalMark, Heading, Table, TableOptions } from './types';

const TITLE_ROWS = 30;

const filled = (row: Cell[]): Cell[] => row.filter(({ text }) => text !== '');
const hasNumber = (row: Cell[]): boolean => row.some(({ text }) => isValue(text));
const isRule = (row: Cell[]): boolean => row.every(({ text }) => /^(:?[-=+]{3,}:?|```\w*)?$/.test(text));
const lastFilled = (row: Cell[]): number => row.findLastIndex(({ text }) => text !== '') + 1;

/** `Min` and `HOURS` are units too. */
const unitIn = (text: string): string =>
  text.length > 2 && TIME_UNITS.has(text.toLowerCase()) ? text.toLowerCase() : text;

function headingOf(text: string): Heading {
  const bracketed = /^([^([]*)[([]([^()[\]]+)[)\]]$/.exec(text.normalize('NFKC'));
  if (bracketed) return { text, name: bracketed[1].trim() || text, unit: unitIn(bracketed[2].trim()) };
  const trailing = text.length < 200 ? /^(.+?)(?: in |\s*[_/,]\s*| )(\p{L}+)$/u.exec(text) : null;
  return trailing && TIME_UNITS.has(trailing[2]) && !/rate/i.test(text)
    ? { text, name: trailing[1], unit: trailing[2] }
    : { text, name: text };
}

/** Where the data begin. A title may hold numbers too, as `Samples: 200` does. */
function firstDataRow(rows: Cell[][]): number {
  const top = rows.slice(0, TITLE_ROWS);
  const isLabelled = (row: Cell[]): boolean => !isValue(filled(row)[0].text);
  const isWords = (row: Cell[]): boolean => !hasNumber(row) && !filled(row).some(({ text }) => isMissing(text));
  const first = rows.findIndex(hasNumber);
  for (let index = first + 1; first >= 0 && index < top.length - 1 && isLabelled(top[index - 1]); index++) {
    const [row, below] = [top[index], top[index + 1]];
    if (!isWords(row) || !hasNumber(below) || lastFilled(row) < lastFilled(below)) continue;
    const facts = top.slice(0, index).filter(hasNumber);
    const differs = (fact: Cell[]): boolean =>
      lastFilled(fact) < lastFilled(row) || /[:=]$/.test(fact[0].text) || !isLabelled(below);
    if (facts.every(differs)) return index + 1;
  }
  return first < 0 ? Math.min(1, rows.length - 1) : first;
}

/** Whether a row without numbers is data all the same. Taken for a header, it would be lost unseen. */
function isFaultyData(rows: Cell[][], index: number): boolean {
  const texts = filled(rows[index]).map(({ text }) => text);
  if (texts.some((text) => /^(n\/?a|nan|null|#n\/a|#[A-Z/0]+[!?])$/i.test(text))) return true;
  const [row, below] = [rows[index], rows[index + 1]];
  // A range or a date over another, as when the count of the first bin is mistyped.
  const isCode = (cell?: Cell): boolean =>
    cell !== undefined && /\d/.test(cell.text) && !/\p{L}/u.test(cell.text) && !isValue(cell.text);
  if (row.length > 1 && row.length >= below.length && row.some((cell, at) => isCode(cell) && isCode(below.at(at))))
    return true;
  if (texts.length > 1 || filled(below).length > 1) return false;
  return (
    /^([<>~≈]? ?[-+]?\p{Nd}\P{L}*\p{L}{0,2}\P{L}{0,9}|-?inf|∞|[-–—?])$/iu.test(texts[0].slice(0, 50)) ||
    (index > 0 && /^\S+ \d+[.,]\d+$/.test(texts[0]))
  );
}

function decimalsOf(rows: Cell[][], separator: string): (DecimalMark | undefined)[] {
  const proven = rows[0].map((_, column) => provenMarks(rows.map((row) => row[column].text)));
  const overall = [...new Set(proven.flat())];
  return proven.map((own, column) => {
    const marks = own.length > 0 ? own : overall;
    if (marks.length > 0) return marks.length === 1 ? marks[0] : undefined;
    // Semicolons are the habit of places where a point marks thousands.
    return separator === ';' || rows.some((row) => row[column].text.includes(',')) ? undefined : '.';
  });
}

/** A line that begins with `#` or `//` is a row like any other if it has the cells of one, as `#101,1.5` has. */
function isRemark(row: Cell[], separator: string, width: number): boolean {
  if (separator === ' ' && /^(#+|\/\/|%)$/.test(row[0].text)) return true;
  return REMARK.test(row[0].text) && !hasNumber(row) && (row.length < width || filled(row).length === 1);
}

/** Reads a table as it was saved or pasted. Its cells stay text until `numberIn` is asked for them. */
export function readTable(text: string, options: TableOptions = {}): Table {
  const split = splitCells(text, options.decimal);
  const lines = split.rows.filter((row) => !isRule(row));
  const usual = lines.at(lines.length >> 1)?.length ?? 0;
  const remarks = new Set(lines.filter((row) => isRemark(row, split.separator, usual)));
  const all = lines.filter((row) => !remarks.has(row));
  if (all.length === 0) throw new InputError('the table is empty');

  let start = firstDataRow(all);
  while (start > 0 && isFaultyData(all, start - 1)) start--;
  const body = all.slice(start);
  const above = all.slice(0, start);
  const isUnits = (row: Cell[]): boolean =>
    filled(row).every(({ text }) => isUnit(text.replace(/^(1|\p{L}*)\//u, '')) || text === '-');
  const units = above.length > 1 && isUnits(above[above.length - 1]) ? above.pop() : undefined;
  const width = body.reduce((most, row) => Math.max(most, lastFilled(row)), 0);
  const used = new Set<number>();
  for (const row of body) for (const { column } of filled(row)) used.add(column - 1);

  // Programs often write the header as a remark.
  const remarked = above.length === 0 ? [...remarks].find(([{ line }]) => line === body[0][0].line - 1) : undefined;
  let names = (above.at(-1) ?? remarked)?.map(({ text }, at) => (at > 0 ? text : text.replace(REMARK, '').trim()));
  if (remarked && split.separator === ' ') names?.shift();
  if (remarked && names?.length !== width) names = undefined;
  const named = names?.filter(Boolean).length ?? 0;
  const labelled = body.every((row) => !isValue(row[0].text));
  // Nothing need stand over the labels of the rows.
  if (
    names?.length === width - 1 &&
    names[0] !== '' &&
    (labelled || (named > 1 && body.every((row) => lastFilled(row) === width)))
  )
    names.unshift('');
  else if (named === 1 && used.size > (names?.[0] === '' ? 2 : 1)) names = undefined;
  else if (names && split.separator === ' ' && names.length !== width) names = undefined;
  if (names) {
    const count = names.length;
    const extra = body.flatMap((row) => filled(row.slice(count))).at(0);
    if (extra)
      throw new InputError({
        message: `this row has more cells than the header's ${count}; a cell that holds the separator needs quotes`,
        line: extra.line,
        column: extra.column,
      });
    names.forEach((name, index) => name !== '' && used.add(index));
  }

  // Only the margins go: an empty column within a matrix holds zeros.
  const indices = [...used].sort((a, b) => a - b);
  const [from, count] = [indices[0], indices[indices.length - 1] + 1 - indices[0]];
  checkCellCount(count * body.length);
  const columns = Array.from({ length: count }, (_, index) => from + index);
  const rows = body.map((row) =>
    columns.map((at) => row[at] ?? { text: '', line: row[0].line, column: at + 1, absent: true }),
  );
  return {
    header:
      names &&
      columns.map((at) => {
        const unit = units?.[at]?.text.replace(/^[([]|[)\]]$|^-$/g, '');
        return { ...headingOf(names[at] ?? ''), ...(unit && { unit }) };
      }),
    rows,
    decimals: options.decimal ? columns.map(() => options.decimal) : decimalsOf(rows, split.separator),
  };
}
