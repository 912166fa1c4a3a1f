import type { Bin } from '../../engine/fit/sample';
import { cellError, findColumn, isNumeral, numberIn, type Cell, type Table } from '../../formats/table';
import { formatNumber } from '../../net/numbers';
import { cellsIn, columnName, numericColumns } from './columns';

// The headings that the manual gives a meaning. Under any other, the user is asked.
const COUNT_NAMES = ['count', 'counts', 'frequency'];
const FROM_NAMES = ['from', 'lower'];
const TO_NAMES = ['to', 'upper'];
const OPEN_END = /^(|\+?inf(inity)?|∞|more)$/i;
const BELOW = /^(?:<=?|≤|under |below |less than |up to )(.+)$|^(.+) (?:or|and) (?:less|under|below)$/i;
const ABOVE = /^(?:>=?|≥|over |above |more than )(.+)$|^(.+)(?:\+| (?:or|and) (?:more|over|above|up))$/i;
const MAX_COUNT = 1e12;

/** The texts of the two ends of `80-90`, `[80, 90)`, `80 to 90`, `<80`, `140+` or `140 or more`. */
function endsOf(text: string): [string, string] | undefined {
  if (text.length > 100 || isNumeral(text)) return undefined;
  const inner = /^[[(\]](.*)[\])[]$/.exec(text)?.[1];
  const parts = inner?.split(/;|, /.test(inner) ? /;|, / : ',');
  const [below, above] = [BELOW, ABOVE].map((form) => form.exec(text)?.slice(1).find(Boolean));
  const ends = below
    ? ['0', below]
    : above
      ? [above, '']
      : parts?.length === 2
        ? parts
        : (inner ?? text).split(/(?<!e)[-–—]<?|\.\.+|\bto\b/);
  const [from, to] = ends.map((end) => end.trim());
  return ends.length === 2 && isNumeral(from) && (isNumeral(to) || OPEN_END.test(to)) ? [from, to] : undefined;
}

export const isBinEnd = (text: string): boolean => OPEN_END.test(text) || endsOf(text) !== undefined;

/** Where spaces part the columns, `80 - 90` has come apart into three cells. */
export function withRangesJoined(table: Table): Table {
  const isDash = (row: Cell[], at: number): boolean => /^([-–—]|to)$/.test(row[at].text) && isNumeral(row[at - 1].text);
  const dash = table.rows[0].findIndex(
    (_, at, { length }) => at > 0 && at + 2 < length && table.rows.every((row) => isDash(row, at)),
  );
  if (dash < 0) return table;
  const joined = (row: Cell[]): string[] => [`${row[dash - 1].text}-${row[dash + 1].text}`, '', ''];
  return {
    ...table,
    rows: table.rows.map((row) =>
      row.map((cell, at) => (Math.abs(at - dash) > 1 ? cell : { ...cell, text: joined(row)[at - dash + 1] })),
    ),
  };
}

function rangeColumn(table: Table): number {
  return table.rows[0].findIndex(
    (_, at) =>
      2 * table.rows.slice(0, 20).filter((row) => endsOf(row[at].text)).length > Math.min(20, table.rows.length),
  );
}

/** The first of two columns in which each row begins where the one above it ended, or that are named as ends. */
function edgeColumn(table: Table): number {
  const from = findColumn(table, ...FROM_NAMES);
  if (from >= 0 && findColumn(table, ...TO_NAMES) === from + 1) return from;
  const { rows } = table;
  const chained = (at: number): boolean =>
    rows.slice(1).every((row, above) => isNumeral(row[at].text) && row[at].text === rows[above][at + 1].text);
  return rows[0].findIndex((_, at) => rows.length > 2 && at + 2 < rows[0].length && chained(at));
}

/** In a log of start, end and duration, each row may also begin where the one above it ended. */
function isSpan({ rows }: Table, edge: number, column: number): boolean {
  return rows.every((row) => Number(row[edge + 1].text) - Number(row[edge].text) === Number(row[column].text));
}

/** The column of counts, if the table is plainly one of counts. */
export function countColumn(table: Table): number | undefined {
  const [range, edge, named] = [rangeColumn(table), edgeColumn(table), findColumn(table, ...COUNT_NAMES)];
  const numeric = numericColumns(table);
  if (range >= 0 || edge >= 0) {
    if (numeric.includes(named)) return named;
    const after = numeric.filter((column) => column > (range >= 0 ? range : edge + 1));
    if (after.length !== 1) return undefined;
    return range >= 0 || (numeric.length === 3 && !isSpan(table, edge, after[0])) ? after[0] : undefined;
  }
  return numeric.length === 2 && numeric.includes(named) ? named : undefined;
}

/** Why a table in which no counts were recognised may hold some all the same. Read as times, they would fit nonsense. */
export function signOfCounts(table: Table): string | undefined {
  const rows = table.rows.slice(0, 1000);
  const numeric = numericColumns(table);
  const whole = numeric.filter((column) => rows.every((row) => /^\d*$/.test(row[column].text)));
  const ranges = rows.flat().filter(({ text }) => isRising(endsOf(text)));
  if (whole.length > 0 && ranges.length > 0) return `“${ranges[0].text}” in line ${ranges[0].line} looks like a bin`;
  const named = findColumn(table, ...COUNT_NAMES);
  return numeric.length === 1 && whole.includes(named)
    ? `the column “${columnName(table, named)}” looks like counts`
    : undefined;
}

/** A date such as 2024-05 has two ends too. */
const isRising = (ends: string[] | undefined): boolean =>
  ends !== undefined && !(parseFloat(ends[1]) < parseFloat(ends[0]));

export function countsIn(table: Table, column: number): number[] {
  return cellsIn(table, column).map((cell) => {
    const count = numberIn(table, cell, 0);
    if (!Number.isInteger(count) || count < 0 || count > MAX_COUNT)
      throw cellError(cell, 'is not a count: a whole number from 0 to 1e12');
    return count;
  });
}

/** The cells that hold the two ends of each row's bin, where the table gives both. */
export function binEnds(table: Table): { column: number; ends: Cell[][] } | undefined {
  const [range, edge] = [rangeColumn(table), edgeColumn(table)];
  // A spreadsheet's histogram lists the upper ends, and then "More".
  if (/^more$/i.test(table.rows[table.rows.length - 1][0].text)) {
    const tops = cellsIn(table, 0);
    return { column: 0, ends: tops.map((top, row) => [row > 0 ? tops[row - 1] : { ...top, text: '0' }, top]) };
  }
  if (range < 0)
    return edge < 0 ? undefined : { column: edge, ends: table.rows.map((row) => row.slice(edge, edge + 2)) };
  const ends = cellsIn(table, range).map((cell) => {
    const texts = endsOf(cell.text);
    if (!texts) throw cellError(cell, 'is not a range such as 80-90');
    return texts.map((text) => ({ ...cell, text }));
  });
  return { column: range, ends };
}

export function binsBetween(ends: Cell[][], counts: number[], read: (cell: Cell) => number, warnings: string[]): Bin[] {
  const rows = ends
    .map(([from, to], row) => ({
      cell: from,
      from: read(from),
      to: OPEN_END.test(to.text) ? Infinity : read(to),
      count: counts[row],
    }))
    .sort((a, b) => a.from - b.from);
  const gaps = rows.slice(1).map(({ from }, above) => from - rows[above].to);
  const inclusive =
    gaps.length > 1 &&
    gaps.every((gap) => gap > 0 && Math.abs(gap / gaps[0] - 1) < 1e-6) &&
    gaps[0] < rows[1].to - rows[1].from;
  const margin = inclusive ? gaps[0] / 2 : 0;
  if (inclusive)
    warnings.push(`the bins are ${formatNumber(gaps[0])} apart, so each was widened to meet its neighbours`);
  return rows.map(({ cell, from, to, count }, at) => {
    if (to <= from) throw cellError(cell, 'begins a bin that does not end above it');
    if (gaps[at - 1] < 0) throw cellError(cell, 'begins a bin that overlaps another');
    if (to === Infinity && at === 0) throw cellError(cell, 'begins the only bin; a fit needs two at least');
    return {
      from: inclusive && at > 0 ? rows[at - 1].to + margin : Math.max(0, from - margin),
      to: to + margin,
      count,
    };
  });
}

/** Bins for evenly spaced values with counts. Their heading tells whether they are ends, or else they are middles. */
export function binsAround(
  table: Table,
  column: number,
  values: number[],
  counts: number[],
  warnings: string[],
): Bin[] | undefined {
  const width = values[1] - values[0];
  if (!(width > 0) || values.some((x, at) => Math.abs(x - values[0] - at * width) > 1e-6 * width)) return undefined;
  const below = findColumn(table, ...FROM_NAMES) === column ? 0 : findColumn(table, ...TO_NAMES) === column ? 1 : 0.5;
  // Values from 0 are rounded ones, whose first bin is half as wide.
  if (values[0] - below * width < -1e-6 * width) return undefined;
  if (below === 0.5)
    warnings.push(
      `each value was taken as the middle of a bin of width ${formatNumber(width)}; if it is an end, head its column “from” or “to”`,
    );
  const edge = (at: number): number => Math.max(0, values[0] + (at - below) * width);
  return counts.map((count, at) => ({ from: edge(at), to: edge(at + 1), count }));
}
