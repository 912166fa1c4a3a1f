import { evaluate, infix, variable, variablesOf, type Formula } from '../../net/expression/formula';
import type { Operator } from '../../net/expression/operations';
import { exactKey, remembered } from '../../net/groups';
import { holdersOf } from '../graph/sets';
import { listsOf, type Lists } from './dependencies';

/** A formula that reads no more variables than these is quicker to work out whole. */
const MOST_WHOLE = 512;
/** The operands of one subtotal. */
const GROUP = 4;
const ASSOCIATIVE: Operator[] = ['+', 'and', 'or'];

/**
 * Keeps the long sums, ANDs and ORs of some formulas as trees of subtotals, so that a change of one variable costs the
 * logarithm of their length. Each subtotal is a further variable. It is made afresh, so no rounding builds up.
 */
export class Subtotals {
  private readonly parts: Formula[] = [];
  private readonly known = new Map<string, Formula>();
  private readers?: Lists;

  /** The subtotals are the variables from `first` on. */
  constructor(private readonly first: number) {}

  get count(): number {
    return this.parts.length;
  }

  /** The same function, which reads subtotals if it is long. */
  shortened(formula: Formula): Formula {
    return variablesOf(formula).size > MOST_WHOLE ? this.grouped(formula) : formula;
  }

  /** Each comes after those that it reads. */
  renewAll(variables: Float64Array): void {
    for (const [at, part] of this.parts.entries()) variables[this.first + at] = evaluate(part, variables);
  }

  /** Renews the subtotals that read a variable, and tells `onChange` of each that has a new value. */
  follow(changed: number, variables: Float64Array, onChange: (variable: number) => void): void {
    const { parts, first } = this;
    const { start, items } = (this.readers ??= listsOf(
      holdersOf(parts, variables.length, (each) => variablesOf(each)),
    ));
    for (let k = start[changed]; k < start[changed + 1]; k++) {
      const [at, value] = [first + items[k], evaluate(parts[items[k]], variables)];
      if (Object.is(value, variables[at])) continue;
      variables[at] = value;
      onChange(at);
    }
  }

  private grouped(formula: Formula): Formula {
    if (!('operands' in formula)) return formula;
    let operands = formula.operands.map((operand) => this.grouped(operand));
    if (formula.kind !== 'infix') return { ...formula, operands };
    const [operator] = formula.operators;
    if (!ASSOCIATIVE.includes(operator) || formula.operators.some((each) => each !== operator))
      return { ...formula, operands };
    const joined = (some: Formula[]): Formula => infix(some, Array<Operator>(some.length - 1).fill(operator));
    while (operands.length > GROUP) {
      const all = operands;
      const groups = { length: Math.ceil(all.length / GROUP) };
      operands = Array.from(groups, (_, at) => this.kept(joined(all.slice(GROUP * at, GROUP * (at + 1)))));
    }
    return joined(operands);
  }

  private kept(part: Formula): Formula {
    if (part.kind === 'constant') return part;
    return remembered(this.known, exactKey(part), () => variable(this.first + this.parts.push(part) - 1));
  }
}
