import type { SimulationResult } from '../types';

/** How some of the measures were estimated. */
export interface RareReport {
  measures: string[];
  method: 'splitting' | 'biasing' | 'plain';
  /** In a sentence. */
  summary: string;
  /** For splitting: a path that reaches `thresholds[i]` of the importance goes on as `factors[i]` paths. */
  importance?: string;
  thresholds?: number[];
  factors?: number[];
  /** For biasing: the transitions that were made to fire more often. */
  failures?: string[];
}

export interface RareResult extends SimulationResult {
  rare: RareReport[];
}
