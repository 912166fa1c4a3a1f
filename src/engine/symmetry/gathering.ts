import { call, constant, infix, type Formula } from '../../net/expression/formula';
import type { Operator } from '../../net/expression/operations';

/** An operation whose operands may stand in any order, with the value that changes nothing in it. */
export const NEUTRAL = { '+': 0, '*': 1, and: 1, or: 0, min: Infinity, max: -Infinity };

export type Gathering = keyof typeof NEUTRAL;

/** An operand of one. It is `inverse` if it is subtracted, or divided by. */
export interface Gathered {
  operand: Formula;
  inverse: boolean;
}

const KINDS: Partial<Record<Operator, Gathering>> = { '+': '+', '-': '+', '*': '*', '/': '*', and: 'and', or: 'or' };

export function gatheringOf(formula: Formula): Gathering | undefined {
  if (formula.kind === 'call') return formula.name === 'min' || formula.name === 'max' ? formula.name : undefined;
  if (formula.kind !== 'infix') return undefined;
  const kind = KINDS[formula.operators[0]];
  return formula.operators.every((operator) => KINDS[operator] === kind) ? kind : undefined;
}

export function gatheredIn(formula: Formula): Gathered[] {
  const operators = formula.kind === 'infix' ? formula.operators : [];
  const operands = 'operands' in formula ? formula.operands : [];
  return operands.map((operand, at) => ({ operand, inverse: operators[at - 1] === '-' || operators[at - 1] === '/' }));
}

export function gather(kind: Gathering, parts: Gathered[]): Formula {
  if (kind !== 'and' && kind !== 'or' && parts.length === 1 && !parts[0].inverse) return parts[0].operand;
  const operands = [constant(NEUTRAL[kind]), ...parts.map(({ operand }) => operand)];
  if (kind === 'min' || kind === 'max') return call(kind, operands);
  return infix(
    operands,
    parts.map(({ inverse }) => (inverse ? (kind === '+' ? '-' : '/') : kind)),
  );
}

/** The formula with another in place of each operand. It stays the same object if they all do. */
export function mapOperands(formula: Formula, map: (operand: Formula) => Formula): Formula {
  if (formula.kind !== 'infix' && formula.kind !== 'call') return formula;
  const operands = formula.operands.map((operand) => map(operand));
  if (operands.every((operand, at) => operand === formula.operands[at])) return formula;
  return formula.kind === 'infix' ? infix(operands, formula.operators) : call(formula.name, operands);
}
