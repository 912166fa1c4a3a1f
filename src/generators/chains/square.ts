import { sumOf } from '../../engine/numerics/arithmetic';
import type { Matrix } from '../../formats/table';
import { InputError } from '../../net/errors';
import { countOf, formatCount } from '../../net/numbers';

const MAX_STATES = 1000;
const ROUNDING = 1e-5;

export interface Square extends Pick<Matrix, 'values' | 'cells'> {
  states: string[];
}

/** `to up` names up. */
const stateIn = (label: string): string => label.replace(/^(from|to)\s+/i, '');

/** R and pandas number the rows of a table whose columns have names. */
function isIndex(beside: string[], across: string[]): boolean {
  return beside.every((label, at) => label === String(Number(beside[0]) + at) && !across.includes(label));
}

const isNear = (sum: number, due: number, values: number[]): boolean =>
  Math.abs(sum - due) <= ROUNDING * sumOf(values.map(Math.abs));
const endsInSum = (line: number[]): boolean => isNear(sumOf(line.slice(0, -1)), line[line.length - 1], line);

/** How many rows and columns hold states. A last one that holds totals shows by its values, whatever its name. */
function sizeOf(values: number[][]): [rows: number, columns: number] {
  const [height, width] = [values.length, values[0].length];
  const size = Math.min(height, width) - Number(height === width);
  const totalsColumn = (): boolean => values.slice(0, size).every(endsInSum);
  const totalsRow = (): boolean => values[0].slice(0, size).every((_, j) => endsInSum(values.map((row) => row[j])));
  const isChain = (): boolean => [0, 1].some((due) => values.every((row) => isNear(sumOf(row), due, row)));
  const closes =
    height === width
      ? size > 1 && !isChain() && totalsColumn() && totalsRow()
      : height < width
        ? totalsColumn()
        : totalsRow();
  return closes && Math.abs(height - width) <= 1 ? [size, size] : [height, width];
}

/** The matrix without its totals, and with its columns in the order of its rows. */
export function squareOf({ values, cells, rowLabels, columnLabels }: Matrix): Square {
  const [beside, across] = [rowLabels, columnLabels].map((labels) => labels?.map(stateIn));
  const down = across && beside && isIndex(beside, across) ? undefined : beside;
  const [rows, all] = sizeOf(values).map((length) => Array.from({ length }, (_, at) => at));
  let columns = all;
  if (rows.length !== columns.length || rows.length === 0) {
    const shape = `${countOf(rows.length, 'row')} of ${countOf(columns.length, 'number')}`;
    throw new InputError(`the matrix must be square, and it has ${shape}; give every state a row and a column`);
  }
  if (rows.length > MAX_STATES) {
    throw new InputError(`a chain may have at most ${formatCount(MAX_STATES)} states; describe a larger one as a net`);
  }
  const states = rows.map((i) => (down ?? across)?.[i] ?? String(i + 1));
  const faulty = states.findIndex((name, i) => name === '' || states.indexOf(name) < i);
  if (faulty >= 0) {
    throw new InputError(
      states[faulty] ? `two states are named “${states[faulty]}”` : `state ${faulty + 1} has no name`,
    );
  }
  if (down && across) columns = columnsNamed(states, across.slice(0, columns.length));
  const pick = <Entry>(table: Entry[][]): Entry[][] => rows.map((i) => columns.map((j) => table[i][j]));
  return { states, values: pick(values), cells: pick(cells) };
}

function columnsNamed(states: string[], labels: string[]): number[] {
  const folded = labels.map((label) => label.toLowerCase());
  const columns = states.map((name) =>
    labels.includes(name) ? labels.indexOf(name) : folded.indexOf(name.toLowerCase()),
  );
  const lacking = columns.findIndex((column, i) => column < 0 || columns.indexOf(column) < i);
  if (lacking < 0) return columns;
  throw new InputError(`the row “${states[lacking]}” has no column of that name; rows and columns need the same names`);
}
