export type DecimalMark = '.' | ',';

export interface TableOptions {
  /** Settles what `1,234` means, and whether `1,5` is one number or two. */
  decimal?: DecimalMark;
}

export interface Cell {
  /** Trimmed, and without its quotes. */
  text: string;
  /** In the file, from 1. The column counts cells. */
  line: number;
  column: number;
  /** The row ended before this cell. */
  absent?: true;
}

export interface Heading {
  /** As written: `Time (ms)`. */
  text: string;
  /** Without the unit: `Time`. */
  name: string;
  unit?: string;
}

export interface Table {
  header?: Heading[];
  /** At least one row, none empty, and all as wide as the header: short ones are filled with empty cells. */
  rows: Cell[][];
  /** The decimal mark of each column, where it is known. */
  decimals: (DecimalMark | undefined)[];
}

export interface Matrix {
  values: number[][];
  /** Where each value stands, for messages. */
  cells: Cell[][];
  rowLabels?: string[];
  columnLabels?: string[];
}
