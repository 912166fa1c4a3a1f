import { conjuncts, constantOf, type Formula } from '../../../net/expression/formula';
import { exactKey, groupBy } from '../../../net/groups';
import { DisjointSets } from '../../graph/sets';
import type { Reads } from './reads';

/** How the conditions of a transition are put to one of its record variables. */
export interface VariablePlan {
  /** They read its fields alone, so a token is tested once, when it comes. */
  filters: Formula[];
  /** What its token must have in common with others, or with `lookup`. */
  keys: Formula[];
  /** In a join: the first variable of it. */
  leader?: number;
  /** The values that its keys must have, from the marking and the variables before it. */
  lookup: Formula[];
  /** The other conditions of which it is the last variable. */
  tests: Formula[];
}

export interface GuardPlan {
  /** The conditions that read no field. */
  gate: Formula[];
  variables: VariablePlan[];
}

/** An expression of the fields of one variable. */
interface Side {
  owner: number;
  formula: Formula;
  name: string;
}

/** Sorts the conditions on a binding by the cheapest way to meet them. */
export function planGuard(conditions: Formula[], count: number, reads: Reads): GuardPlan {
  const variables = Array.from({ length: count }, (): VariablePlan => ({
    filters: [],
    keys: [],
    lookup: [],
    tests: [],
  }));
  const [gate, others]: Formula[][] = [[], []];
  for (const condition of conditions.flatMap(conjuncts)) {
    const owner = reads.ownerOf(condition);
    if (owner !== undefined) variables[owner].filters.push(condition);
    else (reads.bound(condition).length === 0 ? gate : others).push(condition);
  }
  const equalities = new Map(others.map((condition) => [condition, joinedBy(condition, reads)]));
  const isKey = planJoins([...equalities.values()], variables);
  for (const [condition, sides] of equalities) {
    if (sides.length > 0 && sides.every(isKey)) continue;
    const last = Math.max(...reads.bound(condition));
    const plan = variables[last];
    const operands = plan.leader === undefined ? equated(condition) : [];
    const own = operands.findIndex((each) => reads.ownerOf(each) === last);
    if (own < 0 || reads.bound(operands[1 - own]).includes(last)) plan.tests.push(condition);
    else {
      plan.keys.push(operands[own]);
      plan.lookup.push(operands[1 - own]);
    }
  }
  return { gate: gate.filter((condition) => constantOf(condition) !== 1), variables };
}

/** The two sides of an equality, or none. */
export function equated(condition: Formula): Formula[] {
  return condition.kind === 'infix' && condition.operators.join() === '=' ? condition.operands : [];
}

/** The two sides of an equality between two tokens, or none. */
function joinedBy(condition: Formula, reads: Reads): Side[] {
  const sides = equated(condition).flatMap((formula) => {
    const owner = reads.ownerOf(formula);
    return owner === undefined ? [] : { owner, formula, name: exactKey(formula) };
  });
  return sides.length === 2 ? sides : [];
}

/** Gives leaders and keys to variables that must agree, the largest sets first. It returns which sides became keys. */
function planJoins(equalities: Side[][], variables: VariablePlan[]): (side: Side) => boolean {
  const equal = new DisjointSets<string>();
  for (const sides of equalities) if (sides.length > 0) equal.join(sides[0].name, sides[1].name);
  const classes = [...groupBy(equalities.flat(), ({ name }) => equal.find(name)).values()].map((sides) =>
    [...groupBy(sides, ({ owner }) => owner).values()].map(([side]) => side).sort((a, b) => a.owner - b.owner),
  );
  const joins = [...groupBy(classes, (sides) => sides.map(({ owner }) => owner).join()).values()];
  const keys = new Set<string>();
  for (const join of joins.sort((a, b) => b[0].length - a[0].length)) {
    if (join[0].some(({ owner }) => variables[owner].leader !== undefined)) continue;
    for (const { owner, formula, name } of join.flat()) {
      variables[owner].leader = join[0][0].owner;
      variables[owner].keys.push(formula);
      keys.add(name);
    }
  }
  return ({ name }) => keys.has(name);
}
