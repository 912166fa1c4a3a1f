import type { Model } from '../model/model';
import { uniform, type Stream } from '../stats/random';
import { exponential } from '../stats/ziggurat';
import { clocksTouched, hasClocks, needsAgenda, readingSchedules } from './dependencies';
import { explainIntensities } from './faults';
import { ON_TIME, passTime, timeToNext } from './general/agenda';
import { NO_CLOCK } from './general/clock-state';
import { Clocks, PASSED, STEPPED } from './general/clocks';
import { Dormancy } from './general/dormancy';
import { readerOf, type Reader } from './general/reader';
import { Recorder } from './recorder';
import type { Halt, Loop, Observer, Probe, Run } from './run';
import { hasDates, nowSlot, scheduleSlots } from './slots';
import { splitByTime, type StayIntegrator } from './time-integrals';
import { checkTimeless, STREAK_STEP } from './timeless';
import { splitWithTokens } from './tokens/integrals';
import type { Tokens } from './tokens/tokens';
import { Tracker } from './tracker';

/** For nets of any size. The exponential transitions have no memory, and race as one against the first clock, if any. */
export class TableKernel implements Loop {
  private readonly tracker: Tracker;
  private readonly clocks: Clocks | undefined;
  private readonly dormancy: Dormancy | undefined;
  private readonly gauge: Reader | undefined;
  private readonly touched: number[][];
  private readonly recorder: Recorder | undefined;
  private readonly varying: StayIntegrator | undefined;
  private readonly readingSchedules: number[];
  private readonly scheduleSlots: number[];
  private readonly restarts: boolean;

  constructor(
    private readonly model: Model,
    private readonly probe: Probe,
    /** For a net with records. */
    private readonly tokens?: Tokens,
  ) {
    const { steady, varying } = tokens ? splitWithTokens(tokens, probe) : splitByTime(model, probe.integrands);
    this.tracker = new Tracker(model, { ...probe, integrands: steady }, tokens?.rule);
    this.varying = varying;
    this.clocks = tokens?.clocks ?? (needsAgenda(model) ? new Clocks(this.tracker.rule) : undefined);
    this.dormancy = hasDates(model)
      ? new Dormancy(this.tracker.rule, probe.gauge, tokens?.readings.renewIn)
      : undefined;
    this.gauge = this.tracker.gauge && readerOf(this.tracker.gauge);
    this.touched = this.clocks ? clocksTouched(model) : [];
    this.recorder = probe.impulses?.length || probe.stops || probe.tallies ? new Recorder(model, probe) : undefined;
    this.readingSchedules = readingSchedules(model).filter((t) => hasClocks(model.transitions[t]));
    this.scheduleSlots = scheduleSlots(model).map(({ place }) => place);
    this.restarts = model.transitions.some(({ restarts }) => restarts);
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
    const { tracker, clocks, touched, gauge, recorder, dormancy, varying, restarts, tokens } = this;
    const { trees, levels, marking, rule } = tracker;
    const { random, sums } = run;
    const { interruptible, holding } = this.probe;
    const sampled = holding === 'sampled' || clocks !== undefined;
    const now = nowSlot(this.model);
    clocks?.load(run);
    tokens?.workOn(marking);
    tracker.load(run.marking);
    // The same counts may stand for other bindings.
    if (tokens) for (const place of tokens.places) tracker.touch(place);
    const agenda = clocks?.state.agenda;
    const [startHigh, startLow] = agenda?.now ?? [0, 0];
    const timed = trees.length - 1;
    const span = until - run.time;
    let elapsed = 0;
    let done = 0;
    let { streak } = run;
    let halt: Halt | undefined;
    while (!halt) {
      let level = 0;
      while (level < timed && trees[level].total === 0) level++;
      const { total } = trees[level];
      if (!(total < Infinity)) explainIntensities(rule, marking);
      let expired = -1;
      if (level < timed) {
        if (++streak % STREAK_STEP === 0) {
          checkTimeless(rule, marking, streak);
          if (interruptible && done >= firings) halt = 'firings';
          if (halt) break;
        }
      } else {
        streak = 0;
        tracker.readStale(sums, elapsed);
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
          if (due <= wait) expired = clocks.expire(marking, random);
          else passTime(agenda, wait);
          elapsed = Math.min(span, agenda.now[0] - startHigh + (agenda.now[1] - startLow));
        } else elapsed += wait;
        if (now >= 0) marking[now] = agenda?.now[0] ?? run.time + elapsed;
        if (expired === STEPPED) this.followSchedules(random);
        if (expired === STEPPED && onStep?.()) halt = 'firings';
        if (expired === STEPPED || expired === PASSED) {
          done++;
          continue;
        }
      }
      const transition = expired < 0 ? levels[level][trees[level].pick(uniform(random))] : expired;
      tokens?.choose(transition, expired < 0 ? NO_CLOCK : tokens.clocks.expired);
      const bag = tracker.pickBag(transition, random);
      tokens?.make(transition, bag);
      if (observer) {
        const time = tokens && agenda ? agenda.now[0] : run.time + elapsed;
        if (observer({ transition, bag, time, marking, ...tokens?.moved(transition) })) halt = 'firings';
      }
      if (recorder?.firing(transition, clocks?.markingAt(transition, marking) ?? marking, run))
        [halt, streak] = ['fired', 0];
      const outcome = tracker.fire(transition, bag, run);
      if (restarts) clocks?.restartFor(transition);
      clocks?.update(touched[outcome], marking, random);
      done++;
    }
    halt ??= 'time';
    const ranOn = halt === 'time' || (halt === 'dead' && until < Infinity);
    if (ranOn && agenda) passTime(agenda, span - elapsed);
    if (ranOn) varying?.(sums, marking, run.time + elapsed, until);
    if (ranOn) recorder?.stay(marking, span - elapsed, run);
    tracker.flush(sums, ranOn ? span : elapsed);
    run.time = ranOn ? until : Math.min(until, run.time + elapsed);
    run.firings += done;
    run.streak = streak;
    if (now >= 0) marking[now] = run.time;
    run.marking.set(marking);
    tokens?.readings.leave(run.marking);
    return halt;
  }

  private followSchedules(random: Stream): void {
    const { tracker, clocks } = this;
    for (const place of this.scheduleSlots) tracker.touch(place);
    clocks?.matchAll(this.readingSchedules, tracker.marking, random);
  }
}
