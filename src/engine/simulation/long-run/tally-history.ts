import { compacted, merged, type Cumulative } from '../estimation/sketch';
import type { RecordedDistribution } from '../run';
import { inPairs, stretchesOf } from './history';

/** A distribution for each tally. */
type Cell = Cumulative[];

/** The distributions that some replications saw along their length, in the same batches as their `History`. */
export class TallyHistory {
  /** By batch and lane. */
  private batches: Cell[][] = [];
  private buckets = 0;

  constructor(
    private readonly tallies: RecordedDistribution[],
    private readonly capacity: number,
    private readonly bucketsPerBatch: number,
    /** Hardly two values are alike, and merging them all at each look would cost more than the run. */
    private readonly manyValued: boolean,
  ) {}

  /** A bucket of each lane. */
  add(cells: Cell[]): void {
    const join = (first: Cell[], second: Cell[]): Cell[] =>
      second.map((cell, lane) => this.joined([first[lane], cell]));
    const open = this.buckets++ % this.bucketsPerBatch === 0 ? undefined : this.batches.pop();
    this.batches.push(open ? join(open, cells) : cells);
    if (this.buckets < this.capacity) return;
    this.batches = inPairs(this.batches, join);
    this.buckets /= 2;
  }

  /** For the first `count` lanes, over the batches from `first` on. */
  byLane(first: number, count: number): Cell[] {
    const kept = this.batches.slice(first);
    return Array.from({ length: count }, (_, lane) => this.joined(kept.map((cells) => cells[lane])));
  }

  /** For at most `count` successive stretches of the only lane. */
  byStretch(first: number, count: number): Cell[] {
    return stretchesOf(this.batches.slice(first), count).map((batches) => this.joined(batches.map(([cell]) => cell)));
  }

  private joined(cells: Cell[]): Cell {
    return this.tallies.map(({ levels }, at) =>
      compacted(merged(cells.map((cell) => cell[at])), levels, this.manyValued),
    );
  }
}
