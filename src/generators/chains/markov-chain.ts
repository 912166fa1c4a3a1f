import { sparseMatrix, type RateMatrix } from '../../engine/numerics/matrix';
import type { ChainInput } from '../../options/chains';

export type ChainKind = NonNullable<ChainInput['kind']>;

/** A Markov chain in discrete time (`probabilities`) or continuous time (`rates`). */
export interface MarkovChain {
  kind: ChainKind;
  states: string[];
  /** Rows of probabilities add up to 1. Rates have 0 on the diagonal. */
  rows: Float64Array[];
  initial: Float64Array;
}

/**
 * Probabilities serve as rates too: a chain whose steps take a mean time of 1 has the same classes, long run and
 * absorption, and its mean times are mean numbers of steps.
 */
export function matrixOf({ rows }: MarkovChain): RateMatrix {
  return sparseMatrix(rows);
}

export function startingIn(state: number, size: number): Float64Array {
  return new Float64Array(size).fill(1, state, state + 1);
}
