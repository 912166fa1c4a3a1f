import exp from '@stdlib/math-base-special-exp';
import gammaln from '@stdlib/math-base-special-gammaln';
import ln from '@stdlib/math-base-special-ln';
import { independentSpread, leanOf, studentQuantile } from '../../stats/intervals';
import type { Interval } from '../types';
import { merged, quantileOf, valueAtWeight, weightUpTo, type Cumulative } from './sketch';

/**
 * A quantile, with an interval whose ends are each wrong with at most the probability `tail`. The value is NaN if some
 * observation was undefined, and there is no interval while nothing has been observed.
 */
export type QuantileSample = (tail: number) => QuantileInterval | undefined;

export interface QuantileInterval extends Interval {
  /**
   * Nothing was seen between its ends, so it is one or the other: the probability up to the first is this near to the
   * level, as a share of the tail beyond it.
   */
  tie?: number;
  /** Why the value is only where some runs were cut, and no estimate. */
  unreached?: string;
}

/** A run that stops when its interval is narrow spends this share of the error that it may make. */
const SPENT_IF_SEQUENTIAL = 0.7;
/** An end this much less likely to be wrong holds at all the checks of a run together. It lies about 1.8 times as far. */
const STRICT = 1 / 100;
const JUMP = 3;

/** From independent observations: between two order statistics, which holds for any distribution. */
export function independentQuantile(whole: Cumulative, level: number): QuantileSample {
  const { count } = whole;
  return (tail) => {
    if (count === 0) return undefined;
    return between(whole, level, lowRank(count, level, tail), count + 1 - lowRank(count, 1 - level, tail));
  };
}

/** The greatest k for which a binomial count is below k with at most this probability. */
export function lowRank(count: number, share: number, tail: number): number {
  if (share <= 0 || share >= 1) return share <= 0 ? 0 : count;
  let k = Math.max(0, Math.floor(count * share - 10 * Math.sqrt(count * share * (1 - share)) - 10));
  const ways = gammaln(count + 1) - gammaln(k + 1) - gammaln(count - k + 1);
  let mass = exp(ways + k * ln(share) + (count - k) * ln(1 - share));
  for (let sum = mass; sum <= tail && k < count; sum += mass) mass *= ((count - k) / ++k) * (share / (1 - share));
  return k;
}

/**
 * From rows that are independent of each other, whatever the correlation within each. Woodruff's method: an interval for
 * the share up to the estimate, turned into values by the distribution itself. `eventShare` is the share of all the
 * weight that one event which was never seen would have.
 */
export function pooledQuantile(
  rows: Cumulative[],
  level: number,
  eventShare: number,
  whole = merged(rows),
): QuantileSample {
  const { total } = whole;
  const value = quantileOf(whole, level);
  /** How far the share on one side of the value may be from the one observed: -1 is below it, and 1 above. */
  const reach = (side: number, tail: number): number => {
    const weights = rows.map((row) => weightUpTo(row, value, side < 0)).map(([least, most]) => (least + most) / 2);
    const share = weights.reduce((sum, weight) => sum + weight, 0) / total;
    const scale = Math.sqrt(rows.length / (rows.length - 1)) / total;
    const errors = Float64Array.from(rows, (row, at) => (weights[at] - share * row.total) * scale);
    const spread = independentSpread(errors, rows.length - 1);
    const unseen = -ln(tail) * eventShare;
    if (!(share > 0 && share < 1 - 1e-12 && spread.variance > 0)) return unseen;
    // A share nearer to the middle than the one observed would vary more.
    const variance = spread.variance * Math.max(1, (level * (1 - level)) / (share * (1 - share)));
    const lean = Math.max(0, -side * leanOf(spread, 1 - 2 * tail));
    return studentQuantile(1 - 2 * tail, spread.freedom) * Math.sqrt(variance) + lean;
  };
  return (tail) => {
    if (whole.count === 0 || rows.length < 2) return undefined;
    return between(whole, level, (level - reach(-1, tail)) * total, (level + reach(1, tail)) * total);
  };
}

function between(whole: Cumulative, level: number, from: number, to: number): QuantileInterval {
  const value = quantileOf(whole, level);
  const [low, high] = [valueAtWeight(whole, from)[0], valueAtWeight(whole, to)[1]];
  const isTie = low < high && weightUpTo(whole, high, true)[1] <= weightUpTo(whole, low)[0];
  const tie = (to - from) / 2 / whole.total / Math.min(level, 1 - level);
  return {
    value,
    low: Math.min(low, value),
    high: Math.max(high, value),
    ...(isTie && from > 0 && to <= whole.total && { tie }),
  };
}

/**
 * Beside an atom or a gap an end jumps, and a run that is checked again and again would stop at the first chance that
 * took it to the wrong side. So a `repeated` interval takes a far surer end wherever that lies beyond a jump.
 */
export function quantileInterval(
  sample: QuantileSample,
  confidence: number,
  repeated: boolean,
): QuantileInterval | undefined {
  const tail = (1 - confidence) / 2;
  if (!repeated) return sample(tail);
  const [usual, strict] = [sample(SPENT_IF_SEQUENTIAL * tail), sample(STRICT * tail)];
  if (!usual || !strict) return undefined;
  const { value, unreached } = usual;
  const end = (side: 'low' | 'high'): number => {
    const [near, far] = [usual[side], strict[side]].map((each) => (each === value ? 0 : Math.abs(each - value)));
    return far > JUMP * near ? strict[side] : usual[side];
  };
  const [low, high] = [end('low'), end('high')];
  return {
    value,
    low,
    high,
    ...(unreached && { unreached }),
    ...(low < high && strict.tie !== undefined && { tie: strict.tie }),
  };
}
