import { MatrixBuilder, rateAt, sizeOf, type RateMatrix } from './matrix';
import { ScaledVector } from './scaled-vector';
import { SparseRow } from './sparse-row';
import { FLUSHED } from './vectors';

/** Below this share of a state's own rates, what has underflowed on the way could matter. */
const SMALLEST_PIVOT = 1e-200;
const ROWS_BETWEEN_REPORTS = 256;

/** The way out of a removed state is too improbable for floating point. */
export class PivotUnderflow extends Error {
  constructor(readonly state: number) {
    super('a pivot has underflowed');
  }
}

/**
 * Removes states from a chain one by one, and sends what entered them on to where it would have gone. This is the
 * elimination of Grassmann, Taksar and Heyman (GTH) on sparse rows. It never subtracts, so every result has a small
 * relative error, however far apart the rates are.
 */
export class Elimination {
  /** The states that remain, in rising order. */
  readonly kept: Int32Array;
  /** The chain among them, as seen by one who never looks while it is in a removed state. */
  readonly reduced: RateMatrix;
  /** The removed states and then the kept ones. The factors are indexed by position in it. */
  private readonly order: Int32Array;
  /** Time spent in earlier states, for each unit spent in this one. */
  private readonly lower: RateMatrix;
  /** A removed state's rates to later states, and their sum. */
  private readonly upper: RateMatrix;
  private readonly pivots: Float64Array;

  /** Every removed state must have a path to a kept one. `onWork` hears the number of multiplications so far. */
  constructor(matrix: RateMatrix, removed: Int32Array, onWork?: (work: number) => void) {
    const { start, target } = matrix;
    const [size, count] = [sizeOf(matrix), removed.length];
    const position = new Int32Array(size).fill(-1);
    this.order = new Int32Array(size);
    this.order.set(removed);
    for (let at = 0; at < count; at++) position[removed[at]] = at;
    for (let i = 0, at = count; i < size; i++) if (position[i] < 0) this.order[(position[i] = at++)] = i;
    this.kept = this.order.subarray(count);
    this.pivots = new Float64Array(count);

    // Only the part that is written takes memory, and growing would copy it.
    const [lower, upper, reduced] = [0, 1, 2].map(() => new MatrixBuilder(target.length));
    const row = new SparseRow(size);
    let work = 0;
    for (let at = 0; at < size; at++) {
      const state = this.order[at];
      let exit = 0;
      row.begin(Math.min(at, count));
      for (let k = start[state]; k < start[state + 1]; k++) {
        if (target[k] === state) continue;
        row.add(position[target[k]], rateAt(matrix, k));
        exit += rateAt(matrix, k);
      }
      for (let j = row.nextEarly(); j >= 0; j = row.nextEarly()) {
        const time = row.take(j) / this.pivots[j];
        if (time === 0) continue;
        lower.add(j, time);
        row.addRow(upper, j, time);
        work += upper.start[j + 1] - upper.start[j];
      }
      lower.endRow();
      if (at >= count) row.moveLate(reduced, at, count);
      else {
        this.pivots[at] = row.moveLate(upper, at, 0);
        if (!(this.pivots[at] > SMALLEST_PIVOT * exit)) throw new PivotUnderflow(state);
      }
      if (at % ROWS_BETWEEN_REPORTS === 0) onWork?.(work);
    }
    this.lower = lower.finish();
    this.upper = upper.finish();
    this.reduced = reduced.finish();
  }

  /** From a distribution over all states, that of the first kept state reached. */
  enter(initial: Float64Array): Float64Array {
    return this.passOn(initial).slice(this.pivots.length);
  }

  /**
   * From the time spent in each kept state, that spent in every state. With `initial`, this includes the way from
   * that distribution to the first kept state.
   */
  expand(times: Float64Array, initial?: Float64Array): Float64Array {
    const known = initial ? this.passOn(initial) : new Float64Array(this.order.length);
    known.set(times, this.pivots.length);
    return this.substitute(known).toArray(this.order);
  }

  /** By state: the time spent in it on the way from a distribution, when only the last state is kept. */
  timesFrom(initial: Float64Array): Float64Array {
    const { start, target, values } = this.lower;
    const { order, pivots } = this;
    const times = this.passOn(initial, pivots.length);
    const byState = new Float64Array(pivots.length);
    for (let at = pivots.length - 1; at >= 0; at--) {
      const time = times[at];
      if (time < FLUSHED) continue;
      byState[order[at]] = time;
      for (let k = start[at], end = start[at + 1]; k < end; k++) times[target[k]] += time * values[k];
    }
    return byState;
  }

  /** By removed state: the mean reward on the way from it to a kept one, where `rates` is earned in a unit of time. */
  gathered(rates: Float64Array): Float64Array {
    const { lower, upper, order, pivots } = this;
    const sums = new Float64Array(order.length);
    const onward = ({ start, target, values }: RateMatrix, at: number): number => {
      let sum = 0;
      for (let k = start[at]; k < start[at + 1]; k++) sum += values[k] * sums[target[k]];
      return sum;
    };
    for (let at = 0; at < pivots.length; at++) sums[at] = rates[order[at]] + onward(lower, at);
    for (let at = pivots.length - 1; at >= 0; at--) sums[at] = (sums[at] + onward(upper, at)) / pivots[at];
    const byState = new Float64Array(order.length);
    for (let at = 0; at < pivots.length; at++) byState[order[at]] = sums[at];
    return byState;
  }

  /** The stationary distribution, when a single state is kept. */
  stationary(): Float64Array {
    const known = new Float64Array(this.order.length);
    known[this.pivots.length] = 1;
    return this.substitute(known).toDistribution(this.order);
  }

  /** By position: the time that a removed state takes on the way, or the probability that arrives in a kept one. */
  private passOn(initial: Float64Array, given = this.order.length): Float64Array {
    const { start, target, values } = this.upper;
    const { order } = this;
    const mass = new Float64Array(order.length);
    for (let at = 0; at < given; at++) mass[at] = initial[order[at]];
    for (let at = 0; at < this.pivots.length; at++) {
      if (mass[at] === 0) continue;
      const time = (mass[at] /= this.pivots[at]);
      for (let k = start[at], end = start[at + 1]; k < end; k++) mass[target[k]] += time * values[k];
    }
    return mass;
  }

  private substitute(known: Float64Array): ScaledVector {
    const { start, target, values } = this.lower;
    const times = new ScaledVector(known);
    for (let at = known.length - 1; at >= 0; at--) {
      times.rescale(at);
      for (let k = start[at]; k < start[at + 1]; k++) times.addMultiple(target[k], values[k], at);
    }
    return times;
  }
}
