import type { WorkBudget, Precision } from '../../markov/renewal/precision';

/** A part from time 0 to a horizon. Probabilities are by tangible marking, and the others by transition. */
export interface PartCourse {
  jumps: number[];
  /** Rising: where else it is not smooth. */
  corners: number[];
  probabilities: (time: number, isBefore: boolean) => Float64Array;
  throughputs: (time: number, isBefore: boolean) => Float64Array;
  firings: (time: number, isBefore: boolean) => Float64Array;
  /** The skipped turns, if it has dates. */
  skips?: (time: number, isBefore: boolean) => Float64Array;
}

/** Averages over time. */
export interface PartLongRun {
  probabilities: Float64Array;
  throughputs: Float64Array;
  skips?: Float64Array;
  /** It may go round for ever in fixed times, and so keep in step with another part. */
  mayCycle: boolean;
  /** If it does so with its dates: the probabilities at a time after they have begun to repeat, once it has settled. */
  inStep?: (time: number) => Float64Array;
}

export interface PartBehaviour {
  /** A time within which nothing changes much. */
  scale: () => number;
  upTo: (horizon: number, precision: Precision, budget: WorkBudget) => PartCourse;
  longRun: () => PartLongRun;
}
