import type { JobContext } from '../../runtime/context';
import type { Listeners } from './methods';
import type { SolveProgress } from './types';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** Passes the engine's progress on, at the pace that a job may report. */
export function progressListeners({ report }: JobContext<SolveProgress>): Listeners {
  let reported = performance.now();
  const onProgress = (progress: SolveProgress): void => {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    report(progress);
  };
  return { onProgress, onExplore: ({ found }) => onProgress({ stage: 'exploring', found }) };
}
