import { Poisson } from '../../numerics/transient/poisson';
import type { Distribution } from '../../stats/distributions';
import { discretise } from './quadrature';

/** The distribution of the number N of ticks that a Poisson clock makes during a delay, for n up to a horizon. */
export interface DelayTicks {
  /** P(N = n). */
  weights: Float64Array;
  /** P(N > n). */
  tails: Float64Array;
  /** The sum of all later tails, beyond the horizon too. */
  excess: Float64Array;
}

/** A Poisson count falls this many standard deviations short of its mean with a probability that underflows. */
const DEVIATIONS = 38;

/**
 * No tail of the delay is left out: delays that are sure to pass the horizon count by their probability and their mean.
 * Undefined when the quadrature fails its checks.
 */
export function ticksDuring(law: Distribution, rate: number, horizon: number): DelayTicks | undefined {
  const passes = (delay: number): boolean => rate * delay - DEVIATIONS * Math.sqrt(rate * delay) > horizon;
  // A Poisson probability, as a function of its mean, has the width of that mean's square root.
  const widest = (from: number): number => (passes(from) ? from : (4 * Math.sqrt(Math.max(1, rate * from))) / rate);
  const found = discretise(law, widest);
  if (!found) return undefined;
  const [weights, tails, excess] = [0, 0, 0].map(() => new Float64Array(horizon + 1));
  tails[horizon] = found.beyond.probability;
  excess[horizon] = rate * found.beyond.mean;
  const addLater = (count: number, probability: number): void => {
    tails[horizon] += probability;
    excess[horizon] += probability * (count - horizon - 1);
  };
  for (const { value, probability } of found.atoms) {
    if (passes(value)) {
      addLater(rate * value, probability);
      continue;
    }
    const poisson = new Poisson(rate * value);
    for (let n = poisson.first; n <= poisson.last; n++) {
      if (n <= horizon) weights[n] += probability * poisson.weight(n);
      else addLater(n, probability * poisson.weight(n));
    }
  }
  for (let n = horizon - 1; n >= 0; n--) {
    tails[n] = tails[n + 1] + weights[n + 1];
    excess[n] = excess[n + 1] + tails[n + 1];
  }
  return { weights, tails, excess };
}
