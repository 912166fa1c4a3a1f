import { findColumn, isMissing, isNumeral, type Cell, type Table } from '../../formats/table';
import { InputError } from '../../net/errors';

export const CLOCK_TIME = /^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;
const COLUMNS_LISTED = 12;

export const cellsIn = ({ rows }: Table, column: number): Cell[] => rows.map((row) => row[column]);

export function columnName({ header }: Table, column: number): string {
  return header?.[column].text || `column ${column + 1}`;
}

/** The columns in which numbers are the rule. */
export function numericColumns(table: Table): number[] {
  return [...table.rows[0].keys()].filter((column) => {
    const texts = table.rows
      .slice(0, 1000)
      .map((row) => row[column].text)
      .filter((text) => !isMissing(text));
    return (
      texts.length > 0 && 2 * texts.filter((text) => isNumeral(text) || CLOCK_TIME.test(text)).length >= texts.length
    );
  });
}

function listed(table: Table, columns: number[]): string {
  const names = columns
    .slice(0, COLUMNS_LISTED)
    .map((at) => (table.header?.[at].text ? `“${columnName(table, at)}”` : at + 1));
  return names.join(', ') + (columns.length > names.length ? ', …' : '');
}

/** The column with this heading, or with this number from 1. */
export function namedColumn(table: Table, name: string): number {
  const all = [...table.rows[0].keys()];
  const found = findColumn(table, name.trim());
  if (found < 0 && /^\d+$/.test(name) && all.includes(Number(name) - 1)) return Number(name) - 1;
  if (found < 0) throw new InputError(`there is no column “${name}”; the table has ${listed(table, all)}`);
  const heading = table.header?.[found];
  const same = heading?.text === name.trim() ? 'text' : 'name';
  const twins = all.filter((at) => table.header?.[at][same] === heading?.[same]);
  if (twins.length > 1)
    throw new InputError(`columns ${twins.map((at) => at + 1).join(' and ')} are called “${name}”; give the number`);
  return found;
}

/** The only column that can hold the delays. One that numbers the rows cannot. */
export function soleColumn(table: Table, besides?: number): number {
  const numeric = numericColumns(table).filter((column) => column !== besides);
  const numbersRows = (column: number): boolean =>
    table.rows.length > 1 &&
    /^\d+$/.test(table.rows[0][column].text) &&
    table.rows.every((row, at) => row[column].text === String(Number(table.rows[0][column].text) + at));
  const rest = numeric.length > 1 ? numeric.filter((column) => column > 0 || !numbersRows(column)) : numeric;
  if (rest.length === 1) return rest[0];
  if (table.rows[0].length === 1) return 0;
  if (rest.length === 0) throw new InputError({ message: 'no column holds numbers', line: table.rows[0][0].line });
  throw new InputError(
    `several columns hold numbers: ${listed(table, numeric)}; choose the column of the delays, or all`,
  );
}
