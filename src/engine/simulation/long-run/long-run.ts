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
import { Chains, type ChainPlan } from './chains';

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
  chains: Chains;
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
    plan: ChainPlan,
  ) {
    const { model } = setup;
    this.rule = new FiringRule(model);
    this.chains = new Chains(setup, (setup.survey.closedClasses ?? 1) > 1 ? sideBySide(plan) : plan);
    for (const query of model.queries) if ('value' in query) variablesOf(query.value, this.read);
    for (const transition of model.transitions) for (const place of placesRead(model, transition)) this.read.add(place);
  }

  get queries(): number[] {
    return this.chains.plan.queries;
  }

  /** Whether every replication ended in a dead marking. */
  get allDead(): boolean {
    const { fates, chains } = this;
    return chains.deaths === chains.lanes.length && (!fates || fates.deaths >= fates.replications().done);
  }

  /** So many have died that a measure which was 0 in all of them gets its bound, unless the survey knows better. */
  get diesOut(): boolean {
    return this.allDead && this.setup.survey.closedClasses === undefined && this.replications().done >= MANY_DEATHS;
  }

  private get divided(): boolean {
    return this.differing || this.chains.deaths > 0 || (this.setup.survey.closedClasses ?? 1) > 1;
  }

  async step(): Promise<void> {
    if (this.fates) return this.fates.step();
    await this.chains.step();
    const { chains, setup } = this;
    if (chains.deaths > 0 && chains.lanes.length === 1) {
      this.chains = new Chains(setup, sideBySide(chains.plan));
      this.latest = undefined;
      return;
    }
    const late = chains.firings >= LONG_ENOUGH;
    const classesKnown = setup.survey.closedClasses !== undefined;
    const suspect =
      !classesKnown && chains.lanes.length > 1 && chains.level && this.rising().length === 0 && chains.remembers();
    this.differing ||= late && suspect;
    this.latest = chains.sample(this.divided || suspect, this.slowestUnseenDelay());
    const instability = this.instability(false);
    if (instability) throw new LimitReached(instability);
    const { maxTime = Infinity } = setup.settings;
    if (this.divided && (chains.level || this.allDead)) this.startFates();
    else if (chains.lanes.every(({ run, dead }) => dead || run.time >= maxTime)) {
      throw new LimitReached(
        `the limit of ${formatNumber(maxTime)} in model time was reached; raise it, or ask for less`,
      );
    }
  }

  /** Says so if the net is unstable. At a limit, growth too slow to be sure of earlier counts too. */
  instability(atLimit: boolean): string | undefined {
    const { chains, setup } = this;
    if (this.fates || setup.survey.complete || chains.firings < LONG_ENOUGH) return undefined;
    const sure = chains.growth.runaway();
    const places = sure.length === 0 && atLimit ? chains.growth.unbounded() : sure;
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
    const { fates, chains } = this;
    if (this.queries.length === 0) return this.latest !== undefined;
    if (fates) return fates.ready();
    if (!chains.warm || this.divided || this.rising().length > 0 || chains.remembers()) return false;
    return chains.firings >= PATIENCE || this.waiting().length === 0;
  }

  finished(): boolean {
    return (this.queries.length === 0 && this.allDead) || (this.fates?.finished() ?? false);
  }

  firings(): number {
    return this.chains.firings + (this.fates?.firings() ?? 0);
  }

  counts(): Float64Array {
    return this.fates?.counts() ?? this.chains.counts;
  }

  replications(): { done: number; running: number } {
    return this.fates?.sample() ? this.fates.replications() : { done: 0, running: this.chains.lanes.length };
  }

  /** Growing places that nothing reads, such as counters. */
  harmlessGrowth(): number[] {
    return this.setup.survey.complete ? [] : this.chains.growth.unbounded().filter((place) => !this.read.has(place));
  }

  warnings(): string[] {
    const { chains, setup } = this;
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
    } else if (!(this.divided ? chains.level : chains.warm) && !this.allDead) {
      warnings.push('the warm-up was not over at the end, so the estimates may still depend on the initial marking');
    } else if (!this.divided && chains.remembers()) {
      warnings.push('the run is short for how slowly this net forgets, so the intervals may be too narrow');
    }
    if (waiting.length > 0) {
      warnings.push(
        `${listNames(transitions, waiting)} stood enabled but hardly ever fired, so the intervals leave out what follows from that`,
      );
    }
    return [...warnings, ...this.blindSpots(waiting)];
  }

  /** What the survey knows can happen, and the run has not seen. */
  private blindSpots(waiting: number[]): string[] {
    const { chains, setup } = this;
    const { survey, model } = setup;
    const warnings: string[] = [];
    const due = survey.closedClasses === 1 ? survey.firing(true) : undefined;
    const unfired = [...(due ?? [])].filter((t) => chains.counts[t] === 0 && !waiting.includes(t));
    if (unfired.length > 0) {
      warnings.push(
        `${listNames(model.transitions, unfired)} can fire in the long run but never did, so the intervals leave out what follows from that`,
      );
    }
    if (survey.closedClasses === undefined && chains.lanes.some(({ run }) => survey.mayLeave(run.marking))) {
      warnings.push(
        'unless its delays rule that out, the net will leave for good the markings that replications ended in; the estimates describe the time before that',
      );
    }
    if (survey.deadMarkingFound && survey.closedClasses === undefined && chains.deaths === 0) {
      warnings.push(
        'a dead marking can be reached, but no replication came to one; the estimates describe the time before that',
      );
    }
    return warnings;
  }

  private describeEnds(): string {
    const { fates, chains } = this;
    const [deaths, all] = fates?.sample()
      ? [fates.deaths, fates.replications().done]
      : [chains.deaths, chains.lanes.length];
    const { closedClasses = 1 } = this.setup.survey;
    const facts = [
      closedClasses > 1 && `the net can end in ${countOf(closedClasses, 'closed class', 'closed classes')}`,
      this.differing && 'the replications settled in different ways, which were taken for closed classes',
      deaths > 0 &&
        `${formatNumber(Math.min(100, (100 * deaths) / all), 3)}% of the replications ended in a dead marking`,
    ];
    return `${facts.filter(Boolean).join(', and ')}; long-run measures are averages over the replications' ends`;
  }

  private startFates(): void {
    const { chains, setup } = this;
    const memory = chains.memory ?? 0;
    // Far longer than the slowest of the first replications took to settle.
    const warmup = setup.settings.warmup ?? Math.max(memory, 4 * chains.settledAt);
    const protocol = { kind: 'fate', warmup, length: Math.max(128, 2 * memory) } as const;
    this.fates = new SeriesPart(setup, chains.plan.queries, protocol, FAMILY.fate, chains.layout);
  }

  private rising(): number[] {
    return this.chains.growth.rising().filter((place) => this.read.has(place));
  }

  private lanesEnabling(t: number): number {
    return this.chains.lanes.filter(({ run }) => this.rule.intensity(t, run.marking) > 0).length;
  }

  /** Slow transitions whose firing the run has yet to show the effect of. */
  private waiting(): number[] {
    const { counts, lanes } = this.chains;
    return [...counts.keys()].filter(
      (t) => counts[t] < FIRINGS_OF_A_SLOW_TRANSITION && this.lanesEnabling(t) >= lanes.length / 4,
    );
  }

  /** An event that was never seen may last until a transition that never had its turn ends it. */
  private slowestUnseenDelay(): number {
    const { model } = this.setup;
    let slowest = 0;
    for (const [t, { kind, rate }] of model.transitions.entries()) {
      if (kind !== 'exponential' || this.chains.counts[t] > 0) continue;
      const delay = 1 / evaluate(rate, model.initial);
      if (delay > slowest && delay < Infinity && this.lanesEnabling(t) === 0) slowest = delay;
    }
    return slowest;
  }
}

function sideBySide(plan: ChainPlan): ChainPlan {
  return { ...plan, method: 'replications', lanes: LANES_WHEN_DIVIDED, controls: false, mayThin: false };
}
