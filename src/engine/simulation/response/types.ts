import type { Advice } from '../../../net/errors';
import type { Bars, Estimate, Interval, SimulationResult } from '../types';

export interface ResponseProgress {
  /** All of them, warm-up too. */
  firings: number;
  seconds: number;
  /** The response times behind the figures. */
  count: number;
  /** The share of the jobs that never came to the end, and so have no time. */
  lost: number;
  /** The same by the transition at which they left. Parts of jobs that fork are not counted here. */
  exits: ({ transition: string } & Interval)[];
  mean: Interval;
  /** Without values, and the histogram without bins, if the net does not say in which order jobs are served. */
  percentiles: ({ percent: number } & Estimate)[];
  histogram: Bars;
}

export interface ResponseResult
  extends
    ResponseProgress,
    Pick<SimulationResult, 'seed' | 'confidence' | 'limit' | 'findings' | 'warnings' | 'netVersion'> {
  from: string;
  to: string;
  initialJobs: number;
  /** Where the percentiles have no value for want of an option: what may be given. */
  answers?: Advice[];
  stopReason: 'precision' | 'limit' | 'unsettled';
}
