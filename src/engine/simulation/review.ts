import { variablesOf } from '../../net/expression/formula';
import { isMarkovian } from '../model/features';
import { relevantPart } from '../model/relevant-part';
import type { Evidence, Scrutiny } from './diagnostics/evidence';
import { examine } from './diagnostics/examine';
import { estimateOfQuery } from './diagnostics/scrutiny';
import type { Estimates } from './estimation/estimates';
import { Exploration } from './exploration';
import { LongRun } from './long-run/long-run';
import type { Part, Setup } from './part';
import { ForcedBranches } from './remedies/forced-branches';
import { smallerStock, type SmallerStock } from './remedies/smaller-stock';
import { solveQueries, type Solved } from './remedies/solve';
import { TimeSkipping } from './remedies/time-skipping';
import { FAMILY } from './streams';
import type { Finding, Remedy } from './types';
import { SAMPLING } from '../../options/sampling';

/** For the check of every small Markov chain, and for an answer in place of a doubtful one: a second, and ten. */
const CHECKING = { maxStates: 20_000, maxWork: 3e8 };
const SOLVING = { maxStates: 300_000, maxWork: 5e9 };
/** Doubtful queries are solved one by one, each in its own part of the net, if they are no more than these. */
const SOLVED_APART = 8;
/** A plain run is made longer before all else if it stays within these firings, or grows by no more than this factor. */
const CHEAP = { firings: 4e6, factor: 4 };
/** And before a run with forced branches or skipped time, within these. */
const MODERATE = 3e7;
/** A drift that is far from its threshold may level off long before, and is given so many firings to do so. */
const LEVELLING = 6e7;
const MOST_EXTENSIONS = 12;
/** Firings that the default precision would take, beyond which every rare branch is weighed, however often it was seen. */
const OUT_OF_REACH = 1e8;
/** A part that goes on is checked at these firings and then at every fourfold, and from the second on counts as stalled. */
const FIRST_CHECK = 4e6;
/** Under a number of firings it is checked once before the end, at this share, if that is at least so many. */
const MIDWAY = { share: 1 / 4, firings: 20_000 };

type Stage = 'running' | 'hopeless' | 'final';
/** Gives the estimates, and the strictness for a run that is yet to grow so, or cannot reach this precision. */
type Look = (growth: number, relError?: number) => { estimates: Estimates; scrutiny: Scrutiny };

/** Checks one part of a simulation, and replaces its estimates where there is evidence against them. */
export class Review {
  /** The plain part, or the one that took its place. */
  part: Part;
  /** What no remedy has done away with. */
  standing: Evidence[] = [];
  readonly solved: Solved = { queries: new Map(), measures: new Map() };
  private plain: Part;
  /** The evidence against the plain part, while another stands in for it, and against what was solved. */
  private readonly causes = new Map<Remedy['method'], Evidence[]>();
  private readonly tried = new Set<Remedy['method']>();
  private stock?: SmallerStock;
  private extensions = 0;
  private nextCheck: number;
  /** The part, and its firings, at the last final or hopeless check. */
  private checked?: [Part, number];
  /** The exact solution of a small Markov chain, or false where there is none. */
  private solution?: Solved | false;

  constructor(
    private readonly setup: Setup,
    part: Part,
    /** Queries that have their values already. */
    private readonly certain: Map<number, unknown>,
    /** False when its length is not the review's to change. */
    readonly flexible = true,
  ) {
    const { stop, firings = 0 } = setup.settings;
    this.part = this.plain = part;
    this.nextCheck =
      stop === 'firings' ? Math.min(FIRST_CHECK, Math.max(MIDWAY.firings, MIDWAY.share * firings)) : FIRST_CHECK;
  }

  /** The queries that are left to simulation. */
  get open(): number[] {
    return this.part.queries.filter((query) => !this.solved.queries.has(query) && !this.certain.has(query));
  }

  get isSolved(): boolean {
    return this.part.queries.length > 0 && this.open.length === 0;
  }

  /** At a limit there was no final check, and the part's own evidence is given too. */
  findings(atLimit: boolean): Finding[] {
    return this.worded(atLimit && !this.isSolved && this.standing.length === 0 ? this.part.evidence() : this.standing);
  }

  get remedies(): Remedy[] {
    return [...this.causes].map(([method, evidence]) => ({ method, findings: this.worded(evidence) }));
  }

  private worded(evidence: Evidence[]): Finding[] {
    return evidence.map(({ code, message, queries }) => {
      const doubted = new Set(queries);
      const hit = this.setup.model.measures.filter(({ formula }) =>
        [...variablesOf(formula)].some((at) => doubted.has(at)),
      );
      return { code, measures: hit.map(({ name }) => name), message };
    });
  }

  /**
   * Checks the part if that is due. True when it has changed, or must go on. `fraction` is the share of the work for the
   * precision that it has done, while that is unmet.
   */
  check(stage: Stage, fraction: number | undefined, look: Look): boolean {
    const { part, setup } = this;
    const firings = part.firings();
    const due =
      stage === 'running' ? firings >= this.nextCheck : this.checked?.[0] !== part || this.checked[1] !== firings;
    if (!due || this.open.length === 0) return false;
    if (stage === 'running') this.nextCheck = 4 * firings;
    else this.checked = [part, firings];
    const { stop, relError } = setup.settings;
    const most = 1 + setup.runner.allowance / Math.max(1, firings);
    const needed = stop === 'firings' ? most : 1 / (fraction ?? 1);
    // Asking for many digits does not make a branch rare.
    const atDefault =
      needed * firings * Math.min(1, (relError / SAMPLING.relError.default) * (relError / SAMPLING.relError.default));
    const outOfReach =
      stage === 'hopeless' || (stage === 'running' && stop === 'precision' && atDefault > OUT_OF_REACH);
    const { estimates, scrutiny } = look(
      stage === 'final' || outOfReach ? 1 : Math.min(needed, most),
      outOfReach ? relError : undefined,
    );
    const evidence = this.gather(estimates, scrutiny, stage === 'final');
    const changed = evidence.length > 0 && this.treat(evidence, scrutiny, stage === 'final');
    this.standing = changed || outOfReach ? [] : evidence;
    if (changed) this.checked = undefined;
    if (this.part !== part) this.nextCheck = Math.max(FIRST_CHECK, 2 * this.part.firings());
    return changed;
  }

  private gather(estimates: Estimates, scrutiny: Scrutiny, final: boolean): Evidence[] {
    const { part, open: queries, setup, stock } = this;
    const stalled = part.firings() >= 4 * FIRST_CHECK;
    // A part that is not ready goes on of itself.
    const own = part
      .evidence()
      .filter(
        ({ code, factor }) =>
          final || (part === this.plain && (factor !== undefined || (stalled && code !== 'growth'))),
      );
    const view = part.view();
    if (!view || (part !== this.plain && own.length > 0)) return own;
    if (stock && final && part instanceof LongRun && !part.runs.lanes.every(({ run }) => stock.usedUp(run.marking))) {
      return this.causes.get('smaller-stock') ?? [];
    }
    const model = relevantPart(setup.model, queries);
    const explore = (): Exploration => (model === setup.model ? setup.exploration : new Exploration(model));
    const exploration = isMarkovian(model) || view.kind === 'long-run' ? explore() : undefined;
    const checked = exploration?.complete && isMarkovian(model) && setup.settings.estimator !== 'published';
    this.solution ??= (checked && this.solve(queries, CHECKING)) || false;
    const subject = { model, queries, exploration: this.solution || own.length > 0 ? undefined : exploration };
    const found = [...own, ...examine(subject, view, scrutiny, setup.runner.stream(this.extensions, FAMILY.diagnosis))];
    const evidence = found.length > 0 || !final || !this.solution ? found : contradictions(this.solution, estimates);
    const isOpen = new Set(queries);
    return evidence.map((each) => ({ ...each, queries: each.queries.filter((query) => isOpen.has(query)) }));
  }

  /** The remedies, from the cheapest and surest on. */
  private treat(evidence: Evidence[], { outOfReach }: Scrutiny, final: boolean): boolean {
    if (this.part !== this.plain) {
      if (this.part.evidence().length === 0 && this.extend(evidence, Infinity)) return true;
      if (!final && !this.part.finished() && this.part instanceof LongRun) return false;
      return this.takeBack();
    }
    const cheap = Math.max(CHEAP.firings, CHEAP.factor * this.part.firings());
    const longer = (most: number): boolean => !outOfReach && this.extend(evidence, most);
    // The embedded chain would have to step through every event within a long delay.
    const periodic = evidence.every(({ code }) => code === 'in-phase');
    const levelling = evidence.map((each) => (each.drifts ? { ...each, factor: 4 } : each));
    return (
      longer(cheap) ||
      (periodic && (longer(MODERATE) || this.substitute(evidence))) ||
      this.solveFor(evidence) ||
      this.shrinkStock(evidence) ||
      longer(MODERATE) ||
      this.substitute(evidence) ||
      longer(Infinity) ||
      (final && this.extend(levelling, LEVELLING))
    );
  }

  private extend(evidence: Evidence[], most: number): boolean {
    const { part, setup } = this;
    if (!this.flexible || this.extensions >= MOST_EXTENSIONS) return false;
    if (!part.extend(evidence, Math.min(most, part.firings() + setup.runner.allowance))) return false;
    this.extensions++;
    return true;
  }

  private solve(queries: number[], effort: typeof SOLVING): Solved | undefined {
    const { model, settings, runner } = this.setup;
    return solveQueries(model, queries, settings.time, { ...effort, onProgress: () => runner.checkSeconds() });
  }

  private solveFor(evidence: Evidence[]): boolean {
    if (!this.firstTry('solved')) return false;
    const { open, solved, setup, part } = this;
    const doubted = [...new Set(evidence.flatMap(({ queries }) => queries))];
    const sizeFor = (queries: number[]): number =>
      relevantPart(setup.model, queries).transitions.filter(isActive).length;
    const whole = this.solution || this.solve(open, SOLVING);
    const groups = whole ? [] : doubted.length > SOLVED_APART ? [doubted] : doubted.map((query) => [query]);
    const found = [whole, ...groups.map((group) => sizeFor(group) < sizeFor(open) && this.solve(group, SOLVING))];
    for (const { queries, measures } of found.filter((each) => each !== undefined && each !== false)) {
      for (const [query, value] of queries) solved.queries.set(query, value);
      for (const [name, value] of measures) solved.measures.set(name, value);
    }
    if (solved.queries.size === 0) return false;
    this.causes.set('solved', evidence);
    // What held the run up may have no bearing on the queries that are left.
    if (part instanceof LongRun && this.open.length > 0 && !part.ready() && this.mayRun) {
      this.part = this.plain = this.longRunOn(this.relevant(), part);
    }
    return true;
  }

  private shrinkStock(evidence: Evidence[]): boolean {
    const { part } = this;
    const [{ drifts }] = evidence;
    if (!drifts || evidence.length > 1 || !(part instanceof LongRun) || !this.mayRun) return false;
    if (!part.ready() || !this.firstTry('smaller-stock')) return false;
    const model = this.relevant();
    const { lanes, cut, length } = part.runs;
    const used = (p: number): number => (2 * Math.abs(lanes[0].run.marking[p] - model.initial[p]) * cut) / length;
    this.stock = smallerStock(model, drifts, used);
    if (!this.stock) return false;
    this.causes.set('smaller-stock', evidence);
    this.part = this.longRunOn(this.stock.model, part);
    return true;
  }

  /** Sets a run with forced branches, or with skipped time, in the plain one's place. */
  private substitute(evidence: Evidence[]): boolean {
    const view = this.part.view();
    const shown = evidence.some(
      ({ code, branches }) => branches ?? (code === 'in-phase' && !isMarkovian(this.setup.model)),
    );
    if (!view || !shown || !this.mayRun || evidence.some(({ drifts }) => drifts)) return false;
    const method = view.kind === 'series' ? 'forced-branches' : 'time-skipping';
    if (!this.firstTry(method)) return false;
    const setup = { ...this.setup, model: this.relevant() };
    this.causes.set(method, evidence);
    this.part =
      view.kind === 'series'
        ? new ForcedBranches(setup, this.open, view.horizon, evidence)
        : new TimeSkipping(setup, this.open, evidence);
    return true;
  }

  /** Goes back to the plain part, for the remedies that are left. */
  private takeBack(): true {
    for (const method of this.causes.keys()) if (method !== 'solved') this.causes.delete(method);
    this.part = this.plain;
    this.stock = undefined;
    return true;
  }

  private get mayRun(): boolean {
    return this.flexible && this.setup.runner.allowance > 0;
  }

  private firstTry(method: Remedy['method']): boolean {
    return this.tried.size < this.tried.add(method).size;
  }

  private relevant(): Setup['model'] {
    return relevantPart(this.setup.model, this.open);
  }

  private longRunOn(model: Setup['model'], like: LongRun): LongRun {
    const setup = { ...this.setup, model, exploration: new Exploration(model) };
    return new LongRun(setup, { ...like.runs.plan, queries: this.open, sampler: undefined });
  }
}

function isActive({ rate }: Setup['model']['transitions'][number]): boolean {
  return rate.kind !== 'constant' || rate.value > 0;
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
  const message = 'the solution of its Markov chain shows that the run missed markings that matter';
  return [{ code: 'unvisited-markings', message, queries: missed.map(([query]) => query) }];
}
