import { evaluate } from '../../../net/expression/formula';
import { countOf, formatNumber } from '../../../net/numbers';
import { FiringRule } from '../../model/firing-rule';
import { hasRate } from '../../model/tables';
import { sumBy } from '../../numerics/arithmetic';
import { namesAt } from '../../product-form/words';
import { convergence, stoppedFiring } from '../diagnostics/convergence';
import { depletion } from '../diagnostics/depletion';
import { factorFor, type Evidence, type View } from '../diagnostics/evidence';
import type { Instability } from '../diagnostics/growth';
import type { Shortfall } from '../estimation/precision';
import type { Sample } from '../estimation/sample';
import type { Protocol } from '../lanes/series';
import { countsDecide } from '../records/reading';
import type { Series } from '../series';
import type { Estimator, Setup } from '../estimator';
import { LimitReached } from '../runner';
import { FAMILY } from '../streams';
import { TallySeries } from '../tally-series';
import type { LongRunPlan } from './long-run-plan';
import { LongReplications } from './replications';
import { withAdvice } from '../../../net/errors';

/** Firings in all after which steady growth counts as instability, and lanes that still differ as different classes. */
const LONG_ENOUGH = 16_000_000;
/** Lanes with many records are few, and are judged when each is this long. Growth must have ended by so many records in all. */
const CROWDED = { length: 0x2_0000, records: 4_000_000 };
const LANES_WHEN_DIVIDED = 64;
const MANY_DEATHS = 4096;
/** Controls about double the cost of a firing. They are dropped, after a fair trial, unless they save more. */
const CONTROLS_TRIAL = 1_000_000;
const LEAST_GAIN = 2;
/** One long excursion can spoil their fit for a while, so they must have failed while the run grew by this factor. */
const GROWTH_WITHOUT_GAIN = 8;

/**
 * Long-run averages. It begins with a few long replications. If they turn out to end in different closed classes, or
 * to die, the answer depends on how often each end comes, and it goes on with many short ones.
 */
export class LongRun implements Estimator {
  runs: LongReplications;
  unstable?: Instability;
  private fates?: Series;
  /** The lanes were seen to keep to different courses. */
  private differing = false;
  private readonly rule: FiringRule;
  private latest?: Sample;
  /** The length that a lane must have, for the diagnostics' sake. */
  private leastLength = 0;
  /** The firings when the controls last paid, or were first judged. */
  private paidAt?: number;

  constructor(
    readonly setup: Setup,
    plan: LongRunPlan,
  ) {
    this.rule = new FiringRule(setup.model);
    this.runs = new LongReplications(setup, (setup.exploration.closedClasses ?? 1) > 1 ? sideBySide(plan) : plan);
  }

  get queries(): number[] {
    return this.runs.plan.queries;
  }

  /** Whether every replication ended in a dead marking. */
  get allDead(): boolean {
    const { fates, runs } = this;
    return runs.deaths === runs.lanes.length && (!fates || fates.deaths >= fates.replications().done);
  }

  /** So many have died that a measure which was 0 in all of them gets its bound, unless the exploration knows better. */
  get diesOut(): boolean {
    return (
      this.allDead && this.setup.exploration.closedClasses === undefined && this.replications().done >= MANY_DEATHS
    );
  }

  private get divided(): boolean {
    return this.differing || this.runs.deaths > 0 || (this.setup.exploration.closedClasses ?? 1) > 1;
  }

  async step(): Promise<void> {
    if (this.fates) return this.fates.step();
    await this.runs.step();
    const { runs, setup } = this;
    if (runs.deaths > 0 && runs.lanes.length === 1) {
      this.runs = new LongReplications(setup, sideBySide(runs.plan));
      this.latest = undefined;
      return;
    }
    const late = runs.firings >= LONG_ENOUGH;
    const classesKnown = setup.exploration.closedClasses !== undefined;
    const suspect =
      !classesKnown && runs.lanes.length > 1 && runs.level && runs.growth.rising().length === 0 && runs.remembers();
    // Where every transition still fires, the lanes are only slow to mix.
    this.differing ||= late && suspect && stoppedFiring(runs);
    // Initial tokens may keep what was drawn for them for ever.
    const drawsAtStart = setup.model.places.some(({ queue }) => queue?.initial.some(({ draws }) => draws.length > 0));
    this.differing ||= drawsAtStart && suspect && runs.firings >= LONG_ENOUGH / 8;
    this.latest = runs.sample(this.divided || suspect, this.slowestUnseenDelay());
    const instability = this.instability(false);
    if (instability) throw new LimitReached(instability);
    const { maxTime = Infinity } = setup.settings;
    if (this.divided && ((runs.level && runs.length >= Math.max(this.leastLength, runs.leastLength)) || this.allDead))
      this.startFates();
    else if (runs.lanes.every(({ run, dead }) => dead || run.time >= maxTime)) {
      throw new LimitReached(
        withAdvice({
          message: `the limit of ${formatNumber(maxTime)} in model time was reached`,
          advice: [{ change: 'raise', option: 'maxTime' }, 'ask for less'],
        }),
      );
    }
  }

  /** Says so if the net is unstable. At a limit, growth too slow to be sure of earlier counts too. */
  instability(atLimit: boolean): string | undefined {
    const { runs, setup } = this;
    const isFull = runs.records > CROWDED.records;
    const isLongEnough = isFull || runs.firings >= LONG_ENOUGH || (runs.isCrowded && runs.length >= CROWDED.length);
    if (this.fates || setup.exploration.complete || !isLongEnough) return undefined;
    this.unstable = runs.growth.instability(atLimit || isFull);
    return this.unstable?.message;
  }

  sample(): Sample | undefined {
    return this.fates?.sample() ?? this.latest;
  }

  ready(): boolean {
    const { fates, runs } = this;
    if (this.queries.length === 0) return this.latest !== undefined;
    if (fates) return fates.ready();
    if (runs.length < Math.max(this.leastLength, runs.leastLength)) return false;
    return runs.warm && !this.divided && runs.growth.rising().length === 0 && !runs.remembers();
  }

  view(): View | undefined {
    if (this.runs.lacksPeriods) return undefined;
    const { lanes, counts } = this.runs;
    const ends = lanes.filter(({ dead }) => !dead).map(({ run }) => run);
    const starts = this.fates?.replications().done || lanes.length;
    return { kind: 'long-run', ends, time: sumBy(ends, ({ time }) => time), counts, starts };
  }

  evidence(): Evidence[] {
    const { runs, queries, setup } = this;
    if (queries.length === 0 || this.unstable || this.allDead) return [];
    const drifts = [...depletion(setup.model, queries, runs.growth.drifting()), ...runs.fields.evidence(queries)];
    if (drifts.length > 0 || this.fates?.sample()) return drifts;
    return convergence(setup.model, runs, this.divided);
  }

  extend(evidence: Evidence[], most: number): boolean {
    const { runs } = this;
    const [{ starts }] = evidence;
    if (starts !== undefined && evidence.length === 1) return this.restartOften(starts, most);
    const periodic = evidence.some(({ code }) => code === 'in-phase');
    const length = Math.max(factorFor(evidence), periodic ? 4 : 0) * runs.length;
    if (!(runs.costOf(length, periodic) <= most)) return false;
    if (periodic) runs.stagger();
    this.leastLength = length;
    this.fates = undefined;
    this.differing = false;
    return true;
  }

  /** Drops the control variates once they have long failed to pay for their cost. */
  weighControls({ gain, fraction }: Shortfall): void {
    const { runs } = this;
    if (!runs.warm) return;
    if (this.paidAt === undefined || gain >= LEAST_GAIN) this.paidAt = runs.firings;
    const tried = runs.firings >= Math.max(CONTROLS_TRIAL, GROWTH_WITHOUT_GAIN * this.paidAt);
    if (tried && fraction < 1 / 2) runs.dropControls();
  }

  finished(): boolean {
    return (this.queries.length === 0 && this.allDead) || (this.fates?.finished() ?? false);
  }

  firings(): number {
    return this.runs.firings + (this.fates?.firings() ?? 0);
  }

  counts(): Float64Array {
    return this.fates?.counts() ?? this.runs.counts;
  }

  replications(): { done: number; running: number } {
    return this.fates?.sample() ? this.fates.replications() : { done: 0, running: this.runs.lanes.length };
  }

  /** Growing places that nothing reads, such as counters. */
  harmlessGrowth(): number[] {
    return this.setup.exploration.complete ? [] : this.runs.growth.counters();
  }

  /** Facts about the net that leave the intervals as they are. */
  remarks(): string[] {
    const counters = this.harmlessGrowth();
    const names = namesAt(this.setup.model.places, counters);
    return [
      ...(counters.length > 0
        ? [`the tokens in ${names} grow without limit, but no measure or transition reads them`]
        : []),
      ...(this.divided && !this.unstable ? [this.describeEnds()] : []),
    ];
  }

  private describeEnds(): string {
    const { fates, runs } = this;
    const [deaths, all] = fates?.sample()
      ? [fates.deaths, fates.replications().done]
      : [runs.deaths, runs.lanes.length];
    const { closedClasses = 1 } = this.setup.exploration;
    const facts = [
      closedClasses > 1 && `the net can end in ${countOf(closedClasses, 'closed class', 'closed classes')}`,
      this.differing && 'the replications settled in different ways, which were taken for closed classes',
      deaths > 0 &&
        `${formatNumber(Math.min(100, (100 * deaths) / all), 3)}% of the replications ended in a dead marking`,
    ];
    return `${facts.filter(Boolean).join(', and ')}; long-run measures are averages over the replications' ends`;
  }

  private get fateProtocol(): Extract<Protocol, { kind: 'fate' }> {
    const { runs, setup } = this;
    const memory = runs.memory ?? 0;
    // Far longer than the slowest of the first replications took to settle.
    const warmup = setup.settings.warmup ?? Math.max(memory, 4 * runs.settledAt);
    return { kind: 'fate', warmup, length: Math.max(128, 2 * memory) };
  }

  private startFates(): Series {
    const { runs, setup } = this;
    const family = runs.layout.tallied ? FAMILY.quantileFate : FAMILY.fate;
    return (this.fates = new TallySeries(setup, runs.plan.queries, this.fateProtocol, family, runs.layout));
  }

  /** Goes over to at least so many short replications, if they take no more than these firings. */
  private restartOften(starts: number, most: number): boolean {
    const { warmup, length } = this.fateProtocol;
    // Later ones are longer, by the root of their number.
    if (!(starts * (warmup + length) * (1 + Math.sqrt(starts / 65_536)) <= most)) return false;
    return (this.fates ?? this.startFates()).require(starts);
  }

  /** An event that was never seen may last until a transition that never had its turn ends it. */
  private slowestUnseenDelay(): number {
    const { model } = this.setup;
    const { counts, lanes } = this.runs;
    return model.transitions.reduce((slowest, transition, t) => {
      const isUnseen = hasRate(transition) && counts[t] === 0 && countsDecide(model, transition);
      const delay = isUnseen ? 1 / evaluate(transition.rate, model.initial) : 0;
      const counted = delay > slowest && delay < Infinity;
      return counted && !lanes.some(({ run }) => this.rule.intensity(t, run.marking) > 0) ? delay : slowest;
    }, 0);
  }
}

function sideBySide(plan: LongRunPlan): LongRunPlan {
  return { ...plan, method: 'replications', lanes: LANES_WHEN_DIVIDED, controls: false, mayThin: false };
}
