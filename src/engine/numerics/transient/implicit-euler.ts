import { transposed, type RateMatrix } from '../matrix';
import type { SolverOptions } from '../report';
import { cheapestOrder } from '../stationary/direct';
import { addScaled, total } from '../vectors';
import type { StoredChain } from './damping';
import { EulerSeries, type Estimated } from './euler-series';
import { EliminatedSteps, type EulerSteps } from './euler-steps';
import { stepsFor, type Fit } from './euler-weights';
import { IteratedSteps, Stalled } from './iterated-steps';
import { safeSpan, VOUCHED } from './ringing';
import type { Advance } from './uniformisation';

const FIT: Fit = { reach: 3.5, ridge: 3e-14, powers: 14 };
/** A series serves the times from this many of its steps on, up to `RANGE` times as many. */
const STEPS = 48;
const RANGE = 4;
/** The steps of a usual advance, with those that look for ringing. */
const USUAL_STEPS = 150;
/** Probabilities in one series, and in all that are kept for later times. */
const MOST_ENTRIES = 2e8;
const KEPT_ENTRIES = 1e7;
/** A probability is settled within this relative error: at first, and when there are many to add up. */
const SETTLED = { first: 1e-8, least: 5e-10 };
const TOLERANCE = { step: 1e-11, thorough: 1e-12, carried: 1e-2 };
/** Smaller errors are covered by the floor of all iterations. */
const TINY = 1e-210;
/** The errors of the unsettled probabilities may add up to nothing while work is cheap, and later to so much. */
const LEFT_OVER = { usual: 1e-16, most: 1e-11, hopeless: 1e-6 };
const WORK = { cheap: 3e8, ample: 4e9 };

type Share = (share: number) => void;
type Result = Pick<Advance, 'at' | 'integral' | 'errorBound'> & { errorEstimate: number };
/** How a distribution came about: at a time after an origin, and by a last step of length `span`. */
type Leg = Result & { origin: Float64Array; time: number; span: number };

/**
 * For stiff chains. Some hundred backward Euler steps, none of which subtracts, are mixed into the distribution at a
 * time. Where that leaves small probabilities unsettled, the time is cut into 2, 4, 8, … spans.
 */
export class ImplicitEuler {
  private steps: EulerSteps;
  private readonly into: RateMatrix;
  private readonly legs = new WeakMap<Float64Array, Leg>();
  private kept: EulerSeries[] = [];
  private fresh = 0;
  private spans = 1;

  /** It chooses its kind of step for about so many advances of that time. */
  constructor(
    private readonly chain: StoredChain,
    private readonly options: SolverOptions,
    time: number,
    advances: number,
  ) {
    this.into = transposed(chain.matrix);
    const iterated = (this.steps = new IteratedSteps(chain, this.into, time / STEPS));
    const limit = this.usualWork(advances);
    this.steps = this.eliminated(limit / 3) ?? iterated;
    if (this.usualWork(advances) > limit) this.steps = iterated;
  }

  static fits(size: number): boolean {
    return size * stepsFor(STEPS, FIT) <= MOST_ENTRIES;
  }

  /** About the multiplications for so many advances that share no series. */
  usualWork(advances: number): number {
    const { lengthWork, stepWork } = this.steps;
    return (2 + Math.min(advances, 6)) * lengthWork + advances * (2 * this.spans - 1) * USUAL_STEPS * stepWork;
  }

  /** Whether the distribution was read from a series. Times after it then come cheaply. */
  knows(from: Float64Array): boolean {
    return Boolean(this.legs.get(from)?.time);
  }

  /** Undefined if it would take more than `maxWork` multiplications. */
  advance(from: Float64Array, time: number, maxWork: number, onShare?: Share): Required<Advance> | undefined {
    const { work, count } = this.steps;
    try {
      const found = this.onward(from, time, onShare) ?? this.afresh(from, time, work + maxWork, onShare);
      return found && { ...found, steps: this.steps.count - count, work: this.steps.work - work };
    } catch (error) {
      if (!(error instanceof Stalled)) throw error;
      const eliminated = this.eliminated(maxWork / 20);
      if (!eliminated) return undefined;
      [this.steps, this.kept] = [eliminated, []];
      return this.advance(from, time, maxWork, onShare);
    }
  }

  private eliminated(limit: number): EulerSteps | undefined {
    const found = cheapestOrder([this.chain.matrix, this.into], limit);
    return found && new EliminatedSteps(this.chain.matrix, found.order, found.work);
  }

  /** Along a curve: from the series of the same origin, so that errors do not add up, and may even fall. */
  private onward(from: Float64Array, time: number, onShare?: Share): Result | undefined {
    const leg = this.legs.get(from);
    if (!leg?.time || leg.time + time > VOUCHED * leg.span) return undefined;
    const found = this.inSpans(leg.origin, leg.time + time, 1, onShare);
    if (!found || !this.willDo(found, 1)) return undefined;
    this.remember(found, leg.origin, leg.time + time, 1);
    return {
      at: found.at,
      integral: found.integral.map((spent, i) => Math.max(0, spent - leg.integral[i])),
      errorBound: found.errorBound - leg.errorBound,
      errorEstimate: found.errorEstimate - leg.errorEstimate,
    };
  }

  private afresh(from: Float64Array, time: number, maxWork: number, onShare?: Share): Result | undefined {
    const vouched = VOUCHED * (this.legs.get(from)?.span ?? 0);
    const { steps, chain } = this;
    const safe = vouched >= time ? time : safeSpan(chain, steps, from, time, steps.work + (maxWork - steps.work) / 4);
    if (safe === undefined) return undefined;
    this.fresh++;
    let best: { found: Result; spans: number } | undefined;
    const fewest = Math.max(Math.ceil(time / safe), Math.floor(this.spans / 2));
    for (let spans = fewest; steps.work + this.workOf(spans) <= maxWork; spans *= 2) {
      const found = this.inSpans(from, time, spans, onShare);
      // More spans do not help against rounding.
      if (best && found && found.errorBound > best.found.errorBound && spans >= 256 * fewest) break;
      if (!found || (best && found.errorBound >= best.found.errorBound)) continue;
      best = { found, spans };
      if (this.willDo(found, 2 * spans)) break;
    }
    if (!best || best.found.errorBound > (this.options.leftOver ?? LEFT_OVER.most)) return undefined;
    this.spans = best.spans;
    this.remember(best.found, from, time, best.spans);
    return best.found;
  }

  private remember(found: Result, origin: Float64Array, time: number, spans: number): void {
    const integral = found.integral.slice();
    this.legs.set(found.at, { ...found, integral, origin, time: spans === 1 ? time : 0, span: time / spans });
  }

  private workOf(spans: number): number {
    return this.steps.lengthWork + spans * USUAL_STEPS * this.steps.stepWork;
  }

  /** Whether a result is to stand, when a better one would take so many spans. */
  private willDo({ at, errorBound }: Result, spans: number): boolean {
    const work = this.steps.work + this.workOf(spans);
    if (errorBound === 0 || work <= WORK.cheap) return errorBound === 0;
    if (errorBound > (this.options.leftOver ?? LEFT_OVER.usual)) return false;
    // Whoever follows a chain that ends asks how many runs have, or how many have not.
    const shares = [0, 0];
    for (let i = 0; i < at.length; i++) shares[this.chain.exit[i] > 0 ? 0 : 1] += at[i];
    return work > WORK.ample || shares.every((share) => share === 0 || errorBound <= SETTLED.first * share);
  }

  /** Undefined if a span is far too long. The errors of unsettled probabilities move on with the chain. */
  private inSpans(from: Float64Array, time: number, spans: number, onShare?: Share): Result | undefined {
    const isThorough = (this.options.tolerance ?? this.options.leftOver) !== undefined;
    const settled = Math.max(SETTLED.least, isThorough ? 0 : SETTLED.first / (spans * this.fresh));
    const tolerance = isThorough ? TOLERANCE.thorough : TOLERANCE.step;
    const [span, zeros] = [time / spans, (): Float64Array => new Float64Array(from.length)];
    const spent: Estimated = { values: zeros(), errors: zeros() };
    let now: Estimated = { values: from, errors: zeros() };
    let errorEstimate = 0;
    for (let done = 0; done < spans; done++) {
      const series = this.seriesFor(now.values, span, tolerance, spans === 1);
      const { at, integral } = series.read(span, FIT, (share) => onShare?.((done + share) / spans));
      if (total(now.errors) > 0) this.carry(now.errors, series.step, span, at.errors, integral.errors);
      addScaled(spent.values, 1, integral.values);
      addScaled(spent.errors, 1, integral.errors);
      errorEstimate += settle((now = at), settled, TINY) + series.error;
      if (!(total(now.errors) <= LEFT_OVER.hopeless)) return undefined;
    }
    errorEstimate += settle(spent, settled, TINY * time);
    const errorBound = Math.max(total(now.errors), total(spent.errors) / time);
    return { at: now.values, integral: spent.values, errorBound, errorEstimate };
  }

  private carry(errors: Float64Array, step: number, span: number, at: Float64Array, integral: Float64Array): void {
    const walker = this.steps.walker(errors, step, TOLERANCE.carried);
    let moved = errors;
    for (let left = Math.round(span / step); left > 0; left--) addScaled(integral, step, (moved = walker.next()));
    addScaled(at, 1, moved);
  }

  private seriesFor(origin: Float64Array, time: number, tolerance: number, isKept: boolean): EulerSeries {
    const serves = ({ step }: EulerSeries): boolean =>
      time >= 0.99 * STEPS * step &&
      time <= 1.01 * RANGE * STEPS * step &&
      origin.length * stepsFor(time / step, FIT) <= MOST_ENTRIES;
    const known = this.kept.find((each) => each.origin === origin && serves(each));
    if (known) return known;
    const series = new EulerSeries(this.steps, origin, this.steps.lengthUpTo(time / STEPS), tolerance);
    let entries = 0;
    this.kept = this.kept.filter(
      ({ vectors }, age) => age < 4 && (entries += vectors.length * origin.length) <= KEPT_ENTRIES,
    );
    if (isKept) this.kept.unshift(series);
    return series;
  }
}

/** Clears the errors that are small beside their values, and returns the largest of those, relatively. */
function settle({ values, errors }: Estimated, settled: number, tiny: number): number {
  let worst = 0;
  for (let i = 0; i < values.length; i++) {
    if (errors[i] <= settled * values[i] && errors[i] > tiny) worst = Math.max(worst, errors[i] / values[i]);
    else if (!(errors[i] <= tiny)) continue;
    if (values[i] <= tiny) values[i] = 0;
    errors[i] = 0;
  }
  return worst;
}
