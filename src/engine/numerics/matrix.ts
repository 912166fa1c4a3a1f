import { withRoom, type IndexArray } from '../graph/arrays';
import type { Graph } from '../graph/components';
import { inBlocks, RUN_ONCE, specialised, type Range } from './specialise';

export interface Rates {
  /** By entry or, when there is a `code`, by code. */
  values: Float64Array;
  /** Most nets have few distinct rates, and a byte an entry saves both memory and time. */
  code: IndexArray | undefined;
}

/** The positive rates between states, by source. A pair may occur twice, and a loop on a state has no effect. */
export interface RateMatrix extends Graph, Rates {}

/** A chain as iterative methods read it. */
export interface Inflows {
  /** Row i lists the sources of state i, without loops. */
  into: RateMatrix;
  /** By state: the total rate to other states. */
  exit: Float64Array;
}

export function sizeOf({ start }: Graph): number {
  return start.length - 1;
}

export function rateAt({ values, code }: Rates, entry: number): number {
  return code === undefined ? values[entry] : values[code[entry]];
}

export function exitRates(matrix: RateMatrix, exit: Float64Array = new Float64Array(sizeOf(matrix))): Float64Array {
  inBlocks(exit.length, specialised(matrix.target.length / RUN_ONCE, exitAdder, matrix, exit));
  return exit;
}

function exitAdder({ start, target, values, code }: RateMatrix, exit: Float64Array): Range {
  return (from, to) => {
    for (let i = from, k = start[from]; i < to; i++) {
      let sum = 0;
      for (const end = start[i + 1]; k < end; k++) if (target[k] !== i) sum += values[code === undefined ? k : code[k]];
      exit[i] = sum;
    }
  };
}

/** Loops are left out. */
export function transposed(matrix: RateMatrix): RateMatrix {
  const { start, target, code } = matrix;
  const size = sizeOf(matrix);
  // Row j is counted two places up and filled through the place between, which ends as the start of row j + 1.
  const next = new Int32Array(size + 2);
  for (let i = 0; i < size; i++)
    for (let k = start[i]; k < start[i + 1]; k++) if (target[k] !== i) next[target[k] + 2]++;
  for (let i = 0; i < size; i++) next[i + 2] += next[i + 1];
  const source = new Int32Array(next[size + 1]);
  const old = code ?? matrix.values;
  const moved = old.slice(0, source.length);
  for (let i = 0; i < size; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (target[k] === i) continue;
      const at = next[target[k] + 1]++;
      source[at] = i;
      moved[at] = old[k];
    }
  }
  const graph = { start: next.subarray(0, size + 1), target: source };
  return withEntries(graph, matrix, moved);
}

/** `moved` holds codes of the matrix if it has them, and otherwise rates. */
function withEntries(graph: Graph, { values }: RateMatrix, moved: IndexArray | Float64Array): RateMatrix {
  return moved instanceof Float64Array ? rateMatrix(graph, moved) : rateMatrix(graph, values, moved);
}

export function inflowsOf(matrix: RateMatrix): Inflows {
  return { into: transposed(matrix), exit: exitRates(matrix) };
}

/** Every matrix is made here, so that all have one shape and the loops over them stay fast. */
export function rateMatrix({ start, target }: Graph, values: Float64Array, code?: IndexArray): RateMatrix {
  return { start, target, values, code };
}

/** Collects a matrix row by row. */
export class MatrixBuilder {
  start = new Int32Array(16);
  target: Int32Array;
  values: Float64Array;
  entries = 0;
  private rows = 0;

  constructor(expectedEntries = 16) {
    this.target = new Int32Array(expectedEntries);
    this.values = new Float64Array(expectedEntries);
  }

  add(target: number, rate: number): void {
    if (this.entries === this.target.length) {
      this.target = withRoom(this.target, this.entries + 1);
      this.values = withRoom(this.values, this.entries + 1);
    }
    this.target[this.entries] = target;
    this.values[this.entries++] = rate;
  }

  /** Adds the entries of another matrix's row, with their targets renumbered. */
  addRow(matrix: RateMatrix, row: number, number?: ArrayLike<number>, factor = 1): this {
    const { start, target } = matrix;
    for (let k = start[row]; k < start[row + 1]; k++)
      this.add(number ? number[target[k]] : target[k], factor * rateAt(matrix, k));
    return this;
  }

  endRow(): void {
    this.start = withRoom(this.start, this.rows + 2);
    this.start[++this.rows] = this.entries;
  }

  finish(): RateMatrix {
    const graph = { start: this.start.subarray(0, this.rows + 1), target: this.target.subarray(0, this.entries) };
    return rateMatrix(graph, this.values.subarray(0, this.entries));
  }
}

/** The positive entries of a dense matrix. */
export function sparseMatrix(rows: ArrayLike<number>[]): RateMatrix {
  const builder = new MatrixBuilder();
  for (const row of rows) {
    for (let j = 0; j < row.length; j++) if (row[j] > 0) builder.add(j, row[j]);
    builder.endRow();
  }
  return builder.finish();
}

/** The rows of distinct `states`, with each target replaced by its `number`. */
export function submatrix(matrix: RateMatrix, states: Int32Array, number: Int32Array): RateMatrix {
  const start = new Int32Array(states.length + 1);
  for (let at = 0; at < states.length; at++) {
    start[at + 1] = start[at] + matrix.start[states[at] + 1] - matrix.start[states[at]];
  }
  const target = new Int32Array(start[states.length]);
  const old = matrix.code ?? matrix.values;
  const moved = old.slice(0, target.length);
  for (let at = 0, entry = 0; at < states.length; at++) {
    for (let k = matrix.start[states[at]]; entry < start[at + 1]; k++, entry++) {
      target[entry] = number[matrix.target[k]];
      moved[entry] = old[k];
    }
  }
  return withEntries({ start, target }, matrix, moved);
}

/** The same chain, except that it stays for ever in the states where `stops` holds. */
export function stoppedAt(matrix: RateMatrix, stops: (state: number) => boolean): RateMatrix {
  const builder = new MatrixBuilder(matrix.target.length);
  for (let i = 0; i < sizeOf(matrix); i++) (stops(i) ? builder : builder.addRow(matrix, i)).endRow();
  return builder.finish();
}
