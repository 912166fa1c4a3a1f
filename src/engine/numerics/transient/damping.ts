import { rateAt, type RateMatrix } from '../matrix';
import { largest } from '../vectors';

export interface StoredChain {
  matrix: RateMatrix;
  /** By state: the total rate to other states. */
  exit: Float64Array;
}

/**
 * Sets a bound for each state, at first 1, to the rates times the bounds of its successors, over its divisor. Returns
 * the sweeps there and back after which all are below `goal`, or Infinity if `most` of them do not do.
 */
export function sweepsToDamp({ matrix }: StoredChain, divisors: Float64Array, goal: number, most: number): number {
  const bounds = new Float64Array(divisors.length).fill(1);
  for (let sweeps = 1; sweeps <= most; sweeps++) {
    for (let i = bounds.length - 1; i >= 0; i--) bounds[i] = Math.min(1, onward(matrix, bounds, i) / divisors[i]);
    for (let i = 0; i < bounds.length; i++) bounds[i] = Math.min(1, onward(matrix, bounds, i) / divisors[i]);
    const left = largest(bounds);
    if (left < goal) return sweeps;
    // By now they have mostly found their pace.
    if (sweeps >= most / 4 && left ** (4 * (most / sweeps)) > goal) break;
  }
  return Infinity;
}

function onward(matrix: RateMatrix, bounds: Float64Array, state: number): number {
  const { start, target } = matrix;
  let sum = 0;
  for (let k = start[state]; k < start[state + 1]; k++)
    if (target[k] !== state) sum += rateAt(matrix, k) * bounds[target[k]];
  return sum;
}
