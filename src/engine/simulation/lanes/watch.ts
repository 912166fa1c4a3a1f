import { statisticOf } from '../criteria/statistic';
import type { Criterion } from '../types';
import type { LongLane } from './long';
import { chunkOf, laneKernel, type BaseOrder } from './lane';

export const FIRINGS_BETWEEN_CHECKS = 1000;

export interface WatchOrder extends BaseOrder {
  kind: 'watch';
  criterion: Criterion;
  tolerance: number;
  /** By watched marking: g, and the position of its time among the run's sums. */
  weights: number[];
  columns: number[];
  warmup: number;
}

/** A replication that ends when the criterion holds. Its sums leave out the warm-up. */
export interface WatchLane extends LongLane {
  met: boolean;
}

export function watchWorker(order: WatchOrder): (lane: WatchLane) => void {
  const { criterion, tolerance, weights, columns, warmup } = order;
  const kernel = laneKernel(order);
  const chunk = chunkOf(order);
  return (lane) => {
    const { run } = lane;
    if (run.streak > 0) lane.dead = kernel.advance(run, 0) === 'dead';
    else if (run.firings < warmup) {
      lane.dead = kernel.advance(run, Math.min(chunk, warmup - run.firings)) === 'dead';
      run.sums.fill(0);
    } else {
      for (
        let done = 0;
        done < chunk && run.firings < lane.target && !lane.met && run.streak === 0;
        done += FIRINGS_BETWEEN_CHECKS
      ) {
        lane.dead = kernel.advance(run, Math.min(FIRINGS_BETWEEN_CHECKS, lane.target - run.firings)) === 'dead';
        lane.met = statisticOf(criterion, sharesIn(run.sums, columns), weights) < tolerance;
      }
    }
    lane.firings = run.firings;
    lane.busy = run.streak > 0 || (!lane.met && !lane.dead && run.firings < lane.target);
  };
}

/** Shares of time, from sums whose first is the time itself. */
export function sharesIn(sums: Float64Array, columns: number[]): number[] {
  return columns.map((column) => sums[column] / sums[0]);
}
