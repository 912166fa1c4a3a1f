import { binary, constantOf, infix, type Formula } from '../../../net/expression/formula';
import { COMPARISONS, ROUNDING, type Operator } from '../../../net/expression/operations';
import type { Reader } from '../general/reader';
import { nowSlot } from '../slots';
import { FIRST, NEXT } from './lines';
import type { Total } from './reads';
import type { Store } from './store';
import type { Totals } from './totals';

/** A straight line in time, one for each token of the totals that it stands in. Where it passes 0, a formula bends or jumps. */
interface Bend {
  line: Formula;
  within: Total[];
}

/** Gauss's rules of one, two and three points on [-1, 1], with weights that total 1. That of n is exact to degree 2n - 1. */
const RULES = [
  { nodes: [0], weights: [1] },
  { nodes: [-Math.sqrt(1 / 3), Math.sqrt(1 / 3)], weights: [1 / 2, 1 / 2] },
  { nodes: [-Math.sqrt(3 / 5), 0, Math.sqrt(3 / 5)], weights: [5 / 18, 8 / 18, 5 / 18] },
];

/**
 * The integral over a stay of a formula that is a polynomial in the time between its bends, as sums of ages and counts of
 * overdue tokens are. Undefined for any other formula. It leaves the time and the totals in the store's marking changed.
 */
export function piecewiseIntegral(
  store: Store,
  totals: Totals,
  formula: Formula,
): ((from: number, to: number) => number) | undefined {
  const shape = new Shape(store);
  const rule = RULES.at(Math.floor(shape.degreeOf(formula, []) / 2));
  if (!rule) return undefined;
  const now = nowSlot(store.model);
  const valueAt = (read: Reader, time: number): number => {
    store.marking[now] = time;
    return read(store.marking);
  };
  /** Of the pieces of the stay, in rising order. */
  let ends: number[] = [];
  const cutBy = (line: Reader): void => {
    for (let k = ends.length - 1; k > 0; k--) {
      // At the ends themselves, an inner bend may be on its other side.
      const quarter = (ends[k] - ends[k - 1]) / 4;
      const early = valueAt(line, ends[k - 1] + quarter);
      const root = ends[k - 1] + quarter + (2 * quarter * early) / (early - valueAt(line, ends[k] - quarter));
      // A token that leaves just as it falls due was never overdue.
      if (Math.min(root - ends[k - 1], ends[k] - root) > ROUNDING * ends[k]) ends.splice(k, 0, root);
    }
  };
  const cutters = shape.bends.map(({ line, within }) => {
    const read = totals.readerOf(line);
    return within.reduceRight(
      (inner, total) => forEachToken(store, total, inner),
      () => cutBy(read),
    );
  });
  const read = totals.readerOf(formula);
  return (from, to) => {
    ends = [from, to];
    for (const cut of cutters) cut();
    let sum = 0;
    for (let k = 1; k < ends.length; k++) {
      const half = (ends[k] - ends[k - 1]) / 2;
      for (let n = 0; n < rule.nodes.length; n++)
        sum += 2 * half * rule.weights[n] * valueAt(read, ends[k - 1] + half * (1 + rule.nodes[n]));
    }
    return sum;
  };
}

function forEachToken(store: Store, { place, token }: Total, visit: () => void): () => void {
  const [fields, { line }] = [store.reads.fieldsOf(token), store.shelves[place].all];
  return () => {
    const { ints } = store.arena;
    for (let member = ints[line + FIRST]; member !== 0; member = ints[member + NEXT]) {
      store.load(member, fields);
      visit();
    }
  };
}

/** How a formula depends on the time. */
class Shape {
  /** Each after those that its line has in it. */
  readonly bends: Bend[] = [];

  constructor(private readonly store: Store) {}

  /** Between its bends, which it notes; infinite if it is no polynomial there. */
  degreeOf(formula: Formula, within: Total[]): number {
    if (formula.kind === 'variable') {
      const total = this.store.reads.asked([formula]).at(0);
      return total
        ? this.degreeOf(total.body, [...within, total])
        : Number(formula.index === nowSlot(this.store.model));
    }
    if (formula.kind !== 'infix' && formula.kind !== 'call') return 0;
    const { operands } = formula;
    const degrees = operands.map((each) => this.degreeOf(each, within));
    const most = degrees.reduce((a, b) => Math.max(a, b));
    if (most === 0 || most === Infinity) return most;
    if (formula.kind === 'infix')
      return degrees.reduce((left, right, at) => {
        const operator = formula.operators[at - 1];
        if (left + right === 0 || left === Infinity) return left;
        const before = at === 1 ? operands[0] : infix(operands.slice(0, at), formula.operators.slice(0, at - 1));
        if (!COMPARISONS.includes(operator)) return degreeAfter(before, left, operator, operands[at], right);
        this.bends.push({ line: binary(before, '-', operands[at]), within });
        return Math.max(left, right) > 1 ? Infinity : 0;
      });
    if (formula.name === 'if' || formula.name === 'entry') return degrees[0] === 0 ? most : Infinity;
    if (most > 1 || !['abs', 'min', 'max'].includes(formula.name)) return Infinity;
    const pairs = operands.flatMap((one, at) => operands.slice(0, at).map((other) => binary(one, '-', other)));
    for (const line of formula.name === 'abs' ? operands : pairs) this.bends.push({ line, within });
    return most;
  }
}

function degreeAfter(left: Formula, ofLeft: number, operator: Operator, right: Formula, ofRight: number): number {
  const power = constantOf(right) ?? NaN;
  if (operator === '+' || operator === '-') return Math.max(ofLeft, ofRight);
  if (operator === '*') return constantOf(left) === 0 ? 0 : ofLeft + ofRight;
  if (operator === '/' && ofRight === 0) return ofLeft;
  return operator === '^' && Number.isInteger(power) && power >= 0 ? ofLeft * power : Infinity;
}
