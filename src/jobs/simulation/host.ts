import type { Host } from '../../engine/simulation/runner';
import { paced, type JobContext } from '../../runtime/context';
import type { ThreadPool } from './thread-pool';

/** A runner's host that reports by the clock. */
export function reportingHost(
  pool: ThreadPool,
  { checkpoint }: Pick<JobContext, 'checkpoint'>,
  report: () => void,
): Host {
  return { advance: (order, lanes) => pool.advance(order, lanes), checkpoint, onSlice: paced(report) };
}
