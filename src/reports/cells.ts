import type { Cell as Datum } from '../formats/csv';
import { formatCount, formatEstimate, formatNumber, formatValue } from '../net/numbers';
import type { Cell, Heading, Shown, Table } from './report';

const ROWS_SAMPLED = 200;

export function shown(cell: Cell): Shown {
  if (cell === null || Number.isNaN(cell)) return { text: '–', data: [null] };
  if (typeof cell === 'number') return { text: formatValue(cell), data: [cell] };
  return typeof cell === 'object' ? cell : { text: cell ?? '' };
}

export function headingText(heading: Heading): string {
  return typeof heading === 'string' ? heading : heading.text;
}

/** What CSV holds of a cell. */
export function dataOf(cell: Cell): Datum[] {
  const { text, data = [text] } = shown(cell);
  return data;
}

/** For each column, whether it holds numbers, which are aligned to the right. The first one names the rows. */
export function numericColumns({ headings, rows }: Table): boolean[] {
  const first = rows.slice(0, ROWS_SAMPLED);
  const isNumber = (cell: Cell): boolean => typeof cell === 'number' || typeof dataOf(cell)[0] === 'number';
  return headings.map((_, at) => at > 0 && first.some(({ cells }) => isNumber(cells[at])));
}

/** A string holds a count beyond 2^53. */
export function countCell(count: number | bigint | string): Shown {
  return { text: formatCount(count), data: [Number.isSafeInteger(Number(count)) ? Number(count) : String(count)] };
}

/** For a figure that is not exact, or whose digits do not matter. */
export function roundedCell(value: number | undefined, digits: number): Cell {
  return value === undefined ? undefined : { text: formatNumber(value, digits), data: [value] };
}

interface Found {
  value: number | null;
  low?: number | null;
  high?: number | null;
  /** How far off an exact value may be. */
  error?: number;
  reason?: string;
}

/** A measure's value: exact, with its interval in brackets, or missing for a reason. */
export function valueCell({ value, low, high, error, reason }: Found): Cell {
  if (value === null) return reason === undefined ? null : { text: `no value: ${reason}`, tone: 'muted' };
  if (typeof low !== 'number' || typeof high !== 'number' || low === high)
    return !error ? value : { text: formatValue(value, error), data: [value] };
  const digits = formatEstimate({ value, low, high });
  return { text: `${digits.value} (${digits.low} to ${digits.high})`, data: [value] };
}
