import { cellText, type ResultTable } from '../reports/result-table';
import { tableLines } from '../reports/render/text';

const DIGITS = 9;

/** Each table after an empty line and its title. */
export function resultLines(tables: ResultTable[]): string[] {
  return tables.flatMap(({ title, hint, headings, rows }) => [
    '',
    hint === undefined ? title : `${title}: ${hint}`,
    ...tableLines([headings, ...rows.map((row) => row.map((cell) => cellText(cell, DIGITS)))]),
  ]);
}
