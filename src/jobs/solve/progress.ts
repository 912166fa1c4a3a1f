import type { ChainOptions } from '../../engine/markov/chain';
import type { JobContext } from '../../runtime/context';
import type { SolveProgress } from './types';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** Passes the engine's progress on, at the pace that a job may report. */
export function progressListeners({
  report,
}: JobContext<SolveProgress>): Pick<ChainOptions, 'onProgress' | 'onExplore'> {
  let reported = performance.now();
  const onProgress = (progress: SolveProgress): void => {
    if (performance.now() - reported < MILLISECONDS_BETWEEN_REPORTS) return;
    reported = performance.now();
    report(progress);
  };
  return { onProgress, onExplore: ({ found }) => onProgress({ stage: 'exploring', found }) };
}
