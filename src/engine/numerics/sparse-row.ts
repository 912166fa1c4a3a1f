import type { MatrixBuilder } from './matrix';

/** The row being eliminated. Columns before a threshold are early and come out in rising order; the rest are late. */
export class SparseRow {
  /** 0 exactly where the row has no entry. */
  private readonly values: Float64Array;
  private readonly heap: Int32Array;
  private readonly late: Int32Array;
  private earlyCount = 0;
  private lateCount = 0;
  private threshold = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.heap = new Int32Array(size);
    this.late = new Int32Array(size);
  }

  begin(threshold: number): void {
    this.threshold = threshold;
  }

  add(column: number, value: number): void {
    if (this.values[column] === 0 && value > 0) this.open(column);
    this.values[column] += value;
  }

  addRow({ start, target, values: rates }: MatrixBuilder, row: number, factor: number): void {
    const { values } = this;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const column = target[k];
      const old = values[column];
      const sum = old + factor * rates[k];
      values[column] = sum;
      if (old === 0 && sum > 0) this.open(column);
    }
  }

  take(column: number): number {
    const value = this.values[column];
    this.values[column] = 0;
    return value;
  }

  /** Removes the lowest early column from the queue. -1 when there is none. */
  nextEarly(): number {
    const { heap } = this;
    if (this.earlyCount === 0) return -1;
    const lowest = heap[0];
    const count = --this.earlyCount;
    let at = 0;
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= heap[count]) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = heap[count];
    return lowest;
  }

  /** Empties the late columns, less `offset` and without the diagonal, into a new row, and returns its sum. */
  moveLate(into: MatrixBuilder, diagonal: number, offset: number): number {
    let sum = 0;
    for (let k = 0; k < this.lateCount; k++) {
      const value = this.take(this.late[k]);
      if (this.late[k] === diagonal) continue;
      into.add(this.late[k] - offset, value);
      sum += value;
    }
    into.endRow();
    this.lateCount = 0;
    return sum;
  }

  private open(column: number): void {
    if (column >= this.threshold) {
      this.late[this.lateCount++] = column;
      return;
    }
    const { heap } = this;
    let at = this.earlyCount++;
    for (; at > 0 && heap[(at - 1) >> 1] > column; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = column;
  }
}
