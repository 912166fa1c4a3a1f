import type { Run } from '../run';
import { chunkOf, laneKernel, type BaseOrder, type Lane } from './lane';

export interface LongOrder extends BaseOrder {
  kind: 'long';
}

/** One long replication, which goes on until it has fired `target` times in all. */
export interface LongLane extends Lane {
  run: Run;
  target: number;
  dead: boolean;
}

export function longWorker(order: LongOrder): (lane: LongLane) => void {
  const kernel = laneKernel(order);
  const chunk = chunkOf(order);
  return (lane) => {
    lane.dead = kernel.advance(lane.run, Math.min(chunk, lane.target - lane.firings)) === 'dead';
    lane.firings = lane.run.firings;
    lane.busy = !lane.dead && (lane.firings < lane.target || lane.run.streak > 0);
  };
}
