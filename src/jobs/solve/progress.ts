import type { ChainOptions } from '../../engine/markov/chain';
import type { SolverProgress } from '../../engine/numerics/report';
import { paced, type JobContext } from '../../runtime/context';
import type { SolveProgress } from './types';

/** Seconds of a stage from which its pace is known. */
const WATCHED = 1;

/** Passes the engine's progress on, at the pace that a job may report. */
export function progressListeners({
  report,
}: JobContext<SolveProgress>): Pick<ChainOptions, 'onProgress' | 'onExplore'> {
  const timed = withTimeLeft(() => performance.now() / 1000);
  const onProgress = paced((progress: SolveProgress) => report(timed(progress)));
  return { onProgress, onExplore: ({ found }) => onProgress({ stage: 'exploring', found }) };
}

/** Adds the time that the rest of a stage takes at its pace so far. A share that falls by half starts a new one. */
export function withTimeLeft(seconds: () => number): (progress: SolveProgress) => SolveProgress {
  let stage: { first: SolverProgress; since: number; most: number } | undefined;
  return (progress) => {
    if (progress.stage === 'exploring') {
      stage = undefined;
      return progress;
    }
    const { share } = progress;
    if (stage?.first.stage !== progress.stage || share < stage.most / 2)
      stage = { first: progress, since: seconds(), most: share };
    stage.most = Math.max(stage.most, share);
    const [taken, gained] = [seconds() - stage.since, share - stage.first.share];
    return taken >= WATCHED && gained > 0 ? { ...progress, secondsLeft: ((1 - share) * taken) / gained } : progress;
  };
}
