import type { Model } from '../model/model';
import type { Stream } from '../stats/random';
import { exponential } from '../stats/ziggurat';
import { clocksTouched, hasClocks, needsAgenda, readingSchedules } from './dependencies';
import { FiringRule } from '../model/firing-rule';
import { explainIntensities } from './faults';
import { ON_TIME, passTime, timeToNext } from './general/agenda';
import { NO_CLOCK } from './general/clock-state';
import { Clocks, PASSED, STEPPED } from './general/clocks';
import { Dormancy } from './general/dormancy';
import { readerOf, type Reader } from './general/reader';
import { Recorder } from './recorder';
import type { Halt, Loop, Observer, Probe, Run } from './run';
import { hasDates, nowSlot, scheduleSlots, setSlots } from './slots';
import { sprintFor, type Sprint, type Stint } from './tracking/sprint';
import { splitByTime, type StayIntegrator } from './time-integrals';
import { checkTimeless, STREAK_STEP } from './timeless';
import { splitWithTokens } from './tokens/integrals';
import type { Tokens } from './tokens/tokens';
import { Tracker } from './tracking/tracker';

/** So many firings, and more for each transition, cost about what writing and compiling code does. */
const BEFORE_SPRINT = { firings: 20_000, each: 20 };

/** In place of what `crowdIn` and `BEFORE_SPRINT` give. */
interface Tuning {
  crowd?: number;
  sprintAfter?: number;
}

/** For nets of any size. The exponential transitions have no memory, and race as one against the first clock, if any. */
export class TableKernel implements Loop {
  private readonly tracker: Tracker;
  private readonly clocks: Clocks | undefined;
  private readonly dormancy: Dormancy | undefined;
  private readonly gauge: Reader | undefined;
  /** In a net with records, by outcome. */
  private readonly touched: ReturnType<typeof clocksTouched>;
  private readonly recorder: Recorder | undefined;
  private readonly varying: StayIntegrator | undefined;
  private readonly readingSchedules: number[];
  private readonly scheduleSlots: number[];
  private readonly restarts: boolean;
  private readonly resamples: boolean;
  private sprint: Sprint | undefined;
  /** The firings that are left to make before it is written. */
  private beforeSprint: number;
  private plain: FiringRule | undefined;

  constructor(
    private readonly model: Model,
    private readonly probe: Probe,
    /** For a net with records. */
    private readonly tokens?: Tokens,
    { crowd, sprintAfter }: Tuning = {},
  ) {
    const { steady, varying } = tokens ? splitWithTokens(tokens, probe) : splitByTime(model, probe.integrands);
    this.tracker = new Tracker(model, { ...probe, integrands: steady }, tokens?.rule, crowd);
    this.varying = varying;
    this.clocks = tokens?.clocks ?? (needsAgenda(model) ? new Clocks(this.tracker.rule) : undefined);
    this.dormancy = hasDates(model) ? new Dormancy(this.plainRule(), probe.gauge, tokens?.readings.renewIn) : undefined;
    this.gauge = this.tracker.gauge && readerOf(this.tracker.gauge);
    this.touched = tokens ? clocksTouched(model) : () => [];
    this.recorder = probe.impulses?.length || probe.stops || probe.tallies ? new Recorder(model, probe) : undefined;
    this.readingSchedules = readingSchedules(model).filter((t) => hasClocks(model.transitions[t]));
    this.scheduleSlots = scheduleSlots(model).map(({ place }) => place);
    this.restarts = model.transitions.some(({ restarts }) => restarts);
    this.resamples = model.transitions.some(({ delay }) => delay?.memory === 'resample');
    const maySprint = !tokens && !this.resamples && !hasDates(model) && nowSlot(model) < 0;
    this.beforeSprint = maySprint
      ? (sprintAfter ?? BEFORE_SPRINT.firings + BEFORE_SPRINT.each * model.transitions.length)
      : Infinity;
  }

  /** `onStep` is to a step of the schedules what `observer` is to a firing. */
  advance(
    run: Run,
    firings: number,
    until = Infinity,
    low = -Infinity,
    high = Infinity,
    observer?: Observer,
    onStep?: () => boolean,
  ): Halt {
    const { tracker, clocks, gauge, recorder, dormancy, varying, tokens } = this;
    const { lottery, integrals, marking } = tracker;
    // What the clocks read.
    const variables = tokens ? marking : tracker.variables;
    const { random, sums } = run;
    const { interruptible, holding } = this.probe;
    const sampled = holding === 'sampled' || clocks !== undefined;
    const now = nowSlot(this.model);
    this.load(run);
    const agenda = clocks?.state.agenda;
    const [startHigh, startLow] = agenda?.now ?? [0, 0];
    const { timed } = lottery;
    const span = until - run.time;
    let elapsed = 0;
    let done = 0;
    let { streak } = run;
    let halt: Halt | undefined;
    const stint: Stint = { elapsed, done, streak, firings, until, low, high, startHigh, startLow };
    while (!halt) {
      if (!observer && this.beforeSprint-- === 0) this.writeSprint(sampled);
      if (this.sprint && !observer && tracker.sumsFollow) {
        [stint.elapsed, stint.done, stint.streak] = [elapsed, done, streak];
        halt = this.sprint(run, stint);
        ({ elapsed, done, streak } = stint);
        if (halt) break;
      }
      const level = lottery.level();
      const total = lottery.total(level);
      if (!(total < Infinity)) explainIntensities(this.plainRule(), marking);
      let expired = -1;
      if (level < timed) {
        if (++streak % STREAK_STEP === 0) {
          checkTimeless(this.plainRule(), marking, streak);
          if (interruptible && done >= firings) halt = 'firings';
          if (halt) break;
        }
      } else {
        streak = 0;
        integrals.readStale(sums, elapsed);
        const due = agenda ? timeToNext(agenda) : Infinity;
        const reading = gauge ? gauge(tracker.variables) : NaN;
        if (reading < low || reading >= high) halt = 'gauge';
        else if (done >= firings) halt = 'firings';
        else if (total === 0 && due === Infinity) halt = 'dead';
        else if (total === 0 && until === Infinity && clocks && dormancy?.isDead(clocks.state, marking, low, high))
          halt = 'dead';
        if (halt) break;
        const wait = total === 0 || due === 0 ? Infinity : (sampled ? exponential(random) : 1) / total;
        if (due <= wait ? elapsed + due > span + ON_TIME * until : elapsed + wait > span) break;
        // Before the date, at which the schedules may change.
        varying?.(sums, marking, run.time + elapsed, run.time + Math.min(span, elapsed + Math.min(due, wait)));
        recorder?.stay(marking, Math.min(due, wait, span - elapsed), run);
        if (clocks && agenda) {
          if (due <= wait) expired = clocks.expire(variables, random);
          else passTime(agenda, wait);
          elapsed = Math.min(span, agenda.now[0] - startHigh + (agenda.now[1] - startLow));
        } else elapsed += wait;
        if (now >= 0) marking[now] = agenda?.now[0] ?? run.time + elapsed;
        if (expired === STEPPED) this.followSchedules(variables, random);
        if (expired === STEPPED && onStep?.()) halt = 'firings';
        if (expired === STEPPED || expired === PASSED) {
          done++;
          continue;
        }
      }
      const transition = expired < 0 ? lottery.pick(level, random) : expired;
      tokens?.choose(transition, expired < 0 ? NO_CLOCK : tokens.clocks.expired);
      const bag = tracker.pickBag(transition, random);
      tokens?.make(transition, bag);
      if (observer) {
        const time = tokens && agenda ? agenda.now[0] : run.time + elapsed;
        if (observer({ transition, bag, time, marking, ...tokens?.moved(transition) })) halt = 'firings';
      }
      if (recorder?.firing(transition, clocks?.markingAt(transition, marking) ?? marking, run))
        [halt, streak] = ['fired', 0];
      this.fire(transition, bag, run);
      done++;
    }
    halt ??= 'time';
    const ranOn = halt === 'time' || (halt === 'dead' && until < Infinity);
    if (ranOn && agenda) passTime(agenda, span - elapsed);
    if (ranOn) varying?.(sums, marking, run.time + elapsed, until);
    if (ranOn) recorder?.stay(marking, span - elapsed, run);
    integrals.flush(sums, ranOn ? span : elapsed);
    run.time = ranOn ? until : Math.min(until, run.time + elapsed);
    run.firings += done;
    run.streak = streak;
    if (now >= 0) marking[now] = run.time;
    run.marking.set(marking);
    tokens?.readings.leave(run.marking);
    return halt;
  }

  private fire(t: number, bag: number, run: Run): void {
    const { tracker, clocks, tokens } = this;
    const outcome = tracker.fire(t, bag, run);
    if (this.restarts) clocks?.restartFor(t);
    if (tokens) tokens.clocks.update(this.touched(outcome), tracker.marking, run.random);
    else if (clocks) this.updateClocks(clocks, t, run.random);
  }

  private writeSprint(sampled: boolean): void {
    const { tracker, clocks, recorder } = this;
    this.sprint = sprintFor({ tracker, clocks, recorder, sampled, fire: (t, bag, run) => this.fire(t, bag, run) });
  }

  private load(run: Run): void {
    const { tracker, clocks, tokens } = this;
    if (tokens) {
      tokens.clocks.load(run);
      tokens.workOn(tracker.marking);
    } else if (clocks && !run.clocks) setSlots(this.model, run.marking, 0);
    tracker.load(run.marking);
    // The same counts may stand for other bindings.
    if (tokens) tracker.touch(tokens.places);
    else clocks?.load(run, tracker.variables);
  }

  /** `Clocks.update`, with the busy servers that the tracker knows. */
  private updateClocks(clocks: Clocks, fired: number, random: Stream): void {
    const { tracker } = this;
    const { touched, touchedCount, variables } = tracker;
    const { running, paces, timetable } = clocks.state;
    if (this.resamples) clocks.resample(variables, random);
    for (let k = 0; k < touchedCount; k++) {
      const t = touched[k];
      const busy = tracker.busyServers(t);
      if (Number.isNaN(busy)) clocks.matchAll([t], variables, random);
      else if (busy !== running[t] || paces || timetable) clocks.match(t, busy, variables, random);
    }
    if (!this.restarts) return;
    const matched = new Set(touched.subarray(0, touchedCount));
    clocks.matchAll(this.model.transitions[fired].restarts?.filter((t) => !matched.has(t)) ?? [], variables, random);
  }

  /** One that reads the marking alone. */
  private plainRule(): FiringRule {
    const { tracker, model } = this;
    const hasMore = tracker.variables.length > model.places.length + model.transitions.length;
    return (this.plain ??= hasMore && !this.tokens ? new FiringRule(model) : tracker.rule);
  }

  private followSchedules(variables: Float64Array, random: Stream): void {
    this.tracker.touch(this.scheduleSlots);
    this.clocks?.matchAll(this.readingSchedules, variables, random);
  }
}
