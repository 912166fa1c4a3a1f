import { constant, constantOf, evaluate, variablesOf, type Formula } from '../../../net/expression/formula';
import { CLOCKS, DATES, DROPS, MARKOVIAN, requireSupport, WEAR, type Support } from '../../../net/features';
import { formulasOf, goalKey, goalOf, type Query } from '../../../net/query';
import { featuresOf } from '../../model/features';
import { Enabling, FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { uniform, type Stream } from '../../stats/random';
import { exponential } from '../../stats/ziggurat';
import { clocksTouched, hasClocks, hasRecords, readingSchedules } from '../dependencies';
import { Ending } from '../ending';
import { ON_TIME, passTime, timeToNext } from '../general/agenda';
import { ageOf, clocksOf, NO_CLOCK, setLeft, speedOf } from '../general/clock-state';
import { Clocks, PASSED, STEPPED } from '../general/clocks';
import { Dormancy } from '../general/dormancy';
import { readerOf, type Reader } from '../general/reader';
import { DATE_ALARM } from '../general/timetable';
import { impulseColumns } from '../layout';
import { OutcomeReader } from '../outcome';
import { Recorder } from '../recorder';
import { RecordSteps } from '../records/record-steps';
import { rewardIn } from '../rewards';
import { cloneRun, NO_PROBE, startRun, type Run } from '../run';
import { overRuns } from '../runs/over-runs';
import { hasDates, nowSlot, readsNow, readsSlot } from '../slots';
import { integralForEver } from '../time-averages';
import { timeIntegralOf, type StayIntegral, type StayIntegrator } from '../time-integrals';
import { checkTimeless } from '../timeless';
import { splitWithTokens } from '../tokens/integrals';
import { enabledBySubtotals } from '../tracking/summing-rule';
import { branchesOf, type Branch, type Listener, type Opening } from './branches';
import { Latches } from './latches';
import { shapesOf, TOPS, type DelayShape } from './tails';

const SUPPORT: Support = {
  name: 'the check of a simulation',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR, 'records'],
};

const MANY_CLOCKS = 32;
/** The variables from which a reward is worth compiling. */
const LONG_REWARD = 16;

/** What a step came to. */
export type StepOutcome = 'fired' | 'dead' | 'time';

/**
 * Steps a run one firing at a time, tells a listener of each rare branch that it passes, and can take such a branch on
 * purpose. It is far slower than a kernel. A run's sums are its time and then, for each query, its integral or count.
 */
export class Walker {
  /** What it records: the queries, with its parts in place of one over runs. */
  readonly queries: Query[];
  readonly rule: FiringRule;
  readonly clocks: Clocks;
  readonly reader: OutcomeReader;
  readonly ending: Ending;
  /** For queries that end at different goals, or at a goal and a time. */
  readonly latches?: Latches;
  readonly records?: RecordSteps;
  /** Firings made so far, by all runs. */
  firings = 0;
  /** By transition: how often a clock of it was interrupted. */
  readonly interruptions: Float64Array;
  private readonly enabled: FiringRule['enabled'];
  private readonly enabling: Enabling;
  private readonly touched: ReturnType<typeof clocksTouched>;
  private readonly rewards: [column: number, reward: Formula, read: Reader, varying?: StayIntegral][] = [];
  /** Integrates the rewards that read the time within a total over tokens. */
  private readonly overTokens?: StayIntegrator;
  /** Absent where a query may change with the schedules although nothing fires. */
  private readonly dormancy?: Dormancy;
  private readonly scheduled: number[];
  private readonly recorder: Recorder;
  /** The transitions whose firing is the queries' goal. Nothing fires after one of them. */
  private readonly stops: number[];
  private readonly clocked: boolean[];
  private readonly resampled: number[];
  private readonly shapes: (DelayShape | undefined)[];
  private readonly branches: ReturnType<typeof branchesOf>;

  constructor(
    readonly model: Model,
    /** Of the model's queries. */
    readonly indices: number[],
    /** The time at which runs end, beside which a transition may be slow too. */
    private readonly horizon = Infinity,
  ) {
    requireSupport(featuresOf(model), SUPPORT);
    const queries = (this.queries = indices.flatMap(
      (at) => overRuns(model.queries[at], undefined)?.parts ?? model.queries[at],
    ));
    const { transitions } = model;
    const rewards = queries.map((query) => rewardIn(model, query, horizon === Infinity));
    const probe = { ...NO_PROBE, impulses: impulseColumns(rewards) };
    this.records = hasRecords(model) ? new RecordSteps(model, probe) : undefined;
    const tokens = this.records?.tokens;
    this.rule = tokens?.rule ?? new FiringRule(model);
    this.clocks = tokens?.clocks ?? new Clocks(this.rule);
    this.enabled = tokens ? this.rule.enabled.bind(this.rule) : enabledBySubtotals(this.rule);
    this.enabling = new Enabling(model);
    this.touched = clocksTouched(model);
    this.interruptions = new Float64Array(transitions.length);
    this.clocked = transitions.map(hasClocks);
    this.resampled = [...transitions.keys()].filter((t) => transitions[t].delay?.memory === 'resample');
    const integrands = [constant(0), ...rewards.map(({ rate }) => rate)];
    const split = tokens && splitWithTokens(tokens, { ...probe, integrands });
    this.overTokens = split?.varying;
    for (const [column, rate] of (split?.steady ?? integrands).entries())
      if (constantOf(rate) !== 0)
        this.rewards.push([
          column,
          rate,
          variablesOf(rate).size > LONG_REWARD ? readerOf(rate) : (marking) => evaluate(rate, marking),
          readsNow(model, rate) ? timeIntegralOf(model, rate) : undefined,
        ]);
    const isStill = !queries.flatMap(formulasOf).some((formula) => readsSlot(model, formula));
    this.dormancy =
      isStill && hasDates(model) ? new Dormancy(this.rule, undefined, tokens?.readings.renewIn) : undefined;
    this.scheduled = readingSchedules(model).filter((t) => this.clocked[t]);
    this.recorder = new Recorder(model, probe);
    this.reader = new OutcomeReader(model, queries, (run) => this.step(run));
    this.ending = new Ending(model, queries);
    const goals = queries.map(goalOf);
    if (new Set(goals.map((goal) => goal && goalKey(goal))).size > 1)
      this.latches = new Latches(model, queries, this.reader);
    this.stops = this.latches ? [] : (goals.at(0)?.fires ?? []);
    this.shapes = shapesOf(model);
    this.branches = branchesOf(model);
  }

  /** About what a step costs, in readings of a place or a transition. */
  get cost(): number {
    return this.model.transitions.length + this.model.places.length + this.queries.length + (this.records ? 40 : 10);
  }

  /** A run in which nothing has fired yet. */
  blank(random: Stream, marking?: Marking, listener?: Listener): Run {
    const run = startRun(this.model, { integrands: [], holding: 'sampled' }, random, marking);
    run.sums = this.latches?.newSums() ?? new Float64Array(this.queries.length + 1);
    this.records?.begin(run, listener);
    this.clocks.load(run);
    return run;
  }

  /** A run in the first tangible marking after this one, with new clocks. */
  start(random: Stream, listener?: Listener, marking?: Marking): Run {
    const run = this.blank(random, marking, listener);
    if (listener) for (const t of this.clocks.transitions) this.offerTail(run, t, Infinity, listener);
    this.settle(run, listener);
    return run;
  }

  /** A copy of a kernel's run, which may be of a net that has more clocks than this one. */
  adopt(original: Run, random: Stream): Run {
    const run = { ...cloneRun(original), random, sums: new Float64Array(this.queries.length + 1) };
    this.clocks.load(run);
    for (const [t, clocked] of this.clocked.entries()) {
      if (!clocked) for (const clock of clocksOf(this.clocks.state, t)) this.clocks.remove(clock);
    }
    this.settle(run);
    return run;
  }

  /** From one tangible marking to the next, by a firing or a date, unless the time `until` comes first. */
  step(run: Run, listener?: Listener, until = Infinity): StepOutcome {
    const { clocks } = this;
    clocks.load(run);
    const { count, transitions, intensities } = this.enabled(run.marking, this.enabling);
    const { agenda, drawn, newest, timetable } = clocks.state;
    // The pace counts each clock as if it were exponential, to tell which transitions are slow beside the others.
    let [total, pace] = [0, 1 / this.horizon];
    for (let k = 0; k < count; k++) {
      const t = transitions[k];
      const shape = this.shapes[t];
      if (shape && newest[t] !== NO_CLOCK)
        pace += intensities[k] * shape.pace(drawn[newest[t]]) * speedOf(clocks.state, t);
      else if (!this.clocked[t]) total += intensities[k];
    }
    pace += total + (timetable?.armed[DATE_ALARM] ? 1 / agenda.delay[DATE_ALARM] : 0);
    const due = timeToNext(agenda);
    const wait = total === 0 || due === 0 ? Infinity : exponential(run.random) / total;
    const span = until - run.time;
    const byClock = due <= wait;
    const late = byClock ? due > span + ON_TIME * until : wait > span;
    const stay = Math.min(due, wait, span);
    if (stay === Infinity || (span === Infinity && total === 0 && this.dormancy?.isDead(clocks.state, run.marking)))
      return 'dead';
    if (listener) this.offerFirings(run, pace, stay, listener);
    this.integrate(run, stay);
    if (late || !byClock) passTime(agenda, stay);
    if (late) this.records?.tokens.readings.leave(run.marking);
    if (late) return 'time';
    const t = byClock ? clocks.expire(run.marking, run.random) : this.pick(total, pace, run.random, listener);
    if (t === STEPPED) this.followSchedules(run, listener);
    if (t === STEPPED || t === PASSED) this.firings++;
    else {
      if (byClock) listener?.take(this.branches[t].firing);
      this.fire(run, t, listener, byClock ? clocks.expired : NO_CLOCK);
    }
    this.settle(run, listener);
    return 'fired';
  }

  /** A run that has taken the branch, in its next tangible marking. */
  force(opening: Opening, random: Stream, listener?: Listener): Run {
    const { branch, wait, clock, bag = 0, run: original } = opening;
    const run = { ...cloneRun(original), random };
    const { transition: t, index } = branch;
    this.records?.resume(run, opening);
    // Only a draw for an initial token comes before a run has clocks.
    const hasBegun = run.clocks !== undefined;
    if (!hasBegun) this.records?.begin(run, listener);
    this.clocks.load(run);
    const { agenda, drawn } = this.clocks.state;
    switch (branch.kind) {
      case 'firing':
      case 'expiry': {
        const stay = clock === NO_CLOCK ? wait * uniform(random) : wait;
        this.integrate(run, stay);
        passTime(agenda, stay);
        if (clock !== NO_CLOCK) this.clocks.remove(clock);
        this.fire(run, t, listener, clock);
        break;
      }
      case 'bag':
        this.fireBag(run, t, index, listener);
        break;
      case 'draw':
        if (hasBegun) this.fireBag(run, t, bag, listener);
        break;
      case 'tail': {
        drawn[clock] = this.shapes[t]?.drawFrom(index, uniform(random), run.marking) ?? drawn[clock];
        setLeft(this.clocks.state, clock, drawn[clock]);
      }
    }
    this.settle(run, listener);
    return run;
  }

  /** Adds a stay in the run's marking to its time and its sums. Its clocks are the caller's to move. */
  integrate(run: Run, stay: number): void {
    if (stay === 0) return;
    const { model } = this;
    const { marking, sums, time } = run;
    for (const [column, reward, read, varying] of this.rewards) {
      if (stay === Infinity) sums[column] += integralForEver(model, reward, marking, time);
      else sums[column] += varying ? varying.over(marking, time, time + stay) : stay * read(marking);
    }
    if (stay < Infinity) this.overTokens?.(sums, marking, time, time + stay);
    run.time += stay;
    sums[0] += stay;
    if (nowSlot(model) >= 0) marking[nowSlot(model)] = run.time;
  }

  /** Fires a transition whose clock, if it has one, has run out. */
  fireBag(run: Run, t: number, bag: number, listener?: Listener): void {
    const { clocks, rule } = this;
    this.records?.make(run, t, bag, listener);
    this.recorder.firing(t, clocks.markingAt(t, run.marking), run);
    rule.fire(t, bag, run.marking);
    run.counts[t]++;
    this.latches?.meet(run, 'fired');
    run.firings++;
    this.firings++;
    if (clocks.transitions.length === 0) return;
    for (const each of this.model.transitions[t].restarts ?? [])
      if (clocks.state.running[each] > 0) this.interruptions[each]++;
    clocks.restartFor(t);
    const touched = this.touched(rule.tables.firstOutcome[t] + bag);
    this.updateClocks(run, touched, () => clocks.update(touched, run.marking, run.random), listener);
    if (listener) for (const each of this.resampled) this.offerTail(run, each, Infinity, listener);
  }

  /** After a step of the schedules. */
  followSchedules(run: Run, listener?: Listener): void {
    const { clocks, scheduled } = this;
    this.updateClocks(run, scheduled, () => clocks.matchAll(scheduled, run.marking, run.random), listener);
  }

  /** Notes the clocks that an update interrupts, and offers the tails of those that it starts. */
  private updateClocks(run: Run, touched: number[], update: () => void, listener?: Listener): void {
    const { running } = this.clocks.state;
    const before = touched.map((each) => running[each]);
    update();
    for (const [at, each] of touched.entries()) {
      if (running[each] < before[at]) this.interruptions[each]++;
      else if (listener && !this.resampled.includes(each))
        this.offerTail(run, each, running[each] - before[at], listener);
    }
  }

  private fire(run: Run, t: number, listener?: Listener, clock = NO_CLOCK): void {
    this.records?.choose(run, t, clock);
    const { bags } = this.branches[t];
    const picked = bags.length > 1 ? this.rule.pickBag(t, run.marking, uniform(run.random)) : 0;
    if (listener && bags.length > 1) {
      const shares = bags.map(({ index }) => this.rule.share(t, index, run.marking));
      for (const [index, share] of shares.entries())
        if (listener.isRare(share, bags.length))
          listener.offer(
            { branch: bags[index], run, wait: 0, clock: NO_CLOCK, ...this.records?.moment },
            share,
            share * bags.length,
          );
      if (listener.isRare(shares[picked], bags.length)) listener.take(bags[picked]);
    }
    this.fireBag(run, t, picked, listener);
  }

  /** Fires immediate transitions until the marking is tangible. */
  private settle(run: Run, listener?: Listener): void {
    for (let streak = 1; this.rule.tables.levels.at(0)?.priority; streak++) {
      const { count, vanishing, intensities } = this.enabled(run.marking, this.enabling, true);
      if (!vanishing || this.stops.some((t) => run.counts[t] > 0)) break;
      checkTimeless(this.rule, run.marking, streak);
      let total = 0;
      for (let k = 0; k < count; k++) total += intensities[k];
      if (listener) this.offerFirings(run, total, undefined, listener);
      this.fire(run, this.pick(total, total, run.random, listener), listener);
    }
    this.records?.tokens.readings.leave(run.marking);
  }

  /** The winner among the enabled transitions that have no clock, whose intensities add up to `total`. */
  private pick(total: number, pace: number, random: Stream, listener?: Listener): number {
    const { count, transitions, intensities } = this.enabling;
    let picked = 0;
    for (let k = 0, rest = total * uniform(random); k < count && rest >= 0; k++) {
      if (this.clocked[transitions[k]]) continue;
      picked = k;
      rest -= intensities[k];
    }
    if (listener?.isRare(intensities[picked] / pace, count)) listener.take(this.branches[transitions[picked]].firing);
    return transitions[picked];
  }

  /** The enabled transitions that are slow beside the pace of all. A vanishing marking has no stay. */
  private offerFirings(run: Run, pace: number, stay: number | undefined, listener: Listener): void {
    const { count, transitions, intensities } = this.enabling;
    const { state } = this.clocks;
    const moment = { run, wait: stay ?? 0, clock: NO_CLOCK, copies: {} };
    // Among many clocks, one that has outlasted many steps is looked at in only one of so many, with that weight.
    const stride = count > MANY_CLOCKS && this.clocks.transitions.length > 0 ? (2 * count) / MANY_CLOCKS : 1;
    const weightOfOld = stride === 1 || uniform(run.random) * stride < 1 ? stride : 0;
    for (let k = 0; k < count; k++) {
      const t = transitions[k];
      const probability = intensities[k] / pace;
      if (this.clocked[t]) {
        const isOld = stride > 1 && state.newest[t] !== NO_CLOCK && ageOf(state, state.newest[t]) * pace > stride;
        if (!isOld || weightOfOld > 0)
          this.offerExpiry(moment, this.branches[t].firing, isOld ? weightOfOld : 1, listener);
      } else if (listener.isRare(probability, count)) {
        const hazard = stay === undefined ? probability : intensities[k] * stay;
        listener.offer({ ...moment, branch: this.branches[t].firing }, hazard, probability * count);
      }
    }
  }

  /** The hazard of the transition's clocks during a stay, from one of them at one moment. */
  private offerExpiry(
    { run, wait: stay, copies }: Omit<Opening, 'branch'>,
    branch: Branch,
    weight: number,
    listener: Listener,
  ): void {
    const shape = this.shapes[branch.transition];
    if (!shape || !listener.heeds(branch)) return;
    const { state } = this.clocks;
    const running = clocksOf(state, branch.transition);
    const [clock, wait] = [running[Math.floor(uniform(run.random) * running.length)], stay * uniform(run.random)];
    const speed = speedOf(state, branch.transition);
    const rate = speed * shape.hazardRate(ageOf(state, clock) + speed * wait);
    listener.offer({ branch, run, wait, clock, copies }, weight * rate * stay * running.length, 1);
  }

  /** For the transition's newest clocks, which have just started. */
  private offerTail(run: Run, t: number, started: number, listener: Listener): void {
    const [shape, { tails }] = [this.shapes[t], this.branches[t]];
    const layers = started > 0 ? shape?.layersIn(run.marking) : undefined;
    if (!shape || !layers?.size || this.records?.steered.has(run)) return;
    const { agenda, drawn, newest, older } = this.clocks.state;
    for (let clock = newest[t], left = started; clock !== NO_CLOCK && left > 0; clock = older[clock], left--) {
      // One that resumes with its age has no new delay.
      if (agenda.delay[clock] !== drawn[clock]) continue;
      const taken = shape.layerOf(drawn[clock], run.marking);
      const rare = [...layers].filter((layer) => listener.isRare(0.9 * TOPS[layer], 2));
      for (const layer of rare) {
        const probability = 0.9 * TOPS[layer];
        listener.offer({ branch: tails[layer], run, wait: 0, clock }, probability, 2 * probability);
      }
      if (rare.includes(taken)) listener.take(tails[taken]);
    }
  }
}
