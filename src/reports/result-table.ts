import { formatNumber } from '../net/numbers';

/** A table of results that the page and the command line both show. */
export interface ResultTable {
  title: string;
  hint?: string;
  headings: string[];
  rows: (string | number | undefined)[][];
}

export function cellText(cell: string | number | undefined, digits: number): string {
  return typeof cell === 'number' ? formatNumber(cell, digits) : (cell ?? '–');
}
