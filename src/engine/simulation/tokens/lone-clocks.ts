import { constantOf } from '../../../net/expression/formula';
import type { Model } from '../../model/model';
import { uniform, type Stream } from '../../stats/random';
import { cancel, makeDue, scheduleAt, TIE, type Agenda } from '../general/agenda';
import { NO_CLOCK } from '../general/clock-state';
import { LONGEST_STREAK, type Clocks } from '../general/clocks';
import { hasDates } from '../slots';

/** Each has a bit in one word. */
const MOST_CLOCKS = 30;

/** The general delays of a net in which each has one server and nothing else to it. Undefined for any other net. */
export function loneClocksOf(model: Model): number[] | undefined {
  const { transitions } = model;
  const clocked = [...transitions.keys()].filter((t) => transitions[t].delay);
  const areLone = transitions.every(
    ({ delay, servers, restarts, preempts }) =>
      !restarts && (!delay || (constantOf(servers) === 1 && delay.memory === 'enabling' && !delay.speed && !preempts)),
  );
  return areLone && clocked.length <= MOST_CLOCKS && !hasDates(model) ? clocked : undefined;
}

/**
 * While generated code runs a net of lone clocks, it keeps them in these few numbers and not in the agenda's heap, which
 * would take most of its time. They do to the bit what they would do there. Clocks that tie are drawn in the order of
 * their transitions, here and in the agenda of such a net.
 */
export class LoneClocks {
  /** By clock, as in an agenda. `high` is infinite for one that is not running, or is due. */
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly delay: Float64Array;
  readonly drawn: Float64Array;
  /** By clock: the token that it is for, 1 without one, and 0 if there is no clock. Last, the bits of those that are due. */
  readonly holds: Int32Array;

  constructor(
    private readonly clocks: Clocks,
    readonly transitions: number[],
  ) {
    const { length } = transitions;
    // An array made from a buffer has a fixed address.
    const doubles = (): Float64Array => new Float64Array(new ArrayBuffer(8 * length + 128), 64, length);
    [this.high, this.low, this.delay, this.drawn] = [doubles(), doubles(), doubles(), doubles()];
    this.holds = new Int32Array(new ArrayBuffer(4 * length + 132), 64, length + 1);
  }

  /** Copies the clocks of the loaded run. `release` removes one from there, and gives what it holds. */
  takeOver(release: (t: number, clock: number) => number): void {
    const { agenda, drawn, oldest } = this.clocks.state;
    const { holds, transitions } = this;
    holds.fill(0);
    for (const [at, t] of transitions.entries()) {
      const clock = oldest[t];
      const isDue = clock !== NO_CLOCK && agenda.position[clock] < 0;
      this.high[at] = clock === NO_CLOCK || isDue ? Infinity : agenda.high[clock];
      if (clock === NO_CLOCK) continue;
      if (isDue) holds[transitions.length] |= 1 << at;
      this.low[at] = agenda.low[clock];
      this.delay[at] = agenda.delay[clock];
      this.drawn[at] = drawn[clock];
      holds[at] = release(t, clock);
    }
  }

  /** `restore` starts some clock for what one holds, which is then set right. */
  handBack(restore: (t: number, holds: number) => number): void {
    const { agenda, drawn } = this.clocks.state;
    for (const [at, t] of this.transitions.entries()) {
      if (this.holds[at] === 0) continue;
      const clock = restore(t, this.holds[at]);
      cancel(agenda, clock);
      if (this.high[at] === Infinity) makeDue(agenda, clock);
      else scheduleAt(agenda, clock, this.high[at], this.low[at]);
      agenda.delay[clock] = this.delay[at];
      drawn[clock] = this.drawn[at];
    }
  }

  /** The running clock that runs out first, by both parts of its time. */
  earliest(): number {
    const { high, low } = this;
    let first = 0;
    for (let at = 1; at < high.length; at++)
      if (high[at] < high[first] || (high[at] === high[first] && low[at] < low[first])) first = at;
    return first;
  }

  /** `Clocks.expire`, where clocks may tie. */
  expire(agenda: Agenda, random: Stream): number {
    const { high, low, delay, holds, transitions } = this;
    const { now } = agenda;
    const remaining = (at: number): number => (high[at] < Infinity ? high[at] - now[0] + (low[at] - now[1]) : Infinity);
    let due = holds[transitions.length];
    let at = this.earliest();
    let shortest = 0;
    if (due === 0 && remaining(at) > 0) {
      now[0] = high[at];
      now[1] = low[at];
      shortest = delay[at];
      agenda.streak = 0;
    }
    for (; remaining(at) <= TIE * Math.min(shortest, delay[at]); at = this.earliest()) {
      due |= 1 << at;
      high[at] = Infinity;
    }
    let count = 0;
    for (let rest = due; rest !== 0; rest &= rest - 1) count++;
    let rest = due;
    for (let skip = count === 1 ? 0 : Math.floor(uniform(random) * count); skip > 0; skip--) rest &= rest - 1;
    at = 31 - Math.clz32(rest & -rest);
    holds[transitions.length] = due & ~(1 << at);
    if (++agenda.streak > LONGEST_STREAK) throw this.clocks.timeless(transitions[at]);
    return transitions[at];
  }
}
