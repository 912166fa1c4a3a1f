import { MethodError } from '../../../net/errors';
import { countOf, formatNumber } from '../../../net/numbers';
import type { Operator } from '../operator';
import type { SolverName, SolverOptions } from '../report';
import { ImplicitEuler } from './implicit-euler';
import { MAX_SQUARED_STATES, Squaring, squaringWork } from './squaring';
import { Uniformisation, type Advance } from './uniformisation';

/** Multiplications: some minutes' worth. */
export const MAX_WORK = 2e11;
/** A step has a cost of its own, however small the chain. */
const STEP_OVERHEAD = 100;
/** Less work than this is not worth the start of implicit steps. */
const QUICK_WORK = 2e8;
const FEWEST_TICKS = 600;
/** The series of implicit steps that a whole curve takes. */
const SERIES_A_CURVE = 6;

/** A bound on the sum of a distribution's errors, and the relative error that implicit steps have left in it. */
type Errors = Record<'bound' | 'implicit', number>;
type Share = (share: number) => void;

/** Moves distributions through time: by uniformisation or, where that would take longer, by a method for stiff chains. */
export class Propagator {
  private readonly uniformisation: Uniformisation;
  private squaring?: Squaring;
  /** Null when it has failed. */
  private implicit?: ImplicitEuler | null;
  private isStiff = false;
  private work = 0;
  /** Of each distribution met, and the worst: any other is taken to stem from those. */
  private readonly errors = new WeakMap<Float64Array, Errors>();
  private worst: Errors = { bound: 0, implicit: 0 };
  /** Whether each advance so far went on from the one before. */
  private isCurve = true;
  private latest?: Float64Array;

  /** `advances` is about the number of times that it will be used. */
  constructor(
    private readonly operator: Operator,
    private readonly options: SolverOptions = {},
    private readonly advances = 1,
  ) {
    this.uniformisation = new Uniformisation(operator, options);
  }

  /** No distribution may be changed afterwards. Progress is reported as that of the part numbered `part` among the advances. */
  advance(from: Float64Array, time: number, part = 0): Advance {
    const onShare: Share = (share) =>
      this.options.onProgress?.({ stage: 'stepping', share: Math.min(1, (part + share) / this.advances) });
    this.isCurve &&= from === (this.latest ?? from);
    const [name, found] = this.byCheapest(from, time, onShare);
    this.latest = found.at;
    const isImplicit = name === 'implicit-euler';
    const before = this.errors.get(from) ?? this.worst;
    const bound = before.bound + found.errorBound;
    const implicit = before.implicit + (isImplicit ? (found.errorEstimate ?? 0) : 0);
    this.errors.set(from, before).set(found.at, { bound, implicit });
    this.worst = { bound: Math.max(bound, this.worst.bound), implicit: Math.max(implicit, this.worst.implicit) };
    const errorEstimate = isImplicit ? implicit : found.errorEstimate;
    this.options.onSolved?.({ name, iterations: found.steps, errorBound: Math.max(0, bound), errorEstimate });
    return found;
  }

  private byCheapest(from: Float64Array, time: number, onShare: Share): [SolverName, Advance] {
    const { uniformisation, advances } = this;
    const { maxWork = MAX_WORK } = this.options;
    const size = from.length;
    const ticks = uniformisation.rate * time;
    const stepWork = uniformisation.stepWork + STEP_OVERHEAD;
    const squared = size <= MAX_SQUARED_STATES ? squaringWork(size, ticks) : Infinity;
    const explicitWork = Math.min(squared, ticks * stepWork * advances);
    const implicitWork = this.implicitWork(from, time, explicitWork, maxWork);
    const stiffWork = implicitWork ?? (squared <= maxWork ? squared : undefined);
    const isShort = implicitWork === undefined && this.implicit && ticks * stepWork < Math.min(squared / 50, maxWork);
    if (stiffWork === undefined || isShort || !this.isStiff) {
      // Uniformisation may still be the quickest, if the chain settles early.
      const allowed = isShort ? Infinity : ((stiffWork === undefined ? maxWork : stiffWork / 4) - this.work) / stepWork;
      const isWorth = implicitWork === undefined || allowed > this.slowestStay();
      const found = isWorth ? uniformisation.advance(from, time, allowed, onShare) : undefined;
      this.work += (found?.steps ?? 0) * stepWork;
      if (found) return ['uniformisation', found];
    }
    this.isStiff = true;
    if (implicitWork !== undefined) {
      const allowed = Math.min(Math.max(explicitWork, 2 * implicitWork), maxWork);
      const found = this.implicit?.advance(from, time, allowed, onShare);
      if (found) return ['implicit-euler', found];
      [this.implicit, this.isStiff] = [null, false];
      return this.byCheapest(from, time, onShare);
    }
    if (stiffWork === undefined) throw tooStiff(time, ticks, size, ticks * stepWork);
    return ['squaring', (this.squaring ??= new Squaring(uniformisation)).advance(from, time, onShare)];
  }

  /** That of all advances by implicit steps, if it is clearly less than the others take. */
  private implicitWork(from: Float64Array, time: number, explicitWork: number, maxWork: number): number | undefined {
    const { matrix, exit } = this.operator;
    if (this.implicit === null || this.squaring || !matrix || time === 0) return undefined;
    if (this.implicit?.knows(from)) return this.implicit.usualWork(1);
    if (explicitWork + this.work < QUICK_WORK || !ImplicitEuler.fits(from.length)) return undefined;
    // No kind of step costs less than a few products with the matrix.
    if (this.uniformisation.rate * time < FEWEST_TICKS / Math.min(this.advances, SERIES_A_CURVE)) return undefined;
    const series = this.isCurve ? Math.min(this.advances, SERIES_A_CURVE) : this.advances;
    const work = (this.implicit ??= new ImplicitEuler({ matrix, exit }, this.options, time, series)).usualWork(series);
    return 1.5 * work < explicitWork && this.implicit.usualWork(1) <= maxWork ? work : undefined;
  }

  /** In ticks. A chain seldom settles before its slowest state has been left several times. */
  private slowestStay(): number {
    const slowest = this.operator.exit.reduce((least, rate) => (rate > 0 && rate < least ? rate : least), Infinity);
    return (10 * this.uniformisation.rate) / slowest;
  }
}

function tooStiff(time: number, ticks: number, size: number, work: number): MethodError {
  return new MethodError({
    code: 'limit-reached',
    message:
      `a time of ${formatNumber(time)} spans about ${formatNumber(ticks, 2)} steps at the fastest rate, which is too ` +
      `many for ${countOf(size, 'state')} (${formatNumber(work, 2)} multiplications), and they do not settle sooner`,
    advice: ['ask for an earlier time or the long run', 'make the fastest transitions immediate'],
  });
}
