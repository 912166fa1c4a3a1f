import type { Id, Source } from '../../net/types';
import { isFiniteForm, minus, unit, type Linear } from '../../net/expression/linear';

/** What a constraint comes from. */
export type ConstraintFamily =
  | 'state'
  | 'flow'
  | 'routing'
  | 'utilisation'
  | 'upper'
  | 'lower'
  | 'preselection'
  | 'range'
  | 'trap'
  | 'siphon'
  | 'expression'
  | 'fact';

export type Relation = '<=' | '=' | '>=';

export interface Variable {
  name: string;
  low: number;
  high: number;
  /** The places or transitions that it speaks of. */
  elements: Id[];
}

export interface Constraint {
  family: ConstraintFamily;
  left: Linear;
  relation: Relation;
  right: Linear;
  elements: Id[];
  /** The user's fact that it comes from. */
  fact?: Source;
}

/** Linear constraints on long-run averages. */
export class Program {
  constructor(
    readonly variables: Variable[] = [],
    readonly constraints: Constraint[] = [],
  ) {}

  variable(name: string, elements: Id[] = [], low = 0, high = Infinity): Linear {
    return unit(this.variables.push({ name, low, high, elements }) - 1);
  }

  /** An inequality that rests on an infinite bound says nothing, and is left out. So is one that always holds. */
  add(family: ConstraintFamily, left: Linear, relation: Relation, right: Linear, elements: Id[] = []): void {
    const gap = minus(left, right);
    if (!isFiniteForm(gap)) return;
    const holds = relation === '=' ? gap.constant === 0 : relation === '<=' ? gap.constant <= 0 : gap.constant >= 0;
    if (gap.terms.size > 0 || !holds) this.constraints.push({ family, left, relation, right, elements });
  }

  addFact(fact: Source, left: Linear, relation: Relation, right: Linear, elements: Id[]): void {
    const row = this.constraints.length;
    this.add('fact', left, relation, right, elements);
    if (row < this.constraints.length) this.constraints[row].fact = fact;
  }

  copy(): Program {
    return new Program([...this.variables], [...this.constraints]);
  }
}
