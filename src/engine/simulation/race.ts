import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';
import { InputError } from '../../net/errors';
import { Enabling, FiringRule } from '../model/firing-rule';
import type { Model } from '../model/model';
import { uniform } from '../stats/random';
import { hasClocks, readingSchedules } from './dependencies';
import { passTime, timeToNext } from './general/agenda';
import { clocksOf, leftOf, NO_CLOCK, speedOf, timeLeft } from './general/clock-state';
import { Clocks } from './general/clocks';
import { Dormancy } from './general/dormancy';
import { nextDate } from './general/timetable';
import { cloneRun, type Choice, type Enabled, type EnabledTransition, type Firing, type Run } from './run';
import { nowSlot } from './slots';
import type { Tokens } from './tokens/tokens';
import { preferBinding, preferredClock } from './tokens/views';

/** A transition that was chosen is waited for through so many dates. */
const MOST_DATES = 100_000;

/** The race between the transitions that a run has enabled: their odds, and its outcome when the winner is chosen. */
export class Race {
  private readonly rule: FiringRule;
  private readonly clocks: Clocks;
  private readonly dormancy: Dormancy;
  private readonly enabling: Enabling;
  private readonly clocked: boolean[];
  private readonly readingSchedules: Set<number>;

  constructor(
    private readonly model: Model,
    private readonly tokens?: Tokens,
  ) {
    this.rule = tokens?.rule ?? new FiringRule(model);
    this.clocks = tokens?.clocks ?? new Clocks(this.rule);
    this.dormancy = new Dormancy(this.rule, undefined, tokens?.readings.renewIn);
    this.enabling = new Enabling(model);
    this.clocked = model.transitions.map(hasClocks);
    this.readingSchedules = new Set(readingSchedules(model));
  }

  enabled(run: Run): Enabled {
    const { total, due } = this.load(run);
    const { count, transitions, intensities, vanishing } = this.enabling;
    const dead = this.isStill(run, total, due);
    const clockWins = due === Infinity ? 0 : exp(-total * due);
    const tied = due === Infinity ? [] : this.tiedNext(run);
    const ties = new Int32Array(this.model.transitions.length);
    for (const t of tied) ties[t]++;
    const describe = (transition: number, at: number): EnabledTransition => {
      const degree = this.rule.degree(transition, run.marking);
      if (!this.clocked[transition])
        return { transition, degree, probability: (intensities[at] / total) * (1 - clockWins) };
      const probability = (ties[transition] / Math.max(1, tied.length)) * clockWins;
      const speed = this.model.transitions[transition].delay?.speed && speedOf(this.clocks.state, transition);
      return { transition, degree, probability, dueIn: this.dueIn(transition), ...(speed !== undefined && { speed }) };
    };
    const meanWait = vanishing ? 0 : dead ? Infinity : total === 0 ? due : (1 - clockWins) / total;
    return { transitions: Array.from(transitions.subarray(0, count), describe), vanishing, meanWait };
  }

  isDead(run: Run): boolean {
    const { total, due } = this.load(run);
    return this.isStill(run, total, due);
  }

  private isStill({ marking }: Run, total: number, due: number): boolean {
    return total === 0 && (due === Infinity || this.dormancy.isDead(this.clocks.state, marking));
  }

  /**
   * Any enabled transition may be chosen, and one that a step of the schedules will enable. It takes the time that it
   * would have taken, had it won the race.
   */
  decide(run: Run, choice: Choice): Firing {
    const { clocks, rule, tokens } = this;
    const { marking, random } = run;
    const { transition } = choice;
    clocks.expired = NO_CLOCK;
    const outOfTurn = this.waitFor(run, choice);
    tokens?.choose(transition, clocks.expired, choice.tokens !== undefined);
    const bag = choice.bag ?? rule.pickBag(transition, marking, uniform(random));
    if (
      choice.bag !== undefined &&
      !(bag < this.model.transitions[transition].bags.length && rule.share(transition, bag, marking) > 0)
    )
      throw new InputError(rule.problem(transition, marking, `output bag ${bag + 1} cannot be drawn`));
    tokens?.make(transition, bag);
    const moved = tokens?.moved(transition);
    rule.fire(transition, bag, marking);
    run.firings++;
    run.streak = 0;
    run.counts[transition]++;
    clocks.restartFor(transition);
    clocks.update(clocks.transitions, marking, random);
    tokens?.readings.leave(marking);
    return { transition, bag, time: run.time, outOfTurn, ...moved };
  }

  /** Passes the time up to the firing, and says whether it is out of turn. */
  private waitFor(run: Run, { transition: t, atOnce, tokens: ids }: Choice): boolean {
    const { clocks, enabling, tokens } = this;
    const refusal = (fault: string): InputError => new InputError(this.rule.problem(t, run.marking, fault));
    let [outOfTurn, blocked] = [false, false];
    for (let dates = 0; ; dates++) {
      if (ids && tokens) {
        clocks.load(run);
        if (!preferBinding(tokens, t, ids)) outOfTurn = true;
      }
      const { total, due } = this.load(run);
      const wanted = ids && tokens && preferredClock(tokens, t);
      const { agenda, timetable } = clocks.state;
      const enabled = enabling.transitions.subarray(0, enabling.count).includes(t);
      if (enabled && !this.clocked[t]) {
        if (enabling.vanishing || atOnce) return outOfTurn;
        const wait = -ln(1 - uniform(run.random) * (1 - exp(-total * due))) / total;
        this.pass(run, Math.min(due, wait));
        return outOfTurn || due === 0;
      }
      const own = enabled ? this.dueIn(t, wanted) : Infinity;
      const mayWait = timetable && !enabling.vanishing && (enabled || this.readingSchedules.has(t));
      const wait = Math.min(own, mayWait ? Math.max(0, nextDate(timetable) - agenda.now[0]) : Infinity);
      if (wait === Infinity || dates > MOST_DATES)
        throw refusal(
          (enabled ? 'its clock stands still' : 'it is not enabled') + (dates > 0 ? ', whatever the date,' : ''),
        );
      // What is due before it stays due, and comes next.
      outOfTurn ||= blocked;
      this.pass(run, blocked ? wait : due, !blocked);
      const hasRunOut = blocked && own <= wait;
      if (clocks.reach(run.marking)) {
        clocks.matchAll(clocks.transitions, run.marking, run.random);
        blocked = false;
        continue;
      }
      const turns = clocks.nextTurns();
      if (enabled && timetable?.owed[t] === 1) {
        outOfTurn ||= !turns.includes(t);
        clocks.takeTurn(t);
        return outOfTurn;
      }
      const clock = enabled ? (wanted ?? this.firstClock(t)) : NO_CLOCK;
      if (clock !== NO_CLOCK && (hasRunOut || agenda.due.includes(clock))) {
        clocks.remove(clock);
        clocks.expired = clock;
        return outOfTurn;
      }
      blocked = turns.length + agenda.due.length > 0;
    }
  }

  /** `byAgenda` when the agenda will move there of itself. */
  private pass(run: Run, time: number, byAgenda = false): void {
    if (!byAgenda) passTime(this.clocks.state.agenda, time);
    run.time += time;
    if (nowSlot(this.model) >= 0) run.marking[nowSlot(this.model)] = run.time;
  }

  /** Fills `enabling`, and gives the sum of its rates or weights and the time until a clock can fire or a date comes. */
  private load(run: Run): { total: number; due: number } {
    this.clocks.load(run);
    const { count, transitions, intensities, vanishing } = this.rule.enabled(run.marking, this.enabling);
    let total = 0;
    for (let at = 0; at < count; at++) if (!this.clocked[transitions[at]]) total += intensities[at];
    return { total, due: vanishing ? Infinity : timeToNext(this.clocks.state.agenda) };
  }

  /** The transitions of the clocks and turns that are due first. None where a step of the schedules comes before them. */
  private tiedNext(run: Run): number[] {
    const { clocks } = this;
    const ahead = cloneRun(run);
    clocks.load(ahead);
    const { agenda, transition } = clocks.state;
    const tied = clocks.reach(ahead.marking)
      ? []
      : [...clocks.nextTurns(), ...agenda.due.map((clock) => transition[clock])];
    clocks.load(run);
    return tied;
  }

  /** Of an enabled transition with clocks or a calendar. */
  private dueIn(t: number, clock = this.firstClock(t)): number {
    const { state } = this.clocks;
    const { agenda, timetable } = state;
    if (timetable && this.model.transitions[t].calendar)
      return timetable.owed[t] === 1 ? 0 : Math.max(0, timetable.dates.high[t] - agenda.now[0]);
    return clock === NO_CLOCK ? Infinity : timeLeft(state, clock);
  }

  private firstClock(t: number): number {
    const { state } = this.clocks;
    const order = (clock: number): number => (state.agenda.position[clock] < 0 ? -1 : leftOf(state, clock));
    const clocks = clocksOf(state, t);
    return clocks.length > 0
      ? clocks.reduce((first, clock) => (order(clock) < order(first) ? clock : first))
      : NO_CLOCK;
  }
}
