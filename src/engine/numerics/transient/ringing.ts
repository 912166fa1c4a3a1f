import { total } from '../vectors';
import { sweepsToDamp, type StoredChain } from './damping';
import { EulerSeries, type Estimated } from './euler-series';
import type { EulerSteps } from './euler-steps';
import type { Fit } from './euler-weights';
import { statesOnRings } from './rings';

// A cycle of many even stages, such as an Erlang clock, rings: its probabilities swing for many rounds. Long implicit
// steps smooth that away, and their checks do not notice. So it is ruled out, or looked for with shorter steps.

/** A span's checks notice a swing of up to so many radians in it, and follow one of a few. */
const NOTICED = 80;
/** So each span vouches for one that is so many times as long. */
export const VOUCHED = 16;
/** After so many of its lifetimes, a swing is too small to matter. */
const LIFETIMES = 22;
/** The share of the time that is probed. A swing that has fallen below the alarm by then is gone at the end. */
const PROBED = 1 / 4;
const SWEEPS = 32;
const PROBE = { steps: 12, tolerance: 1e-9, alarm: 2e-5 };
/** A probe follows a probability that ends between these multiples of its mean. Others rise or die too steeply. */
const STEADY = { from: 0.2, to: 5, least: 1e-40, alarm: 2e-4 };
const PROBE_FIT: Fit = { reach: 2.6, ridge: 1e-10, powers: 2.9 };

/** The longest span whose checks notice all that rings until the time. Undefined once `steps.work` passes `maxWork`. */
export function safeSpan(
  chain: StoredChain,
  steps: EulerSteps,
  from: Float64Array,
  time: number,
  maxWork: number,
  onShare?: (share: number) => void,
): number | undefined {
  let span = time;
  while (mayRing(chain, NOTICED / span, LIFETIMES / time)) span /= VOUCHED;
  let [now, elapsed, growth, safe] = [from, 0, VOUCHED, span];
  while (safe < time && elapsed < PROBED * time) {
    if (steps.work > maxWork) return undefined;
    const series = new EulerSeries(steps, now, steps.lengthUpTo(span / PROBE.steps), PROBE.tolerance);
    const { at, integral } = series.read(span, PROBE_FIT, () => onShare?.(0));
    if (total(at.errors) > PROBE.alarm * total(from) || swingsUnseen(chain, at, integral.values, span))
      [span, growth] = [span / 4, 1];
    else {
      [now, elapsed, safe] = [at.values, elapsed + span, span * VOUCHED];
      span = Math.min(span * growth, time / VOUCHED);
      growth = Math.min(2 * growth, VOUCHED);
    }
  }
  return safe;
}

/** A ring that is seldom reached adds nothing to the sum of the errors, so each error is held against its probability. */
function swingsUnseen(
  { matrix }: StoredChain,
  { values, errors }: Estimated,
  spent: Float64Array,
  span: number,
): boolean {
  return statesOnRings(matrix).some((i) => {
    const value = values[i];
    const growth = (value * span) / spent[i];
    return value > STEADY.least && growth > STEADY.from && growth < STEADY.to && errors[i] > STEADY.alarm * value;
  });
}

/** False if it is proved that no mode with this frequency or more decays more slowly than `decay`. */
function mayRing(chain: StoredChain, frequency: number, decay: number): boolean {
  // A ring through all states is the least damped chain of its size.
  if (frequency > (decay * chain.exit.length) / Math.PI) return false;
  // The bounds are on the entries of such a mode's vector, if the largest is 1. There is none if all fall below that.
  const divisors = chain.exit.map((rate) => Math.sqrt(Math.max(0, rate - decay) ** 2 + frequency * frequency));
  return sweepsToDamp(chain, divisors, 1 - 1e-14, SWEEPS) === Infinity;
}
