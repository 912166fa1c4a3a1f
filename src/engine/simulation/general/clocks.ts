import { MethodError, type InputError } from '../../../net/errors';
import { variablesOf } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { formatCount } from '../../../net/numbers';
import { impulsesOf, runPartsOf } from '../../../net/query';
import { sameInstant } from '../../model/dates';
import { oldestDropped } from '../../model/drops';
import type { FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { uniform, type Stream } from '../../stats/random';
import { hasClocks } from '../dependencies';
import type { Run } from '../run';
import { nowSlot, setSlots } from '../slots';
import { cancel, reachNext, schedule, takeLoneFirst } from './agenda';
import {
  agendaOf,
  clocksOf,
  copyClocks,
  leftOf,
  link,
  NO_CLOCK,
  noClocks,
  pausedOf,
  unlink,
  type ClockState,
} from './clock-state';
import { Delays } from './delays';
import { catchUp, release, setAlarm } from './paces';
import { DATE_ALARM, nextTurns, passDate, setReady, setTurnAlarm, slackOf, TURN_ALARM } from './timetable';

const MAX_CLOCKS = 2_000_000;
/** More than all the clocks that could tie. */
export const LONGEST_STREAK = 2 * MAX_CLOCKS;

/** What `expire` gives when nothing fires: schedules have stepped, or else turns were skipped or kept. */
export const STEPPED = -2;
export const PASSED = -3;

/**
 * What general delays and dates mean: one clock a busy server, the memory policies, which clock is dropped, speeds,
 * calendar turns, and the order of what falls on one instant.
 */
export class Clocks {
  state: ClockState;
  /** The transitions that have a general delay or a calendar. */
  readonly transitions: number[];
  readonly delays: Delays;
  /** The clock that `expire` last took; `NO_CLOCK` after a turn. */
  expired = NO_CLOCK;
  protected readonly nowSlot: number;
  protected readonly keepsBefore: boolean;
  private readonly initial: ClockState;
  private readonly keepsAge: boolean[];
  private readonly resampled: number[];
  /** The run's, in which skipped turns are counted. */
  private counts: Float64Array = new Float64Array(0);

  constructor(private readonly rule: FiringRule) {
    const { model } = rule;
    const { transitions } = model;
    this.state = this.initial = noClocks(model);
    this.transitions = [...transitions.keys()].filter((t) => hasClocks(transitions[t]));
    this.delays = new Delays(rule);
    this.keepsAge = transitions.map(({ delay }) => delay?.memory === 'age');
    this.resampled = this.transitions.filter((t) => transitions[t].delay?.memory === 'resample');
    this.nowSlot = nowSlot(model);
    this.keepsBefore = this.initial.timetable !== undefined && readsAtTurns(model);
  }

  /** Takes up a run's clocks, and starts them at time 0 if it has none yet. The rule reads `marking`. */
  load(run: Run, marking = run.marking): void {
    const fresh = !run.clocks;
    this.state = run.clocks ??= copyClocks(this.initial);
    this.counts = run.counts;
    if (fresh) setSlots(this.rule.model, run.marking, 0);
    this.takeUp?.(run);
    if (!fresh) return;
    this.noteBefore(marking);
    this.update(this.transitions, marking, run.random);
  }

  /**
   * To be called after every firing, immediate ones too. `touched` has at least the transitions whose busy servers or
   * speed may have changed, those that were restarted, and the one that fired, if it has clocks.
   */
  update(touched: readonly number[], marking: Marking, random: Stream): void {
    this.resample(marking, random);
    this.matchAll(touched, marking, random);
  }

  /** The same after a step of the schedules, which is no firing. */
  matchAll(touched: readonly number[], marking: Marking, random: Stream): void {
    for (const t of touched) this.refresh(t, marking, random);
  }

  resample(marking: Marking, random: Stream): void {
    for (const t of this.resampled) {
      this.discard(t);
      this.refresh(t, marking, random);
    }
  }

  /** Discards the clocks that a firing of this transition restarts. Call it before `update`. */
  restartFor(fired: number): void {
    for (const t of this.rule.model.transitions[fired].restarts ?? []) this.discard(t);
  }

  /** Starts or interrupts clocks until there is one for each busy server, and reads their speed. */
  match(t: number, busy: number, marking: Marking, random: Stream): void {
    const { agenda, running, paces, timetable } = this.state;
    if (timetable && timetable.rank[t] >= 0) {
      running[t] = busy;
      if (timetable.owed[t] === 0) return;
      setReady(timetable, t, busy > 0);
      setTurnAlarm(timetable, agenda);
      return;
    }
    const pace = paces?.[t];
    if (pace) catchUp(pace, agenda);
    if (busy > MAX_CLOCKS) throw this.tooMany(t, marking);
    if (running[t] > busy) this.drop(t, busy, marking, random);
    while (running[t] < busy) this.start(t, marking, random);
    if (!pace) return;
    pace.speed = busy > 0 ? this.delays.speed(t, marking) : 0;
    setAlarm(pace, agenda);
  }

  /**
   * Moves on until a clock runs out or a date comes, and gives the transition that is to fire, or `STEPPED` or `PASSED`.
   * Clocks and turns that tie are equally likely to be first.
   */
  expire(marking: Marking, random: Stream): number {
    const { state } = this;
    const clock = state.paces || state.timetable ? NO_CLOCK : takeLoneFirst(state.agenda);
    if (clock < 0) return this.expireAmongOthers(marking, random);
    unlink(state, clock);
    state.unused.push(clock);
    this.expired = clock;
    return state.transition[clock];
  }

  private expireAmongOthers(marking: Marking, random: Stream): number {
    const { agenda, transition, timetable } = this.state;
    if (this.ring(marking)) return STEPPED;
    const { due } = agenda;
    const turns = timetable && this.nextTurns();
    const count = due.length + (turns?.length ?? 0);
    if (count === 0) return PASSED;
    const at = count === 1 ? 0 : Math.floor(uniform(random) * count);
    if (turns && at >= due.length) return this.takeTurn(turns[at - due.length]);
    const clock = due[at];
    if (agenda.streak > LONGEST_STREAK) throw this.timeless(transition[clock]);
    this.remove(clock);
    this.expired = clock;
    return transition[clock];
  }

  /**
   * Moves on to the next instant at which something is due, and leaves its clocks in the agenda's `due`. True if schedules
   * have stepped. The marking is then another, and must be dealt with first.
   */
  reach(marking: Marking): boolean {
    const { agenda, timetable } = this.state;
    const stepped = this.ring(marking);
    if (timetable) setTurnAlarm(timetable, agenda);
    return stepped;
  }

  /** The same, for a caller that goes on to `nextTurns` unless schedules have stepped. */
  protected ring(marking: Marking): boolean {
    const { agenda, paces, timetable, transition } = this.state;
    const known = agenda.due.length;
    const due = reachNext(agenda, timetable ? slackOf(timetable, agenda) : 0);
    if (!paces && !timetable) return false;
    let stepped = false;
    // A pace whose clocks become due sets its alarm for later ones, so no alarm rings twice.
    for (let at = due.length - 1; at >= known; at--) {
      const alarm = due[at];
      if (transition[alarm] >= 0 || alarm === TURN_ALARM) continue;
      if (alarm === DATE_ALARM && timetable) {
        stepped = passDate(timetable, this.rule.model, this.state, marking, this.counts);
        if (agenda.now[0] > 0) this.noteBefore(marking);
      }
      const pace = alarm === DATE_ALARM ? undefined : paces?.[~transition[alarm]];
      if (pace && Number.isNaN(pace.speed)) throw this.speedFault(~transition[alarm], marking);
      if (pace) release(pace, agenda);
    }
    if (timetable && stepped) setTurnAlarm(timetable, agenda);
    return stepped;
  }

  /** After `reach`: skips the turns that have lost their chance, and gives those that tie with the clocks in `due`. */
  nextTurns(): readonly number[] {
    const { agenda, timetable } = this.state;
    if (!timetable) return [];
    if (timetable.armed[TURN_ALARM] === 1) cancel(agenda, TURN_ALARM);
    timetable.armed[TURN_ALARM] = 0;
    const turns = nextTurns(timetable, agenda.due.length > 0, this.counts);
    setTurnAlarm(timetable, agenda);
    return turns;
  }

  /** Uses up the turn that is due, and returns its transition. */
  takeTurn(t: number): number {
    const { agenda, timetable } = this.state;
    this.expired = NO_CLOCK;
    if (!timetable) return t;
    timetable.owed[t] = 0;
    setReady(timetable, t, false);
    setTurnAlarm(timetable, agenda);
    return t;
  }

  /** The marking that a measure reads at a firing of `t`: for a turn at its date, the one before anything fired then. */
  markingAt(t: number, marking: Marking): Marking {
    const { agenda, timetable } = this.state;
    const before = timetable && timetable.rank[t] >= 0 ? timetable.before : undefined;
    return before && sameInstant(before.date, agenda.now[0]) ? before.marking : marking;
  }

  /** A transition with a speed must be matched afterwards. */
  remove(clock: number): void {
    cancel(agendaOf(this.state, clock), clock);
    unlink(this.state, clock);
    this.state.unused.push(clock);
  }

  /** Starts a clock for a caller that has drawn the delay. */
  begin(t: number, left: number, whole: number, marking: Marking): number {
    const { agenda, drawn, paces } = this.state;
    const clock = this.newClock(t, marking);
    drawn[clock] = whole;
    schedule(paces?.[t]?.own ?? agenda, clock, left);
    link(this.state, clock);
    return clock;
  }

  /** A subclass may have more of a run to take up, before any clock is started. */
  protected takeUp?(run: Run): void;

  protected refresh(t: number, marking: Marking, random: Stream): void {
    this.match(t, this.rule.intensity(t, marking), marking, random);
  }

  protected speedFault(t: number, marking: Marking): InputError {
    return this.delays.speedFault(t, marking);
  }

  protected noteBefore(marking: Marking): void {
    const { agenda, timetable } = this.state;
    if (!this.keepsBefore || !timetable) return;
    if (this.nowSlot >= 0) marking[this.nowSlot] = agenda.now[0];
    timetable.before = { date: agenda.now[0], marking: marking.slice() };
  }

  protected discard(t: number): void {
    const { running, newest, lastPaused, unused } = this.state;
    while (running[t] > 0) this.remove(newest[t]);
    if (lastPaused[t] === NO_CLOCK) return;
    for (const clock of pausedOf(this.state, t)) unused.push(clock);
    lastPaused[t] = NO_CLOCK;
  }

  /** Clocks that go together are interrupted from the newest on, so that under age memory they resume in order. */
  private drop(t: number, busy: number, marking: Marking, random: Stream): void {
    const { running, oldest, newest, older, newer } = this.state;
    const policy = busy === 0 ? 'newest' : this.rule.model.transitions[t].delay?.drops;
    if (policy === 'random') while (running[t] > busy) this.interrupt(t, this.anyClock(t, random));
    const fromOldest = oldestDropped(policy, running[t], busy, () => this.rule.degree(t, marking));
    while (running[t] > busy + fromOldest) this.interrupt(t, newest[t]);
    let clock = oldest[t];
    for (let passed = 1; passed < fromOldest; passed++) clock = newer[clock];
    while (running[t] > busy) {
      const next = older[clock];
      this.interrupt(t, clock);
      clock = next;
    }
  }

  /** One of a transition's running clocks, each as likely: by trying all the clocks, unless its own are few. */
  private anyClock(t: number, random: Stream): number {
    const { agenda, transition, running, paces } = this.state;
    const [{ heap }, { due }] = [paces?.[t]?.own ?? agenda, agenda];
    const all = heap.length + due.length;
    if (running[t] * running[t] < all) return clocksOf(this.state, t)[Math.floor(uniform(random) * running[t])];
    for (;;) {
      const at = Math.floor(uniform(random) * all);
      const clock = at < heap.length ? heap[at] : due[at - heap.length];
      if (transition[clock] === t) return clock;
    }
  }

  private interrupt(t: number, clock: number): void {
    const { agenda, older, lastPaused } = this.state;
    if (!this.keepsAge[t]) {
      this.remove(clock);
      return;
    }
    agenda.delay[clock] = leftOf(this.state, clock);
    cancel(agendaOf(this.state, clock), clock);
    unlink(this.state, clock);
    older[clock] = lastPaused[t];
    lastPaused[t] = clock;
  }

  private start(t: number, marking: Marking, random: Stream): void {
    const { agenda, drawn, older, lastPaused, paces } = this.state;
    let clock = lastPaused[t];
    let left: number;
    if (clock === NO_CLOCK) {
      clock = this.newClock(t, marking);
      if (this.nowSlot >= 0) marking[this.nowSlot] = agenda.now[0];
      left = this.delays.draw(t, marking, random);
      drawn[clock] = left + this.delays.age;
    } else {
      lastPaused[t] = older[clock];
      left = agenda.delay[clock];
    }
    schedule(paces?.[t]?.own ?? agenda, clock, left);
    link(this.state, clock);
  }

  private newClock(t: number, marking: Marking): number {
    const { transition, unused } = this.state;
    const clock = unused.pop() ?? transition.length;
    if (clock >= MAX_CLOCKS) throw this.tooMany(t, marking);
    transition[clock] = t;
    return clock;
  }

  timeless(t: number): MethodError {
    const { id, name } = this.rule.model.transitions[t];
    const message = `it is in a loop of delays of 0, which fired ${formatCount(LONGEST_STREAK)} times while no time passed; give the loop an exit, or a delay above 0`;
    return new MethodError({ element: id, where: `transition ${quoteName(name)}`, message });
  }

  private tooMany(t: number, marking: Marking): MethodError {
    const fault = `each busy server needs a clock, and that makes more than the limit of ${formatCount(MAX_CLOCKS)}`;
    return new MethodError(this.rule.problem(t, marking, fault));
  }
}

/** Whether a query reads the marking at the firings of a calendar transition. */
function readsAtTurns({ transitions, queries }: Model): boolean {
  return queries
    .flatMap((query) => [query, ...runPartsOf(query)].flatMap(impulsesOf))
    .some(
      ({ transition, value, condition }) =>
        transitions[transition].calendar && variablesOf(value, condition && variablesOf(condition)).size > 0,
    );
}
