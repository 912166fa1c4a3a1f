import type { RateMatrix } from '../../numerics/matrix';
import { sumSeries } from '../../numerics/transient/series';
import { FLUSHED } from '../../numerics/vectors';
import type { Ticks } from './ticks';

/** Beside a result, a smaller remainder changes no digit. */
const NEGLIGIBLE = 1e-17;

/** What happens from the drawing of a clock until it runs out or is lost, found by uniformisation. */
export class Subordinated {
  /** The running states that the last `follow` reached are the first `count` of these. */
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

  /** `moves` has the rates between running states, and `exit` their total rates, interruptions included. */
  constructor(
    private readonly moves: RateMatrix,
    private readonly exit: Float64Array,
  ) {
    this.reached = new Int32Array(exit.length);
    this.seen = new Uint8Array(exit.length);
    this.time = new Float64Array(exit.length);
    this.fired = new Float64Array(exit.length);
    this.now = new Float64Array(exit.length);
    this.next = new Float64Array(exit.length);
  }

  /** Stops when what is left is negligible beside each single result or, sooner, when it is below `cutoff`. */
  follow(starts: [state: number, mass: number][], rate: number, { weights, tails }: Ticks, cutoff: number): void {
    const { reached, time, fired } = this;
    this.clear();
    for (const [state, mass] of starts) {
      this.reach(state);
      this.now[state] = mass;
    }
    let known = 0;
    const add = (weight: number, tail: number): boolean => {
      const { now, count } = this;
      const stay = tail / rate;
      let [mass, least] = [0, Infinity];
      for (let at = 0; at < count; at++) {
        const i = reached[at];
        mass += now[i];
        time[i] += stay * now[i];
        fired[i] += weight * now[i];
        if (fired[i] < least) least = fired[i];
      }
      const isComplete = mass * tail <= cutoff || (known === count && mass * tail <= NEGLIGIBLE * least);
      known = count;
      return isComplete;
    };
    const ticks = { weight: (n: number) => weights[n], tail: (n: number) => tails[n] };
    sumSeries({ add, step: () => this.step(rate) }, ticks, weights.length);
  }

  private step(rate: number): void {
    const { start, target, values } = this.moves;
    const { now, next, reached, count, exit, seen } = this;
    let work = 4 * count + 20;
    for (let at = 0; at < count; at++) {
      const i = reached[at];
      const mass = now[i];
      now[i] = 0;
      if (mass < FLUSHED) continue;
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
