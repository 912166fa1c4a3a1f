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

export function startingIn(state: number, size: number): Float64Array {
  return new Float64Array(size).fill(1, state, state + 1);
}
