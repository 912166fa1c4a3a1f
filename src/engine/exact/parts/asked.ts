import { MethodError } from '../../../net/errors';
import { binary, constant, constantOf, evaluate, isWhole, type Formula } from '../../../net/expression/formula';
import { rangeOf } from '../../../net/expression/interval';
import { exactKey, remembered } from '../../../net/groups';
import { stateQuery, type Query } from '../../../net/query';
import { allOf } from '../../model/busy-servers';
import { Dates } from '../../model/dates';
import { mayEndOnTheDot } from '../../model/relevant-part';
import type { Model } from '../../model/model';
import { attempt, type Attempt } from '../../queries/answers';
import { TOO_SMALL } from '../../queries/checked-measures';
import type { Value } from '../../queries/measures';
import { structuralBounds } from '../../structure/invariants';
import { asking } from '../apart/side-solver';
import type { Found, Question, Solver } from '../types';
import { outOfStep, type Moment } from './courses';
import type { Source, Table } from './source';
import { datesUpTo } from './stretches';

/** Outcomes of one table, each of which is a query. */
const MOST_OUTCOMES = 2000;
/** What a solution is taken to cost, so that an integral may have about a thousand. */
const SOLUTION_WORK = 3e7;
const ANYTHING = stateQuery(constant(1));

/** A net that the methods for whole nets solve. All that has been asked of it is found in one solution. */
export class Asked {
  /** At the question's own time, once it has been tried. */
  solution?: Attempt<Found>;
  private readonly requests = new Map<string, { query: Query; values: Map<string, Value> }>();

  constructor(
    private readonly model: Model,
    private readonly question: Question,
    private readonly solver: Solver<Found>,
  ) {}

  ask(query: Query): (moment: Moment) => Value {
    const { values } = remembered(this.requests, exactKey(query), () => ({ query, values: new Map<string, Value>() }));
    return ({ courses, time: phase, isBefore }) => {
      const time = courses.horizon === undefined ? undefined : phase;
      const key = keyOf(time, isBefore);
      if (!values.has(key) && key === keyOf(this.question.time)) {
        // What a cut-off net answers later has not been held against other limits.
        const known = this.solution?.found?.cutOff ? undefined : this.solution?.found?.answer(query);
        if (typeof known?.value === 'number' && !known.approximate) return known;
      }
      const isOfQuestion =
        key === keyOf(this.question.time) || (this.question.points && courses.horizon === this.question.time);
      if (!values.has(key) && isOfQuestion && !values.has(keyOf(this.question.time))) this.solve();
      if (!values.has(key)) this.solveAt({ time, points: isBefore ? 1 : undefined, histograms: false });
      return values.get(key) as Value;
    };
  }

  /** For the question itself. Throws a MethodError if the net cannot be solved. */
  solve(limits?: Question): Found {
    if (this.solution?.error) throw this.solution.error;
    const tried = attempt(() => this.solveAt({ ...limits }));
    this.solution ??= tried;
    if (tried.error) throw tried.error;
    return tried.found;
  }

  private solveAt(asked: Question): Found {
    const question = { ...this.question, ...asked };
    const keys = [keyOf(question.time), ...(question.points ? [keyOf(question.time, true)] : [])];
    const open = [...this.requests.values()].filter(({ values }) => keys.some((key) => !values.has(key)));
    const queries = open.length > 0 ? open.map(({ query }) => query) : [ANYTHING];
    const found = this.solver(asking(this.model, queries), question);
    for (const [at, { values }] of open.entries()) {
      // Of two points at one date the first is before it.
      for (const { time, measures } of found.curves ?? []) {
        const own = measures[at].value === null && measures[at].reason === TOO_SMALL ? { value: 0 } : measures[at];
        remembered(values, keyOf(time, true), () => own);
        values.set(keyOf(time), own);
      }
      // A value that is too small for digits of its own may still be a term of a sum.
      const checked = found.measures[at];
      const value = checked.value === null && checked.reason !== TOO_SMALL ? checked : found.values[at];
      values.set(keys[0], value);
      for (const key of keys) remembered(values, key, () => value);
    }
    return found;
  }
}

function keyOf(time?: number, isBefore = false): string {
  return `${time?.toPrecision(13)} ${isBefore}`;
}

/** Throws a MethodError with the reason if there is no value. */
export function numberOf(read: (moment: Moment) => Value): (moment: Moment) => number {
  return (moment) => {
    const found = read(moment);
    if (found.value === null) throw new MethodError(found.reason);
    return found.value;
  };
}

/** Whether it may fire at a given instant, and so together with another part. */
export function isPunctual(model: Model): boolean {
  return !new Dates(model).isEmpty || model.transitions.some(mayEndOnTheDot);
}

export function askedSource(
  model: Model,
  asked: Asked,
  meanOf: Source['mean'] = (formula) => numberOf(asked.ask(stateQuery(formula))),
): Source {
  const mayCycle = isPunctual(model);
  const mean: Source['mean'] = (formula) => {
    const read = meanOf(formula);
    return (moment) => {
      if (mayCycle && moment.courses.horizon === undefined && moment.time !== undefined) throw outOfStep();
      return read(moment);
    };
  };
  let bounds: number[] | undefined;
  const table = (formulas: Formula[]): Table => {
    const most = (bounds ??= structuralBounds(model));
    const outcomes = combinations(formulas.map((formula) => candidatesFor(formula, most)));
    const shares = outcomes.map((values) => mean(isOutcome(formulas, values)));
    return {
      outcomes,
      moves: () => outcomes.flatMap((_, from) => outcomes.map((_, to): [number, number] => [from, to])),
      probabilities: (moment) => Float64Array.from(shares, (share) => share(moment)),
    };
  };
  return {
    ...{ model, isListed: false, work: SOLUTION_WORK, mayCycle: () => mayCycle, mean, table },
    integral: (value) => numberOf(asked.ask({ observation: 'accumulated', statistic: 'mean', value })),
    scale: () => 1 / model.transitions.reduce((most, { rate }) => Math.max(most, constantOf(rate) ?? 1), 0),
    breaks({ horizon = 0 }) {
      if (model.transitions.some(mayEndOnTheDot))
        throw new MethodError('one of the independent parts has fixed delays, and its markings cannot be followed');
      return { jumps: datesUpTo(new Dates(model), horizon), corners: [] };
    },
  };
}

export function isOutcome(formulas: Formula[], values: number[]): Formula {
  return allOf(formulas.map((formula, at) => binary(formula, '=', constant(values[at]))));
}

/** Numbers among which are all its values. */
function candidatesFor(formula: Formula, bounds: number[]): number[] {
  const [low, high] = rangeOf(formula, new Float64Array(bounds.length), bounds);
  if (isWhole(formula) && high - low < MOST_OUTCOMES) return Array.from({ length: high - low + 1 }, (_, k) => low + k);
  if (formula.kind === 'constant') return [formula.value];
  if (formula.kind !== 'infix' && formula.kind !== 'call') throw tooManyValues();
  const tuples = combinations(formula.operands.map((operand) => candidatesFor(operand, bounds)));
  const values = tuples.map((tuple) => evaluate({ ...formula, operands: tuple.map(constant) }, []));
  return [...new Set(values)].filter((value) => !Number.isNaN(value));
}

function combinations(lists: number[][]): number[][] {
  if (lists.reduce((count, { length }) => count * length, 1) > MOST_OUTCOMES) throw tooManyValues();
  return lists.reduce((tuples: number[][], list) => tuples.flatMap((tuple) => list.map((x) => [...tuple, x])), [[]]);
}

function tooManyValues(): MethodError {
  return new MethodError('what it reads of a large or unbounded part has too many values');
}
