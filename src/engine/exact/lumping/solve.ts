import { hasCode, SojournError, withAdvice, type MethodError } from '../../../net/errors';
import { formatHugeCount } from '../../../net/numbers';
import type { Query } from '../../../net/query';
import type { Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { mergedReports } from '../../numerics/report';
import { attempt, unlessRefused } from '../../queries/answers';
import type { Value } from '../../queries/measures';
import { DEFAULT_MAX_STATES } from '../../states/explicit/explore';
import { asking } from '../apart/side-solver';
import type { Found, Question, Solver } from '../types';
import { figuresOf, histogramsOf, lumpsOf } from './figures';
import { lumpingOf, type Lumping } from './lumping';
import { Tasks, type Share, type Task } from './tasks';

/** Fewer are chance in a net without colours or modules, and not worth a second solution in any. */
const MANY_SYMMETRIES = 24n;
/** So many markings are quickly solved for all the measures, if one needs them. */
const FEW_MARKINGS = 100_000;
/** The tokens in all the markings that are listed only to word a refusal in the net's own terms. */
const TOKENS_FOR_A_MESSAGE = 2e7;

const isTooLarge = (error: unknown): boolean => hasCode(error, 'too-many-states') || hasCode(error, 'out-of-memory');

/**
 * Solves a net with each set of symmetric markings as one state. Undefined if it has no symmetry that is of use.
 * `isChain` says that `solve` would list a Markovian net's markings with the question's `canonical`.
 */
export function byLumping(model: Model, question: Question, solve: Solver<Found>, isChain: boolean): Found | undefined {
  const main = lumpingOf(model, [], isChain);
  if (!main || (main.order < MANY_SYMMETRIES && !model.folding)) return undefined;
  const anew = (query: Query): Value => {
    const alone = asking(model, [query]);
    const asked = { ...question, apart: undefined, points: undefined, passage: false, histograms: false };
    return unlessRefused(() => (byLumping(alone, asked, solve, isChain) ?? solve(alone, asked)).values[0]);
  };
  try {
    return inTurn(new Tasks(main, question, solve, isChain), anew);
  } catch (error) {
    if (isTooLarge(error) || hasCode(error, 'unstable') || !(error instanceof SojournError)) throw error;
    // The net itself may not share the fault, and otherwise names it better.
    if (main.order < MANY_SYMMETRIES ** 2n) return undefined;
    const maxStates = Math.min(question.maxStates ?? Infinity, Math.ceil(TOKENS_FOR_A_MESSAGE / model.places.length));
    const whole = attempt(() => solve(model, { ...question, maxStates }));
    if (whole.found) return whole.found;
    throw isTooLarge(whole.error) ? error : whole.error;
  }
}

/** The finest lumping has to be solved anyway, and so takes every task that it can. The first gives the figures. */
function inTurn(tasks: Tasks, anew: (query: Query) => Value): Found | undefined {
  const { main, question, lumpings, whole } = tasks;
  if (whole.length > 0 && main.order < MANY_SYMMETRIES) return undefined;
  const shares: Share[] = [];
  const refusals = new Map<Task, MethodError>();
  let first: { lumping: Lumping; share: Share & { found: Found } } | undefined;
  let open = tasks.all.filter((task) => !whole.includes(task));
  for (const lumping of lumpings) {
    const own = open.filter((task) => tasks.fits(task, lumping));
    if (own.length === 0 && (first ?? lumping !== main)) continue;
    const { found: share, error } = attempt(() => tasks.solve(own, lumping, first !== undefined));
    if (!share && lumping === main) throw error;
    if (!share) for (const task of own) refusals.set(task, error);
    else {
      shares.push(share);
      first ??= { lumping, share };
      open = open.filter((task) => !share.positions.has(task));
    }
  }
  if (!first) throw new Error('no lumping was solved');
  const { lumping, share } = first;
  const figures = figuresOf(lumping, share.found);
  shares.push(...open.map((task) => tasks.refused([task], refusals.get(task)?.message ?? '')));
  if (whole.length > 0) {
    const limit = question.maxStates ?? DEFAULT_MAX_STATES;
    if (Number(figures.states) <= Math.min(FEW_MARKINGS, limit)) return undefined;
    shares.push(unlumped(tasks, Number(figures.states) > limit ? figures.states : undefined));
  }
  const { method, note, rounding, distribution } = share.found;
  const solutions = shares.flatMap(({ found }) => found ?? []);
  return {
    ...{ method, note, rounding, ...figures, ...tasks.combined(shares) },
    lumped: true,
    solved: sumBy(solutions, ({ solved, tangible }) => solved ?? Number(tangible)),
    answer: (query) => lumping.answer(query, share.found) ?? anew(query),
    solvers: mergedReports(solutions.flatMap(({ solvers }) => solvers)),
    histograms: question.histograms ? distribution && histogramsOf(lumping, share.found, distribution) : undefined,
    lumps: distribution && lumpsOf(lumping, distribution),
  };
}

/** The tasks that leave no symmetry. `tooMany` are the net's markings, if they are known to be past the limit. */
function unlumped(tasks: Tasks, tooMany?: string): Share {
  if (tooMany === undefined) {
    const { found, error } = attempt(() => tasks.solve(tasks.whole, undefined, true));
    return found ?? tasks.refused(tasks.whole, error.message);
  }
  const message = `it tells the members apart, and the net itself has ${formatHugeCount(tooMany)} markings, which is past the limit`;
  return tasks.refused(tasks.whole, withAdvice({ message, advice: [{ run: 'simulate' }] }));
}
