import { constantOf, evaluate, isOpaque, type Formula } from '../../net/expression/formula';
import { OPERATORS, type Operator } from '../../net/expression/operations';

/** Coefficients from the constant upwards, without leading zeros. */
type Polynomial = number[];

/** From `from` tokens on, a function of one place equals this quotient, which has no root or pole there. */
export interface Tail {
  from: number;
  above: Polynomial;
  below: Polynomial;
}

const MAX_DEGREE = 24;

/** How a function of one place's tokens ends. Undefined when it cannot be shown to end as a quotient of polynomials. */
export function tailOf(formula: Formula): Tail | undefined {
  if (formula.kind === 'constant') return fixed(formula.value, 0);
  if (formula.kind === 'variable') return { from: 1, above: [0, 1], below: [1] };
  if (isOpaque(formula)) return undefined;
  const first = tailOf(formula.operands[0]);
  if (!first) return undefined;
  if (formula.kind === 'call' && formula.name === 'if') {
    return notBefore(tailOf(formula.operands[sign(first) === 0 ? 2 : 1]), first.from);
  }
  if (formula.kind === 'call' && formula.name !== 'min' && formula.name !== 'max') {
    if (formula.name === 'abs') return quotient(scaled(first.above, sign(first)), first.below, first.from);
    const tails = formula.operands.map(tailOf);
    if (!tails.every((tail) => tail !== undefined && isFlat(tail))) return undefined;
    const from = Math.max(...tails.map((tail) => tail?.from ?? 0));
    return fixed(evaluate(formula, [from]), from);
  }
  let tail: Tail | undefined = first;
  for (const [at, operand] of formula.operands.slice(1).entries()) {
    if (!tail) break;
    // min(k, Infinity) is how infinitely many servers are written.
    if (formula.kind === 'call' && formula.name === 'min' && constantOf(operand) === Infinity) continue;
    const next = tailOf(operand);
    if (!next) return undefined;
    tail = formula.kind === 'infix' ? apply(tail, formula.operators[at], next) : extreme(tail, next, formula.name);
  }
  return tail;
}

export function isFlat({ above, below }: Tail): boolean {
  return above.length <= 1 && below.length === 1;
}

export function limitOf(tail: Tail): number {
  const { above, below } = tail;
  if (above.length === below.length) return above[above.length - 1] / below[below.length - 1];
  return above.length < below.length ? 0 : sign(tail) * Infinity;
}

function apply(a: Tail, operator: Operator, b: Tail): Tail | undefined {
  const from = Math.max(a.from, b.from);
  if (operator === '*') return quotient(times(a.above, b.above), times(a.below, b.below), from);
  if (operator === '/') return quotient(times(a.above, b.below), times(a.below, b.above), from);
  if (operator === '^') return isFlat(b) ? notBefore(power(a, limitOf(b)), from) : undefined;
  if (operator === 'and' || operator === 'or') return fixed(OPERATORS[operator](sign(a), sign(b)), from);
  const other = scaled(times(b.above, a.below), operator === '+' ? 1 : -1);
  const sum = quotient(plus(times(a.above, b.below), other), times(a.below, b.below), from);
  if (!sum || operator === '+' || operator === '-') return sum;
  return fixed(OPERATORS[operator](sign(sum), 0), sum.from);
}

function power(base: Tail, exponent: number): Tail | undefined {
  if (isFlat(base)) return fixed(OPERATORS['^'](limitOf(base), exponent), base.from);
  if (!Number.isInteger(exponent) || Math.abs(exponent) > MAX_DEGREE) return undefined;
  let result = fixed(1, base.from);
  for (let n = 0; n < Math.abs(exponent); n++) result &&= apply(result, exponent > 0 ? '*' : '/', base);
  return result;
}

function extreme(a: Tail, b: Tail, name: string): Tail | undefined {
  const difference = apply(a, '-', b);
  return difference && notBefore(sign(difference) > 0 === (name === 'max') ? a : b, difference.from);
}

function notBefore(tail: Tail | undefined, from: number): Tail | undefined {
  return tail && { ...tail, from: Math.max(tail.from, from) };
}

function fixed(value: number, from: number): Tail | undefined {
  return quotient([value], [1], from);
}

function quotient(numerator: Polynomial, denominator: Polynomial, from: number): Tail | undefined {
  const [above, below] = [trimmed(numerator), trimmed(denominator)];
  if (below.length === 0 || above.length + below.length > MAX_DEGREE) return undefined;
  if (![...above, ...below].every(Number.isFinite)) return undefined;
  return { above, below, from: Math.max(from, beyondRoots(above), beyondRoots(below)) };
}

/** Cauchy's bound. */
function beyondRoots(polynomial: Polynomial): number {
  if (polynomial.length <= 1) return 0;
  const leading = polynomial[polynomial.length - 1];
  return Math.ceil(1 + Math.max(...polynomial.slice(0, -1).map((each) => Math.abs(each / leading))));
}

function sign({ above, below }: Tail): number {
  return Math.sign(above.at(-1) ?? 0) * Math.sign(below[below.length - 1]);
}

function trimmed(polynomial: Polynomial): Polynomial {
  return polynomial.at(-1) === 0 ? trimmed(polynomial.slice(0, -1)) : polynomial;
}

function scaled(polynomial: Polynomial, factor: number): Polynomial {
  return polynomial.map((each) => each * factor);
}

function plus(a: Polynomial, b: Polynomial): Polynomial {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => (a.at(at) ?? 0) + (b.at(at) ?? 0));
}

function times(a: Polynomial, b: Polynomial): Polynomial {
  const product = Array<number>(Math.max(a.length + b.length - 1, 0)).fill(0);
  for (const [i, left] of a.entries()) for (const [j, right] of b.entries()) product[i + j] += left * right;
  return product;
}
