import { binary, call, constant, readsTime, type Formula } from '../../../net/expression/formula';
import { ROUNDING } from '../../../net/expression/operations';

// Dates are rounded as the time is, so after a wait of exactly 0.1, `now - j.born` is 0.1 only to the digits that the
// time leaves. Kept in a field, or given to a delay, it no longer shows how far it may be off.

type Sum = Extract<Formula, { kind: 'infix' }>;

/** Round values are multiples of one over these, such as 0.001 or 20 minutes in hours. The first serves late in a run. */
const GRIDS = [63e3, 63e7];

/** Whether it takes one real field from another or, `withNow`, the time and such a field from each other. */
export function isDifference(node: { kind: string }, withNow: boolean): node is Sum {
  const formula = node as Formula;
  if (formula.kind !== 'infix' || !formula.operators.every((each) => each === '+' || each === '-')) return false;
  if (!withNow && readsTime(formula, 'now')) return false;
  const signs = formula.operands.flatMap((each, at) => (mayBeDate(each) ? (formula.operators[at - 1] ?? '+') : []));
  return new Set(signs).size > 1;
}

/** The round number that it differs from by no more than the rounding of its dates, or else itself. */
export function roundedDifference(sum: Sum): Formula {
  const sizes = sum.operands.filter(mayBeDate).map((each) => call('abs', [each]));
  const error = binary(constant(ROUNDING), '*', call('max', sizes));
  return GRIDS.reduceRight((otherwise: Formula, grid) => {
    const round = binary(call('round', [binary(sum, '*', constant(grid))]), '/', constant(grid));
    return call('if', [binary(call('abs', [binary(sum, '-', round)]), '<', error), round, otherwise]);
  }, sum);
}

function mayBeDate(formula: Formula): boolean {
  return formula.kind === 'now' || (formula.kind === 'field' && !formula.whole);
}
