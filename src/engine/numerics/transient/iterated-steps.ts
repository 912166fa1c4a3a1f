import { MatrixBuilder, type Inflows } from '../matrix';
import { Anderson } from '../stationary/anderson';
import { HISTORY, iterate } from '../stationary/iteration';
import { Multilevel } from '../stationary/multilevel';
import { FLOOR, TRUSTED } from '../stationary/sweep';
import { normalise, total } from '../vectors';
import type { EulerSteps, Walker } from './euler-steps';

const USUAL_CYCLES = 5;
/** Cycles without a tenfold gain, after which the groups are chosen again, and after which it is given up. */
const IDLE_CYCLES = 8;
const PATIENCE = 60;
/** The error is taken to be at least this many times the change that a cycle makes. */
const LEAST_AMPLIFICATION = 5;
/** Smaller changes are mostly rounding. */
const NOISE = 3e-14;
const DIFFERENCES = 8;

/** The iteration for a step did not converge. */
export class Stalled extends Error {}

/**
 * Steps by multilevel iteration, for chains that elimination would fill in. A step is the long run of the chain that
 * keeps starting afresh, through a last state, from the distribution before it.
 */
export class IteratedSteps implements EulerSteps {
  work = 0;
  count = 0;
  readonly lengthWork: number;
  readonly stepWork: number;
  private readonly cycleWork: number;
  private solver?: { renewed: Inflows; x: Float64Array; anderson: Anderson; multilevel: Multilevel };

  constructor(private readonly chain: Inflows) {
    this.cycleWork = 8 * chain.into.target.length + 50 * chain.exit.length + 1e5;
    this.stepWork = USUAL_CYCLES * this.cycleWork;
    this.lengthWork = 10 * this.stepWork;
  }

  lengthUpTo(longest: number): number {
    return longest;
  }

  walker(from: Float64Array, step: number, tolerance: number): Walker {
    const [trend, mass] = [new Trend(from.length), total(from)];
    let now = from;
    const walker = {
      error: 0,
      next: (): Float64Array => {
        const { x } = this.posed(now, mass, step);
        trend.guess(now, 1 / (2 * mass), x);
        x[now.length] = 1 / 2;
        walker.error += this.converge(tolerance);
        const next = x.slice(0, now.length);
        for (let i = 0; i < next.length; i++) if (next[i] < TRUSTED) next[i] = 0;
        trend.record(now, normalise(next, mass));
        this.count++;
        return (now = next);
      },
    };
    return walker;
  }

  private posed(from: Float64Array, mass: number, step: number): NonNullable<IteratedSteps['solver']> {
    const size = from.length;
    if (!this.solver) {
      const rows = new MatrixBuilder(this.chain.into.target.length + 2 * size);
      for (let i = 0; i < size; i++) {
        rows.add(size, 0);
        rows.addRow(this.chain.into, i).endRow();
      }
      for (let i = 0; i < size; i++) rows.add(i, 0);
      rows.endRow();
      const [renewed, x] = [{ into: rows.finish(), exit: new Float64Array(size + 1) }, new Float64Array(size + 1)];
      this.solver = { renewed, x, anderson: new Anderson(x, HISTORY), multilevel: new Multilevel(renewed, x) };
    }
    const { into, exit } = this.solver.renewed;
    for (let i = 0; i < size; i++) {
      into.values[into.start[i]] = from[i] / mass / step;
      exit[i] = this.chain.exit[i] + 1 / step;
    }
    into.values.fill((exit[size] = 1 / step), into.start[size]);
    return this.solver;
  }

  /** Returns the estimated relative error. */
  private converge(tolerance: number): number {
    const solver = this.solver as NonNullable<IteratedSteps['solver']>;
    const { renewed, x, anderson } = solver;
    const amplification = (): number => Math.max(LEAST_AMPLIFICATION, 2 * anderson.amplification);
    let age = 0;
    const { converged, change, steps } = iterate(anderson, {
      step: () => solver.multilevel.cycle(),
      patience: PATIENCE,
      goal: () => Math.max(NOISE, tolerance / amplification()),
      adapt(_, idle) {
        if (Math.min(++age, idle) < IDLE_CYCLES) return false;
        solver.multilevel = new Multilevel(renewed, x);
        [anderson.amplification, age] = [1, 0];
        return true;
      },
      onShare: () => undefined,
    });
    this.work += steps * this.cycleWork;
    if (!converged) throw new Stalled();
    return change * amplification();
  }
}

/** Foresees the next step from the differences of each probability's growth, which saves most of the cycles. */
class Trend {
  private readonly differences: Float64Array;
  private known = 0;

  constructor(size: number) {
    this.differences = new Float64Array(DIFFERENCES * size);
  }

  record(before: Float64Array, after: Float64Array): void {
    const { differences } = this;
    for (let i = 0, at = 0; i < before.length; i++) {
      let difference = before[i] > 0 ? after[i] / before[i] : 1;
      for (const end = at + DIFFERENCES; at < end; at++) {
        const earlier = differences[at];
        differences[at] = difference;
        difference -= earlier;
      }
    }
    this.known = Math.min(this.known + 1, DIFFERENCES);
  }

  guess(now: Float64Array, scale: number, into: Float64Array): void {
    const { differences, known } = this;
    for (let i = 0, at = 0; i < now.length; i++, at += DIFFERENCES) {
      // The sum stops where its terms are smallest, since later ones are noise.
      let [growth, sum, least] = [1, differences[at], Infinity];
      for (let j = 1; j < known; j++) {
        const size = Math.abs(differences[at + j]) + Math.abs(differences[at + j - 1]) / 8;
        sum += differences[at + j];
        if (size >= least) continue;
        least = size;
        growth = sum;
      }
      into[i] = now[i] * scale * (growth > 0 && growth < 100 ? growth : 1) + FLOOR;
    }
  }
}
