import type { Choice } from '../colours/classes';
import { constant, constantOf, isTimeLeaf, variable, type Formula, type TimeLeaf } from '../expression/formula';
import { leavesOf, resolve } from '../expression/resolve';
import { withTies } from '../expression/rounding';
import type { Tree } from '../expression/syntax';
import { fieldsIn, totalOf } from '../records/formulas';
import { number } from '../expression/trees';

// Expressions whose names have been looked up and checked. Nothing is folded, so they can be printed again.

export interface ParameterLeaf {
  kind: 'parameter';
  name: string;
  /** Its value. */
  formula: Formula;
}

export type Leaf =
  | ParameterLeaf
  | TimeLeaf
  /** A colour, or a test on one, as a formula on a binding. */
  | { kind: 'colour'; formula: Formula }
  /** The tokens of a place, by its index: all of them, or those of a tuple's colours. */
  | { kind: 'tokens'; place: number; tuple?: Choice[] }
  /** The `x` of a density. */
  | { kind: 'delay' }
  | DataLeaf
  /** The sum of the body over the tokens of a place, whose fields it reads as those of `token`. */
  | { kind: 'total'; place: number; token: number; body: Expression };

/** A field, a test on one, a draw or `serial`. The token of a field is a record variable of the net, or that of a total. */
export interface DataLeaf {
  kind: 'data';
  formula: Formula;
}

export type Expression = Tree<Leaf>;

export type MeasureLeaf =
  | ParameterLeaf
  | { kind: 'measure'; name: string; body: MeasureExpression }
  /** In place of a measure whose mistake leaves the others alone. */
  | { kind: 'mistake'; reason: string }
  | Term;

export type Term =
  /** Of the marking or, if there are terms inside, over runs. */
  | { kind: 'term'; letter: 'P' | 'E' | 'Q'; level?: Expression; body: RunExpression; condition?: RunExpression }
  /** `A`, or without a body `T`. */
  | { kind: 'integral'; body?: Expression; until?: TypedGoal }
  | { kind: 'reach'; holds: Expression; until: TypedGoal; within?: Expression }
  /** `X` and `N`, whose samples have the body 1, and the terms with AT. */
  | {
      kind: 'firings';
      letter: 'X' | 'N' | 'P' | 'E' | 'Q';
      level?: Expression;
      samples: SampledFirings[];
      until?: TypedGoal;
    };

/** It may hold `A`, `N` and `T`. */
export type RunExpression = Tree<Leaf | Term>;

/** Of a transition, by its index: all its bindings, or those that meet these conditions. */
export interface Firings {
  transition: number;
  bindings?: Formula[];
  /** A further condition, on the tokens that it takes. */
  filter?: Expression;
  /** Once it is unfolded: the record variable of the net that each of those tokens is. */
  variables?: number[];
}

/** What is read at each of these firings. It may use the transition's variables. */
export interface SampledFirings extends Firings {
  body: Expression;
  condition?: Expression;
}

/** A condition on the marking, or any of some firings. */
export interface TypedGoal {
  condition?: Expression;
  fires: Firings[];
}

export function isTerm(leaf: Leaf | MeasureLeaf): leaf is Term {
  return leaf.kind === 'term' || leaf.kind === 'integral' || leaf.kind === 'reach' || leaf.kind === 'firings';
}

export type MeasureExpression = Tree<MeasureLeaf>;

/** Tokens or an arc's weight. Those of a plain place are one term with an empty tuple. */
export type Multiset = { sign: 1 | -1; count: Expression; tuple: Choice[] }[];

export const numeral = number<Leaf>;

/** As a formula on a marking, or a density's on `[x]`. In a coloured net a place stands for its total. */
export function formulaOf(expression: Expression): Formula {
  const formula = unrounded(expression);
  return leavesOf(expression).some(({ kind }) => kind === 'delay') ? formula : withTies(formula);
}

/** As a formula on a binding, which is NaN where its value depends on the marking. */
export function onBinding(expression: Expression): Formula {
  return withTies(resolve(expression, (leaf: Leaf) => ('formula' in leaf ? leaf.formula : constant(NaN))));
}

/** Undefined unless it is the same in every marking and for every binding. */
export function fixedValue(expression: Expression): number | undefined {
  return constantOf(unrounded(expression));
}

function unrounded(expression: Expression): Formula {
  return resolve(expression, (leaf: Leaf) => {
    if (leaf.kind === 'total') return totalOf(leaf.place, leaf.token, unrounded(leaf.body));
    return 'formula' in leaf ? leaf.formula : isTimeLeaf(leaf) ? leaf : variable('place' in leaf ? leaf.place : 0);
  });
}

/** Its leaves, with those inside its totals. */
export function allLeavesOf(expression: Expression): Leaf[] {
  return leavesOf(expression).flatMap((leaf) => (leaf.kind === 'total' ? [leaf, ...allLeavesOf(leaf.body)] : leaf));
}

/** The record variables of the net whose fields it reads. */
export function recordVariablesOf(expression: Expression): number[] {
  const fields = allLeavesOf(expression).flatMap((leaf) => (leaf.kind === 'data' ? fieldsIn(leaf.formula) : []));
  return fields.flatMap(({ token }) => (token >= 0 ? token : []));
}

/** Whether the leaf tells colours apart. */
export function readsColours(leaf: Leaf): boolean {
  if (leaf.kind === 'total') return leavesOf(leaf.body).some(readsColours);
  return leaf.kind === 'colour' ? leaf.formula.kind !== 'constant' : leaf.kind === 'tokens' && leaf.tuple !== undefined;
}
