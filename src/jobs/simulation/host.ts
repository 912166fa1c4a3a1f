import type { Host } from '../../engine/simulation/runner';
import type { JobContext } from '../../runtime/context';
import type { ThreadPool } from './thread-pool';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** A runner's host that reports by the clock. */
export function reportingHost(
  pool: ThreadPool,
  { checkpoint }: Pick<JobContext, 'checkpoint'>,
  report: () => void,
): Host {
  let reported = performance.now();
  return {
    advance: (order, lanes) => pool.advance(order, lanes),
    checkpoint,
    onSlice() {
      if (performance.now() - reported <= MILLISECONDS_BETWEEN_REPORTS) return;
      report();
      reported = performance.now();
    },
  };
}
