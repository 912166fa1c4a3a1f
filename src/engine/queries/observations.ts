import { asCondition, constant, constantOf, variable, type Formula } from '../../net/expression/formula';
import { leavesOf, resolve } from '../../net/expression/resolve';
import { withTies } from '../../net/expression/rounding';
import { isBranch, type Tree } from '../../net/expression/syntax';
import { operation } from '../../net/expression/trees';
import { onTokens } from '../../net/records/formulas';
import { exactKey, remembered } from '../../net/groups';
import { stateQuery, type FiringSample, type Goal, type Impulse, type RunPart } from '../../net/query';
import {
  formulaOf,
  isTerm,
  type Expression,
  type Leaf,
  type RunExpression,
  type Term,
  type TypedGoal,
} from '../../net/typed/expression';

// What the terms of an unfolded net observe.

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

const ONE = constant(1);

export function conditionOf(expression: Expression): Formula {
  return asCondition(formulaOf(expression));
}

export function goalFrom({ condition, fires }: TypedGoal): Goal {
  const goal = condition ? conditionOf(condition) : constant(0);
  const firesIf = fires.flatMap(({ transition, filter, variables = [] }) =>
    filter ? { transition, value: onTokens(conditionOf(filter), variables) } : [],
  );
  if (fires.length === 0) return { goal };
  return { goal, fires: fires.map(({ transition }) => transition), ...(firesIf.length > 0 && { firesIf }) };
}

export function integralOf({ body, until }: TermOf<'integral'>): RunPart {
  const value = body ? formulaOf(body) : ONE;
  return until
    ? { observation: 'until', statistic: 'mean', value, ...goalFrom(until) }
    : { observation: 'accumulated', statistic: 'mean', value };
}

/** A condition that the binding settles is left out, or its sample is. */
export function samplesOf({ letter, samples }: TermOf<'firings'>): FiringSample[] {
  return samples.flatMap(({ transition, body, condition: own, filter, variables }) => {
    const written = own && filter ? operation<Leaf>(filter, 'and', own) : (own ?? filter);
    const [value, condition] = [
      letter === 'P' ? conditionOf(body) : formulaOf(body),
      written ? conditionOf(written) : ONE,
    ].map((formula) => (variables ? onTokens(formula, variables) : formula));
    if (constantOf(condition) === 0) return [];
    return constantOf(condition) === 1 ? { transition, value } : { transition, value, condition };
  });
}

/** 1 for each firing that gives a sample. */
export function countsOf(term: TermOf<'firings'>): Impulse[] {
  return samplesOf(term).map(({ transition, condition = ONE }) => ({ transition, value: condition }));
}

/** An `N` as one query. */
export function totalOf(term: TermOf<'firings'>): RunPart {
  const impulses = countsOf(term);
  if (term.until) return { observation: 'impulses-until', statistic: 'mean', impulses, ...goalFrom(term.until) };
  return impulses.length === 1 && constantOf(impulses[0].value) === 1
    ? { observation: 'firings', statistic: 'mean', transition: impulses[0].transition }
    : { observation: 'impulse-total', statistic: 'mean', impulses };
}

/** The outcomes of one run that a term reads, each once. */
export class Outcomes {
  readonly parts: RunPart[] = [];
  private readonly indices = new Map<string, number>();

  /** Its variables index `parts`. */
  formulaOf(outcome: RunExpression): Formula {
    return withTies(resolve(this.overParts(outcome), ({ formula }) => formula));
  }

  /** What reads the marking outside a term is read at the end of the run. */
  private overParts(tree: RunExpression): Tree<{ kind: 'part'; formula: Formula }> {
    if (!leavesOf(tree).some(isTerm)) {
      const value = formulaOf(tree as Expression);
      return { kind: 'part', formula: value.kind === 'constant' ? value : this.add(stateQuery(value)) };
    }
    if (!isBranch(tree)) {
      const term = tree as TermOf<'integral' | 'firings'>;
      return { kind: 'part', formula: this.add(term.kind === 'integral' ? integralOf(term) : totalOf(term)) };
    }
    if ('operands' in tree) return { ...tree, operands: tree.operands.map((operand) => this.overParts(operand)) };
    return 'operand' in tree ? { ...tree, operand: this.overParts(tree.operand) } : tree;
  }

  private add(part: RunPart): Formula {
    return variable(remembered(this.indices, exactKey(part), () => this.parts.push(part) - 1));
  }
}
