import { InputError } from '../../../net/errors';
import { formatCount } from '../../../net/numbers';
import { sumBy } from '../../numerics/arithmetic';
import { uniform } from '../../stats/random';
import { hasRecords } from '../dependencies';
import { sumOfRows, type Sample } from '../estimation/sample';
import type { Cumulative } from '../estimation/sketch';
import { kernelFor } from '../kernel';
import { setTargets, type LongLane, type LongOrder } from '../lanes/long';
import { takeSums, valueWhenDead } from '../lanes/series';
import { isMarkovian } from '../../model/features';
import { longRunLayout, type Layout } from '../layout';
import { periodsOf } from '../periods';
import { FieldDrift } from '../records/field-drift';
import { noCounts, startRun } from '../run';
import type { Setup } from '../estimator';
import { datesOf } from '../slots';
import { skipsIn, type Skips } from '../skips';
import { powerOfTwoFrom } from '../sum-tree';
import { perUnit, takeTallies, talliesWhenDead, withQuantiles } from '../tallies';
import { controlsFor } from './controls';
import { Growth } from '../diagnostics/growth';
import { History, WelchRecord } from './history';
import { FEWEST_LANES, isWarmupGiven, type LongRunPlan } from './long-run-plan';
import { TallyHistory } from './tally-history';
import { WholePeriods } from './whole-periods';

/** The first queries, whose course is watched for the end of the warm-up. */
const MONITORED = 32;
const BATCHES_OF_ONE_RUN = 48;
/** The points that a given warm-up has in Welch's plot. */
const WARMUP_BUCKETS = 32;
/** A lane should be this many times as long as its cut. Where the firings allowed are too few, lanes are given up. */
const CUTS_IN_A_LANE = 5;
/** Replications that must each cover many periods are cut down to so many. */
const STAGGERED_LANES = 16;
/** The firings that a first estimate for a periodic net should take at most. */
const FIRST_ESTIMATE = 1_000_000;
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** With more tokens with data than these, only a few lanes are kept. */
const RECORDS_IN_MANY_LANES = 100_000;
/** Numbers held for all lanes together. */
const MOST_NUMBERS = 50_000_000;

/**
 * The estimators of replication and deletion, of batch means and of the spectrum at frequency 0: long replications side
 * by side, or one alone. The warm-up to delete is found again as they grow, by MSER (see `warm-up.ts`).
 */
export class LongReplications {
  readonly lanes: LongLane[];
  readonly layout: Layout;
  readonly welch = new WelchRecord();
  readonly growth: Growth;
  readonly fields: FieldDrift;
  /** Firings by transition. */
  readonly counts: Float64Array;
  /** Firings of a lane before the last one died, or came into a closed class. */
  settledAt = 0;
  /** The cut, in firings of a lane, when the averages first seemed level: a measure of the net's memory. */
  memory: number | undefined;
  /** The averages across the lanes have no trend left. */
  level = false;
  /** Besides, each lane has had the time to forget its start. Lanes in different closed classes never do. */
  warm = false;
  /** The lanes have held many tokens with data. */
  isCrowded = false;
  /** Of all the lanes, those given up included. */
  firings = 0;
  /** `counts` at each of the last doublings of the run, latest last. */
  readonly earlierCounts: Float64Array[] = [];
  /** The skipped turns and the time of all lanes together: so far, and up to each doubling of the run. */
  private elapsed = 0;
  private readonly earlierSkips: (Skips & { length: number })[] = [];
  private history: History;
  private distributions?: TallyHistory;
  /** While lanes are advanced by time: in a periodic net, and up to the last date of any other. */
  private byTime?: WholePeriods;
  private readonly monitored: number[];
  /** Those of the monitored columns that have enough in them to show a course. */
  private telling: number[] = [];
  private order: LongOrder;
  /** By lane: its firings before the history begins. */
  private readonly offsets: number[] = [];
  private begun = false;
  /** From this length on, each lane grows at a pace of its own. */
  private staggeredAt = Infinity;
  private droppedBatches = 0;

  constructor(
    private readonly setup: Setup,
    readonly plan: LongRunPlan,
  ) {
    const { model, settings } = setup;
    const queries = plan.queries.map((query) => model.queries[query]);
    this.layout = longRunLayout(model, queries, settings.holding);
    const controls = plan.controls && isMarkovian(model) ? controlsFor(model, queries) : [];
    const probe = { ...this.layout.probe, integrands: [...this.layout.probe.integrands, ...controls] };
    const most = Math.floor(
      MOST_NUMBERS / (model.initial.length + model.transitions.length + 20 * probe.integrands.length + 500),
    );
    if (plan.lanes > Math.max(most, 16)) {
      throw new InputError(`at most ${formatCount(most)} long replications of this net fit in memory; ask for fewer`);
    }
    this.order = { kind: 'long', model, probe };
    this.monitored = queries.slice(0, MONITORED).map((_, k) => k + 1);
    this.growth = new Growth(model);
    this.fields = new FieldDrift(model);
    this.counts = noCounts(model);
    // Each transition should have its turn many times before a stop is thought of, unless few firings are allowed.
    const natural = powerOfTwoFrom(Math.max(32, model.transitions.length / 2));
    const capacity = plan.lanes === 1 ? 512 : 64;
    const bucket = Math.min(
      natural * (plan.lanes === 1 ? 4 : 1),
      powerOfTwoFrom(setup.runner.allowance / plan.lanes / capacity),
    );
    this.history = new History(bucket, capacity, plan.lanes === 1 ? 1 : 4);
    const periods = queries.length > 0 ? periodsOf(model) : undefined;
    this.byTime = periods && new WholePeriods(periods, setup.runner, () => this.complete());
    this.lanes = Array.from({ length: plan.lanes }, (_, index) => {
      const random = setup.runner.stream(index, plan.family);
      // Lanes begin out of step. In step, those of a periodic net would share an error that no variance shows.
      this.offsets.push(Math.floor(uniform(random) * 4 * bucket));
      const run = startRun(model, probe, random, plan.sampler?.(random));
      return { busy: false, firings: 0, run, target: 0, dead: false };
    });
  }

  /** Firings dropped from the start of a lane. */
  get cut(): number {
    return (this.plan.warmup ?? 0) + this.droppedBatches * this.history.batchLength;
  }

  /** Firings of a lane that count. */
  get kept(): number {
    return this.history.length - this.droppedBatches * this.history.batchLength;
  }

  /** The length below which lanes have not seen all the relative phases of their periods. */
  get leastLength(): number {
    return this.byTime?.leastLength ?? 0;
  }

  /** Whether the dates have so far kept the lanes from covering enough periods to be judged. */
  get lacksPeriods(): boolean {
    return this.byTime !== undefined && this.history.buckets < this.history.capacity / 2 && this.deaths === 0;
  }

  get hasFarDates(): boolean {
    return this.byTime?.hasFarDates(this.lanes, datesOf(this.setup.model)) === true;
  }

  /** The tokens with data in all the lanes. */
  get records(): number {
    const { places } = this.setup.model;
    return sumBy([...places.entries()], ([p, { queue }]) =>
      queue ? sumBy(this.lanes, ({ run }) => run.marking[p]) : 0,
    );
  }

  get deaths(): number {
    return this.lanes.filter(({ dead }) => dead).length;
  }

  /** Whether the lanes keep to courses of their own, or the stretches of one long run still depend on each other. */
  remembers(): boolean {
    return this.history.buckets > 0 && this.history.remembers(this.telling, this.droppedBatches);
  }

  /** Whether the lanes rise and fall together, and so share an error that their variance does not show. */
  shareCourse(ratio: number): boolean | undefined {
    return this.deaths > 0 ? undefined : this.history.shareCourse(this.telling, this.droppedBatches, ratio);
  }

  /** Of one lane, in firings. */
  get length(): number {
    return this.history.length;
  }

  /** The firings in all by the time that the lanes are this long. */
  costOf(length: number, staggered: boolean): number {
    const { lanes, plan } = this;
    const kept = staggered && plan.mayThin ? Math.min(lanes.length, STAGGERED_LANES) : lanes.length;
    const pace = staggered || this.staggeredAt < Infinity ? 1.5 : 1;
    return this.firings + kept * pace * (length - this.length);
  }

  /**
   * Lets the lanes grow at paces from 1 to 2, and keeps only their later halves. What is kept of them then begins and
   * ends at all phases of any period that is short beside their length.
   */
  stagger(): void {
    if (this.staggeredAt < Infinity) return;
    this.staggeredAt = this.length;
    if (this.plan.mayThin && this.deaths === 0) this.keep(STAGGERED_LANES);
  }

  /** Makes the run longer by a sixteenth to an eighth; by up to a half where a look at its quantiles is dear. */
  async step(): Promise<void> {
    if (!this.begun) {
      this.begun = await this.begin();
      if (!this.begun) return;
      for (const { run } of this.lanes) if (run.sketches) run.sketches = undefined;
    }
    const { history } = this;
    const manyValued = this.layout.tallied !== undefined && hasRecords(this.setup.model);
    do {
      if (this.setup.runner.allowance <= 0 || this.deaths === this.lanes.length) break;
      const rows = await this.advanceTo(history.length + history.bucket);
      if (!rows) break;
      const { tallies } = this.layout.probe;
      if (tallies) {
        this.distributions ??= new TallyHistory(tallies, history.capacity, history.bucketsPerBatch, manyValued);
        this.distributions.add(this.lanes.map(({ run }) => takeTallies(run, tallies)));
      }
      history.add(rows, this.record(history.length + history.bucket + (this.plan.warmup ?? 0), rows));
      if (history.length === powerOfTwoFrom(history.length)) {
        this.growth.record(this.lanes.map(({ run }) => run.marking));
        this.fields.record(this.lanes.map(({ run }) => run));
        if (this.earlierCounts.push(this.counts.slice()) > 3) this.earlierCounts.shift();
        const counts = skipsIn(this.setup.model, this.counts).slice();
        this.earlierSkips.push({ length: history.length, counts, per: this.elapsed });
      }
    } while (history.buckets % (history.capacity / (manyValued ? 4 : 16)) !== 0);
    this.findCut();
    this.isCrowded ||= this.records > RECORDS_IN_MANY_LANES;
    if (this.isCrowded && this.plan.mayThin && this.deaths === 0) this.keep(FEWEST_LANES);
  }

  /** Over the whole periods of the later half of the run, or a little more. */
  skips(): Skips | undefined {
    const from = this.byTime && this.earlierSkips.findLast(({ length }) => length <= this.length / 2);
    if (!from) return undefined;
    const counts = skipsIn(this.setup.model, this.counts).map((count, t) => count - from.counts[t]);
    return { counts, per: this.elapsed - from.per };
  }

  /** The path is the same without them, and quicker. */
  dropControls(): void {
    const { probe } = this.layout;
    if (this.order.probe.integrands.length === probe.integrands.length) return;
    this.order = { ...this.order, probe };
    for (const { run } of this.lanes) run.sums = new Float64Array(probe.integrands.length);
  }

  /** `apart` weighs each lane alike, as lanes in different closed classes must be, and not by its time. */
  sample(apart: boolean, slowestDelay: number): Sample | undefined {
    const { history, plan, lanes } = this;
    if (history.buckets === 0) return undefined;
    const { queries } = plan;
    // Controls have mean 0 only in the long run.
    const width = this.warm && !apart ? this.order.probe.integrands.length : queries.length + 1;
    const stretches = plan.method === 'spectral' ? Infinity : BATCHES_OF_ONE_RUN;
    const rows =
      lanes.length > 1
        ? history.byLane(width, this.droppedBatches)
        : history.byStretch(width, this.droppedBatches, stretches);
    const time = sumBy(rows, (row) => row[0]);
    const firings = this.kept * lanes.length;
    const sample: Sample = {
      rows,
      queries,
      controls: width - queries.length - 1,
      kind: plan.method === 'spectral' ? 'correlated' : 'independent',
      eventShare: Math.max((this.memory ?? this.kept) / firings, slowestDelay / time),
      firings,
    };
    if (!apart) return time > 0 ? this.withQuantiles(sample) : undefined;
    const averages = lanes.map(({ dead, run }, lane) =>
      dead
        ? Float64Array.from([
            1,
            ...queries.map((query) => valueWhenDead(this.setup.model, this.setup.model.queries[query], run)),
          ])
        : rows[lane].map((sum) => sum / rows[lane][0]),
    );
    const kept = (_: unknown, lane: number): boolean => averages[lane][0] === 1;
    const equal = { ...sample, rows: averages.filter(kept), eventShare: 1 / lanes.length, firings: undefined };
    return this.withQuantiles(equal, (cells) => this.perUnitOfTime(cells, rows).filter(kept));
  }

  private withQuantiles(sample: Sample, weighed = (cells: Cumulative[][]) => cells): Sample {
    const { distributions, layout, lanes, droppedBatches } = this;
    if (!distributions || !layout.tallied) return sample;
    const cells =
      lanes.length > 1
        ? distributions.byLane(droppedBatches, lanes.length)
        : distributions.byStretch(droppedBatches, BATCHES_OF_ONE_RUN);
    return withQuantiles(sample, layout.tallied, weighed(cells));
  }

  private perUnitOfTime(cells: Cumulative[][], rows: Float64Array[]): Cumulative[][] {
    const { model, probe } = this.order;
    const kernel = kernelFor(model, probe);
    return this.lanes.map(({ dead, run }, lane) =>
      dead ? talliesWhenDead(model, kernel, run, probe.tallies ?? []) : perUnit(cells[lane], rows[lane][0]),
    );
  }

  /** False if it has to be called again. */
  private async begin(): Promise<boolean> {
    const { warmup = 0 } = this.plan;
    const { byTime, lanes, offsets } = this;
    if (byTime?.unit === 0) {
      if (!(await byTime.pilot(lanes))) return false;
      if (byTime.periods.period > 0) this.fitPeriods(byTime);
      // The first period is dropped too, so whole ones make up for a warm-up that is rounded down.
      for (const lane of offsets.keys()) offsets[lane] += byTime.periods.period > 0 ? warmup : 0;
    }
    if (!(await this.advanceTo(0))) return false;
    if (byTime?.periods.period) return true;
    if (byTime) {
      this.byTime = undefined;
      for (const [at, { firings }] of lanes.entries()) offsets[at] += firings;
    }
    for (let bucket = 1; bucket <= WARMUP_BUCKETS && warmup > 0 && this.setup.runner.allowance > 0; bucket++) {
      const position = Math.ceil((warmup * bucket) / WARMUP_BUCKETS);
      this.record(position, (await this.advanceTo(position)) ?? []);
    }
    for (const lane of this.offsets.keys()) this.offsets[lane] += warmup;
    return true;
  }

  /** A bucket holds whole periods. Where those are long, fewer lanes and fewer buckets have to do. */
  private fitPeriods({ unit, periods }: WholePeriods): void {
    const { history, lanes, plan, setup } = this;
    const affordable = Math.min(FIRST_ESTIMATE, setup.runner.allowance / 2) / unit;
    if (plan.mayThin) this.keep(Math.max(FEWEST_LANES, Math.floor((2 * affordable) / history.capacity)));
    const few = (lanes.length * history.capacity) / 2 > affordable;
    const [capacity, perBatch] = few ? [lanes.length === 1 ? 128 : 16, 1] : [history.capacity, history.bucketsPerBatch];
    this.history = new History(Math.max(history.bucket, unit), capacity, perBatch);
    if (periods.beat > 0) this.stagger();
  }

  /** Returns each lane's sums since the last call. Undefined if they are not yet those of whole periods. */
  private async advanceTo(position: number): Promise<Float64Array[] | undefined> {
    const { setup, lanes, byTime, deaths } = this;
    // Multiples of the golden ratio are spread evenly, however many lanes are kept.
    const lead = (at: number): number => Math.floor(Math.max(0, position - this.staggeredAt) * ((at * GOLDEN) % 1));
    const positions = lanes.map((_, at) => this.offsets[at] + position + lead(at));
    if (!byTime) {
      setTargets(lanes, positions, setup.runner.allowance);
      await this.complete();
    } else if (!(await byTime.advance(lanes, positions))) return undefined;
    const unsettled =
      this.settledAt >= this.history.length && lanes.some(({ run }) => setup.exploration.isTransient(run.marking));
    if (unsettled || this.deaths > deaths) this.settledAt = position + this.history.bucket;
    const rows = lanes.map(({ run }) => takeSums(run, this.layout.counted, this.counts));
    this.elapsed += sumBy(rows, ([time]) => time);
    return rows;
  }

  private async complete(): Promise<void> {
    const { runner } = this.setup;
    const before = runner.firings;
    await runner.complete(this.order, this.lanes).finally(() => (this.firings += runner.firings - before));
  }

  private record(position: number, rows: Float64Array[]): Float64Array {
    const pooled = sumOfRows(rows, this.monitored.length + 1);
    if (pooled[0] > 0) this.welch.add(position, pooled);
    return pooled;
  }

  private findCut(): void {
    const { history } = this;
    this.telling = this.monitored.filter((column) => history.buckets === 0 || !history.isSparse(column));
    const given = isWarmupGiven(this.plan);
    // MSER stops where the bias drowns in the noise of the run so far. Twice that, or four times what a lane
    // remembers, leaves none worth the name. A sixteenth at least guards against a drift too slow to be seen yet.
    const trend = given ? 0 : 2 * Math.max(history.mser(this.telling), this.settledAt);
    const found = given ? 0 : Math.max(trend, 4 * history.memory(this.telling));
    const half = Math.floor(history.batches.length / 2);
    const fits = (cut: number): boolean => cut <= half * history.batchLength && history.buckets >= history.capacity / 2;
    this.level = fits(trend);
    this.warm = fits(found);
    const least = history.length / (this.staggeredAt < Infinity ? 2 : 16);
    const wanted = given && this.staggeredAt === Infinity ? 0 : Math.max(found, least);
    this.droppedBatches = Math.min(half, Math.ceil(wanted / history.batchLength));
    if (this.level) this.memory ??= Math.max(trend, history.batchLength);
    this.thin(Math.min(found, history.length));
  }

  private thin(cut: number): void {
    const { history, setup } = this;
    // Late in a run, what the lanes given up have seen would be worth more than what the others could still add.
    if (!this.plan.mayThin || this.deaths > 0 || 2 * this.firings > setup.runner.allowance) return;
    const affordable = Math.floor(setup.runner.allowance / Math.max(1, CUTS_IN_A_LANE * cut - history.length));
    this.keep(Math.max(FEWEST_LANES, affordable));
  }

  private keep(count: number): void {
    this.lanes.length = Math.min(this.lanes.length, count);
    this.history.keepLanes(this.lanes.length);
  }
}
