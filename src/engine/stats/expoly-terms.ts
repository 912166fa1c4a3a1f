import exp from '@stdlib/math-base-special-exp';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaln from '@stdlib/math-base-special-gammaln';
import ln from '@stdlib/math-base-special-ln';
import pow from '@stdlib/math-base-special-pow';
import { InputError } from '../../net/errors';
import { isOpaque, type Formula } from '../../net/expression/formula';
import type { Operator } from '../../net/expression/operations';
import { bisect } from '../numerics/arithmetic';

/** c·t^k·exp(−a·t). */
export interface ExpolyTerm {
  c: number;
  k: number;
  a: number;
}

const MAX_DEGREE = 100;
const MAX_TERMS = 200;
const BISECTIONS = 80;

function notExpolynomial(): InputError {
  return new InputError('a density must be a sum of terms c * x^k * exp(-a * x), with k a whole number from 0');
}

/**
 * A formula in x as terms in t = x − origin. With the origin at the start of a piece, a density such as
 * exp(1000 − x) keeps modest coefficients.
 */
export function expand(formula: Formula, origin: number): ExpolyTerm[] {
  if (formula.kind === 'constant') return collect([{ c: formula.value, k: 0, a: 0 }]);
  if (formula.kind === 'variable') {
    return collect([
      { c: origin, k: 0, a: 0 },
      { c: 1, k: 1, a: 0 },
    ]);
  }
  if (isOpaque(formula)) throw new Error('a density reads only x');
  const operands = formula.operands.map((operand) => expand(operand, origin));
  if (formula.kind === 'infix')
    return operands.reduce((left, right, at) => apply(left, formula.operators[at - 1], right));
  if (formula.name === 'exp') return exponential(operands[0], 1);
  throw notExpolynomial();
}

function apply(left: ExpolyTerm[], operator: Operator, right: ExpolyTerm[]): ExpolyTerm[] {
  switch (operator) {
    case '+':
      return collect([...left, ...right]);
    case '-':
      return collect([...left, ...scaled(right, -1)]);
    case '*':
      return product(left, right);
    case '/':
      return product(left, power(right, -1));
    case '^': {
      const [base, exponent] = [numberIn(left), numberIn(right)];
      if (exponent !== undefined) return power(left, exponent);
      if (base !== undefined && base > 0) return exponential(right, ln(base));
      throw notExpolynomial();
    }
    default:
      throw notExpolynomial();
  }
}

function numberIn(terms: ExpolyTerm[]): number | undefined {
  return terms.every(({ k, a }) => k === 0 && a === 0) ? (terms.at(0)?.c ?? 0) : undefined;
}

function product(left: ExpolyTerm[], right: ExpolyTerm[]): ExpolyTerm[] {
  return collect(left.flatMap((p) => right.map((q) => ({ c: p.c * q.c, k: p.k + q.k, a: p.a + q.a }))));
}

function power(base: ExpolyTerm[], exponent: number): ExpolyTerm[] {
  if (base.length === 1 && base[0].k === 0)
    return collect([{ c: pow(base[0].c, exponent), k: 0, a: base[0].a * exponent }]);
  if (!Number.isInteger(exponent) || exponent < 0) throw notExpolynomial();
  let result = [{ c: 1, k: 0, a: 0 }];
  for (let done = 0; done < exponent && result.length > 0; done++) result = product(result, base);
  return result;
}

function exponential(argument: ExpolyTerm[], factor: number): ExpolyTerm[] {
  if (argument.some(({ k, a }) => k > 1 || a !== 0)) throw notExpolynomial();
  const coefficient = (degree: number): number => factor * (argument.find(({ k }) => k === degree)?.c ?? 0);
  return collect([{ c: exp(coefficient(0)), k: 0, a: 0 - coefficient(1) }]);
}

export function scaled(terms: ExpolyTerm[], factor: number): ExpolyTerm[] {
  return terms.map((term) => ({ ...term, c: term.c * factor }));
}

/** Adds like terms and drops those that are 0. */
export function collect(terms: ExpolyTerm[]): ExpolyTerm[] {
  const sums = addLike(terms);
  if (sums.some(({ c, a }) => !Number.isFinite(c + a))) throw new InputError('a density has a term that is not finite');
  if (sums.length > MAX_TERMS || sums.some(({ k }) => k > MAX_DEGREE)) {
    throw new InputError(`a density may have ${MAX_TERMS} terms, with powers of x up to ${MAX_DEGREE}`);
  }
  return sums;
}

function addLike(terms: ExpolyTerm[]): ExpolyTerm[] {
  const like = new Map<string, ExpolyTerm>();
  for (const { c, k, a } of terms) like.set(`${k} ${a}`, { c: c + (like.get(`${k} ${a}`)?.c ?? 0), k, a });
  return [...like.values()].filter(({ c }) => c !== 0);
}

export function valueAt(terms: ExpolyTerm[], t: number): number {
  let sum = 0;
  for (const { c, k, a } of terms) {
    const decay = a === 0 ? 1 : exp(-a * t);
    if (decay > 0) sum += c * decay * pow(t, k);
  }
  return sum;
}

/** From 0 to t, which may be infinite if every term decays. */
export function integralTo(terms: ExpolyTerm[], t: number): number {
  let sum = 0;
  for (const { c, k, a } of terms) {
    if (a * t > 1) sum += c * wholeIntegral(k, a) * (t === Infinity ? 1 : gammainc(a * t, k + 1));
    else sum += c * pow(t, k + 1) * unitIntegral(k, a * t);
  }
  return sum;
}

/** From t to infinity, for terms that all decay. */
export function integralBeyond(terms: ExpolyTerm[], t: number): number {
  return terms.reduce((sum, { c, k, a }) => sum + c * wholeIntegral(k, a) * gammainc(a * t, k + 1, true, true), 0);
}

function wholeIntegral(k: number, a: number): number {
  return k === 0 ? 1 / a : exp(gammaln(k + 1) - (k + 1) * ln(a));
}

/** The integral of s^k·exp(−z·s) over [0, 1] by its series, which for z ≤ 1 loses no digits. */
function unitIntegral(k: number, z: number): number {
  let sum = 1 / (k + 1);
  for (let n = 1, term = -z; Math.abs(term) > 1e-17 * sum && sum < Infinity; term *= -z / ++n)
    sum += term / (k + n + 1);
  return sum;
}

/**
 * Points of [0, end], rising, such that the sum is negative somewhere only if it is at one of them. Without its
 * slowest exponential the sum keeps its sign, and its derivative is simpler; Rolle's theorem does the rest.
 */
export function turningPoints(terms: ExpolyTerm[], end: number): number[] {
  if (terms.length <= 1) return [0, end];
  const slowest = Math.min(...terms.map(({ a }) => a));
  const largest = Math.max(...terms.map(({ c }) => Math.abs(c)));
  const slope = addLike(
    terms.flatMap(({ c, k, a }) => [
      { c: (c / largest) * k, k: k - 1, a: a - slowest },
      { c: (c / largest) * (slowest - a), k, a: a - slowest },
    ]),
  );
  const points = turningPoints(slope, end);
  return [0, ...points.slice(1).flatMap((high, at) => rootBetween(slope, points[at], high) ?? []), end];
}

function rootBetween(terms: ExpolyTerm[], from: number, to: number): number | undefined {
  const sign = Math.sign(valueAt(terms, from));
  if (sign === 0) return from;
  if (sign === Math.sign(valueAt(terms, to))) return undefined;
  return bisect(from, to, BISECTIONS, (t) => Math.sign(valueAt(terms, t)) === sign)[0];
}
