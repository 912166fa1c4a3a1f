import { MethodError } from '../../../net/errors';
import { constantOf, type Formula } from '../../../net/expression/formula';
import { append, remembered } from '../../../net/groups';
import { frozenAt, SAME_INSTANT } from '../../model/dates';
import type { Atoms } from './atoms';
import type { Moment } from './courses';
import { formulaOf, Remainders, type Remainder } from './remainders';
import type { Table } from './source';

/** Remainders, and edges: a few seconds and some hundred megabytes. */
const MOST = { remainders: 2.5e6, edges: 4e7, pairs: 2e6 };

/** One unit. */
export interface Level {
  unit: number;
  /** Those of the table, on the unit's own marking. */
  formulas: Formula[];
  table: Table;
  /** By node and outcome: the node at the next level. */
  children: Int32Array;
  /** The nodes at the next level. */
  width: number;
}

/**
 * A formula on atoms as a decision diagram over the independent units. A node is what is left of the formula once the
 * units above it are known. So k out of n takes at most kn nodes, as a convolution does, and a block diagram or a fault
 * tree a few for each block.
 */
export class Diagram {
  readonly size: number = 1;
  readonly levels: Level[] = [];
  /** By node below the last level. They may still read the time. */
  readonly leaves: Formula[];

  /** `rewards` has, by unit, a formula on its marking for `rewarded` to add up. */
  constructor(
    atoms: Atoms,
    formula: Formula,
    private readonly rewards?: Map<number, Formula>,
  ) {
    const byUnit = new Map<number, number[]>();
    for (const atom of orderedAtoms(formula)) append(byUnit, atoms.list[atom].unit, atom);
    const columns = new Map<number, { level: number; column: number }>();
    const tables = Array.from(byUnit, ([unit, own], level) => {
      own.forEach((atom, column) => columns.set(atom, { level, column }));
      const reward = rewards?.get(unit);
      const formulas = [...own.map((atom) => atoms.list[atom].formula), ...(reward ? [reward] : [])];
      return { unit, formulas, table: atoms.units[unit].source.table(formulas) };
    });
    const columnOf = (atom: number): { level: number; column: number } => columns.get(atom) ?? { level: 0, column: 0 };
    const remainders = new Remainders((atom) => {
      const { level, column } = columnOf(atom);
      return { level, values: tables[level].table.outcomes.map((values) => values[column]) };
    });
    let nodes = [remainders.of(formula)];
    for (const [level, own] of tables.entries()) {
      const { outcomes } = own.table;
      if ((this.size += nodes.length * outcomes.length) > MOST.edges) throw tooLarge();
      const [children, numbers] = [new Int32Array(nodes.length * outcomes.length), new Map<Remainder, number>()];
      for (const [outcome, values] of outcomes.entries()) {
        const after = remainders.given(level, (atom) => values[columnOf(atom).column]);
        for (let node = 0; node < nodes.length; node++) {
          const child = after(nodes[node]);
          if (!numbers.has(child)) numbers.set(child, numbers.size);
          children[node * outcomes.length + outcome] = numbers.get(child) ?? 0;
          if (remainders.count > MOST.remainders) throw tooLarge();
        }
      }
      nodes = [...numbers.keys()];
      this.levels.push({ ...own, children, width: nodes.length });
    }
    this.leaves = nodes.map(formulaOf);
  }

  /** Each value that has a probability. Nothing is subtracted, so a small one keeps its digits. */
  distribution(moment: Moment): [value: number, probability: number][] {
    let now = [1];
    for (const level of this.levels) now = passed(level, now, level.table.probabilities(moment));
    return this.valued(now, moment);
  }

  /** The mean of the formula times the sum of the rewards of its units. */
  rewarded(moment: Moment): number {
    let [now, earned] = [[1], [0]];
    for (const level of this.levels) {
      const shares = level.table.probabilities(moment);
      earned = passed(level, earned, shares);
      if (this.rewards?.has(level.unit)) {
        const gains = shares.map((share, at) => share && share * (level.table.outcomes[at].at(-1) ?? NaN));
        passed(level, now, gains, earned);
      }
      now = passed(level, now, shares);
    }
    return this.valued(earned, moment).reduce((sum, [value, weight]) => sum + value * weight, 0);
  }

  /** Whether no move of any unit can make the condition false once it holds. `moves` may leave some out. */
  staysTrue(moves = ({ table }: Level): [number, number][] => table.moves()): boolean {
    const isSure = this.sureNodes();
    // Pairs of nodes, before and after one move of a unit above them.
    let [pairs, count] = [new Set<number>(), 1];
    for (const [at, level] of this.levels.entries()) {
      const { table, children, width } = level;
      const [outcomes, own, next] = [table.outcomes.length, moves(level), new Set<number>()];
      const add = (before: number, after: number): void => {
        if (children[before] === children[after] || isSure[at + 1][children[after]]) return;
        if (next.add(children[before] * width + children[after]).size > MOST.pairs) throw tooLarge();
      };
      for (const pair of pairs) {
        for (let outcome = 0; outcome < outcomes; outcome++)
          add(Math.floor(pair / count) * outcomes + outcome, (pair % count) * outcomes + outcome);
      }
      for (let node = 0; node < count; node++)
        for (const [from, to] of own) add(node * outcomes + from, node * outcomes + to);
      [pairs, count] = [next, width];
    }
    return [...pairs].every((pair) => constantOf(this.leaves[Math.floor(pair / count)]) === 0);
  }

  /** By level: the outcomes in which the condition holds, whatever the other units do. */
  sureOutcomes(): Map<Level, number[]> {
    const isSure = this.sureNodes();
    const sureAt = ({ table: { outcomes }, children }: Level, at: number): number[] =>
      [...outcomes.keys()].filter((outcome) =>
        isSure[at].every((_, node) => isSure[at + 1][children[node * outcomes.length + outcome]]),
      );
    return new Map(this.levels.map((level, at) => [level, sureAt(level, at)]));
  }

  /** By level, the leaves last, and by node: whether the condition holds on every way down. */
  private sureNodes(): boolean[][] {
    const found = [this.leaves.map((leaf) => Math.abs(constantOf(leaf) ?? 0) > 0)];
    for (const { table, children } of this.levels.toReversed()) {
      const [below, { length }] = [found[found.length - 1], table.outcomes];
      const own = Array<boolean>(children.length / length).fill(true);
      children.forEach((child, edge) => (own[Math.floor(edge / length)] &&= below[child]));
      found.push(own);
    }
    return found.reverse();
  }

  private valued(weights: number[], { courses, time = NaN, isBefore }: Moment): [number, number][] {
    const frozen = frozenAt(courses.model, isBefore ? time * (1 - 3 * SAME_INSTANT) : time);
    return this.leaves.flatMap((leaf, at): [number, number][] =>
      weights[at] === 0 ? [] : [[constantOf(frozen(leaf)) ?? NaN, weights[at]]],
    );
  }
}

function passed(
  { children, width }: Level,
  now: number[],
  shares: Float64Array,
  next = Array<number>(width).fill(0),
): number[] {
  for (let node = 0, edge = 0; node < now.length; node++)
    for (let outcome = 0; outcome < shares.length; outcome++) next[children[edge++]] += now[node] * shares[outcome];
  return next;
}

/** Atoms that stand together in the formula stay together, and the largest operand has the first say. */
function orderedAtoms(formula: Formula): Set<number> {
  const [sizes, seen, found] = [new Map<Formula, number>(), new Set<Formula>(), new Set<number>()];
  const sizeOf = (each: Formula): number =>
    'operands' in each ? remembered(sizes, each, () => each.operands.reduce((sum, one) => sum + sizeOf(one), 0)) : 1;
  const visit = (each: Formula): void => {
    if (each.kind === 'variable') found.add(each.index);
    if (!('operands' in each) || seen.has(each)) return;
    seen.add(each);
    // Operands of about one size keep their order, as the links of a row do.
    const rank = (operand: Formula): number => Math.floor((3 * sizeOf(operand)) / sizeOf(each));
    each.operands.toSorted((a, b) => rank(b) - rank(a)).forEach(visit);
  };
  visit(formula);
  return found;
}

function tooLarge(): MethodError {
  return new MethodError({
    code: 'limit-reached',
    message: 'it ties too many independent parts together in too many ways',
  });
}
