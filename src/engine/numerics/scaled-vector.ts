import { normalise } from './vectors';

const STEP = 2 ** 64;

/**
 * Non-negative numbers of any size: entry i is `mantissa[i] * STEP ** exponent[i]`. Along a long queue the ratio of two
 * probabilities soon leaves the range of a double, and may come back into it.
 */
export class ScaledVector {
  private readonly exponent: Int32Array;

  constructor(private readonly mantissa: Float64Array) {
    this.exponent = new Int32Array(mantissa.length);
  }

  /** Brings an entry's mantissa near 1. */
  rescale(i: number): void {
    const { mantissa, exponent } = this;
    for (; mantissa[i] > STEP && mantissa[i] < Infinity; exponent[i]++) mantissa[i] /= STEP;
    for (; mantissa[i] < 1 / STEP && mantissa[i] > 0; exponent[i]--) mantissa[i] *= STEP;
  }

  /** Adds `factor` times entry `from` to entry `to`. */
  addMultiple(to: number, factor: number, from: number): void {
    const { mantissa, exponent } = this;
    const term = factor * mantissa[from];
    const gap = exponent[from] - exponent[to];
    if (gap === 0 || term === 0) mantissa[to] += term;
    else if (gap < 0 && mantissa[to] > 0) mantissa[to] += shifted(term, gap);
    else {
      mantissa[to] = term + shifted(mantissa[to], -gap);
      exponent[to] = exponent[from];
    }
  }

  /** Plain numbers, entry i at `places[i]`. */
  toArray(places: Int32Array, unit = 0): Float64Array {
    const plain = new Float64Array(places.length);
    for (let i = 0; i < places.length; i++) plain[places[i]] = shifted(this.mantissa[i], this.exponent[i] - unit);
    return plain;
  }

  toDistribution(places: Int32Array): Float64Array {
    const top = this.exponent.reduce((most, exponent) => Math.max(most, exponent));
    return normalise(this.toArray(places, top - 1));
  }
}

/** Step by step, since the whole factor could be out of range while the result is not. */
function shifted(value: number, steps: number): number {
  let result = value;
  for (let left = Math.abs(steps); left > 0 && result > 0 && result < Infinity; left--) {
    result *= steps > 0 ? STEP : 1 / STEP;
  }
  return result;
}
