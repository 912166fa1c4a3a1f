import { binary, call, constant, infix, isWhole, type Formula } from './formula';
import { COMPARISONS, FUNCTIONS, OPERATORS, ROUNDING, type FunctionName, type Operator } from './operations';

// Decimal fractions are not exact in binary: 4.35 * 100 is 434.99999999999994. Counts and comparisons must not show it.

type Constant = Extract<Formula, { kind: 'constant' }>;

/** However much a difference has magnified its operands' errors, a value moves no further than this. */
const LARGEST_STEP = 0.01;

/** Bounds on the rounding errors of folded constants. A literal's is its last bit. */
const errors = new WeakMap<Constant, number>();

function errorOf(number: Constant): number {
  return errors.get(number) ?? (Number.isInteger(number.value) ? 0 : Number.EPSILON * Math.abs(number.value));
}

/** The value of an operation on constants, which is a whole number if it is within its rounding error of one. */
function folded(apply: (...values: number[]) => number, operands: Constant[]): Constant {
  const values = operands.map(({ value }) => value);
  const result: Constant = { kind: 'constant', value: apply(...values) };
  if (Number.isInteger(result.value) || !Number.isFinite(result.value)) return result;
  const error = operands.reduce(
    (sum, each, at) => sum + Math.abs(apply(...values.with(at, each.value + errorOf(each))) - result.value),
    Number.EPSILON * Math.abs(result.value),
  );
  const whole = Math.round(result.value) + 0;
  if (Math.abs(result.value - whole) <= Math.min(error, LARGEST_STEP)) return { kind: 'constant', value: whole };
  errors.set(result, error);
  return result;
}

function areConstant(operands: Formula[]): operands is Constant[] {
  return operands.every(({ kind }) => kind === 'constant');
}

/** As `infix`, for what a user wrote. */
export function writtenInfix(operands: Formula[], operators: Operator[]): Formula {
  if (!areConstant(operands)) return infix(operands, operators);
  const [left, right] = operands;
  const tie =
    COMPARISONS.includes(operators[0]) &&
    Math.abs(left.value - right.value) <= Math.min(errorOf(left) + errorOf(right), LARGEST_STEP);
  // Two literals differ as they were written.
  if (tie && operands.some((each) => errors.has(each))) return infix([left, left], operators);
  return operands.reduce((a, b, at) => folded(OPERATORS[operators[at - 1]], [a, b]));
}

/** As `call`, for what a user wrote. */
export function writtenCall(name: FunctionName, operands: Formula[]): Formula {
  if (name === 'entry' || !areConstant(operands)) return call(name, operands);
  const { arity, apply } = FUNCTIONS[name];
  return arity === 'many' ? operands.reduce((a, b) => folded(apply, [a, b])) : folded(apply, operands);
}

/** A count that depends on the marking, made whole where it is within rounding error of that. */
export function asCount(formula: Formula): Formula {
  if (formula.kind === 'constant' || isRoundedOnce(formula)) return formula;
  const [down, up] = [call('floor', [formula]), call('ceil', [formula])];
  return call('if', [binary(down, '=', up), down, formula]);
}

/** A formula on whole numbers, in which the sides of a comparison are equal if only rounding parts them. */
export function withTies(formula: Formula): Formula {
  if (!('operands' in formula)) return formula;
  const operands = formula.operands.map(withTies);
  // A tie repeats its sides, so ties within ties would double the formula at each level.
  if (operands.some((each, at) => each !== formula.operands[at])) return { ...formula, operands };
  const [a, b] = operands;
  const compares = formula.kind === 'infix' && COMPARISONS.includes(formula.operators[0]);
  const size = compares && tieSize(a, b);
  if (!size) return formula;
  const near = binary(call('abs', [binary(a, '-', b)]), '<', binary(constant(ROUNDING), '*', call('abs', [size])));
  return { ...formula, operands: [call('if', [near, b, a]), b] };
}

/** What the rounding error of a comparison goes by. Undefined if rounding cannot part its sides. */
function tieSize(a: Formula, b: Formula): Formula | undefined {
  if (isRoundedOnce(a) && isRoundedOnce(b)) return undefined;
  const [fixed, other] = a.kind === 'constant' ? [a, b] : [b, a];
  if (fixed.kind !== 'constant') return b;
  if (isWhole(other)) return undefined;
  if (fixed.value !== 0) return b;
  return other.kind === 'infix' && '+-'.includes(other.operators[0]) ? other.operands[0] : undefined;
}

/** Two such values are equal whenever they would be without rounding. */
function isRoundedOnce(formula: Formula): boolean {
  if (formula.kind === 'constant')
    return !Number.isFinite(formula.value) || Number(formula.value.toPrecision(15)) === formula.value;
  return (
    formula.kind === 'field' ||
    isExact(formula) ||
    (formula.kind === 'infix' && formula.operators.join() === '/' && formula.operands.every(isExact))
  );
}

/** Sums and products of whole numbers, halves, quarters and the like. */
function isExact(formula: Formula): boolean {
  if (formula.kind === 'constant') return Number.isInteger(formula.value * 1024);
  if (isWhole(formula)) return true;
  if (formula.kind !== 'infix' && formula.kind !== 'call') return false;
  if (formula.kind === 'call' && formula.name === 'entry') return formula.operands.slice(2).every(isExact);
  const keeps =
    formula.kind === 'infix'
      ? formula.operators.every((each) => '+-*'.includes(each))
      : ['min', 'max', 'abs', 'if'].includes(formula.name);
  return keeps && formula.operands.every(isExact);
}
