import { evaluate, variablesOf } from '../../../net/expression/formula';
import { countOf, formatNumber } from '../../../net/numbers';
import { FiringRule } from '../../model/firing-rule';
import { placesRead } from '../../model/tables';
import { listNames } from '../../product-form/words';
import type { Sample } from '../estimation/sample';
import { SeriesPart } from '../series-part';
import type { Part, Setup } from '../part';
import { LimitReached } from '../runner';
import { FAMILY } from '../streams';
import { LongReplications, type LongRunPlan } from './replications';

/** Firings in all after which steady growth counts as instability, and lanes that still differ as different classes. */
const LONG_ENOUGH = 16_000_000;
/** A transition that stands enabled should fire this often before a stop, if that takes no more than `PATIENCE`. */
const FIRINGS_OF_A_SLOW_TRANSITION = 16;
const PATIENCE = 50_000_000;
const LANES_WHEN_DIVIDED = 64;
const MANY_DEATHS = 4096;

/**
 * Long-run averages. It begins with a few long replications. If they turn out to end in different closed classes, or
 * to die, the answer depends on how often each end comes, and it goes on with many short ones.
 */
export class LongRun implements Part {
  runs: LongReplications;
  /** Places whose tokens were found to grow without limit. */
  unstable: number[] = [];
  private fates?: SeriesPart;
  /** The lanes were seen to keep to different courses. */
  private differing = false;
  private readonly rule: FiringRule;
  /** The places that a measure or a transition reads. Others may grow and do no harm. */
  private readonly read = new Set<number>();
  private latest?: Sample;

  constructor(
    private readonly setup: Setup,
    plan: LongRunPlan,
  ) {
    const { model } = setup;
    this.rule = new FiringRule(model);
    this.runs = new LongReplications(setup, (setup.exploration.closedClasses ?? 1) > 1 ? sideBySide(plan) : plan);
    for (const query of model.queries) if ('value' in query) variablesOf(query.value, this.read);
    for (const transition of model.transitions) for (const place of placesRead(model, transition)) this.read.add(place);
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
      !classesKnown && runs.lanes.length > 1 && runs.level && this.rising().length === 0 && runs.remembers();
    this.differing ||= late && suspect;
    this.latest = runs.sample(this.divided || suspect, this.slowestUnseenDelay());
    const instability = this.instability(false);
    if (instability) throw new LimitReached(instability);
    const { maxTime = Infinity } = setup.settings;
    if (this.divided && (runs.level || this.allDead)) this.startFates();
    else if (runs.lanes.every(({ run, dead }) => dead || run.time >= maxTime)) {
      throw new LimitReached(
        `the limit of ${formatNumber(maxTime)} in model time was reached; raise it, or ask for less`,
      );
    }
  }

  /** Says so if the net is unstable. At a limit, growth too slow to be sure of earlier counts too. */
  instability(atLimit: boolean): string | undefined {
    const { runs, setup } = this;
    if (this.fates || setup.exploration.complete || runs.firings < LONG_ENOUGH) return undefined;
    const sure = runs.growth.runaway();
    const places = sure.length === 0 && atLimit ? runs.growth.unbounded() : sure;
    if (!places.some((place) => this.read.has(place))) return undefined;
    this.unstable = places;
    const names = listNames(setup.model.places, places);
    const finding =
      sure.length > 0
        ? `the net is unstable: the tokens in ${names} grow without limit`
        : `the net seems unstable: the tokens in ${names} grew for as long as it ran`;
    return `${finding}; lower the rates that bring them, raise those that take them, set a capacity, or measure up to a time`;
  }

  sample(): Sample | undefined {
    return this.fates?.sample() ?? this.latest;
  }

  ready(): boolean {
    const { fates, runs } = this;
    if (this.queries.length === 0) return this.latest !== undefined;
    if (fates) return fates.ready();
    if (!runs.warm || this.divided || this.rising().length > 0 || runs.remembers()) return false;
    return runs.firings >= PATIENCE || this.waiting().length === 0;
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
    return this.setup.exploration.complete ? [] : this.runs.growth.unbounded().filter((place) => !this.read.has(place));
  }

  warnings(): string[] {
    const { runs, setup } = this;
    const { places, transitions } = setup.model;
    const counters = this.harmlessGrowth();
    const warnings =
      counters.length > 0
        ? [`the tokens in ${listNames(places, counters)} grow without limit, but no measure or transition reads them`]
        : [];
    if (this.unstable.length > 0) return warnings;
    if (this.divided) warnings.push(this.describeEnds());
    if (this.fates?.sample() || this.queries.length === 0) return warnings;
    const [rising, waiting] = [this.rising(), this.waiting()];
    if (rising.length > 0) {
      warnings.push(
        `the tokens in ${listNames(places, rising)} were still growing at the end, so the net may be unstable`,
      );
    } else if (!(this.divided ? runs.level : runs.warm) && !this.allDead) {
      warnings.push('the warm-up was not over at the end, so the estimates may still depend on the initial marking');
    } else if (!this.divided && runs.remembers()) {
      warnings.push('the run is short for how slowly this net forgets, so the intervals may be too narrow');
    }
    if (waiting.length > 0) {
      warnings.push(
        `${listNames(transitions, waiting)} stood enabled but hardly ever fired, so the intervals leave out what follows from that`,
      );
    }
    return [...warnings, ...this.blindSpots(waiting)];
  }

  /** What the exploration knows can happen, and the run has not seen. */
  private blindSpots(waiting: number[]): string[] {
    const { runs, setup } = this;
    const { exploration, model } = setup;
    const warnings: string[] = [];
    const due = exploration.closedClasses === 1 ? exploration.firing(true) : undefined;
    const unfired = [...(due ?? [])].filter((t) => runs.counts[t] === 0 && !waiting.includes(t));
    if (unfired.length > 0) {
      warnings.push(
        `${listNames(model.transitions, unfired)} can fire in the long run but never did, so the intervals leave out what follows from that`,
      );
    }
    if (exploration.closedClasses === undefined && runs.lanes.some(({ run }) => exploration.mayLeave(run.marking))) {
      warnings.push(
        'unless its delays rule that out, the net will leave for good the markings that replications ended in; the estimates describe the time before that',
      );
    }
    if (exploration.deadMarkingFound && exploration.closedClasses === undefined && runs.deaths === 0) {
      warnings.push(
        'a dead marking can be reached, but no replication came to one; the estimates describe the time before that',
      );
    }
    return warnings;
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

  private startFates(): void {
    const { runs, setup } = this;
    const memory = runs.memory ?? 0;
    // Far longer than the slowest of the first replications took to settle.
    const warmup = setup.settings.warmup ?? Math.max(memory, 4 * runs.settledAt);
    const protocol = { kind: 'fate', warmup, length: Math.max(128, 2 * memory) } as const;
    this.fates = new SeriesPart(setup, runs.plan.queries, protocol, FAMILY.fate, runs.layout);
  }

  private rising(): number[] {
    return this.runs.growth.rising().filter((place) => this.read.has(place));
  }

  private lanesEnabling(t: number): number {
    return this.runs.lanes.filter(({ run }) => this.rule.intensity(t, run.marking) > 0).length;
  }

  /** Slow transitions whose firing the run has yet to show the effect of. */
  private waiting(): number[] {
    const { counts, lanes } = this.runs;
    return [...counts.keys()].filter(
      (t) => counts[t] < FIRINGS_OF_A_SLOW_TRANSITION && this.lanesEnabling(t) >= lanes.length / 4,
    );
  }

  /** An event that was never seen may last until a transition that never had its turn ends it. */
  private slowestUnseenDelay(): number {
    const { model } = this.setup;
    let slowest = 0;
    for (const [t, { kind, rate }] of model.transitions.entries()) {
      if (kind !== 'exponential' || this.runs.counts[t] > 0) continue;
      const delay = 1 / evaluate(rate, model.initial);
      if (delay > slowest && delay < Infinity && this.lanesEnabling(t) === 0) slowest = delay;
    }
    return slowest;
  }
}

function sideBySide(plan: LongRunPlan): LongRunPlan {
  return { ...plan, method: 'replications', lanes: LANES_WHEN_DIVIDED, controls: false, mayThin: false };
}
