import { transposed, type RateMatrix } from '../matrix';
import type { SolverOptions } from '../report';
import { cheapestOrder } from '../stationary/direct';
import type { StoredChain } from './damping';
import { EulerSpans, FIT, MOST_ENTRIES, type Cut, type Spanned } from './euler-spans';
import { EliminatedSteps, type EulerSteps } from './euler-steps';
import { stepsFor } from './euler-weights';
import { IteratedSteps, Stalled } from './iterated-steps';
import { safeSpan, VOUCHED } from './ringing';
import type { Advance } from './uniformisation';

const FIRST: Cut = { spans: 1, steps: 48 };
const MOST_STEPS = 768;
/** Steps for each one that is mixed, with those that carry errors or look for ringing. */
const OVERHEAD = 1.4;
/** A probability is settled within this relative error: at first, and when there are many to add up. */
const SETTLED = { first: 1e-8, least: 5e-10 };
/** The errors of the unsettled probabilities may add up to nothing while work is cheap, and later to so much. */
const LEFT_OVER = { usual: 1e-16, most: 1e-11 };
const WORK = { cheap: 3e8, ample: 4e9 };
/** Finer cuts that gain nothing, after which the rest is taken for rounding. */
const PATIENCE = 3;

type Share = (share: number) => void;
/** How a distribution came about: at a time after an origin, if one series reached it, and by a last span. */
type Leg = Spanned & { origin: Float64Array; time: number; span: number };

/**
 * For stiff chains. Some hundred backward Euler steps, none of which subtracts, are mixed into the distribution at a
 * time. Where that leaves small probabilities unsettled, the time is cut more finely.
 */
export class ImplicitEuler {
  private mover: EulerSpans;
  private readonly into: RateMatrix;
  private readonly legs = new WeakMap<Float64Array, Leg>();
  /** The advances that began series of their own, and the cut that the last of them needed. */
  private fresh = 0;
  private cut = FIRST;

  /** It chooses its kind of step for about so many advances of that time. */
  constructor(
    private readonly chain: StoredChain,
    private readonly options: SolverOptions,
    time: number,
    advances: number,
  ) {
    this.into = transposed(chain.matrix);
    const iterated = new IteratedSteps(chain, this.into, time / FIRST.steps);
    const limit = workOf(iterated, FIRST, advances);
    const eliminated = this.eliminated(limit / 3);
    this.mover = new EulerSpans(eliminated && workOf(eliminated, FIRST, advances) <= limit ? eliminated : iterated);
  }

  static fits(size: number, steps = FIRST.steps): boolean {
    return size * stepsFor(steps, FIT) <= MOST_ENTRIES;
  }

  /** About the multiplications for so many advances that share no series. */
  usualWork(advances: number): number {
    return workOf(this.mover.steps, this.cut, advances);
  }

  /** Whether the distribution was read from a series. Times after it then come cheaply. */
  knows(from: Float64Array): boolean {
    return Boolean(this.legs.get(from)?.time);
  }

  /** Undefined if it would take more than `maxWork` multiplications. */
  advance(from: Float64Array, time: number, maxWork: number, onShare?: Share): Required<Advance> | undefined {
    const { steps } = this.mover;
    const { work, count } = steps;
    try {
      const found = this.onward(from, time, onShare) ?? this.afresh(from, time, work + maxWork, onShare);
      return found && { ...found, steps: steps.count - count, work: steps.work - work };
    } catch (error) {
      if (!(error instanceof Stalled)) throw error;
      const eliminated = this.eliminated(maxWork / 20);
      if (!eliminated) return undefined;
      this.mover = new EulerSpans(eliminated);
      return this.advance(from, time, maxWork, onShare);
    }
  }

  private eliminated(limit: number): EulerSteps | undefined {
    const found = cheapestOrder([this.chain.matrix, this.into], limit);
    return found && new EliminatedSteps(this.chain.matrix, found.order, found.work);
  }

  /** Along a curve: from the series of the same origin, so that errors do not add up, and may even fall. */
  private onward(from: Float64Array, time: number, onShare?: Share): Spanned | undefined {
    const leg = this.legs.get(from);
    if (!leg?.time || leg.time + time > VOUCHED * leg.span) return undefined;
    const found = this.through(leg.origin, leg.time + time, FIRST, onShare);
    if (!found || !this.willDo(found, FIRST)) return undefined;
    this.remember(found, leg.origin, leg.time + time, FIRST);
    return {
      ...found,
      integral: found.integral.map((spent, i) => Math.max(0, spent - leg.integral[i])),
      errorBound: found.errorBound - leg.errorBound,
      errorEstimate: found.errorEstimate - leg.errorEstimate,
    };
  }

  private afresh(from: Float64Array, time: number, maxWork: number, onShare?: Share): Spanned | undefined {
    const [{ steps }, leg] = [this.mover, this.legs.get(from)];
    const isVouched = leg && time <= VOUCHED * leg.span;
    const searchWork = steps.work + (maxWork - steps.work) / 4;
    const safe = isVouched ? time : safeSpan(this.chain, steps, from, time, searchWork, onShare);
    if (safe === undefined) return undefined;
    this.fresh++;
    // What has come a way is smoother than a start. Now and then a coarser cut is tried again.
    const like = leg || this.fresh % 8 === 0 ? { ...FIRST, spans: Math.floor(this.cut.spans / 2) } : this.cut;
    let cut = { ...like, spans: Math.max(like.spans, Math.ceil(time / safe)) };
    let best: { found: Spanned; cut: Cut } | undefined;
    for (let idle = 0; idle < PATIENCE && steps.work + workOf(steps, cut) <= maxWork;) {
      const found = this.through(from, time, cut, onShare);
      if (found && found.errorBound < (best?.found.errorBound ?? Infinity)) [best, idle] = [{ found, cut }, 0];
      else if (best) idle++;
      cut = this.finer(cut, found);
      if (best && this.willDo(best.found, cut)) break;
    }
    if (!best || best.found.errorBound > (this.options.leftOver ?? LEFT_OVER.most)) return undefined;
    this.cut = best.cut;
    this.remember(best.found, from, time, best.cut);
    return best.found;
  }

  private through(from: Float64Array, time: number, cut: Cut, onShare?: Share): Spanned | undefined {
    const isThorough = (this.options.tolerance ?? this.options.leftOver) !== undefined;
    const settled = Math.max(SETTLED.least, isThorough ? 0 : SETTLED.first / (cut.spans * this.fresh));
    return this.mover.through(from, time, cut, settled, onShare);
  }

  /** A span follows a probability down by a limited factor, however short its steps. All else gains more from those. */
  private finer({ spans, steps }: Cut, found?: Spanned): Cut {
    const isShorter = found && !found.isDying && 4 * steps * spans <= MOST_STEPS;
    return isShorter && ImplicitEuler.fits(found.at.length, 4 * steps)
      ? { spans, steps: 4 * steps }
      : { spans: 2 * spans, steps };
  }

  private remember(found: Spanned, origin: Float64Array, time: number, { spans }: Cut): void {
    const integral = found.integral.slice();
    this.legs.set(found.at, { ...found, integral, origin, time: spans === 1 ? time : 0, span: time / spans });
  }

  /** Whether a result is to stand, when a better one would take the `next` cut. */
  private willDo({ at, errorBound }: Spanned, next: Cut): boolean {
    const work = this.mover.steps.work + workOf(this.mover.steps, next);
    if (errorBound === 0 || work <= WORK.cheap) return errorBound === 0;
    if (errorBound > (this.options.leftOver ?? LEFT_OVER.usual)) return false;
    // Whoever follows a chain that ends asks how many runs have, or how many have not.
    const shares = [0, 0];
    for (let i = 0; i < at.length; i++) shares[this.chain.exit[i] > 0 ? 0 : 1] += at[i];
    return work > WORK.ample || shares.every((share) => share === 0 || errorBound <= SETTLED.first * share);
  }
}

/** Many advances are taken to be of a few lengths. */
function workOf({ lengthWork, stepWork }: EulerSteps, { spans, steps }: Cut, advances = 1): number {
  return (1 + Math.min(advances, 6)) * lengthWork + advances * spans * OVERHEAD * stepsFor(steps, FIT) * stepWork;
}
