import { total } from '../vectors';
import { sweepsToDamp, type StoredChain } from './damping';
import { EulerSeries } from './euler-series';
import type { EulerSteps } from './euler-steps';
import type { Fit } from './euler-weights';

// A cycle of many even stages, such as an Erlang clock, rings: its probabilities swing for many rounds. Long implicit
// steps smooth that away, and their checks do not notice. So it is ruled out, or looked for with shorter steps.

/** A span's checks notice a swing of up to so many radians in it, and follow one of a few. */
const NOTICED = 80;
/** So each span vouches for one that is so many times as long. */
export const VOUCHED = 16;
/** After so many of its lifetimes, a swing is too small to matter. */
const LIFETIMES = 22;
const SWEEPS = 32;
const PROBE = { steps: 12, tolerance: 1e-9, alarm: 2e-5 };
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
  while (safe < time && elapsed < time) {
    if (steps.work > maxWork) return undefined;
    const series = new EulerSeries(steps, now, steps.lengthUpTo(span / PROBE.steps), PROBE.tolerance);
    const { values, errors } = series.read(span, PROBE_FIT, () => onShare?.(0)).at;
    if (total(errors) > PROBE.alarm * total(from)) [span, growth] = [span / 4, 1];
    else {
      [now, elapsed, safe] = [values, elapsed + span, span * VOUCHED];
      span = Math.min(span * growth, time / VOUCHED);
      growth = Math.min(2 * growth, VOUCHED);
    }
  }
  return safe;
}

/** False if it is proved that no mode with this frequency or more decays more slowly than `decay`. */
function mayRing(chain: StoredChain, frequency: number, decay: number): boolean {
  // A ring through all states is the least damped chain of its size.
  if (frequency > (decay * chain.exit.length) / Math.PI) return false;
  // The bounds are on the entries of such a mode's vector, if the largest is 1. There is none if all fall below that.
  const divisors = chain.exit.map((rate) => Math.sqrt(Math.max(0, rate - decay) ** 2 + frequency * frequency));
  return sweepsToDamp(chain, divisors, 1 - 1e-14, SWEEPS) === Infinity;
}
