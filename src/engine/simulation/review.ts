import { variablesOf } from '../../net/expression/formula';
import { SAMPLING } from '../../options/sampling';
import { relevantPart } from '../model/relevant-part';
import { hasRecords } from './dependencies';
import type { Evidence, Scrutiny } from './diagnostics/evidence';
import { examine } from './diagnostics/examine';
import { withScores } from './diagnostics/quantile-scores';
import { estimateOfQuery, scrutinyOf } from './diagnostics/scrutiny';
import type { Estimates } from './estimation/estimates';
import { Exploration } from './exploration';
import { workOf, type Estimator, type Setup } from './estimator';
import { Remedies } from './remedies/remedies';
import { solveQueries, type Solved } from './remedies/solve';
import { hasDates } from './slots';
import { FAMILY } from './streams';
import type { Finding, Remedy } from './types';

/** For the solution that every net of few markings is held against: under a second. */
const CHECKING = { maxStates: 20_000, maxWork: 3e8 };
/** Firings that the default precision would take, beyond which every rare branch is weighed, however often it was seen. */
const OUT_OF_REACH = 1e8;
/** An estimator that goes on is checked at these firings and then at every fourfold. From the second on it may have stalled. */
const FIRST_CHECK = 4e6;
/** The first check of a large net, which is dear, waits for so many firings for each transition. */
const FIRINGS_OF_EACH = 4000;
/** Under a number of firings it is first checked at this share of them, if that is at least so many. */
const MIDWAY = { share: 1 / 4, firings: 20_000 };

/** `hopeless` is for replications that have long failed to meet an event. */
type Stage = 'running' | 'hopeless' | 'final';

/** Gathers the evidence against one estimator of a simulation, now and then and before it stops, and has it remedied. */
export class Review {
  /** What no remedy has done away with. */
  standing: Evidence[] = [];
  private readonly remedies: Remedies;
  private nextCheck: number;
  /** The estimator, and its firings, at the last final or hopeless check. */
  private checked?: [Estimator, number];
  /** The solution of a net of few markings, or null where there is none. */
  private solution?: Solved | null;

  constructor(
    private readonly setup: Setup,
    estimator: Estimator,
    certain: Map<number, unknown>,
    readonly flexible = true,
  ) {
    const { stop, firings = 0 } = setup.settings;
    const midway = Math.max(MIDWAY.firings, MIDWAY.share * firings);
    this.remedies = new Remedies(setup, estimator, certain, flexible);
    const first = Math.max(FIRST_CHECK, FIRINGS_OF_EACH * setup.model.transitions.length);
    this.nextCheck = Math.min(first, stop === 'firings' ? midway : Infinity);
  }

  get estimator(): Estimator {
    return this.remedies.estimator;
  }

  get solved(): Solved {
    return this.remedies.solved;
  }

  get isSolved(): boolean {
    return this.estimator.queries.length > 0 && this.remedies.open.length === 0;
  }

  get routes(): Remedy[] {
    return [...this.remedies.causes].map(([method, evidence]) => ({ method, findings: this.worded(evidence) }));
  }

  /** The queries for which the plain replications were found to mislead. */
  get misled(): number[] {
    return [...this.remedies.causes.values()].flat().flatMap(({ queries }) => queries);
  }

  /** At a limit there was no final check, and the estimator's own evidence is given too. */
  findings(atLimit: boolean): Finding[] {
    return this.worded(
      atLimit && !this.isSolved && this.standing.length === 0 ? this.estimator.evidence() : this.standing,
    );
  }

  /**
   * Checks the estimator if that is due. True when it has changed, or must go on. `fraction` is the share of the work for the
   * precision that it has done.
   */
  check(stage: Stage, fraction: number, estimate: () => Estimates): boolean {
    const { estimator, setup, remedies } = this;
    const firings = workOf(estimator);
    const isNew = this.checked?.[0] !== estimator || this.checked[1] !== firings;
    if (!(stage === 'running' ? firings >= this.nextCheck : isNew) || remedies.open.length === 0) return false;
    if (stage === 'running') this.nextCheck = 4 * firings;
    else this.checked = [estimator, firings];
    const { stop, relError } = setup.settings;
    const most = 1 + setup.runner.allowance / Math.max(1, firings);
    const growth = stop === 'firings' ? most : 1 / fraction;
    // Asking for many digits does not make a branch rare.
    const strictness = Math.min(1, relError / SAMPLING.relError.default);
    const dear = stop === 'precision' && growth * firings * strictness * strictness > OUT_OF_REACH;
    const when = { final: stage === 'final', outOfReach: stage === 'hopeless' || (stage === 'running' && dear) };
    const estimates = estimate();
    const scrutiny = when.outOfReach
      ? scrutinyOf(setup.model, estimates, 1, relError)
      : scrutinyOf(setup.model, estimates, when.final ? 1 : Math.min(growth, most));
    const gathered = this.gather(estimates, scrutiny, when.final);
    const isStuck = when.outOfReach || (when.final && stop === 'precision' && Boolean(this.solution));
    const evidence =
      gathered.length === 0 && isStuck
        ? [...this.steps(estimates), ...(when.outOfReach ? this.ruledOut(estimates) : [])]
        : gathered;
    const changed = evidence.length > 0 && remedies.apply(evidence, when, this.solution ?? undefined);
    // What is undecided has no value or a wide interval, and so misleads nobody.
    this.standing = changed || when.outOfReach ? [] : evidence.filter(({ code }) => code !== 'undecided');
    if (changed) this.checked = undefined;
    if (this.estimator !== estimator) this.nextCheck = Math.max(FIRST_CHECK, 2 * workOf(this.estimator));
    return changed;
  }

  private gather(estimates: Estimates, scrutiny: Scrutiny, final: boolean): Evidence[] {
    const { estimator, setup, remedies } = this;
    const { open: queries, isPlain } = remedies;
    const stalled = estimator.firings() >= 4 * FIRST_CHECK;
    // An estimator that is not ready goes on of itself.
    const counts = ({ code, factor, farDates }: Evidence): boolean =>
      farDates === true || factor !== undefined || (stalled && code !== 'growth');
    const own = estimator.evidence().filter((each) => final || (isPlain && counts(each)));
    if (own.length === 0 && final) own.push(...remedies.leftOver());
    const view = estimator.view();
    if (!view || (!isPlain && own.length > 0)) return own;
    const model = relevantPart(setup.model, queries);
    const exploration = model === setup.model ? setup.exploration : new Exploration(model);
    if (this.solution === undefined) {
      // The published estimator is there to show what it gives.
      const small =
        (exploration.complete || (!exploration.found && hasDates(model))) && setup.settings.estimator !== 'published';
      const effort = { ...CHECKING, onProgress: () => setup.runner.checkSeconds() };
      this.solution = (small ? solveQueries(setup.unslotted, queries, setup.settings.time, effort) : undefined) ?? null;
    }
    // A solution tells more than paths from far markings, and so does evidence that will be remedied and checked again.
    const scored = withScores(model, scrutiny, estimator.sample());
    const subject = {
      model: scored.model,
      queries,
      exploration,
      fromAfar: this.solution === null && own.length === 0 && !hasDates(model) && !hasRecords(model),
    };
    const random = setup.runner.stream(remedies.extensions, FAMILY.diagnosis);
    const found = [...own, ...examine(subject, view, scored.scrutiny, random)];
    const evidence = found.length === 0 && final && this.solution ? contradictions(this.solution, estimates) : found;
    const isOpen = new Set(queries);
    return evidence.map((each) => ({ ...each, queries: each.queries.filter((query) => isOpen.has(query)) }));
  }

  /** Where a level falls just on a step of its distribution, no run can tell on which side the quantile is. */
  private steps(estimates: Estimates): Evidence[] {
    const { model, settings } = this.setup;
    const queries = this.remedies.open.filter((query) => {
      if (model.queries[query].statistic !== 'quantile') return false;
      const { value, low, high } = estimateOfQuery(estimates, query);
      return value === null || !(high - low <= 2 * settings.relError * Math.abs(value));
    });
    const message = 'a quantile would take too long to pin down, as when its level falls on a step of the distribution';
    return queries.length > 0 ? [{ code: 'undecided', message, queries }] : [];
  }

  /** The markings that are found without time cannot show that the dates keep something from ever happening. */
  private ruledOut(estimates: Estimates): Evidence[] {
    const queries = this.remedies.open.filter((query) => {
      const { value, low, high } = estimateOfQuery(estimates, query);
      return value === 0 && low < high && this.solution?.queries.get(query)?.value === 0;
    });
    const message = 'the timing of the net rules out what a measure asks for, and no number of runs can show that';
    return queries.length > 0 ? [{ code: 'undecided', message, queries }] : [];
  }

  private worded(evidence: Evidence[]): Finding[] {
    const { measures } = this.setup.model;
    return evidence.map(({ code, message, queries }) => {
      const doubted = new Set(queries);
      const hit = measures.filter(({ formula }) => [...variablesOf(formula)].some((query) => doubted.has(query)));
      return { code, measures: hit.map(({ name }) => name), message };
    });
  }
}

/** Exact values beyond twice the reach of their intervals, which a sound interval allows once in ten thousand. */
function contradictions({ queries }: Solved, estimates: Estimates): Evidence[] {
  const missed = [...queries].filter(([query, { value: exact }]) => {
    const { value, low, high } = estimateOfQuery(estimates, query);
    if (value === null || exact === null) return false;
    const slack = 1e-9 * Math.abs(value);
    return exact < 2 * low - value - slack || exact > 2 * high - value + slack;
  });
  if (missed.length === 0) return [];
  const message = 'its exact solution shows that the run missed markings that matter';
  return [{ code: 'unvisited-markings', message, queries: missed.map(([query]) => query) }];
}
