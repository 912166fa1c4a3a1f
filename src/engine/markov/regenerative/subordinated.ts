import { remembered } from '../../../net/groups';
import { membersOf, stronglyConnected, type Graph } from '../../graph/components';
import { submatrix, transposed, type RateMatrix } from '../../numerics/matrix';
import { solveDirectly } from '../../numerics/stationary/direct';
import { sumSeries } from '../../numerics/transient/series';
import { FLUSHED } from '../../numerics/vectors';
import type { DelayTicks } from './ticks';

/** The share of each single result that the rest of the series may be. */
export const NEGLIGIBLE = 1e-15;
/** A class has settled when each probability is this close, relatively, to its limit. */
export const SETTLED = 1e-12;
const STEPS_BETWEEN_CHECKS = 8;
/** With fewer steps taken, solving for a class's limit would cost more than it can save. */
const STEPS_WORTH_SAVING = 256;
const LIMIT_WORK = 1e9;

export type Starts = [state: number, mass: number][];

/** What happens from the drawing of a clock until it runs out or is lost, found by uniformisation. */
export class Subordinated {
  /** The running states that were reached from the last starts are the first `count` of these. */
  readonly reached: Int32Array;
  count = 0;
  /** By state: the expected time in it, and the probability that the clock runs out in it. */
  readonly time: Float64Array;
  readonly fired: Float64Array;
  /** Over all calls. */
  work = 0;
  steps = 0;
  private now: Float64Array;
  private next: Float64Array;
  private readonly seen: Uint8Array;
  /** By state: its class, if only the clock's running out can end the stay in that class, or else -1. */
  private readonly classOf: Int32Array;
  private readonly classes: Graph;
  private readonly limits = new Map<number, Float64Array | undefined>();

  /** `moves` has the rates between running states, and `exit` their total rates, `interruptions` included. */
  constructor(
    readonly moves: RateMatrix,
    readonly interruptions: RateMatrix,
    private readonly exit: Float64Array,
  ) {
    this.reached = new Int32Array(exit.length);
    this.seen = new Uint8Array(exit.length);
    this.time = new Float64Array(exit.length);
    this.fired = new Float64Array(exit.length);
    this.now = new Float64Array(exit.length);
    this.next = new Float64Array(exit.length);
    const { component, closed, count } = stronglyConnected(moves);
    for (const [i, c] of component.entries()) if (interruptions.start[i + 1] > interruptions.start[i]) closed[c] = 0;
    this.classOf = component.map((c) => (closed[c] === 1 ? c : -1));
    this.classes = membersOf(this.classOf, count);
  }

  /** Says whether the ticks' horizon was enough for every single result to have all its digits. */
  follow(starts: Starts, rate: number, { weights, tails, excess }: DelayTicks): boolean {
    const { reached, time, fired } = this;
    this.clear();
    for (const [state, mass] of starts) {
      this.reach(state);
      this.now[state] = mass;
    }
    let known = 0;
    const add = (weight: number, tail: number, n: number): boolean => {
      const { now, count } = this;
      const stay = tail / rate;
      for (let at = 0; at < count; at++) {
        const i = reached[at];
        time[i] += stay * now[i];
        fired[i] += weight * now[i];
      }
      const isDue = known === count && n % STEPS_BETWEEN_CHECKS === 0;
      known = count;
      return tail === 0 || (isDue && this.finish(tail, excess[n] / rate, n >= STEPS_WORTH_SAVING));
    };
    const ticks = { weight: (n: number) => weights[n], tail: (n: number) => tails[n] };
    return sumSeries({ add, step: () => this.step(rate) }, ticks, weights.length) !== undefined;
  }

  /** Takes results that were found in another way, by position in `states`. */
  adopt(states: Int32Array, time: Float64Array, fired: Float64Array): void {
    this.clear();
    for (const [at, state] of states.entries()) {
      this.reach(state);
      [this.time[state], this.fired[state]] = [time[at], fired[at]];
    }
  }

  /**
   * Classes that have settled stay as they are, so their part of the rest is known. If all other probability is too
   * little to change any result, adds that part and returns true. `stay` is the mean time that the clock has left.
   */
  private finish(tail: number, stay: number, solving: boolean): boolean {
    const { now, time, fired, classOf } = this;
    const verdicts = new Map<number, boolean>();
    const isSettled = (i: number): boolean => {
      if (classOf[i] < 0 || now[i] === 0) return false;
      return remembered(verdicts, classOf[i], () => this.hasSettled(classOf[i], solving));
    };
    const states = this.reached.subarray(0, this.count);
    let [moving, leastFired, leastTime] = [0, Infinity, Infinity];
    for (let at = 0; at < states.length; at++) {
      const i = states[at];
      const settled = isSettled(i);
      if (!settled) moving += now[i];
      leastFired = Math.min(leastFired, settled ? fired[i] + tail * now[i] : fired[i]);
      leastTime = Math.min(leastTime, settled ? time[i] + stay * now[i] : time[i]);
    }
    if (moving > 0 && (moving * tail > NEGLIGIBLE * leastFired || moving * stay > NEGLIGIBLE * leastTime)) return false;
    for (const i of states.filter(isSettled)) {
      fired[i] += tail * now[i];
      time[i] += stay * now[i];
    }
    return true;
  }

  private hasSettled(closedClass: number, solving: boolean): boolean {
    const { now, classes, limits } = this;
    const states = classes.target.subarray(classes.start[closedClass], classes.start[closedClass + 1]);
    if (states.length === 1 || !solving) return states.length === 1;
    if (!limits.has(closedClass)) {
      const within = submatrix(this.moves, states, this.positionsOf(states));
      limits.set(closedClass, solveDirectly(within, transposed(within), LIMIT_WORK));
    }
    const mass = states.reduce((sum, i) => sum + now[i], 0);
    const isClose = (share: number, at: number): boolean =>
      Math.abs(now[states[at]] - mass * share) <= SETTLED * mass * share + FLUSHED / SETTLED;
    return limits.get(closedClass)?.every(isClose) ?? false;
  }

  positionsOf(states: Int32Array): Int32Array {
    const position = new Int32Array(this.exit.length);
    for (const [at, state] of states.entries()) position[state] = at;
    return position;
  }

  private step(rate: number): void {
    const { start, target, values } = this.moves;
    const { now, next, reached, count, exit, seen } = this;
    const flushed = FLUSHED;
    let work = 4 * count + 20;
    for (let at = 0; at < count; at++) {
      const i = reached[at];
      const mass = now[i];
      now[i] = 0;
      if (mass < flushed) continue;
      const each = mass / rate;
      next[i] += each * (rate - exit[i]);
      for (let k = start[i]; k < start[i + 1]; k++) {
        if (seen[target[k]] === 0) this.reach(target[k]);
        next[target[k]] += each * values[k];
      }
      work += start[i + 1] - start[i];
    }
    this.now = next;
    this.next = now;
    this.work += work;
    this.steps++;
  }

  private reach(state: number): void {
    this.seen[state] = 1;
    this.reached[this.count++] = state;
  }

  private clear(): void {
    for (const i of this.reached.subarray(0, this.count)) this.seen[i] = this.now[i] = this.time[i] = this.fired[i] = 0;
    this.count = 0;
  }
}
