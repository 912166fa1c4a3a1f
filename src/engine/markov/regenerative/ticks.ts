import type { Distribution } from '../../stats/distributions';
import { Poisson } from '../../numerics/transient/poisson';
import { atomsOf, endOf, massOf } from './quadrature';

/** The distribution of the number N of ticks that a Poisson clock makes during a delay. */
export interface Ticks {
  /** P(N = n). */
  weights: Float64Array;
  /** P(N > n). */
  tails: Float64Array;
  /** The probability of the delays that were too long to be followed. */
  omitted: number;
}

/** An endless distribution is cut at the first of these tails that costs few ticks, or else at the last. */
const TAILS = [1e-100, 1e-60, 1e-30, 1e-22, 1e-18];
const FEW_TICKS = 2000;
const MAX_TICKS = { atoms: 2e7, density: 1e6 };
/** How far the quadrature may miss the probability 1 and, relatively, the mean. */
const TOLERANCE = 1e-10;

/** Undefined when they cannot be had to full accuracy, since the delay may last too many ticks. */
export function ticksDuring(law: Distribution, rate: number): Ticks | undefined {
  const ends = TAILS.map((tail) => endOf(law, tail));
  const end = ends.find((each) => rate * each <= FEW_TICKS) ?? ends[ends.length - 1];
  if (!(rate * end <= MAX_TICKS[law.atoms.length > 0 ? 'atoms' : 'density'])) return undefined;
  const atoms = atomsOf(law, end, rate);
  const [mass, mean] = [massOf(atoms), massOf(atoms, (value) => value)];
  if (!(Math.abs(mass - 1) <= TOLERANCE && Math.abs(mean - law.mean) <= TOLERANCE * law.mean)) return undefined;
  const weights = new Float64Array(new Poisson(rate * end).last + 2);
  for (const { value, probability } of atoms) {
    const poisson = new Poisson(rate * value);
    const last = Math.min(poisson.last, weights.length - 1);
    for (let n = poisson.first; n <= last; n++) weights[n] += (probability / mass) * poisson.weight(n);
  }
  const tails = new Float64Array(weights.length);
  for (let n = weights.length - 2; n >= 0; n--) tails[n] = tails[n + 1] + weights[n + 1];
  return { weights, tails, omitted: law.survival(end) };
}
