import { MethodError } from '../../../net/errors';
import type { Operator } from '../operator';
import type { SolverOptions } from '../report';
import { TOLERANCE } from '../stationary/iteration';
import { addScaled, largest, normalise, total } from '../vectors';
import { Poisson } from './poisson';
import { MARGIN, sumSeries, type Ticks } from './series';

/** Where a distribution stands after a time, and the time that it has spent in each state. */
export interface Advance {
  at: Float64Array;
  integral: Float64Array;
  steps: number;
  /** Multiplications, where a step is more than a product with the matrix. */
  work?: number;
  /** On the sum of the errors in `at`. */
  errorBound: number;
  /** Of each single probability, relatively, where the method leaves more than rounding. */
  errorEstimate?: number;
}

const NEGLIGIBLE = 1e-16;
const NEVER_ENDING: Ticks = { weight: () => 0, tail: () => 1 };
const STEPS_BETWEEN_CHECKS = 32;
/** With fewer steps to take, solving for the long run would cost more than it can save. */
const STEPS_WORTH_SAVING = 3000;
/** A distribution has settled when each probability is within the tolerance of its limit, or within this. */
const SETTLED = 1e-200;

/** Follows a chain at the ticks of a Poisson clock that is faster than any of its states. */
export class Uniformisation {
  readonly size: number;
  readonly rate: number;
  /** Multiplications in one step. */
  readonly stepWork: number;
  private readonly now: Float64Array;
  private readonly next: Float64Array;
  private readonly forward: () => void;
  /** Null when it could not be found. */
  private limit?: Float64Array | null;

  constructor(
    private readonly operator: Operator,
    private readonly options: SolverOptions = {},
  ) {
    const { exit, entries } = operator;
    this.size = exit.length;
    this.rate = MARGIN * largest(exit) || 1;
    this.stepWork = entries + 4 * exit.length;
    this.now = new Float64Array(exit.length);
    this.next = new Float64Array(exit.length);
    this.forward = operator.forward(this.rate, this.now, this.next);
  }

  /** Undefined when it would take more than about `maxSteps`. */
  advance(
    from: Float64Array,
    time: number,
    maxSteps = Infinity,
    onShare?: (share: number) => void,
  ): Advance | undefined {
    const mean = this.rate * time;
    // Without the steps to reach the time, the only hope is that the distribution settles before it.
    const poisson = mean <= 2 * maxSteps ? new Poisson(mean) : undefined;
    const [at, integral] = [new Float64Array(from.length), new Float64Array(from.length)];
    const { now, next } = this;
    const step = (): void => {
      this.forward();
      now.set(next);
    };
    now.set(from);
    let [elapsed, gap] = [0, Infinity];
    const errors: Partial<Pick<Advance, 'errorBound' | 'errorEstimate'>> = {};
    const { tolerance = TOLERANCE } = this.options;
    const add = (weight: number, tail: number, steps: number): boolean => {
      addScaled(at, weight, now);
      addScaled(integral, tail / this.rate, now);
      elapsed += tail / this.rate;
      if (tail === 0 || (tail < NEGLIGIBLE && addsNothing(now, weight + tail, at))) errors.errorBound = tail;
      if (errors.errorBound !== undefined) return true;
      if (steps % STEPS_BETWEEN_CHECKS > 0) return false;
      normalise(now, total(from));
      onShare?.(Math.min(1, steps / Math.min(mean, maxSteps)));
      const limit = mean > STEPS_WORTH_SAVING || this.limit ? this.limitOf(from) : null;
      if (limit && hasSettled(now, limit, tolerance)) {
        addScaled(at, tail, limit);
        addScaled(integral, time - elapsed, limit);
        // A step never widens the distance to a stationary distribution.
        [errors.errorBound, errors.errorEstimate] = [2 * distance(now, limit), tolerance];
        return true;
      }
      if (poisson || !Number.isInteger(Math.log2(steps))) return false;
      // No step moves the distribution further than the one before, so this is a proof that the steps will not do.
      if (!limit || distance(now, limit) > tolerance + maxSteps * this.nextMove()) return true;
      if (steps <= maxSteps / 64) return false;
      const earlier = gap;
      gap = distance(now, limit);
      return gap > tolerance && gap > 0.99 * earlier;
    };
    const steps = sumSeries({ add, step }, poisson ?? NEVER_ENDING, poisson ? Infinity : maxSteps);
    const { errorBound, errorEstimate } = errors;
    return steps === undefined || errorBound === undefined
      ? undefined
      : { at, integral, steps, errorBound, errorEstimate };
  }

  private nextMove(): number {
    this.forward();
    return distance(this.now, this.next);
  }

  /** The first limit found serves for later starts too: whatever has come close to it will stay so. */
  private limitOf(from: Float64Array): Float64Array | null {
    try {
      if (this.limit === undefined) this.limit = this.operator.longRun(from, this.options);
    } catch (error) {
      if (!(error instanceof MethodError)) throw error;
      this.limit = null;
    }
    return this.limit;
  }
}

/** Whether the rest of the series is negligible beside each single probability, and not only beside their sum. */
function addsNothing(now: Float64Array, rest: number, at: Float64Array): boolean {
  for (let i = 0; i < now.length; i++) if (rest * now[i] > NEGLIGIBLE * at[i]) return false;
  return true;
}

function hasSettled(now: Float64Array, limit: Float64Array, tolerance: number): boolean {
  for (let i = 0; i < now.length; i++) {
    if (Math.abs(now[i] - limit[i]) > tolerance * limit[i] + SETTLED) return false;
  }
  return true;
}

function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] - b[i]);
  return sum;
}
