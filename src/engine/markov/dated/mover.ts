import { remembered } from '../../../net/groups';
import { storedOperator } from '../../numerics/operator';
import type { SolverOptions } from '../../numerics/report';
import { MAX_WORK, Propagator } from '../../numerics/transient/propagator';
import type { Moved } from '../../numerics/transient/recycler';
import { times, total } from '../../numerics/vectors';
import type { ChainOptions } from '../chain';
import { listMarkings, type Reached } from './reach';
import type { Regime } from './regime';
import type { Occupation } from './tally';
import { tooMuchWork, type Jump, type Timeline } from './timeline';

/** Multiplications that a call costs, however small the chain. */
export const OVERHEAD = 2000;
/** After this much work it can be told whether the rest is hopeless. */
export const TRIAL_WORK = 4e9;
/** Whatever asks for a whole round needs about this many. */
const FEWEST_ROUNDS = 5;
/** A chain up to this size gets the dense matrices of a time that comes more often than it has states. */
export const DENSE_STATES = 150;
const DENSE_ENTRIES = 2e7;

/** How often a time has come and, after enough times, its results from each single state. */
type Repeat = { uses: number } & Partial<Record<keyof Moved, Float64Array[]>>;

/** Moves vectors through the stretches and over the dates of a timeline. They need not add up to 1. */
export class Mover {
  readonly reached: Reached;
  /** Multiplications so far, roughly. */
  work = 0;
  /** What recycling may have added: to each probability relatively, and to their sum. */
  readonly error = { relative: 0, absolute: 0 };
  private readonly propagators = new Map<Regime, Propagator>();
  private readonly repeats = new Map<Regime, Map<string, Repeat>>();
  private readonly paces = new Map<Regime, number>();
  private denseEntries = 0;

  constructor(
    readonly timeline: Timeline,
    readonly options: ChainOptions,
  ) {
    this.reached = listMarkings(timeline, options);
  }

  get maxWork(): number {
    return this.options.maxWork ?? MAX_WORK;
  }

  /** Within one stretch. */
  advance(regime: Regime, from: Float64Array, time: number): Moved {
    const size = from.length;
    if (size > DENSE_STATES) return this.propagate(regime, from, time);
    const known = remembered(this.repeats, regime, () => new Map<string, Repeat>());
    // Lengths that are meant to be equal differ by the rounding of their dates.
    const repeat = remembered(known, time.toPrecision(12), (): Repeat => ({ uses: 0 }));
    if (++repeat.uses === size + 2 && (this.denseEntries += 2 * size * size) <= DENSE_ENTRIES) {
      const rows = Array.from(from, (_, i) => this.propagate(regime, new Float64Array(size).fill(1, i, i + 1), time));
      [repeat.at, repeat.integral] = [rows.map(({ at }) => at), rows.map(({ integral }) => integral)];
    }
    if (!repeat.at || !repeat.integral) return this.propagate(regime, from, time);
    this.work += OVERHEAD + 2 * size * size;
    return { at: times(from, repeat.at), integral: times(from, repeat.integral) };
  }

  /** The work for a unit of time, as it was lately. */
  paceOf(regime: Regime): number {
    return this.paces.get(regime) ?? 0;
  }

  /** By marking of the regime after the date. */
  entered(regime: Regime, { to, targets }: Jump, before: Float64Array): Float64Array {
    const { markings } = regime.chain;
    const entered = new Float64Array(to.chain.space.count);
    for (let i = 0; i < before.length; i++)
      if (targets[markings[i]] > 0) entered[targets[markings[i]] - 1] += before[i];
    this.work += OVERHEAD + 10 * entered.length;
    return entered;
  }

  /** Through one round of the cycle. `visit` hears of each stretch. */
  round(from: Float64Array, tally?: Occupation, visit?: (phase: number, moved: Moved) => void): Float64Array {
    const { cycle } = this.timeline;
    const before = this.work;
    return cycle.reduce((vector, { regime, start, end, exit }, phase) => {
      const spent = this.work - before;
      if (spent > TRIAL_WORK && (spent / phase) * cycle.length * FEWEST_ROUNDS > this.maxWork)
        throw tooMuchWork(cycle.length, from.length);
      const moved = this.advance(regime, vector, end - start);
      const entered = this.entered(regime, exit as Jump, moved.at);
      const { to } = exit as Jump;
      visit?.(phase, moved);
      tally?.record(regime, moved.integral);
      tally?.enter(to, entered);
      return to.settle(entered);
    }, from);
  }

  private propagate(regime: Regime, from: Float64Array, time: number): Moved {
    const { matrix } = regime.chain;
    const mass = total(from);
    if (mass === 0 || time <= 0 || matrix.target.length === 0)
      return { at: from.slice(), integral: from.map((each) => each * Math.max(0, time)) };
    const make = (): Propagator => {
      // The fixed point of a period is sought to a relative error in every state.
      const leftOver = this.timeline.horizon === Infinity ? 0 : this.options.leftOver;
      const options: SolverOptions = { ...this.options, leftOver, start: undefined, onProgress: undefined };
      return new Propagator(storedOperator(matrix), options, this.timeline.dates.isEmpty ? 1 : 20);
    };
    const { at, integral, ...cost } = remembered(this.propagators, regime, make).advance(
      from.map((each) => each / mass),
      time,
    );
    const work = 10 * OVERHEAD + (cost.work ?? cost.steps * (matrix.target.length + 4 * from.length + 100));
    this.work += work;
    this.paces.set(regime, work / time);
    return { at: at.map((each) => each * mass), integral: integral.map((each) => each * mass) };
  }
}
