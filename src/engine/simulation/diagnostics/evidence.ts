import type { Horizon } from '../ending';
import type { Run } from '../run';
import type { FindingCode } from '../types';

/** A finding as the engine keeps it, with what a remedy needs to know. */
export interface Evidence {
  /** How many delays are long beside the replications. */
  longDelays?: number;
  code: FindingCode;
  message: string;
  /** Indices of the model's queries that are in doubt. */
  queries: number[];
  /** A plain run this many times as long would do away with it. */
  factor?: number;
  /** Chains of rare branches, each as its keys in the order of taking. */
  branches?: number[][];
  /** The keys of rare branches whose effects are slight and soon over. */
  brief?: number[];
  /** So many short replications would do away with it, since it comes from a choice that each makes only once. */
  starts?: number;
  /** So many firings lie between two dates that only skipping time would cover enough of them. */
  farDates?: boolean;
  /** The places that drift, each with 1 if it fills and -1 if it drains. */
  drifts?: Map<number, number>;
}

/** How many times as long a plain run must be to do away with all this evidence. */
export function factorFor(evidence: Evidence[]): number {
  return Math.max(2, ...evidence.map(({ factor = Infinity }) => factor));
}

/** What a diagnostic may know of long replications. */
export interface LongRunView {
  kind: 'long-run';
  /** Where each replication stands now. */
  ends: Run[];
  /** Of all replications together: the model time, and the firings by transition. */
  time: number;
  counts: Float64Array;
  /** The replications that the estimates come from, ended ones too. */
  starts: number;
}

/** What a diagnostic may know of replications that each end by themselves. */
export interface SeriesView {
  kind: 'series';
  horizon: Horizon;
  replications: number;
  firings: number;
}

export type View = LongRunView | SeriesView;

/** How strict a diagnostic is to be. */
export interface Scrutiny {
  /** The run is expected to go on to this many times its present length. */
  growth: number;
  /** The precision is out of reach, so a branch counts as rare even if it has been taken often enough. */
  outOfReach: boolean;
  /** By measure: how far these shifts of the queries would move it, as a multiple of the bias that its interval bears. */
  harm: (shifts: Map<number, number>) => Float64Array;
  /** The queries of a measure. */
  queriesOf: (measure: number) => number[];
}
