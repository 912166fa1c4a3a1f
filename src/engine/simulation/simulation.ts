import { variablesOf } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { formatCount } from '../../net/numbers';
import type { Model, ModelMeasure } from '../model/model';
import { listNames } from '../product-form/words';
import { CriterionRun } from './criteria/criterion-run';
import { requireProductForm, WatchList } from './criteria/watch-list';
import { transientCurves, welchCurve } from './curves';
import { Estimates, type Inference } from './estimation/estimates';
import { confirmingLength, outOfReach, shortfall, type Shortfall } from './estimation/precision';
import { sumOfRows } from './estimation/sample';
import { proveValues } from './proved-values';
import { LongRun } from './long-run/long-run';
import { longRunPlan, transientPart, untilParts } from './plan';
import type { SeriesPart } from './series-part';
import type { Part } from './part';
import { LimitReached, type Runner } from './runner';
import type { Settings } from './settings';
import { Exploration } from './exploration';
import type { SimulationProgress, SimulationResult, Snapshot, StopReason } from './types';

/** Controls about double the cost of a firing. They are dropped, after a fair trial, unless they save more. */
const CONTROLS_TRIAL = 1_000_000;
const LEAST_GAIN = 2;
/** One long excursion can spoil their fit for a while, so they must have failed while the run grew by this factor. */
const GROWTH_WITHOUT_GAIN = 8;

/** One simulation: it sets up an experiment for each kind of query, and steps them until the stopping rule holds. */
export class Simulation {
  private readonly inference: Inference;
  private readonly watch?: WatchList;
  private readonly criterion?: CriterionRun;
  private readonly plainLongRun?: LongRun;
  private readonly transient?: SeriesPart;
  /** Those that the precision or the number of firings decides on; not a criterion's. */
  private readonly parts: Part[];
  private shortfall?: Shortfall;
  /** The long run's firings when the controls last paid, or were first judged. */
  private paidAt?: number;
  /** The firings that the long run goes on to, once it has been precise enough. */
  private confirmAt?: number;

  constructor(
    netModel: Model,
    private readonly settings: Settings,
    private readonly runner: Runner,
    /** Called whenever the estimates have moved. */
    private readonly onStep: () => void,
  ) {
    const { criterion, probabilityOf = [], time, confidence } = settings;
    const purpose = criterion
      ? `the ${criterion} criterion`
      : probabilityOf.length > 0 && 'the probability of a marking through G';
    const form = purpose ? requireProductForm(netModel, purpose) : undefined;
    const exploration = new Exploration(netModel);
    this.watch = form && new WatchList(netModel, form, exploration, settings);
    const model = this.watch?.model ?? netModel;
    const setup = { model, settings, exploration, runner };
    runner.firings += this.watch?.walked ?? 0;
    const proved = proveValues(model, exploration, time);
    this.inference = { model, proved, confidence, sequential: settings.stop === 'precision' };
    const plan = longRunPlan(setup, proved);
    if (plan && criterion && this.watch) this.criterion = new CriterionRun(setup, criterion, this.watch, plan);
    else if (plan) this.plainLongRun = new LongRun(setup, plan);
    this.transient = time === undefined ? undefined : transientPart(setup, proved, time);
    this.parts = [this.plainLongRun, this.transient, ...untilParts(setup, proved)].filter((part) => part !== undefined);
  }

  get firings(): number {
    return this.runner.firings;
  }

  private get longRun(): LongRun | undefined {
    return this.criterion?.longRun ?? this.plainLongRun;
  }

  async run(): Promise<Omit<SimulationResult, 'netVersion'>> {
    try {
      await this.criterion?.run(() => this.afterStep());
      return this.result(await this.stepParts());
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      const instability = this.longRun?.instability(true);
      if (!instability && this.confirmAt !== undefined) {
        this.judge();
        if (this.openParts().length === 0) return this.result('precision');
      }
      const limit = instability ?? `${error.message}${this.lacking()}`;
      return { ...this.result('limit'), limit };
    }
  }

  progress(): SimulationProgress {
    const { criterion, longRun, settings } = this;
    const warming = longRun && !longRun.runs.level && !longRun.allDead;
    const byFirings = settings.stop === 'firings' ? this.firings / (settings.firings ?? Infinity) : undefined;
    return {
      ...this.snapshot(this.estimates()),
      phase: criterion?.phase ?? (warming ? 'warm-up' : 'estimation'),
      fraction: criterion ? criterion.fraction() : (byFirings ?? this.fractionByPrecision()),
    };
  }

  private fractionByPrecision(): number | null {
    const { shortfall, plainLongRun: run, confirmAt, settings } = this;
    if (!shortfall || !run || shortfall.fraction === 0) return shortfall?.fraction ?? null;
    const end = confirmAt ?? confirmingLength(run.firings() / shortfall.fraction, settings);
    return Math.min(shortfall.fraction, run.firings() / end);
  }

  private async stepParts(): Promise<StopReason> {
    const { runner, settings, parts } = this;
    for (;;) {
      const open = this.openParts();
      if (open.length === 0) open.push(...this.unconfirmed());
      if (open.length === 0) break;
      if (runner.allowance <= 0) {
        if (settings.stop === 'firings' && this.firings >= (settings.firings ?? 0)) return 'firings';
        throw runner.firingLimit();
      }
      if (this.isHopeless(open)) {
        const done = formatCount(Math.min(...open.map((part) => part.replications().done)));
        throw new LimitReached(`what did not happen in ${done} replications is too rare for the firings allowed`);
      }
      await open.reduce((least, part) => (workOf(part) < workOf(least) ? part : least)).step();
      this.afterStep();
    }
    if (this.criterion) return 'criterion';
    if (parts.length === 1 && this.longRun?.allDead) return 'dead';
    if (settings.stop === 'firings') return 'firings';
    if (!this.shortfall?.unmet.length) return 'precision';
    return this.longRun?.diesOut ? 'dead' : 'firings';
  }

  /** Only independent replications can tell: a long run may be slow to come to an event that is not rare. */
  private isHopeless(open: Part[]): boolean {
    const { unmet = [], unseen = [] } = this.shortfall ?? {};
    if (unmet.length === 0 || unseen.length < unmet.length || !unseen.every(({ written }) => written)) return false;
    return open.every(
      (part) =>
        part !== this.longRun && part.ready() && outOfReach(part.replications().done, part.firings(), this.settings),
    );
  }

  private openParts(): Part[] {
    return this.parts.filter((part) => !part.finished() && this.needsMore(part));
  }

  private unconfirmed(): Part[] {
    const { plainLongRun: run, settings } = this;
    if (!run || settings.stop !== 'precision' || run.queries.length === 0 || run.finished() || run.allDead) return [];
    this.confirmAt ??= confirmingLength(run.firings(), settings);
    return run.firings() < this.confirmAt ? [run] : [];
  }

  private needsMore(part: Part): boolean {
    if (this.settings.stop === 'firings' || !part.ready()) return true;
    const queries = new Set(part.queries);
    const wanting = ({ formula }: ModelMeasure): boolean =>
      [...variablesOf(formula)].some((query) => queries.has(query));
    const { unmet = [], unseen = [] } = this.shortfall ?? {};
    const excused = part === this.longRun && this.longRun.diesOut ? unseen : [];
    return unmet.some((measure) => !excused.includes(measure) && wanting(measure)) || this.underfired().length > 0;
  }

  private underfired(): number[] {
    const { minFirings } = this.settings;
    if (!minFirings || this.parts.length === 0) return [];
    const counts = sumOfRows(this.parts.map((part) => part.counts()));
    return [...counts.keys()].filter((t) => counts[t] < minFirings);
  }

  private afterStep(): void {
    const mayStop = this.plainLongRun?.runs.warm === true || this.parts.some((part) => part.ready());
    if (this.settings.stop !== 'firings' && mayStop) this.judge();
    this.onStep();
  }

  private judge(): void {
    const { model, proved } = this.inference;
    const measures = this.watch ? [...model.measures, this.watch.total] : model.measures;
    this.shortfall = shortfall(measures, this.estimates(), proved, this.settings);
    const runs = this.longRun?.runs;
    if (!runs?.warm || this.settings.stop !== 'precision') return;
    if (this.paidAt === undefined || this.shortfall.gain >= LEAST_GAIN) this.paidAt = runs.firings;
    const tried = runs.firings >= Math.max(CONTROLS_TRIAL, GROWTH_WITHOUT_GAIN * this.paidAt);
    if (tried && this.shortfall.fraction < 1 / 2) runs.dropControls();
  }

  private estimates(): Estimates {
    const samples = [this.criterion, ...this.parts].map((part) => part?.sample());
    return new Estimates(
      this.inference,
      samples.filter((sample) => sample !== undefined),
      this.refusedQueries(),
    );
  }

  private refusedQueries(): Map<number, string> {
    const { queries, places } = this.inference.model;
    const refused = new Map<number, string>();
    for (const place of this.longRun?.unstable ?? []) {
      const reason = `the tokens in ${quoteName(places[place].name)} grow without limit`;
      for (const [at, query] of queries.entries())
        if (query.observation === 'state' && variablesOf(query.value).has(place)) refused.set(at, reason);
    }
    return refused;
  }

  private snapshot(estimates: Estimates): Snapshot {
    const { inference, watch, criterion, longRun, settings } = this;
    const counts = this.parts.map((part) => part.replications());
    const points = settings.time ? this.transient?.curveSamples() : undefined;
    const state = criterion?.state();
    return {
      measures: Object.fromEntries(inference.model.measures.map((measure) => [measure.name, estimates.of(measure)])),
      firings: this.firings,
      ...(this.criterion?.pilotFirings !== undefined && { pilotFirings: this.criterion.pilotFirings }),
      seconds: this.runner.seconds,
      replications: criterion?.replications() ?? {
        done: counts.reduce((sum, { done }) => sum + done, 0),
        running: counts.reduce((sum, { running }) => sum + running, 0),
        planned: null,
      },
      ...(watch && { watched: watch.watched(estimates) }),
      ...(state && { criterion: state }),
      ...(longRun && { welch: welchCurve(inference, longRun.runs) }),
      ...(points?.length &&
        this.transient && { curves: transientCurves(inference, points, this.transient.curveTimes) }),
    };
  }

  private result(stopReason: StopReason): Omit<SimulationResult, 'netVersion'> {
    const { longRun, criterion, settings } = this;
    const { seed, confidence, stop, time, estimator } = settings;
    const estimates = this.estimates();
    const snapshot = this.snapshot(estimates);
    const { done, running, planned } = snapshot.replications;
    const unstable = longRun ? [...new Set([...longRun.unstable, ...longRun.harmlessGrowth()])] : [];
    return {
      ...snapshot,
      replications: { done: done + running, running: 0, planned },
      seed,
      confidence,
      stop,
      stopReason,
      method: longRun?.runs.plan.method ?? 'replications',
      warnings: [...new Set([criterion?.longRun, ...this.parts].flatMap((part) => part?.warnings() ?? []))],
      ...(time !== undefined && { time }),
      ...(unstable.length > 0 && { unstable: unstable.map((place) => this.inference.model.places[place].name) }),
      ...(longRun && { warmup: longRun.runs.cut }),
      ...(criterion && { estimator, firingsPerReplication: criterion.firingsPerReplication() }),
      ...this.watch?.throughG(estimates),
    };
  }

  /** What held up a run that came to a limit. */
  private lacking(): string {
    const { stop, minFirings = 0 } = this.settings;
    if (stop !== 'precision') return '';
    const { unmet = [], unseen = [] } = this.shortfall ?? {};
    const underfired = this.underfired();
    const names = (measures: ModelMeasure[]): string => listNames(measures, [...measures.keys()]);
    const notes = [
      unmet.length > 0 && `Not yet precise enough: ${names(unmet)}`,
      unseen.length > 0 &&
        `Never seen: ${names(unseen)}; give an absolute error, or use rare-event simulation or the exact solver`,
      underfired.length > 0 &&
        `Fired fewer than ${formatCount(minFirings)} times: ${listNames(this.inference.model.transitions, underfired)}`,
    ];
    return notes.map((note) => (note ? `. ${note}` : '')).join('');
  }
}

/** Replications that fire nothing count too, or they would keep the other parts from their turn. */
function workOf(part: Part): number {
  return Math.max(part.firings(), part.replications().done);
}
