import { MethodError } from '../../../net/errors';
import { variablesOf } from '../../../net/expression/formula';
import { CLOCKS, DATES, DROPS, MARKOVIAN, requireSupport, WEAR, type Support } from '../../../net/features';
import { append } from '../../../net/groups';
import { goalOf } from '../../../net/query';
import { listNames } from '../../../net/words';
import { featuresOf } from '../../model/features';
import type { Model, ModelMeasure } from '../../model/model';
import { relevantPart } from '../../model/relevant-part';
import { Estimates } from '../estimation/estimates';
import { shortfall, type Shortfall } from '../estimation/precision';
import { proveValues, type Proved } from '../proved-values';
import { solveQueries } from '../remedies/solve';
import type { Settings } from '../settings';
import { Exploration } from '../exploration';
import { withSlots } from '../slots';
import type { Estimate, Finding } from '../types';
import { FIRINGS_FOR_FINDINGS, unseenIn } from '../unseen';
import { checkedBy, type Checked } from './check';
import { pilotRun, type PilotRun } from './pilot-run';
import type { RareExperiment } from './experiment';
import { plainExperiment, Planner, type Planning } from './plan';
import { reportOn } from './report';
import { Rounds } from './rounds';
import { steeredModel } from './steered-model';
import { isEndless, startsAgain, targetOf, type Target } from './target';
import type { RareReport } from './types';

const RARE: Support = { name: 'a rare-event run', features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR] };
const LANES = 64;
const MOST_LANES = 4096;
const MOST_RARE_QUERIES = 100;
const MOST_UNCOMMON_QUERIES = 10;
/** About a second. */
const CHECKING = { maxStates: 50_000, maxWork: 5e8, onProgress: (): void => undefined };
const MIXED = 'it joins a rare term to one that must be estimated by other means; ask for them as separate measures';
const MAY_END =
  'the net can end in a dead marking or in several closed classes, and a rare event in the long run needs one that ' +
  'always recovers; use the exact solver, or ask for a time or for T{…}';

/** The measures of a net that depend on rare events: finds them, gives each event an experiment, and runs those. */
export class RareStudy {
  /** Those with a rare query. Known once `sort` is done. */
  measures: ModelMeasure[] = [];
  readonly lanes: number;
  /** By query: why it cannot be estimated. */
  readonly refused = new Map<number, string>();
  private readonly proved: Proved[];
  /** By query, for those that can be estimated here. */
  private readonly piloted = new Map<number, { target: Target; pilot: PilotRun }>();
  /** By query, for the uncommon ones that get failure biasing. */
  private readonly biased = new Map<number, RareExperiment>();
  private readonly experiments = new Set<Rounds>();
  /** False if the net is known to have ways of ending that a long run would not see. */
  private readonly oneFate: boolean;
  /** All its markings are known. */
  private readonly small: boolean;
  private started = 0;

  constructor(
    private readonly model: Model,
    private readonly planning: Planning,
    private readonly settings: Settings,
  ) {
    requireSupport(featuresOf(model), RARE, [{ change: 'omit', option: 'rare' }]);
    this.lanes = Math.min(MOST_LANES, Math.max(LANES, settings.replications ?? 0));
    const slotted = withSlots(relevantPart(model, [...model.queries.keys()]));
    const exploration = new Exploration(slotted);
    this.proved = proveValues(slotted, exploration, settings.time);
    this.small = exploration.complete;
    this.oneFate = !exploration.deadMarkingFound && (exploration.closedClasses ?? 1) === 1;
  }

  /** Finds out by plain runs which queries are rare. */
  async sort(): Promise<void> {
    const { model } = this;
    // Measures that the user did not write have an absolute error, and so need no help.
    const written = model.measures.filter((measure) => measure.written);
    const open = this.openQueries(written);
    const hasGoal = (query: number): boolean => goalOf(model.queries[query]) !== undefined;
    await this.pilot(open.filter((query) => !hasGoal(query)));
    for (const query of open.filter(hasGoal)) await this.pilot([query]);
    await this.biasUncommon();
    this.measures = written.filter((measure) => this.openQueries([measure]).some((query) => this.isRare(query)));
  }

  /** Runs the pilots. */
  async plan(): Promise<void> {
    const queries = this.openQueries(this.measures);
    if (queries.filter((query) => this.isRare(query)).length > MOST_RARE_QUERIES) {
      throw new MethodError(
        `the measures have more than ${MOST_RARE_QUERIES} rare queries, each of which needs a run of its own; ask for fewer`,
      );
    }
    const common = new Map<PilotRun, Target[]>();
    for (const query of queries) {
      const { target, pilot } = this.piloted.get(query) ?? {};
      if (!target || !pilot) this.refused.set(query, MIXED);
      else if (isEndless(target) && !this.oneFate) this.refused.set(query, MAY_END);
      else if (!this.isRare(query)) append(common, pilot, target);
      else {
        const planner = new Planner(this.planning, target, pilot);
        await this.attempt([query], async () => this.start(this.biased.get(query) ?? (await planner.plan()), pilot));
      }
    }
    for (const [pilot, targets] of common) this.start(plainExperiment(targets), pilot);
  }

  /** Until the precision is met. The budget ends it sooner, and always ends a run that stops by firings. */
  async run(): Promise<void> {
    for (;;) {
      const wanted = new Set(
        this.openQueries(this.settings.stop === 'firings' ? this.estimable() : this.shortfall().unmet),
      );
      const needed = new Set(this.openQueries(this.estimable()));
      const open = [...this.experiments].filter((each) =>
        each.queries.some((query) => (this.mayStop(each) ? wanted : needed).has(query)),
      );
      if (open.length === 0) return;
      const next = open.reduce((least, each) => (each.firings < least.firings ? each : least));
      if (!(await this.attempt(next.queries, () => next.step()))) this.experiments.delete(next);
    }
  }

  shortfall(): Shortfall {
    return shortfall(this.estimable(), this.estimates(), this.proved, this.settings);
  }

  results(): Map<string, Estimate> {
    const estimates = this.estimates();
    return new Map(this.measures.map((measure) => [measure.name, estimates.of(measure)]));
  }

  reports(): RareReport[] {
    return this.rareExperiments().map((each) => reportOn(each.order, this.namesUsing(each.queries)));
  }

  /** The final estimates, with the evidence against them. */
  verdict(): Checked {
    const { model } = this;
    const findings = [...this.experiments].flatMap((each) => this.findingsOn(each));
    const found = { measures: this.results(), findings, remedies: [] };
    const queries = new Set(this.estimable().flatMap(({ formula }) => [...variablesOf(formula)]));
    const solution = this.small && queries.size > 0 && solveQueries(model, [...queries], this.settings.time, CHECKING);
    return solution ? checkedBy(solution, found) : found;
  }

  /** Why some measures have no estimate, if any has none. */
  refusal(): string | undefined {
    const lines = [...this.refused].map(([query, reason]) => `${listNames(this.namesUsing([query]))}: ${reason}`);
    return lines.length > 0 ? [...new Set(lines)].join('\n') : undefined;
  }

  estimable(): ModelMeasure[] {
    return this.measures.filter((measure) => !this.openQueries([measure]).some((query) => this.refused.has(query)));
  }

  private async pilot(queries: number[]): Promise<void> {
    if (queries.length === 0) return;
    const { importance } = this.planning;
    const model = steeredModel(this.model, importance === undefined ? queries : [...queries, importance]);
    const targets = queries.flatMap((query) => targetOf(model, query, this.settings.time) ?? []);
    const pilot = targets.length > 0 && (await pilotRun({ model, targets, lanes: this.lanes }, this.planning.runner));
    if (pilot) for (const target of targets) this.piloted.set(target.query, { target, pilot });
  }

  /** Biasing pays off long before an event is rare. Where it does not apply, plain runs still do. */
  private async biasUncommon(): Promise<void> {
    const uncommon = [...this.piloted.values()].filter(({ target, pilot }) => pilot.uncommon.has(target));
    for (const { target, pilot } of this.oneFate ? uncommon.slice(0, MOST_UNCOMMON_QUERIES) : []) {
      try {
        const biasing = await new Planner(this.planning, target, pilot).biasing();
        if (biasing) this.biased.set(target.query, biasing);
      } catch (error) {
        if (!(error instanceof MethodError)) throw error;
      }
    }
    // A plain time to a goal has replications of its own.
    for (const [query, { target }] of this.piloted)
      if (startsAgain(target) && !this.isRare(query)) this.piloted.delete(query);
  }

  private mayStop(rounds: Rounds): boolean {
    return rounds.mayStop() && (rounds.firings >= FIRINGS_FOR_FINDINGS || this.findingsOn(rounds).length === 0);
  }

  private findingsOn(rounds: Rounds): Finding[] {
    const { experiment, lanes, queries } = rounds;
    const measures = this.namesUsing(queries);
    if (!rounds.ready())
      return [{ code: 'short-run', measures, message: `too few replications met the event of ${listNames(measures)}` }];
    // Biasing takes the unlikely branches on purpose, while splitting multiplies only what it sees.
    if (experiment.method === 'biasing') return [];
    const longRunError = isEndless(experiment.targets[0]) ? this.settings.relError : undefined;
    return unseenIn(rounds.order.model, lanes, { queries, measures, longRunError, outOfPhase: true });
  }

  private start(experiment: RareExperiment, pilot: PilotRun): void {
    this.experiments.add(
      new Rounds(experiment, this.planning.runner, pilot, {
        model: pilot.model,
        id: this.started++,
        lanes: this.lanes,
      }),
    );
  }

  /** A method that does not apply to some queries leaves the others to go on. */
  private async attempt(queries: number[], work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof MethodError)) throw error;
      for (const query of queries) this.refused.set(query, error.message);
      return false;
    }
  }

  private estimates(): Estimates {
    const { confidence, stop } = this.settings;
    const samples = [...this.experiments].flatMap((each) => each.sample() ?? []);
    return new Estimates(
      { model: this.model, proved: this.proved, confidence, sequential: stop === 'precision' },
      samples,
      this.refused,
    );
  }

  private openQueries(measures: ModelMeasure[]): number[] {
    const used = new Set(measures.flatMap(({ formula }) => [...variablesOf(formula)]));
    return [...used].filter((query) => !this.proved[query].value);
  }

  private isRare(query: number): boolean {
    const piloted = this.piloted.get(query);
    return this.biased.has(query) || (piloted?.pilot.rare.has(piloted.target) ?? false);
  }

  private rareExperiments(): Rounds[] {
    return [...this.experiments].filter(({ queries }) => this.isRare(queries[0]));
  }

  private namesUsing(queries: number[]): string[] {
    return this.measures
      .filter(({ formula }) => queries.some((query) => variablesOf(formula).has(query)))
      .map(({ name }) => name);
  }
}
