import type { RareOrder } from '../rare/experiment';
import { rareWorker } from '../rare/worker';
import { longWorker, type LongOrder } from './long';
import type { Lane } from './lane';
import { SeriesWorker, type SeriesLane, type SeriesOrder } from './series';
import { watchWorker, type WatchOrder } from './watch';

/** All that a thread needs to advance some lanes. Plain data. */
export type Order = LongOrder | WatchOrder | SeriesOrder | RareOrder;

/** Advances the lanes in place, one after another, until none is busy or the time is up. */
export type Worker = (lanes: Lane[], milliseconds: number) => void;

export function workerFor(order: Order): Worker {
  // Whoever made the order made lanes of the matching kind.
  const work = chunkWorker(order) as (lane: Lane) => void;
  return (lanes, milliseconds) => {
    const deadline = performance.now() + milliseconds;
    for (const lane of lanes) {
      while (lane.busy) {
        work(lane);
        const run = lane.run;
        // The runner must see a long streak of immediate firings, since no target ends it.
        if (run?.streak) lane.interruptedIn = run.marking.slice();
        if (run?.streak || performance.now() > deadline) return;
      }
    }
  };
}

function chunkWorker(order: Order): (lane: never) => void {
  switch (order.kind) {
    case 'long':
      return longWorker(order);
    case 'watch':
      return watchWorker(order);
    case 'rare':
      return rareWorker(order);
    case 'series': {
      const series = new SeriesWorker(order);
      return (lane: SeriesLane) => series.work(lane);
    }
  }
}
