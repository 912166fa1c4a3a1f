import { Budget } from '../../engine/simulation/budget';
import type { Settings } from '../../engine/simulation/settings';
import type { JobContext } from '../../runtime/context';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** A budget that reports now and then, and lets the job be paused. A pause does not count against its seconds. */
export function jobBudget(
  settings: Settings,
  { checkpoint }: Pick<JobContext, 'checkpoint'>,
  report: () => void,
): Budget {
  let start = performance.now();
  let reported = start;
  return new Budget(
    settings,
    () => (performance.now() - start) / 1000,
    async () => {
      if (performance.now() - reported > MILLISECONDS_BETWEEN_REPORTS) {
        report();
        reported = performance.now();
      }
      const before = performance.now();
      await checkpoint();
      start += performance.now() - before;
    },
  );
}
