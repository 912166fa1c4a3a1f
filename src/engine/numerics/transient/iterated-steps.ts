import { remembered } from '../../../net/groups';
import { MatrixBuilder, type Inflows, type RateMatrix } from '../matrix';
import { inBlocks, specialised, type Range } from '../specialise';
import { Anderson } from '../stationary/anderson';
import { HISTORY, iterate } from '../stationary/iteration';
import { Multilevel } from '../stationary/multilevel';
import { FLOOR, TRUSTED } from '../stationary/sweep';
import { normalise, total } from '../vectors';
import { sweepsToDamp, type StoredChain } from './damping';
import type { EulerSteps, Walker } from './euler-steps';
import { Trend } from './trend';

/** A round is so many sweeps there and back, and where need be a multilevel cycle. */
const SWEEPS = { alone: 2, withCycle: 4 };
/** Sweeps do alone if so many of them halve any error. */
const HALVING_SWEEPS = 64;
const USUAL_ROUNDS = 7;
/** Rounds without a tenfold gain, after which the groups are chosen again, and after which it is given up. */
const IDLE_ROUNDS = 8;
const PATIENCE = 60;
/** The error is taken to be at least this many times the change that a round makes. */
const LEAST_AMPLIFICATION = 5;
/** Smaller changes are mostly rounding. */
const NOISE = 3e-14;

/** The iteration for a step did not converge. */
export class Stalled extends Error {}

/**
 * Steps by iteration, for chains that elimination would fill in. A step is the long run of the chain that keeps
 * starting afresh, through a last state, from the distribution before it.
 */
export class IteratedSteps implements EulerSteps {
  work = 0;
  count = 0;
  readonly lengthWork: number;
  stepWork: number;
  private readonly halvings = new Map<number, number>();
  private renewal?: Renewal;

  /** `step` is the length for which the work is first estimated. */
  constructor(
    private readonly chain: StoredChain,
    private readonly into: RateMatrix,
    step: number,
  ) {
    this.stepWork = USUAL_ROUNDS * this.roundWork(step);
    this.lengthWork = 5 * this.stepWork;
  }

  lengthUpTo(longest: number): number {
    return longest;
  }

  walker(from: Float64Array, step: number, tolerance: number): Walker {
    const renewal = (this.renewal ??= new Renewal({ into: this.into, exit: this.chain.exit }));
    const [trend, mass, roundWork] = [new Trend(from.length), total(from), this.roundWork(step)];
    this.stepWork = USUAL_ROUNDS * roundWork;
    let now = from;
    const walker = {
      error: 0,
      next: (): Float64Array => {
        renewal.pose(now, mass, step);
        trend.guess(now, 1 / (2 * mass), renewal.x);
        const { error, rounds } = renewal.converge(tolerance, this.halving(step));
        const next = renewal.x.slice(0, now.length);
        for (let i = 0; i < next.length; i++) if (next[i] < TRUSTED) next[i] = 0;
        trend.record(now, normalise(next, mass));
        walker.error += error;
        this.work += (rounds + 1) * roundWork;
        this.count++;
        return (now = next);
      },
    };
    return walker;
  }

  /** The sweeps that halve any error. Infinity where runs circle many times within a step. */
  private halving(step: number): number {
    const divisors = (): Float64Array => this.chain.exit.map((rate) => rate + 1 / step);
    return remembered(this.halvings, step, () => sweepsToDamp(this.chain, divisors(), 1 / 2, HALVING_SWEEPS));
  }

  private roundWork(step: number): number {
    const sweep = this.into.target.length + 3 * this.chain.exit.length;
    return this.halving(step) < Infinity ? (2 * SWEEPS.alone + 2) * sweep : (2 * SWEEPS.withCycle + 25) * sweep + 5e5;
  }
}

/** The chain that starts afresh, and its solver. */
class Renewal {
  readonly x: Float64Array;
  private readonly renewed: Inflows;
  private readonly anderson: Anderson;
  private readonly sweeps: Range[];
  private multilevel?: Multilevel;

  constructor(private readonly chain: Inflows) {
    const size = chain.exit.length;
    const rows = new MatrixBuilder(chain.into.target.length + 2 * size);
    for (let i = 0; i < size; i++) {
      rows.add(size, 0);
      rows.addRow(chain.into, i).endRow();
    }
    for (let i = 0; i < size; i++) rows.add(i, 0);
    rows.endRow();
    this.renewed = { into: rows.finish(), exit: new Float64Array(size + 1) };
    this.x = new Float64Array(size + 1);
    this.anderson = new Anderson(this.x, HISTORY);
    this.sweeps = specialised(100 * rows.entries, thereAndBack, this.renewed, this.x, FLOOR);
  }

  pose(from: Float64Array, mass: number, step: number): void {
    const { into, exit } = this.renewed;
    const size = from.length;
    for (let i = 0; i < size; i++) {
      into.values[into.start[i]] = from[i] / mass / step;
      exit[i] = this.chain.exit[i] + 1 / step;
    }
    into.values.fill((exit[size] = 1 / step), into.start[size]);
    this.x[size] = 1 / 2;
  }

  /** `error` is relative. */
  converge(tolerance: number, halving: number): { error: number; rounds: number } {
    const { renewed, x, anderson } = this;
    const isAlone = halving < Infinity;
    const amplification = (): number =>
      Math.max(LEAST_AMPLIFICATION, 2 * (isAlone ? halving / SWEEPS.alone : anderson.amplification));
    let age = 0;
    const { converged, change, steps } = iterate(anderson, {
      step: () => {
        for (let left = isAlone ? SWEEPS.alone : SWEEPS.withCycle; left > 0; left--)
          for (const sweep of this.sweeps) inBlocks(x.length, sweep);
        if (!isAlone) (this.multilevel ??= new Multilevel(renewed, x)).cycle();
      },
      patience: PATIENCE + (isAlone ? 4 * halving : 0),
      goal: () => Math.max(NOISE, tolerance / amplification()),
      adapt: (_, idle) => {
        if (isAlone || Math.min(++age, idle) < IDLE_ROUNDS) return false;
        [this.multilevel, anderson.amplification, age] = [undefined, 1, 0];
        return true;
      },
      onShare: () => undefined,
    });
    if (!converged) throw new Stalled();
    return { error: change * amplification(), rounds: steps };
  }
}

/** Gauss-Seidel sweeps. The second counts its range from the last state. */
function thereAndBack({ into, exit }: Inflows, x: Float64Array, floor: number): Range[] {
  const { start, target, values } = into;
  return [
    (from, to) => {
      for (let i = from, k = start[from]; i < to; i++) {
        let inflow = 0;
        for (const end = start[i + 1]; k < end; k++) inflow += x[target[k]] * values[k];
        x[i] = inflow / exit[i] + floor;
      }
    },
    (from, to) => {
      for (let i = x.length - 1 - from, k = start[i + 1] - 1; i >= x.length - to; i--) {
        let inflow = 0;
        for (const end = start[i]; k >= end; k--) inflow += x[target[k]] * values[k];
        x[i] = inflow / exit[i] + floor;
      }
    },
  ];
}
