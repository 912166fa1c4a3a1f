import type { ChainKind } from './markov-chain';
import type { DecimalMark } from '../../formats/table/types';

export interface ChainInput {
  /** A square table with a row for each state that is left, as typed or saved. Names above or beside it are optional. */
  text: string;
  /** Without it, the matrix must show which it is. */
  kind?: ChainKind;
  /** Scales rows of probabilities to 1, and works out the diagonal of rates. */
  normalise?: boolean;
  decimal?: DecimalMark;
  /** The name of a state, or a probability for each. The default is the first state. */
  initial?: string;
  /** For probabilities. */
  steps?: number;
  /** For rates. */
  time?: number;
  /** Stands for whichever of the two the matrix calls for. */
  after?: number;
}

export type StateKind = 'transient' | 'recurrent' | 'absorbing';

export interface ChainClass {
  states: string[];
  kind: StateKind;
  /** Only in discrete time, and only for a class that has a cycle. */
  period?: number;
  /** For a closed class: that of ending in it. */
  probability?: number;
}

export interface ChainState {
  name: string;
  kind: StateKind;
  /** Its index in `classes`. */
  class: number;
  initial: number;
  /** The long-run share of time. */
  longRun: number;
  /** After the steps, or at the time. */
  probability?: number;
  /** For a recurrent state: its probability within its class, and the mean time from one entry to the next. */
  stationary?: number;
  returnTime?: number;
  /** For a transient state: the mean time spent in it, from the initial distribution. */
  timeSpent?: number;
  /** From a transient state: the mean time until a closed class, and the probability of each, in their order. */
  absorptionTime?: number;
  absorption?: number[];
}

export interface ChainResult {
  kind: ChainKind;
  steps?: number;
  time?: number;
  irreducible: boolean;
  classes: ChainClass[];
  states: ChainState[];
  /** The mean time until a closed class, from the initial distribution. */
  absorptionTime: number;
  /** For a small chain: the matrix as it was understood, and the transition probabilities over the steps or the time. */
  matrix?: number[][];
  transitionMatrix?: number[][];
  warnings: string[];
  seconds: number;
}
