import type { ChainOptions } from '../../engine/markov/chain';
import { paced, type JobContext } from '../../runtime/context';
import type { SolveProgress } from './types';

/** Passes the engine's progress on, at the pace that a job may report. */
export function progressListeners({
  report,
}: JobContext<SolveProgress>): Pick<ChainOptions, 'onProgress' | 'onExplore'> {
  const onProgress = paced(report);
  return { onProgress, onExplore: ({ found }) => onProgress({ stage: 'exploring', found }) };
}
