import { call, constant, infix, isCondition, isOpaque, isWhole, type Formula } from './formula';
import { callRange, operationRange, truthOf, type Interval } from './interval';
import { OPERATORS, type FunctionName, type Operator } from './operations';

/** A formula, and an interval that holds its values. There is none when a value may be undefined or infinite. */
export interface Narrowed {
  formula: Formula;
  range?: Interval;
}

const TRUTH: Interval = [0, 1];

/**
 * Simplifies a formula given an interval for the tokens of each place. The result has the same value, to the last
 * bit, in every marking within those intervals.
 */
export function narrow(formula: Formula, tokensOf: (place: number) => Interval): Narrowed {
  if (formula.kind === 'constant') return settled(formula, undefined);
  if (formula.kind === 'variable') return settled(formula, tokensOf(formula.index));
  if (isOpaque(formula)) return { formula };
  const parts = formula.operands.map((operand) => narrow(operand, tokensOf));
  return formula.kind === 'infix' ? narrowInfix(parts, formula.operators) : narrowCall(formula.name, parts);
}

function settled(formula: Formula, range: Interval | undefined): Narrowed {
  const known: Interval | undefined = formula.kind === 'constant' ? [formula.value, formula.value] : range;
  if (!known?.every(Number.isFinite)) return { formula };
  return { formula: known[0] === known[1] ? constant(known[0]) : formula, range: known };
}

function narrowInfix(parts: Narrowed[], operators: Operator[]): Narrowed {
  const [logic] = operators;
  if ((logic === 'and' || logic === 'or') && operators.every((each) => each === logic))
    return narrowLogic(parts, logic);
  let { range } = parts[0];
  for (const [at, operator] of operators.entries()) range = rangeAfter(range, operator, parts[at + 1].range);
  const operands = parts.map(({ formula }) => formula);
  const isSum = operators.every((operator) => operator === '+' || operator === '-');
  const exact = isSum && parts.every(({ formula, range: own }) => own !== undefined && isWhole(formula));
  return settled(exact ? gatherSum(operands, operators) : foldStart(operands, operators), range);
}

/** Whole numbers add up the same in any order, so sums that differ only in how their constants arose become equal. */
function gatherSum(operands: Formula[], operators: Operator[]): Formula {
  let sum = 0;
  const [rest, signs]: [Formula[], Operator[]] = [[], []];
  for (const [at, operand] of operands.entries()) {
    const sign = at === 0 ? '+' : operators[at - 1];
    if (operand.kind === 'constant') sum = OPERATORS[sign](sum, operand.value);
    else {
      rest.push(operand);
      signs.push(sign);
    }
  }
  return rest.length === 0 ? constant(sum) : infix([constant(sum), ...rest], signs);
}

function foldStart(operands: Formula[], operators: Operator[]): Formula {
  const open = operands.findIndex(({ kind }) => kind !== 'constant');
  if (open < 2) return infix(operands, operators);
  const start = infix(operands.slice(0, open), operators.slice(0, open - 1));
  return infix([start, ...operands.slice(open)], operators.slice(open - 1));
}

function narrowLogic(parts: Narrowed[], operator: 'and' | 'or'): Narrowed {
  const decisive = operator === 'or';
  if (parts.some((part) => truthIn(part) === decisive)) return settled(constant(Number(decisive)), undefined);
  const open = parts.filter((part) => truthIn(part) === undefined);
  const operands = open.map(({ formula }) => formula);
  const range = open.every((part) => part.range) ? TRUTH : undefined;
  if (operands.length === 1 && isCondition(operands[0])) return settled(operands[0], range);
  while (operands.length < 2) operands.push(constant(Number(!decisive)));
  return settled(infix(operands, Array<Operator>(operands.length - 1).fill(operator)), range);
}

function truthIn({ formula, range }: Narrowed): boolean | undefined {
  return formula.kind === 'constant' ? truthOf([formula.value, formula.value]) : range && truthOf(range);
}

function rangeAfter(a: Interval | undefined, operator: Operator, b: Interval | undefined): Interval | undefined {
  const range = a && b && operationRange(a, operator, b);
  return range?.every(Number.isFinite) ? range : undefined;
}

function narrowCall(name: FunctionName, parts: Narrowed[]): Narrowed {
  const operands = parts.map(({ formula }) => formula);
  const ranges = parts.flatMap(({ range }) => (range ? [range] : []));
  const truth = name === 'if' ? truthIn(parts[0]) : undefined;
  if (truth !== undefined) return parts[truth ? 1 : 2];
  const range = ranges.length === parts.length ? callRange(name, ranges) : undefined;
  if (name !== 'min' && name !== 'max') return settled(call(name, operands), range);
  const constants = operands.filter(({ kind }) => kind === 'constant');
  const open = operands.filter(({ kind }) => kind !== 'constant');
  return settled(call(name, constants.length > 0 ? [call(name, constants), ...open] : open), range);
}
