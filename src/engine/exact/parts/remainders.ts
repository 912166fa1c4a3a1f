import { binary, call, constant, entryAt, evaluate, type Formula } from '../../../net/expression/formula';
import { callRange, operationRange, truthOf, type Interval } from '../../../net/expression/interval';
import {
  COMPARISONS,
  FUNCTIONS,
  isFunctionName,
  OPERATORS,
  type FunctionName,
  type Operator,
} from '../../../net/expression/operations';
import { remembered } from '../../../net/groups';
import { isSum, termsOf } from './atoms';

/** What is left of a formula once some of its atoms are known. Equal ones are one object. */
export interface Remainder {
  id: number;
  operation?: Operator | FunctionName;
  operands: Remainder[];
  /** Of one without operands: a constant, an atom or a leaf of time. */
  leaf?: Formula;
  /** The first level whose atoms it reads. */
  level: number;
  /** Absent if it may be undefined or infinite. */
  range?: Interval;
  /** Of a constant. */
  value?: number;
  /** What has been made of it with one other operand, by that operand and the operation. Most have one use. */
  firstKey: number;
  firstUse?: Remainder;
  uses?: Map<number, Remainder>;
  /** What it became for the outcome with this number. */
  outcome: number;
  next?: Remainder;
}

/** Constants gather in the first operand of these. */
const GATHERING = new Set<Remainder['operation']>(['+', '*', 'min', 'max']);
const CONDITIONS = new Set<Remainder['operation']>([...COMPARISONS, 'and', 'or']);
const OPERATIONS = new Map([...Object.keys(OPERATORS), ...Object.keys(FUNCTIONS)].map((name, at) => [name, at]));
const EITHER: Interval = [0, 1];
const NONE: Remainder[] = [];

/** Makes remainders. Knowing an atom costs only the paths down to it, and an operation that its range settles is a constant. */
export class Remainders {
  count = 0;
  private readonly constants = new Map<number, Remainder>();
  private readonly wide = new Map<string, Remainder>();
  private readonly known = new Map<Formula, Remainder>();
  private outcome = 0;

  constructor(private readonly atomOf: (index: number) => { level: number; values: number[] }) {}

  of(formula: Formula): Remainder {
    if (formula.kind === 'constant') return this.constant(formula.value);
    return remembered(this.known, formula, () => {
      if (formula.kind === 'variable') {
        const { level, values } = this.atomOf(formula.index);
        const ends = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))] as const;
        return this.create(undefined, NONE, level, ends, formula);
      }
      if (formula.kind !== 'infix' && formula.kind !== 'call')
        return this.create(undefined, NONE, Infinity, undefined, formula);
      if (isSum(formula)) {
        const signed = ([sign, term]: [number, Formula]): Remainder =>
          this.apply('*', [this.constant(sign), this.of(term)]);
        return this.balanced('+', termsOf(formula).map(signed));
      }
      const operands = formula.operands.map((operand) => this.of(operand));
      const [first, ...others] = formula.kind === 'call' ? [formula.name] : formula.operators;
      if ((GATHERING.has(first) || first === 'and' || first === 'or') && others.every((each) => each === first))
        return this.balanced(first, operands);
      if (formula.kind === 'call') return this.apply(first, operands);
      return operands.reduce((left, right, at) => this.apply(formula.operators[at - 1], [left, right]));
    });
  }

  /** Gives what each remainder becomes once the atoms of this level, which is the first that is left, have these values. */
  given(level: number, valueOfAtom: (index: number) => number): (remainder: Remainder) => Remainder {
    const outcome = ++this.outcome;
    const after = (remainder: Remainder): Remainder => {
      if (remainder.level > level) return remainder;
      if (remainder.outcome !== outcome || !remainder.next) {
        const { leaf, operation = '+', operands } = remainder;
        remainder.outcome = outcome;
        remainder.next =
          leaf?.kind === 'variable'
            ? this.constant(valueOfAtom(leaf.index))
            : this.apply(operation, operands.map(after));
      }
      return remainder.next;
    };
    return after;
  }

  private balanced(operation: Operator | FunctionName, operands: Remainder[]): Remainder {
    const halves = (some: Remainder[]): Remainder =>
      some.length === 1
        ? some[0]
        : this.apply(operation, [some.slice(0, some.length >> 1), some.slice(some.length >> 1)].map(halves));
    return halves(operands.toSorted((a, b) => a.level - b.level || a.id - b.id));
  }

  private constant(value: number): Remainder {
    let found = this.constants.get(value);
    if (!found)
      this.constants.set(value, (found = this.create(undefined, NONE, Infinity, [value, value], constant(value))));
    return found;
  }

  private apply(operation: Operator | FunctionName, operands: Remainder[]): Remainder {
    const a = operands[0];
    const b = operands[1] ?? a;
    if (operands.length > 2) {
      const key = `${operation} ${operands.map(({ id }) => id).join()}`;
      return remembered(this.wide, key, () => this.simplified(operation, operands) ?? this.plain(operation, operands));
    }
    if (a.value !== undefined && b.value !== undefined) {
      if (operation === '+') return this.constant(decimal(a.value + b.value));
      return this.constant(evaluate(formulaOf({ operation, operands }), []));
    }
    // One large table would be far slower than these many small ones.
    const isFirst = b.value !== undefined || (a.value === undefined && a.id > b.id);
    const owner = isFirst ? a : b;
    const key = ((isFirst ? b : a).id * OPERATIONS.size + (OPERATIONS.get(operation) ?? 0)) * 2 + Number(isFirst);
    let found = owner.firstKey === key ? owner.firstUse : owner.uses?.get(key);
    if (found) return found;
    found = this.simplified(operation, operands) ?? this.plain(operation, operands);
    if (owner.firstUse) (owner.uses ??= new Map()).set(key, found);
    else [owner.firstKey, owner.firstUse] = [key, found];
    return found;
  }

  private simplified(operation: Operator | FunctionName, operands: Remainder[]): Remainder | undefined {
    const [a, b = a] = operands;
    if (GATHERING.has(operation)) return this.gathered(operation, a, b);
    if (operands.every(({ value }) => value !== undefined))
      return this.constant(evaluate(formulaOf({ operation, operands }), []));
    if (operation === 'if' && (b === operands[2] ? a.range : a.range && truthOf(a.range) !== undefined))
      return operands[truthOf(a.range ?? [0, 0]) ? 1 : 2];
    if (operation === 'entry' && a.value !== undefined) {
      const entries = operands.map((each, at) => constant(at < 2 ? (each.value ?? NaN) : at));
      return operands[evaluate(entryAt(a.value, entries), [])] ?? this.constant(NaN);
    }
    return operation === 'and' || operation === 'or' ? this.connected(operation, a, b) : undefined;
  }

  private connected(operation: 'and' | 'or', a: Remainder, b: Remainder): Remainder | undefined {
    const [settles, truths] = [operation === 'or', [a, b].map(({ range }) => range && truthOf(range))];
    if (truths.includes(settles)) return this.constant(Number(settles));
    const only = a === b || truths[0] === !settles ? b : truths[1] === !settles && a;
    if (!only) return undefined;
    return CONDITIONS.has(only.operation) ? only : this.apply('!=', [only, this.constant(0)]);
  }

  private gathered(operation: Operator | FunctionName, a: Remainder, b: Remainder): Remainder | undefined {
    const both = (left: Remainder, right: Remainder): Remainder => this.apply(operation, [left, right]);
    const leads = (each: Remainder): boolean => each.operation === operation && each.operands[0].value !== undefined;
    const x = a.value;
    if (b.value !== undefined) return both(b, a);
    if (leads(a)) return both(a.operands[0], both(a.operands[1], b));
    if (leads(b))
      return x === undefined
        ? both(b.operands[0], both(a, b.operands[1]))
        : both(both(a, b.operands[0]), b.operands[1]);
    if (operation === '+' || operation === '*') return x === Number(operation === '*') ? b : undefined;
    if (!a.range || !b.range || (a.range[1] > b.range[0] && b.range[1] > a.range[0])) return undefined;
    return a.range[1] <= b.range[0] === (operation === 'min') ? a : b;
  }

  private plain(operation: Operator | FunctionName, operands: Remainder[]): Remainder {
    const ranges = operands.map(({ range }) => range);
    const range = ranges.every((each) => each !== undefined) ? rangeOver(operation, ranges) : undefined;
    const level = operands.reduce((first, each) => Math.min(first, each.level), Infinity);
    return this.create(operation, operands, level, range);
  }

  private create(
    operation: Remainder['operation'],
    operands: Remainder[],
    level: number,
    ends?: Interval,
    leaf?: Formula,
  ): Remainder {
    const range = ends && Number.isFinite(ends[0] + ends[1]) ? ends : undefined;
    if (range && range[0] === range[1] && leaf?.kind !== 'constant') return this.constant(range[0]);
    const value = leaf?.kind === 'constant' ? leaf.value : undefined;
    return {
      id: this.count++,
      operation,
      operands,
      leaf,
      level,
      range,
      value,
      firstKey: -1,
      firstUse: undefined,
      uses: undefined,
      outcome: 0,
      next: undefined,
    };
  }
}

function rangeOver(operation: Operator | FunctionName, ranges: Interval[]): Interval | undefined {
  const [a, b] = ranges;
  if (operation === '+') return [decimal(a[0] + b[0]), decimal(a[1] + b[1])];
  // These are most of all that a count makes.
  if (operation === '<' || operation === '<=' || operation === '>' || operation === '>=') {
    const holds = OPERATORS[operation](a[0], b[1]);
    return holds === OPERATORS[operation](a[1], b[0]) ? [holds, holds] : EITHER;
  }
  return isFunctionName(operation) ? callRange(operation, ranges) : operationRange(a, operation, b);
}

/** A sum that is a short decimal but for rounding becomes it, so that the order of its terms makes no new remainder. */
function decimal(sum: number): number {
  if (Number.isInteger(sum)) return sum;
  const short = Number(sum.toPrecision(12));
  return Math.abs(short - sum) <= 2 * Number.EPSILON * Math.abs(sum) ? short : sum;
}

export function formulaOf({
  leaf,
  operation = '+',
  operands,
}: Pick<Remainder, 'leaf' | 'operation' | 'operands'>): Formula {
  if (leaf) return leaf;
  const parts = operands.map(formulaOf);
  return isFunctionName(operation) ? call(operation, parts) : binary(parts[0], operation, parts[1]);
}
