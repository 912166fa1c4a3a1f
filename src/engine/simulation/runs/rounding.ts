import {
  binary,
  call,
  constant,
  evaluate,
  isCondition,
  readsData,
  readsTime,
  substituteTime,
  type Formula,
} from '../../../net/expression/formula';
import { ROUNDING, type Operator } from '../../../net/expression/operations';

// A repair of exactly 4 hours is summed as a difference of two times, and so is 4 only to the last digits. Whether it
// counts in `P{A{#down} > 4}` must not be left to those.

/** A value this near to a threshold, relatively, is equal to it. */
const EQUAL = 1e-12;
/** Round values are multiples of a power of ten over this, such as 0.1, 20 minutes in hours or a day in weeks. */
const DIVISOR = 63;
const FINEST_GRID = 1e20;

/** About what an integrand comes to, and above 0. Too little only leaves a sum as it is. */
export function sizeOf(integrand: Formula, initial: Float64Array): number {
  if (isCondition(integrand)) return 1;
  const values = [initial, initial.map(() => 0), initial.map(() => 1)].map((each) =>
    Math.abs(evaluate(integrand, each)),
  );
  return Math.max(Number.MIN_VALUE, ...values.filter(Number.isFinite));
}

/** The round number that a sum differs from by no more than the rounding of so many terms of this size, if there is one. */
export function withoutRounding(sum: number, size: number, terms: number): number {
  if (Number.isInteger(sum)) return sum;
  const error = Number.EPSILON * Math.max(size, Math.abs(sum)) * (8 + 2 * Math.sqrt(terms));
  let grid = DIVISOR;
  while (640 * grid * error < 1 && grid < FINEST_GRID) grid *= 10;
  const round = Math.round(sum * grid) / grid;
  return round !== 0 && Math.abs(round - sum) <= error ? round : sum;
}

/** The formula with each comparison taking values that are equal but for rounding as equal. */
export function withTolerance(formula: Formula): Formula {
  if (!('operands' in formula)) return formula;
  const operands = formula.operands.map(withTolerance);
  if (formula.kind === 'call') return call(formula.name, operands);
  if (formula.kind === 'total' || formula.operators.every((operator) => !(operator in TOLERANT)))
    return { ...formula, operands };
  return operands.reduce((a, b, at) => {
    const operator = formula.operators[at - 1];
    const ends = [1 - EQUAL, 1 + EQUAL].map((factor) => binary(b, '*', constant(factor)));
    return TOLERANT[operator]?.(a, call('min', ends), call('max', ends)) ?? binary(a, operator, b);
  });
}

/**
 * The same for the age of a token, which is rounded as the time is: a job that gives up after exactly 30 has not waited
 * longer, however late in the run.
 */
export function withTimeTolerance(formula: Formula): Formula {
  if (!('operands' in formula) || formula.kind === 'total' || !readsTime(formula, 'now') || !readsData(formula))
    return formula;
  const operands = formula.operands.map(withTimeTolerance);
  const compare = formula.kind === 'infix' && operands.length === 2 && TOLERANT[formula.operators[0]];
  if (!compare) return { ...formula, operands };
  const ends = [1 - ROUNDING, 1 + ROUNDING].map((factor) =>
    substituteTime(binary(operands[1], '-', operands[0]), (leaf) =>
      leaf.kind === 'now' ? binary(leaf, '*', constant(factor)) : undefined,
    ),
  );
  return compare(constant(0), call('min', ends), call('max', ends));
}

const TOLERANT: Partial<Record<Operator, (value: Formula, low: Formula, high: Formula) => Formula>> = {
  '<': (value, low) => binary(value, '<', low),
  '<=': (value, _, high) => binary(value, '<=', high),
  '>': (value, _, high) => binary(value, '>', high),
  '>=': (value, low) => binary(value, '>=', low),
  '=': (value, low, high) => binary(binary(value, '>=', low), 'and', binary(value, '<=', high)),
  '!=': (value, low, high) => binary(binary(value, '<', low), 'or', binary(value, '>', high)),
};
