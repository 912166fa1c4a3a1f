import {
  binary,
  constant,
  constantOf,
  infix,
  isCondition,
  isOpaque,
  variable,
  type Formula,
} from '../../../net/expression/formula';
import type { Operator } from '../../../net/expression/operations';
import { goalOf, impulsesOf, rewardOf, type Query } from '../../../net/query';
import type { Model } from '../../model/model';
import { boundsOf } from '../../model/tables';

/** A set of markings, in a form that tells how far a marking is from it. */
export type Event =
  /** The gap is 0 or less; or if `exactly`, 0. */
  { kind: 'gap'; gap: Formula; exactly?: true } | { kind: 'all' | 'any'; parts: Event[] };

const ONE = constant(1);
const OPPOSITES: Partial<Record<Operator, Operator>> = {
  '=': '!=',
  '!=': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};

/** The markings in which a query gains something. It need not be exact, since it only steers the effort. */
export function eventOf(model: Model, query: Query): Event {
  const goal = goalOf(query);
  if (goal) return { kind: 'any', parts: [notZero(goal.goal), ...(goal.fires ?? []).map((t) => enabling(model, t))] };
  const firings = impulsesOf(query).map(({ transition, value }): Event =>
    value.kind === 'constant'
      ? enabling(model, transition)
      : { kind: 'all', parts: [enabling(model, transition), notZero(value)] },
  );
  return { kind: 'any', parts: [notZero(rewardOf(query)), ...firings] };
}

export function enabling(model: Model, t: number): Event {
  const { priority, inputs } = model.transitions[t];
  const shared = new Set(inputs.map(({ place }) => place));
  // As where a job is lost only if the transition that would admit it cannot fire.
  const outranking = model.transitions.flatMap((other, u) =>
    other.priority > priority && other.inputs.some(({ place }) => shared.has(place))
      ? [concession(model, u, false, shared)]
      : [],
  );
  return { kind: 'all', parts: [concession(model, t, true, new Set()), ...outranking] };
}

function concession(model: Model, t: number, wanted: boolean, ignored: Set<number>): Event {
  const transition = model.transitions[t];
  const tests = boundsOf(model, transition)
    .filter(({ place }) => !ignored.has(place))
    .flatMap(({ place, least, most }) => [
      ...(least > 0 ? [binary(variable(place), '>=', constant(least))] : []),
      ...(most < Infinity ? [binary(variable(place), '<=', constant(most))] : []),
    ]);
  if (transition.guard) tests.push(transition.guard);
  if (transition.rate.kind !== 'constant') tests.push(transition.rate);
  return { kind: wanted ? 'all' : 'any', parts: tests.map(wanted ? notZero : zero) };
}

function notZero(formula: Formula): Event {
  if (formula.kind === 'constant') return { kind: formula.value === 0 ? 'any' : 'all', parts: [] };
  if (formula.kind === 'variable') return comparison(formula, '>', constant(0));
  if (isOpaque(formula)) return comparison(formula, '!=', constant(0));
  if (isCondition(formula)) return condition(formula, true);
  const { operands } = formula;
  if (formula.kind === 'infix') {
    const { operators } = formula;
    if (operators.every((operator) => operator === '+')) return { kind: 'any', parts: operands.map(notZero) };
    if (operators.every((operator) => '*/^'.includes(operator))) {
      return { kind: 'all', parts: operands.filter((_, at) => at === 0 || operators[at - 1] === '*').map(notZero) };
    }
  } else if (formula.name === 'if') {
    const [test, then, otherwise] = operands;
    return {
      kind: 'any',
      parts: [
        { kind: 'all', parts: [notZero(test), notZero(then)] },
        { kind: 'all', parts: [zero(test), notZero(otherwise)] },
      ],
    };
  } else if (formula.name === 'max') {
    const varying = operands.filter(({ kind }) => kind !== 'constant');
    return { kind: 'any', parts: varying.map((each) => comparison(each, '>', constant(0))) };
  } else if (formula.name === 'min') return { kind: 'all', parts: operands.map(notZero) };
  return differs(formula, constant(0));
}

function zero(formula: Formula): Event {
  return isCondition(formula) ? condition(formula, false) : comparison(formula, '=', constant(0));
}

function condition(formula: Formula, wanted: boolean): Event {
  if (formula.kind !== 'infix') return wanted ? notZero(formula) : zero(formula);
  const { operands, operators } = formula;
  const last = operators[operators.length - 1];
  const left = operands.length === 2 ? operands[0] : infix(operands.slice(0, -1), operators.slice(0, -1));
  const right = operands[operands.length - 1];
  if (last !== 'and' && last !== 'or') return comparison(left, wanted ? last : (OPPOSITES[last] ?? last), right);
  const parts = operators.every((operator) => operator === last) ? operands : [left, right];
  return { kind: (last === 'and') === wanted ? 'all' : 'any', parts: parts.map(wanted ? notZero : zero) };
}

function comparison(left: Formula, operator: Operator, right: Formula): Event {
  const withZero = constantOf(right) === 0;
  switch (operator) {
    case '=':
      return withZero && isCondition(left)
        ? condition(left, false)
        : { kind: 'gap', gap: less(left, right), exactly: true };
    case '!=':
      return withZero ? notZero(left) : differs(left, right);
    case '<':
    case '<=':
      return comparison(right, operator === '<' ? '>' : '>=', left);
    default:
      return { kind: 'gap', gap: less(operator === '>' ? binary(right, '+', ONE) : right, left) };
  }
}

function differs(left: Formula, right: Formula): Event {
  return { kind: 'any', parts: [comparison(left, '>', right), comparison(left, '<', right)] };
}

function less(left: Formula, right: Formula): Formula {
  return constantOf(right) === 0 ? left : binary(left, '-', right);
}
