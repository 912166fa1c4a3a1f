import { replaceLeaves, variable, type Formula } from '../expression/formula';
import { FIRST_MEMBER } from './values';

export type FieldNode = Extract<Formula, { kind: 'field' }>;

export function fieldsIn(formula: Formula): FieldNode[] {
  if ('operands' in formula) return formula.operands.flatMap(fieldsIn);
  return formula.kind === 'field' ? [formula] : [];
}

/** The formula with other numbers for the tokens of its fields. */
export function withTokens(formula: Formula, renumbered: (token: number) => number): Formula {
  if (fieldsIn(formula).length === 0) return formula;
  return replaceLeaves(formula, (leaf) => (leaf.kind === 'field' ? { ...leaf, token: renumbered(leaf.token) } : leaf));
}

/** A formula of the typed net as a transition reads it, whose tokens are these record variables of the net. */
export function onTokens(formula: Formula, variables: number[]): Formula {
  return withTokens(formula, (token) => (token < 0 ? token : variables.indexOf(token)));
}

/** The sum over a place of a body that reads `member`. That becomes -1, and the totals inside move one further down. */
export function totalOf(place: number, member: number, body: Formula): Formula {
  const lowered = (token: number): number =>
    token === member ? -1 : token < 0 && token > FIRST_MEMBER ? token - 1 : token;
  const within = (node: Formula): Formula => {
    const moved = 'token' in node ? { ...node, token: lowered(node.token) } : node;
    return 'operands' in moved ? { ...moved, operands: moved.operands.map(within) } : moved;
  };
  return { kind: 'total', token: -1, operands: [variable(place), within(body)] };
}
