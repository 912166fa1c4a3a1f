import { hasCode, type MethodError } from '../../net/errors';
import { constant } from '../../net/expression/formula';
import { requireSupport, unsupported, unsupportedQuery } from '../../net/features';
import { goalOf, type Query } from '../../net/query';
import { tokenHistograms } from '../markov/histogram';
import { Dates } from '../model/dates';
import { featuresOf } from '../model/features';
import type { Model, ModelMeasure } from '../model/model';
import { mergedReports } from '../numerics/report';
import { attempt } from '../queries/answers';
import { isSolvedApart, publicValue, queriesOf, type Value } from '../queries/measures';
import { readsSchedule } from '../queries/now';
import { DEFAULT_MAX_STATES } from '../states/explicit/explore';
import { solveApart } from './apart/apart';
import { SideSolver } from './apart/side-solver';
import { isSmallWhenCounted } from './lumping/lumping';
import { byLumping } from './lumping/solve';
import { measured } from './measured';
import { METHODS, type Method } from './methods';
import { withoutCounters } from './open/counters';
import { looksOpen } from './open/far-drift';
import { openPlaces } from './open/region';
import { byTruncation } from './open/truncation';
import { byPartsOrWhole } from './parts/choice';
import {
  NOT_ASKED,
  type ApartValue,
  type Found,
  type MethodName,
  type Question,
  type Solution,
  type Solver,
} from './types';

export type ExactResult = Found & { warnings: string[] };

/** A chain is built for the sake of a few more digits only while that is quick. */
const MARKINGS_FOR_DIGITS = 200_000;
const FEW_MARKINGS = 50_000;
/** Stands for a measure that is known already. */
const NOTHING = constant(0);

/**
 * The values of a model's queries and measures, by the method asked for or the first that applies. Throws a MethodError
 * if none does within the question's `maxStates` and `maxWork`.
 */
export function solveExactly(model: Model, given: Question = {}): ExactResult {
  const side = new SideSolver(given, reduced);
  const question = { ...given, apart: solveApart(model, side) };
  const found = orPassagesAlone(model, question, side.method);
  const { note, histograms, distribution, curves } = found;
  const passages = model.measures.flatMap(({ name, formula }) => {
    const passage =
      (formula.kind === 'variable' && question.apart[formula.index]?.passage) || found.passages?.get(name);
    return passage ? [[name, passage] as const] : [];
  });
  return {
    ...found,
    values: found.values.map(publicValue),
    measures: found.measures.map(publicValue),
    curves: curves?.map(({ time, measures }) => ({ time, measures: measures.map(publicValue) })),
    histograms: question.histograms ? (histograms ?? (distribution && tokenHistograms(distribution))) : undefined,
    passages: given.passage ? new Map(passages) : undefined,
    solvers: mergedReports([...found.solvers, ...side.log.reports]),
    warnings: [...new Set([...(note === undefined ? [] : [note]), ...side.warnings])],
  };
}

/**
 * The way to a goal needs no long run, so an unstable net may have one too. `apartBy` is the method of what was solved
 * apart, if anything was.
 */
function orPassagesAlone(model: Model, question: Question, apartBy?: MethodName): Found {
  const alone = (asked?: Question): Found | undefined =>
    attempt(() => reduced(model, { ...question, ...asked, passagesOnly: true })).found;
  const { found, error } = attempt(() => byPartsOrWhole(model, question, whole));
  if (found) {
    const more =
      found.note && found.measures.some((each, at) => hasGap(each) && isPassage(model, model.measures[at])) && alone();
    return more ? merged(found, more) : found;
  }
  const missing: Value = { value: null, reason: error.message };
  const nothing = (nodes: unknown[]): Float64Array => Float64Array.from(nodes, () => NaN);
  const figures = {
    means: nothing(model.places),
    utilisations: nothing(model.places),
    throughputs: nothing(model.transitions),
  };
  const unsolved = (method: MethodName): Solution => {
    return {
      method,
      ...figures,
      values: model.queries.map(() => missing),
      answer: () => missing,
      rounding: Number.EPSILON,
    };
  };
  const part =
    (model.measures.some((each) => isPassage(model, each)) && alone({ time: undefined, points: undefined })) ||
    (apartBy && measured(model, { ...question, points: undefined }, () => unsolved(apartBy)));
  if (!part) throw error;
  const apart = new Set(model.queries.filter((_, at) => question.apart?.[at]));
  const stands = (query: Query): boolean => apart.has(query) || goalOf(query) !== undefined;
  const standing = model.measures
    .map((each) => queriesOf(model, each))
    .map((used) => used.length > 0 && used.every(stands));
  const measures = part.measures.map((each, at) => (standing[at] ? each : missing));
  if (measures.every(({ value }) => value === null)) throw error;
  return {
    ...part,
    ...figures,
    values: part.values.map((each, at) => (stands(model.queries[at]) ? each : missing)),
    measures,
    distribution: undefined,
    note: `places and transitions have no ${question.time === undefined ? 'long-run figures' : 'figures at this time'}: ${error.message}`,
  };
}

function reduced(model: Model, question: Question): Found {
  return byPartsOrWhole(model, question, byMethods);
}

function whole(model: Model, question: Question): Found {
  return withoutCounters(model, question, byMethods) ?? byMethods(model, question);
}

/** A later method is asked for the measures that an earlier one could not give. */
function byMethods(model: Model, question: Question): Found {
  let best: Found | undefined;
  let refusals: MethodError[] = [];
  for (const method of methodsFor(model, question)) {
    const gaps = best?.measures.flatMap((each) => (each.value === null && each.gap) || []) ?? [];
    const most = gaps.includes('method') ? (question.maxStates ?? DEFAULT_MAX_STATES) : MARKINGS_FOR_DIGITS;
    if (best && gaps.length === 0) break;
    // Lumping may still bring the markings within reach.
    const isLarge = best !== undefined && ((best.lumped && best.solved) ?? Number(best.states)) > most;
    const known = best?.measures;
    const measures = model.measures.map((each, at) =>
      known && !hasGap(known[at]) ? { ...each, formula: NOTHING } : each,
    );
    // The long run of an open net is known already, and need not be found again by truncation.
    const passagesOnly =
      best &&
      (best.states === undefined || isLarge) &&
      measures.every((each) => each.formula === NOTHING || isPassage(model, each));
    const asked = { ...question, ...(passagesOnly && { passagesOnly }), ...(isLarge && { maxStates: most }) };
    const net = known ? { ...model, measures } : model;
    const { found, error } = attempt(() =>
      isLarge ? lumped(method, net, asked) : (lumped(method, net, asked) ?? asItIs(method, net, asked)),
    );
    if (hasCode(error, 'unstable') && !best) throw error;
    if (error) refusals.push(error);
    else if (!found) break;
    else if (best) best = merged(best, found, passagesOnly);
    // What the earlier methods objected to does not explain this one's gaps.
    else [best, refusals] = [found, []];
  }
  const last = refusals.at(-1);
  if (!best) throw last ?? new Error('no method was tried');
  const explained = (each: Value): Value =>
    last && each.value === null && each.gap === 'method' ? { ...each, reason: last.message } : each;
  return { ...best, measures: best.measures.map(explained) };
}

function isPassage(model: Model, measure: ModelMeasure): boolean {
  const used = queriesOf(model, measure).filter((query) => !isSolvedApart(query));
  return used.length > 0 && used.every(goalOf);
}

function methodsFor(model: Model, question: Question): Method[] {
  const features = featuresOf(model);
  const demanded = METHODS.find(({ name }) => name === question.method);
  const methods = demanded
    ? [demanded]
    : METHODS.filter(({ support, applies }) => !unsupported(features, support) && applies(model, question));
  const refusing = demanded ? [demanded] : methods.length === 0 ? METHODS.slice(-2).reverse() : [];
  for (const { support } of refusing) requireSupport(features, support);
  // A product form takes the members of a row one by one.
  const mayWait = methods.length > 1 && methods[0].name === 'product-form' && question.reduce !== false;
  return mayWait && methods[1].markovian && isSmallWhenCounted(model) ? [...methods.slice(1), methods[0]] : methods;
}

/** A method that lists markings lists only one of those that are symmetric. Undefined if there are none. */
function lumped(method: Method, model: Model, question: Question): Found | undefined {
  if (method.truncatedStates === undefined || question.reduce === false) return undefined;
  const { model: net, note } = method.markovian?.(model, question) ?? { model };
  const found = byLumping(net, question, (each, asked) => asItIs(method, each, asked), method.markovian !== undefined);
  return found && { ...found, note: note ?? found.note };
}

/** A method that lists markings solves a net that has infinitely many by truncation. */
function asItIs(method: Method, model: Model, given: Question): Found {
  const { support, truncatedStates } = method;
  // A method that knows no schedules must not be led to such a query by way of simpler ones.
  const unread = (query: Query): ApartValue | undefined =>
    readsSchedule(query) && !support.reads?.includes('schedule')
      ? { value: { value: null, reason: unsupportedQuery(query, support) ?? '', gap: 'method' } }
      : undefined;
  const question = { ...given, apart: model.queries.map((query, at) => given.apart?.[at] ?? unread(query)) };
  const solve: Solver = (each, asked) => {
    const solution = method.solve(each, asked);
    const supported = (found: Value, at: number): Value => {
      if (asked.passagesOnly && !goalOf(each.queries[at])) return NOT_ASKED;
      const reason = unsupportedQuery(each.queries[at], support);
      return reason === undefined || (found.value === null && !found.gap)
        ? found
        : { value: null, reason, gap: 'method' };
    };
    return { ...solution, values: solution.values.map(supported) };
  };
  const uncut = (limits?: Question): Found => measured(model, { ...question, ...limits }, (each) => solve(model, each));
  if (truncatedStates === undefined || question.canonical) return uncut();
  const truncated = (): Found =>
    byTruncation(model, { ...question, maxStates: question.maxStates ?? truncatedStates }, solve);
  const isOpen = !question.seemsBounded && looksOpen(model);
  if (isOpen && new Dates(model).isEmpty) return truncated();
  // Dates may bound what their average does not, as when a source and a sink take turns.
  const { found, error } = attempt(() =>
    uncut(isOpen ? { maxStates: Math.min(FEW_MARKINGS, question.maxStates ?? Infinity) } : {}),
  );
  if (isOpen && hasCode(error, 'too-many-states')) return truncated();
  if (found) return found;
  const second = hasCode(error, 'too-many-states') && openPlaces(model).length > 0 && attempt(truncated).found;
  if (!second) throw error;
  return second;
}

function hasGap(found: Value): boolean {
  return found.value === null && found.gap !== undefined;
}

/** The figures are those of the later solution only if it has all the markings. */
function merged(earlier: Found, later: Found, isPartial = false): Found {
  const filled = (own: Value[], other: Value[]): Value[] =>
    own.map((each, at) => (hasGap(each) && other[at] !== NOT_ASKED ? other[at] : each));
  return {
    ...(isPartial || later.states === undefined || earlier.note ? earlier : later),
    ...(later.lumped && { lumped: true, solved: later.solved }),
    values: filled(earlier.values, later.values),
    measures: filled(earlier.measures, later.measures),
    passages: later.passages && new Map([...(earlier.passages ?? []), ...later.passages]),
    cutOff: later.cutOff,
    solvers: mergedReports([...earlier.solvers, ...later.solvers]),
  };
}
