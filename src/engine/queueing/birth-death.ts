import { MethodError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import { ONE, WideArray } from '../product-form/solution/wide';

/** The highest level that is listed: the most servers, places or sources of a queue. */
export const MAX_LEVEL = 1_000_000;

/** A load this close to 1 may be 1 but for rounding, as 0.3 / (3 * 0.1) is. */
export function isSaturated(load: number): boolean {
  return load >= 1 - 1e-13;
}

/**
 * The probabilities of levels 0 to `top`, given the birth rate below each level over the death rate at it. `tail` is
 * the probability of all higher levels over that of `top`. The products carry their own exponent, and nothing is subtracted.
 */
export function levelProbabilities(top: number, ratioAt: (level: number) => number, tail = 0): Float64Array {
  const weights = WideArray.unit(top + 1);
  const total = new WideArray(1);
  for (let level = 1; level <= top; level++) {
    const ratio = ratioAt(level);
    if (ratio > 1e-30 && ratio < 1e30) weights.addProduct(level, weights, level - 1, ONE, 0, ratio);
    else if (ratio === Infinity) throw new MethodError('the rates are too far apart for floating point');
    else if (ratio > 0) weights.addProduct(level, weights, level - 1, WideArray.fromLogs([Math.log(ratio)]), 0);
  }
  for (let level = 0; level <= top; level++) total.addProduct(0, weights, level, ONE, 0);
  total.addProduct(0, weights, top, ONE, 0, tail);
  return Float64Array.from({ length: top + 1 }, (_, level) => total.share(0, weights, level, ONE, 0));
}

export function expectation(probabilities: Float64Array, valueAt: (level: number) => number): number {
  return probabilities.reduce((sum, probability, n) => (probability > 0 ? sum + probability * valueAt(n) : sum), 0);
}

export interface BirthDeath {
  birth: (level: number) => number;
  death: (level: number) => number;
  /** May be infinite. */
  capacity: number;
}

export interface BirthDeathSolution {
  measures: Record<'empty' | 'utilisation' | 'jobs' | 'throughput' | 'response', number>;
  probabilities: Float64Array;
}

const NEGLIGIBLE = 1e-30;

/** Without a top, the levels are followed to MAX_LEVEL or until a rate overflows, and must have died out by then. */
export function solveBirthDeath({ birth, death, capacity }: BirthDeath): BirthDeathSolution {
  const ratios = [0];
  const endsAt = (level: number): boolean => level === capacity || birth(level) === 0;
  while (ratios.length <= MAX_LEVEL && !endsAt(ratios.length - 1)) {
    const [up, down] = [birth(ratios.length - 1), death(ratios.length)];
    if (up === Infinity || down === Infinity || up / down === Infinity) break;
    ratios.push(up / down);
  }
  const top = ratios.length - 1;
  const probabilities = levelProbabilities(top, (level) => ratios[level]);
  if (!endsAt(top) && (isSaturated(ratios[top]) || probabilities[top] > NEGLIGIBLE)) {
    const level = `level ${formatCount(top)}`;
    throw new MethodError(
      isSaturated(ratios[top])
        ? `the process is unstable: births still keep up with deaths at ${level}; change the rates, or set a capacity`
        : `the probabilities have not died out by ${level}, so the process is unstable or nearly so; set a capacity`,
    );
  }
  const jobs = expectation(probabilities, (n) => n);
  const throughput = expectation(probabilities, (n) => (n > 0 ? death(n) : 0));
  const utilisation = expectation(probabilities, (n) => Math.min(n, 1));
  return {
    measures: { empty: probabilities[0], utilisation, jobs, throughput, response: jobs / throughput },
    probabilities,
  };
}
