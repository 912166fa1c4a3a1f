import { quoteName } from '../../net/expression/tokens';
import { formatCount } from '../../net/numbers';
import { goalOf } from '../../net/query';
import type { Marking, Model } from '../model/model';
import { withoutFolding } from '../model/totals';
import { sumBy } from '../numerics/arithmetic';
import type { Value } from '../queries/measures';
import { CriterionRun } from './criteria/criterion-run';
import { requireProductForm, WatchList } from './criteria/watch-list';
import { missingCurves, transientCurves, welchCurve } from './curves';
import { valuesAtDate, valuesBySchedules } from './dated';
import { certainValues } from './deterministic';
import { Estimates, exactEstimate, type Inference } from './estimation/estimates';
import { shortfall } from './estimation/precision';
import { NO_QUERY, type Sample } from './estimation/sample';
import { Exploration } from './exploration';
import { LongRun } from './long-run/long-run';
import { workOf, type Estimator, type Setup } from './estimator';
import { longRunPlan, pooledQuantiles, shortRuns } from './plan';
import { proveValues } from './proved-values';
import { lowered } from './records/lowering';
import { placesSeenBy } from './records/reading';
import { solveCurves } from './remedies/solve';
import { Review } from './review';
import { FiringLimitReached, LimitReached, type Runner } from './runner';
import { certainOverRuns } from './runs/certain';
import type { RunStudy } from './runs/study';
import { averageRows, RunTable } from './runs/table';
import type { Settings } from './settings';
import { skipFigures } from './skips';
import { withSlots } from './slots';
import { StoppingRule } from './stopping-rule';
import type { SimulationProgress, SimulationResult, Snapshot, StopReason } from './types';

type Result = Omit<SimulationResult, 'netVersion'>;

/** Replications for a curve whose last point is certain. */
const FOR_A_CURVE = 8192;
/** While a run goes on, a curve has about so many points at most. */
const LIVE_POINTS = 600;

/** One simulation: it sets up an estimator for each kind of query, and steps them until the stopping rule and their reviews agree. */
export class Simulation {
  private readonly setup: Setup;
  private readonly inference: Inference;
  private readonly rule: StoppingRule;
  private readonly watch?: WatchList;
  private readonly criterion?: CriterionRun;
  private readonly study: RunStudy;
  /** The long run of the whole net, which a remedy may have replaced since. */
  private readonly plain?: LongRun;
  private readonly table?: RunTable;
  /** One for each estimator. That of a criterion's replications comes when they have ended. */
  private readonly reviews: Review[];
  /** The queries in whose value chance has no say. */
  private readonly certain: Map<number, Value>;
  /** Some are certain only at the time itself, which leaves their curves to the replications. */
  private readonly isDated: boolean;

  constructor(
    private readonly folded: Model,
    private readonly settings: Settings,
    private readonly runner: Runner,
    /** Called whenever the estimates have moved. */
    private readonly onStep: () => void,
  ) {
    const netModel = lowered(withoutFolding(folded));
    const { criterion, probabilityOf = [], time, confidence } = settings;
    const purpose = criterion
      ? `the ${criterion} criterion`
      : probabilityOf.length > 0 && 'the probability of a marking through G';
    const form = purpose ? requireProductForm(netModel, purpose) : undefined;
    const slotted = withSlots(netModel);
    const exploration = new Exploration(slotted);
    this.watch = form && new WatchList(netModel, form, exploration, settings);
    const unslotted = this.watch?.model ?? netModel;
    const model = this.watch ? withSlots(unslotted) : slotted;
    const setup = (this.setup = { model, unslotted, settings, exploration, runner });
    runner.firings += this.watch?.walked ?? 0;
    const proved = proveValues(model, exploration, time);
    this.inference = { model, proved, confidence, sequential: settings.stop === 'precision' };
    this.rule = new StoppingRule(model, settings);
    const plan = longRunPlan(setup, proved);
    if (plan && criterion && this.watch) this.criterion = new CriterionRun(setup, criterion, this.watch, plan);
    const { study, estimators: short } = shortRuns(setup, proved);
    this.study = study;
    const means = plan && !this.criterion ? new LongRun(setup, plan) : undefined;
    const estimators = [means, pooledQuantiles(setup, proved), ...short];
    this.plain = estimators.find((estimator) => estimator instanceof LongRun);
    const certain = new Map([...certainValues(model, proved, time), ...certainOverRuns(model, proved, time)]);
    this.certain = new Map([
      ...valuesAtDate(model, exploration, time),
      ...valuesBySchedules(model, exploration, time),
      ...certain,
    ]);
    this.isDated = [...this.certain.keys()].some((query) => !certain.has(query) && !proved[query].value);
    if (this.isDated) study.transient?.require(FOR_A_CURVE);
    const { onRows } = runner.host;
    if (settings.replicationsCsv && onRows && study.series.length > 0)
      this.table = new RunTable(model, study.series[0], onRows);
    this.reviews = estimators.flatMap((estimator) => (estimator ? [new Review(setup, estimator, this.certain)] : []));
  }

  get firings(): number {
    return this.runner.firings;
  }

  /** Every long replication has come to a dead marking. */
  get allDead(): boolean {
    return this.longRun?.allDead === true;
  }

  /** Those in which long replications have ended. */
  get deadMarkings(): Marking[] {
    return this.longRun?.runs.lanes.flatMap(({ dead, run }) => (dead ? [run.marking] : [])) ?? [];
  }

  /** Those that the precision or the number of firings decides on. Solved ones have only to run as far as was asked. */
  private get estimators(): Estimator[] {
    const due = (estimator: Estimator): boolean =>
      this.settings.stop === 'firings' ||
      (!estimator.sample() &&
        !(estimator instanceof LongRun && estimator.runs.lacksPeriods && estimator.firings() > 0)) ||
      (this.isDated && estimator.source === this.study.transient && !estimator.ready());
    return this.reviews.flatMap(({ estimator, isSolved, flexible }) =>
      flexible && (!isSolved || due(estimator)) ? [estimator] : [],
    );
  }

  /** That of the means comes first. */
  private get longRuns(): LongRun[] {
    const all = [this.criterion?.longRun, ...this.reviews.map(({ estimator }) => estimator)];
    return all.filter((estimator) => estimator instanceof LongRun);
  }

  private get longRun(): LongRun | undefined {
    return this.longRuns.at(0);
  }

  private get unstable(): number[] {
    return this.longRuns.flatMap(({ unstable }) => unstable?.places ?? []);
  }

  async run(): Promise<Result> {
    const result = await this.estimate();
    this.table?.flush();
    if (this.settings.replicationsCsv && !this.table) {
      const { model, proved } = this.inference;
      this.runner.host.onRows?.(
        averageRows(
          model,
          this.longRun?.sample(),
          proved.map(({ value }) => value?.value ?? NaN),
        ),
      );
    }
    return result;
  }

  private async estimate(): Promise<Result> {
    try {
      await this.criterion?.run(() => this.afterStep());
      if (this.criterion) this.reviews.push(new Review(this.setup, this.criterion.longRun, this.certain, false));
      await this.stepEstimators();
      return this.result(this.stopReason());
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const instability = this.longRuns.map((each) => each.instability(true)).find(Boolean);
      if (!instability && this.wasPreciseEnough()) return this.result(this.stopReason());
      return { ...this.result('limit'), limit: instability ?? `${error.message}${this.rule.lacking(this.estimators)}` };
    }
  }

  progress(): SimulationProgress {
    const { criterion, longRun, settings } = this;
    const warming = longRun && !longRun.runs.level && !longRun.allDead;
    const byFirings = settings.stop === 'firings' ? this.firings / (settings.firings ?? Infinity) : undefined;
    return {
      ...this.snapshot(this.estimates(), LIVE_POINTS),
      phase: criterion?.phase ?? (warming ? 'warm-up' : 'estimation'),
      fraction: criterion ? criterion.fraction() : (byFirings ?? this.rule.fraction(longRun)),
    };
  }

  private async stepEstimators(): Promise<void> {
    const { runner, rule } = this;
    for (;;) {
      const unmet = this.isSpent ? [] : rule.unmet(this.estimators);
      const open = unmet.length > 0 ? unmet : rule.unconfirmed(this.estimators);
      const hopeless = open.length > 0 && rule.isHopeless(open);
      if (this.review(open, hopeless)) continue;
      if (open.length === 0) return;
      if (runner.allowance <= 0) throw runner.firingLimit();
      if (hopeless) {
        const done = formatCount(Math.min(...open.map((estimator) => estimator.replications().done)));
        throw new LimitReached(`what did not happen in ${done} replications is too rare for the firings allowed`);
      }
      try {
        await open.reduce((least, estimator) => (workOf(estimator) < workOf(least) ? estimator : least)).step();
      } catch (error) {
        if (!(error instanceof FiringLimitReached && this.isSpent)) throw error;
      }
      this.afterStep();
    }
  }

  /** The number of firings that was asked for has been made. */
  private get isSpent(): boolean {
    return this.settings.stop === 'firings' && this.firings >= (this.settings.firings ?? 0);
  }

  /** True when a review has changed what is to be done. */
  private review(open: Estimator[], hopeless: boolean): boolean {
    const changed = this.reviews.some((review) => {
      const { estimator } = review;
      const stage = open.length === 0 || estimator.finished() ? 'final' : hopeless ? 'hopeless' : 'running';
      const fraction = this.rule.isImprecise(estimator) ? this.rule.shortfall?.fraction : undefined;
      return review.check(stage, fraction ?? 1, () => this.estimates());
    });
    if (changed) this.judge();
    return changed;
  }

  /** For a run that came to a limit while it was only confirming its precision. */
  private wasPreciseEnough(): boolean {
    if (!this.rule.confirming) return false;
    this.judge();
    try {
      while (this.rule.unmet(this.estimators).length === 0) if (!this.review([], false)) return true;
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
    }
    return false;
  }

  private stopReason(): StopReason {
    const { reviews, longRun, settings } = this;
    if (reviews.some(({ standing }) => standing.length > 0)) return 'unsettled';
    if (this.criterion) return 'criterion';
    if (
      reviews.length > 0 &&
      reviews.every(({ estimator }) => estimator instanceof LongRun && estimator.allDead) &&
      !this.isSpent
    )
      return 'dead';
    if (settings.stop === 'firings') return 'firings';
    if (!this.rule.shortfall?.unmet.length) return 'precision';
    return longRun?.diesOut ? 'dead' : 'firings';
  }

  private afterStep(): void {
    const mayStop = this.reviews.some(
      ({ estimator, isSolved }) =>
        isSolved || estimator.ready() || (estimator instanceof LongRun && estimator.runs.warm),
    );
    if (mayStop) this.judge();
    this.onStep();
  }

  private judge(): void {
    if (this.settings.stop === 'firings') return;
    const { model, proved } = this.withSolved();
    const measures = this.watch ? [...model.measures, this.watch.total] : model.measures;
    this.rule.shortfall = shortfall(measures, this.estimates(), proved, this.settings);
    if (this.settings.stop === 'precision') this.longRun?.weighControls(this.rule.shortfall);
  }

  /** What was solved counts as proved. */
  private withSolved(): Inference {
    const solved = new Map([...this.certain, ...this.reviews.flatMap(({ solved: { queries } }) => [...queries])]);
    if (solved.size === 0) return this.inference;
    const proved = this.inference.proved.map((known, query) => ({ ...known, value: solved.get(query) ?? known.value }));
    return { ...this.inference, proved };
  }

  samples(): Sample[] {
    const estimators = this.reviews.flatMap(({ flexible, estimator }) => (flexible ? estimator : []));
    return [this.criterion, ...estimators].flatMap((estimator) => estimator?.sample() ?? []);
  }

  private estimates(): Estimates {
    return new Estimates(this.withSolved(), this.samples(), this.refusedQueries());
  }

  private refusedQueries(): Map<number, string> {
    const { model } = this.inference;
    const { queries, places } = model;
    const refused = new Map<number, string>();
    for (const place of this.unstable) {
      const reason = `the tokens in ${quoteName(places[place].name)} grow without limit`;
      for (const [at, query] of queries.entries())
        if (!goalOf(query) && placesSeenBy(model, query).has(place)) refused.set(at, reason);
    }
    return refused;
  }

  private snapshot(estimates: Estimates, points = Infinity): Snapshot {
    const { inference, watch, criterion, longRun, settings } = this;
    const bySource = new Map(this.reviews.map(({ estimator }) => [estimator.source ?? estimator, estimator]));
    const counts = [...bySource.values()].map((estimator) => estimator.replications());
    const solved = new Map(this.reviews.flatMap(({ solved: { measures } }) => [...measures]));
    const curves = (settings.time && settings.time < Infinity) || settings.points ? this.curves(points) : undefined;
    const state = criterion?.state();
    return {
      measures: Object.fromEntries(
        inference.model.measures.map((measure) => {
          const value = solved.get(measure.name);
          return [measure.name, value ? exactEstimate(value) : estimates.of(measure)];
        }),
      ),
      firings: this.firings,
      ...(this.criterion?.pilotFirings !== undefined && { pilotFirings: this.criterion.pilotFirings }),
      seconds: this.runner.seconds,
      replications: criterion?.replications() ?? {
        done: sumBy(counts, ({ done }) => done),
        running: sumBy(counts, ({ running }) => running),
        planned: null,
      },
      ...(watch && { watched: watch.watched(estimates) }),
      ...(state && { criterion: state }),
      ...(longRun && !longRun.runs.layout.tallied && { welch: welchCurve(inference, longRun.runs) }),
      ...(curves && { curves }),
      ...this.study.distributions(),
    };
  }

  /** The plain replications draw them. A query for which those were found to mislead has one only if it was solved. */
  private curves(most: number): Snapshot['curves'] {
    const { study, inference, settings, reviews } = this;
    const { times } = study;
    const { points } = settings;
    if (times.length === 0) return undefined;
    const misled = new Set(reviews.flatMap((review) => review.misled));
    const samplesAt = (point: number): Sample[] =>
      study.series
        .flatMap((series) => (series.hasCurves && series.sampleAt(point)) || [])
        .map((each) => ({ ...each, queries: each.queries.map((query) => (misled.has(query) ? NO_QUERY : query)) }));
    if (points === undefined) return transientCurves(inference, { times, samplesAt, most });
    const timeless = { proved: this.withSolved().proved, samples: this.samples() };
    // That takes too long for a report of progress.
    const wanted = (most === Infinity ? reviews : [])
      .flatMap(({ solved }) => [...solved.queries.keys()])
      .filter((query) => !goalOf(inference.model.queries[query]));
    const solved = wanted.length > 0 ? solveCurves(this.setup.unslotted, wanted, times, points) : undefined;
    return transientCurves(inference, { times, samplesAt, solved, timeless, most });
  }

  private result(stopReason: StopReason): Result {
    const { longRun, criterion, settings } = this;
    const { seed, confidence, stop, time, estimator } = settings;
    const estimates = this.estimates();
    const snapshot = this.snapshot(estimates);
    const { done, running, planned } = snapshot.replications;
    const findings = this.reviews.flatMap((review) => review.findings(stopReason === 'limit'));
    const remedies = this.reviews.flatMap((review) => review.routes);
    const unstable = longRun ? [...new Set([...this.unstable, ...longRun.harmlessGrowth()])] : [];
    return {
      ...snapshot,
      replications: { done: done + running, running: 0, planned },
      seed,
      confidence,
      stop,
      stopReason,
      method: longRun?.runs.plan.method ?? 'replications',
      ...(findings.length > 0 && { findings }),
      ...(remedies.length > 0 && { remedies }),
      warnings: [...(longRun?.remarks() ?? []), ...(settings.points ? missingCurves(snapshot) : [])],
      ...(time !== undefined && { time }),
      ...skipFigures(this.folded, (this.plain?.runs ?? this.study.transient)?.skips()),
      ...(unstable.length > 0 && { unstable: unstable.map((place) => this.inference.model.places[place].name) }),
      ...(longRun && { warmup: longRun.runs.cut }),
      ...(criterion && { estimator, firingsPerReplication: criterion.firingsPerReplication() }),
      ...this.watch?.throughG(estimates),
    };
  }
}
