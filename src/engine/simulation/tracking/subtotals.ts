import { constant, infix, isWhole, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import type { Operator } from '../../../net/expression/operations';
import { exactKey, remembered } from '../../../net/groups';
import type { Model } from '../../model/model';
import { firstSlot } from '../slots';

/** Chains of no more operands than these are quicker to work out whole: sums of tokens, and others. */
const SHORT_SUM = 4;
const SHORT_CHAIN = 24;
/** The operands of one node of a tree. */
const GROUP = 4;
const ASSOCIATIVE: Operator[] = ['+', 'and', 'or'];
const NEVER_UNDEFINED = ['min', 'max', 'abs', 'if'];

export interface Subtotal {
  formula: Formula;
  /** Of a sum of tokens with whole coefficients: these, by place. It can follow each change exactly. */
  terms?: Map<number, number>;
}

/**
 * Makes further variables of the long sums, ANDs, ORs, minima and maxima in formulas, once for all that read them. A sum
 * of tokens is one variable. Any other chain is a tree whose nodes are made afresh, so no rounding builds up.
 */
export class Subtotals {
  /** Each comes after those that it reads. */
  readonly parts: Subtotal[] = [];
  private readonly known = new Map<string, Formula>();
  private readonly done = { exactly: new Map<Formula, Formula>(), roughly: new Map<Formula, Formula>() };
  private readonly firstSlot: number;

  /** The subtotals are the variables from `first` on. */
  constructor(
    private readonly model: Model,
    readonly first: number,
  ) {
    this.firstSlot = firstSlot(model);
  }

  /** The same function, to the bit or but for the order in which fractions are added. */
  shortened(formula: Formula, how: 'exactly' | 'roughly'): Formula {
    if (!('operands' in formula)) return formula;
    return remembered(this.done[how], formula, () => {
      const sum = this.tokenSum(formula);
      if (sum) return sum;
      const operands = formula.operands.map((operand) => this.shortened(operand, how));
      const joined = operands.length > SHORT_CHAIN ? joinerOf(formula) : undefined;
      if (joined && this.mayRegroup(formula, how)) return this.tree(operands, joined);
      return operands.every((operand, at) => operand === formula.operands[at]) ? formula : { ...formula, operands };
    });
  }

  private mayRegroup(formula: Formula, how: 'exactly' | 'roughly'): boolean {
    // The time changes without notice, and generated code takes no variable to be undefined.
    if ([...variablesOf(formula)].some((index) => this.model.places.at(index)?.slot) || !isDefined(formula))
      return false;
    return how === 'roughly' || formula.kind === 'call' || isWhole(formula);
  }

  private tokenSum(formula: Formula): Formula | undefined {
    if (formula.kind !== 'infix') return undefined;
    const isLong = (each: Formula): boolean => each.kind === 'infix' && each.operands.length > SHORT_SUM;
    // A total that stands beside other terms is kept apart, since many formulas may have it so.
    if (formula.operands.some(isLong) ? !formula.operands.every(isLong) : !isLong(formula)) return undefined;
    const terms = new Map<number, number>();
    const add = (term: Formula, times: number): boolean => {
      if (term.kind === 'constant')
        return Number.isSafeInteger(term.value) && Math.abs(term.value * times) < 0x1_0000_0000;
      if (term.kind === 'variable')
        return term.index < this.firstSlot && Boolean(terms.set(term.index, (terms.get(term.index) ?? 0) + times));
      if (term.kind !== 'infix') return false;
      const { operands, operators } = term;
      if (operators.every((each) => each === '+' || each === '-'))
        return operands.every((each, at) => add(each, operators[at - 1] === '-' ? -times : times));
      const [factor, other] = operands[0].kind === 'constant' ? operands : operands.toReversed();
      const isScaled = operators.length === 1 && operators[0] === '*' && factor.kind === 'constant';
      return isScaled && add(factor, times) && add(other, times * factor.value);
    };
    return add(formula, 1) ? this.kept({ formula, terms }) : undefined;
  }

  private tree(leaves: Formula[], joined: (some: Formula[]) => Formula): Formula {
    let operands = leaves;
    do {
      const all = operands;
      operands = Array.from({ length: Math.ceil(all.length / GROUP) }, (_, at) =>
        this.kept({ formula: joined(all.slice(GROUP * at, GROUP * (at + 1))) }),
      );
    } while (operands.length > 1);
    return operands[0];
  }

  private kept(part: Subtotal): Formula {
    if (part.formula.kind === 'constant') return part.formula;
    return remembered(this.known, exactKey(part.formula), () => variable(this.first + this.parts.push(part) - 1));
  }
}

/** How some operands of an associative chain are joined. */
function joinerOf(chain: Formula): ((some: Formula[]) => Formula) | undefined {
  if (chain.kind === 'call')
    return chain.name === 'min' || chain.name === 'max' ? (operands) => ({ ...chain, operands }) : undefined;
  if (chain.kind !== 'infix') return undefined;
  const [operator] = chain.operators;
  if (!ASSOCIATIVE.includes(operator) || chain.operators.some((each) => each !== operator)) return undefined;
  return (some) => {
    const operands = some.length > 1 ? some : [...some, constant(Number(operator === 'and'))];
    return infix(operands, Array<Operator>(operands.length - 1).fill(operator));
  };
}

function isDefined(formula: Formula): boolean {
  if (formula.kind === 'constant') return Number.isFinite(formula.value);
  if (formula.kind === 'call') return NEVER_UNDEFINED.includes(formula.name) && formula.operands.every(isDefined);
  if (formula.kind !== 'infix') return formula.kind === 'variable';
  return formula.operands.every((operand, at) => {
    const operator = formula.operators[at - 1];
    const isSafe = (operator !== '/' && operator !== '^') || (operand.kind === 'constant' && operand.value > 0);
    return isSafe && (operator !== '^' || isWhole(operand)) && isDefined(operand);
  });
}
