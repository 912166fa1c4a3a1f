import { variablesOf } from '../../../net/expression/formula';
import { CLOCKS, DATES, DROPS, MARKOVIAN, unsupported, type Support } from '../../../net/features';
import { featuresOf, isMarkovian } from '../../model/features';
import type { Model, ModelTransition } from '../../model/model';
import { relevantPart, writersOf } from '../../model/relevant-part';
import type { Evidence } from '../diagnostics/evidence';
import { Exploration } from '../exploration';
import { LongRun } from '../long-run/long-run';
import type { Estimator, Setup } from '../estimator';
import type { Remedy } from '../types';
import { ForcedBranches } from './forced-branches';
import { smallerStock, type SmallerStock } from './smaller-stock';
import { solveQueries, SOLVING, type Solved } from './solve';
import { hasTooManyEvents, TimeSkipping } from './time-skipping';

/** Time is skipped past no age, to dates only if they are far apart, and at speeds only if they last between those. */
const SKIPPING: Support = { name: 'skipping ahead', features: [...MARKOVIAN, ...CLOCKS, ...DROPS, 'restarts'] };
/** Doubtful queries are solved one by one, each in its own part of the net, if they are no more than these. */
const SOLVED_APART = 8;
/** A plain run is made longer before all else if it stays within these firings, or grows by no more than this factor. */
const CHEAP = { firings: 4e6, factor: 4 };
/** And before a run with forced branches or skipped time, within these. */
const MODERATE = 3e7;
/** A drift that is far from its threshold may level off long before, and is given so many firings to do so. */
const LEVELLING = 6e7;
const MOST_EXTENSIONS = 12;
/** The most tokens left in a stock for the net to forget its start on, while the measures give no sign of that. */
const MOST_RESERVE = 8192;

/** Does away with the evidence against one estimator of a simulation, by making it longer or by taking another route. */
export class Remedies {
  /** The plain estimator, or the one that took its place. */
  estimator: Estimator;
  readonly solved: Solved = { queries: new Map(), measures: new Map() };
  /** The routes in use, each with the evidence that led to it. */
  readonly causes = new Map<Remedy['method'], Evidence[]>();
  extensions = 0;
  private plain: Estimator;
  private readonly tried = new Set<Remedy['method']>();
  private stock?: SmallerStock;

  constructor(
    private readonly setup: Setup,
    estimator: Estimator,
    /** Queries that have their values already. */
    private readonly certain: Map<number, unknown>,
    /** False when something else decides how the estimator runs, and it can only be solved. */
    readonly flexible: boolean,
  ) {
    this.estimator = this.plain = estimator;
  }

  /** The queries that are left to simulation. */
  get open(): number[] {
    return this.estimator.queries.filter((query) => !this.solved.queries.has(query) && !this.certain.has(query));
  }

  get isPlain(): boolean {
    return this.estimator === this.plain;
  }

  /** The evidence against the plain estimator, if a smaller stock has not run out and so has a say in the estimates. */
  leftOver(): Evidence[] {
    const { estimator, stock } = this;
    if (!stock || !(estimator instanceof LongRun) || estimator.runs.lanes.every(({ run }) => stock.usedUp(run.marking)))
      return [];
    return (this.causes.get('smaller-stock') ?? []).map((each) => ({ ...each, factor: undefined }));
  }

  /**
   * Tries the remedies, from the cheapest and surest on. True when the estimator has changed, or must go on. `solution` is
   * one that is at hand.
   */
  apply(evidence: Evidence[], when: { final: boolean; outOfReach: boolean }, solution?: Solved): boolean {
    const { estimator } = this;
    if (!this.isPlain) {
      const isLong = estimator instanceof LongRun;
      const mayGoOn = !estimator.finished() && (isLong || estimator.evidence().length === 0);
      return (mayGoOn && this.extend(evidence, Infinity)) || ((when.final || !isLong) && this.takeBack());
    }
    const longer = (most: number): boolean => !when.outOfReach && this.extend(evidence, most);
    // The embedded chain would have to step through every event within a long delay.
    const periodic = evidence.some(({ code }) => code === 'in-phase');
    const levelling = evidence.map((each) => (each.drifts ? { ...each, factor: CHEAP.factor } : each));
    return (
      longer(Math.max(CHEAP.firings, CHEAP.factor * estimator.firings())) ||
      (periodic && (longer(MODERATE) || this.substitute(evidence))) ||
      // A solver would spend all its work on a large stock before giving up.
      (!solution && this.shrinkStock(evidence)) ||
      this.solve(evidence, solution) ||
      longer(MODERATE) ||
      this.substitute(evidence) ||
      longer(Infinity) ||
      (when.final && this.extend(levelling, LEVELLING))
    );
  }

  private extend(evidence: Evidence[], most: number): boolean {
    const { estimator, setup } = this;
    if (!this.flexible || this.extensions >= MOST_EXTENSIONS) return false;
    if (!estimator.extend(evidence, Math.min(most, estimator.firings() + setup.runner.allowance))) return false;
    this.extensions++;
    return true;
  }

  private solve(evidence: Evidence[], solution?: Solved): boolean {
    if (!this.isFirstTry('solved')) return false;
    const { open, solved, setup, estimator } = this;
    const doubted = [...new Set(evidence.flatMap(({ queries }) => queries))];
    const sizeFor = (queries: number[]): number => writersOf(relevantPart(setup.model, queries)).flat().length;
    const effort = { ...SOLVING, onProgress: () => setup.runner.checkSeconds() };
    const attempt = (queries: number[]): Solved | undefined =>
      solveQueries(setup.unslotted, queries, setup.settings.time, effort);
    const whole = solution ?? attempt(open);
    const groups = whole ? [] : doubted.length > SOLVED_APART ? [doubted] : doubted.map((query) => [query]);
    const apart = groups.filter((group) => sizeFor(group) < sizeFor(open)).map(attempt);
    for (const { queries, measures } of [whole, ...apart].filter((each) => each !== undefined)) {
      for (const [query, value] of queries) solved.queries.set(query, value);
      for (const [name, value] of measures) solved.measures.set(name, value);
    }
    if (solved.queries.size === 0) return false;
    this.causes.set('solved', evidence);
    // What held the run up may have no bearing on the queries that are left.
    if (estimator instanceof LongRun && this.open.length > 0 && !estimator.ready() && this.mayRun) {
      this.estimator = this.plain = this.longRunOn(this.relevant, estimator);
    }
    return true;
  }

  private shrinkStock(evidence: Evidence[]): boolean {
    const { estimator } = this;
    const [{ drifts }] = evidence;
    if (!this.maySkipAhead(false)) return false;
    if (!drifts || evidence.length > 1 || !(estimator instanceof LongRun) || !this.mayRun) return false;
    const model = this.relevant;
    const { lanes, cut, length, warm, growth } = estimator.runs;
    const writers = writersOf(model);
    // A place that counts what the stock gave would come to another end.
    if ([...growth.drifting().keys()].some((place) => writers[place].length > 0 && !drifts.has(place))) return false;
    const used = (place: number): number => {
      const moved = Math.abs(lanes[0].run.marking[place] - model.initial[place]);
      return warm ? (2 * moved * cut) / length : Math.min(moved, MOST_RESERVE);
    };
    this.stock = this.isFirstTry('smaller-stock') ? smallerStock(model, drifts, used) : undefined;
    if (!this.stock) return false;
    this.causes.set('smaller-stock', evidence);
    this.estimator = this.longRunOn(this.stock.model, estimator);
    return true;
  }

  /** Sets a run with forced branches, or with skipped time, in the plain one's place. */
  private substitute(evidence: Evidence[]): boolean {
    const farDates = evidence.some((each) => each.farDates);
    const kind = farDates ? 'long-run' : this.estimator.view()?.kind;
    const shown = evidence.some(
      ({ code, branches }) => branches ?? (code === 'in-phase' && !isMarkovian(this.setup.model)),
    );
    if (!kind || !(shown || farDates) || !this.mayRun || evidence.some(({ drifts }) => drifts)) return false;
    // Those runs keep no distributions.
    const isQuantile = (query: number): boolean => this.setup.model.queries[query].statistic === 'quantile';
    if (this.estimator.sample()?.observed ?? (farDates && this.open.some(isQuantile))) return false;
    const method = kind === 'series' ? 'forced-branches' : 'time-skipping';
    // Skipped time would soon pass a limit on model time.
    if (kind === 'long-run' && (this.setup.settings.maxTime !== undefined || !this.maySkipAhead(farDates)))
      return false;
    if (hasTooManyEvents(this.setup, evidence) || !this.isFirstTry(method)) return false;
    const setup = { ...this.setup, model: this.relevant };
    this.causes.set(method, evidence);
    const view = this.estimator.view();
    this.estimator =
      view?.kind === 'series'
        ? new ForcedBranches(setup, this.open, view.horizon, evidence)
        : new TimeSkipping(setup, this.open, evidence);
    return true;
  }

  /** Goes back to the plain estimator, for the remedies that are left. */
  private takeBack(): true {
    for (const method of this.causes.keys()) if (method !== 'solved') this.causes.delete(method);
    this.estimator = this.plain;
    this.stock = undefined;
    return true;
  }

  private get mayRun(): boolean {
    return this.flexible && this.setup.runner.allowance > 0;
  }

  private maySkipAhead(toDates: boolean): boolean {
    const model = this.relevant;
    const lasts = ({ delay }: ModelTransition): boolean =>
      !delay?.speed || [...variablesOf(delay.speed)].every((place) => model.places[place].slot);
    const features = [...SKIPPING.features, ...(toDates ? [...DATES, 'speed' as const] : [])];
    return model.transitions.every(lasts) && !unsupported(featuresOf(model), { ...SKIPPING, features });
  }

  private get relevant(): Model {
    return relevantPart(this.setup.model, this.open);
  }

  private isFirstTry(method: Remedy['method']): boolean {
    return this.tried.size < this.tried.add(method).size;
  }

  private longRunOn(model: Model, like: LongRun): LongRun {
    const setup = { ...this.setup, model, exploration: new Exploration(model) };
    return new LongRun(setup, { ...like.runs.plan, queries: this.open, sampler: undefined });
  }
}
