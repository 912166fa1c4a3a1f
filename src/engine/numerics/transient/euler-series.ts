import { eulerWeights, type Fit } from './euler-weights';
import type { EulerSteps, Walker } from './euler-steps';

/** A result, and an estimate of the error in each of its entries. */
export interface Estimated {
  values: Float64Array;
  errors: Float64Array;
}

/** A check may happen to differ by less than the error. */
const SAFETY = 4;
/** States that are mixed at a time, so that their sums stay in the cache. */
const BLOCK = 2048;

/** The distributions after 0, 1, 2, … backward Euler steps from one origin, from which many times can be read. */
export class EulerSeries {
  readonly vectors: Float64Array[];
  private readonly walker: Walker;

  constructor(
    private readonly steps: EulerSteps,
    readonly origin: Float64Array,
    readonly step: number,
    tolerance: number,
  ) {
    this.vectors = [origin];
    this.walker = steps.walker(origin, step, tolerance);
  }

  /** The relative error that the steps themselves have left. */
  get error(): number {
    return this.walker.error;
  }

  /** The distribution at a time, and the time spent in each state until then. */
  read(time: number, fit: Fit, onShare?: (share: number) => void): { at: Estimated; integral: Estimated } {
    const { vectors, step } = this;
    const { values, checks } = eulerWeights(time / step, fit);
    const [first, last] = [vectors.length, values.length - 1];
    while (vectors.length <= last) {
      vectors.push(this.walker.next());
      onShare?.((vectors.length - first) / (last + 1 - first));
    }
    const spent = (weights: Float64Array): Float64Array => timesSpent(weights, step);
    return { at: this.estimate(values, checks), integral: this.estimate(spent(values), checks.map(spent)) };
  }

  private estimate(weights: Float64Array, checks: Float64Array[]): Estimated {
    const [values, first, second] = [weights, ...checks].map((each) => this.mix(each));
    for (let i = 0; i < values.length; i++) {
      first[i] = SAFETY * Math.max(Math.abs(first[i]), Math.abs(second[i]), -values[i]);
      // What is all error may have either sign. As 0 it would pass for exact.
      values[i] = Math.abs(values[i]);
    }
    return { values, errors: first };
  }

  private mix(weights: Float64Array): Float64Array {
    const sum = new Float64Array(this.origin.length);
    const used = [...weights.keys()].filter((k) => weights[k] !== 0);
    const vectors = used.map((k) => this.vectors[k]);
    const factors = Float64Array.from(used, (k) => weights[k]);
    for (let from = 0; from < sum.length; from += BLOCK)
      addMix(sum, vectors, factors, from, Math.min(from + BLOCK, sum.length));
    this.steps.work += (used.length * sum.length) / 2;
    return sum;
  }
}

/** The time spent until the k-th random time is a step in each of the distributions up to it. */
function timesSpent(weights: Float64Array, step: number): Float64Array {
  const spent = new Float64Array(weights.length);
  for (let k = weights.length - 1, sum = 0; k > 0; k--) spent[k] = step * (sum += weights[k]);
  return spent;
}

function addMix(sum: Float64Array, vectors: Float64Array[], factors: Float64Array, from: number, to: number): void {
  let j = 0;
  for (; j + 3 < vectors.length; j += 4) {
    const [a, b, c, d] = [vectors[j], vectors[j + 1], vectors[j + 2], vectors[j + 3]];
    const [p, q, r, s] = [factors[j], factors[j + 1], factors[j + 2], factors[j + 3]];
    for (let i = from; i < to; i++) sum[i] += p * a[i] + q * b[i] + r * c[i] + s * d[i];
  }
  for (; j < vectors.length; j++) for (let i = from; i < to; i++) sum[i] += factors[j] * vectors[j][i];
}
