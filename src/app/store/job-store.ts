import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { startJob, type RunningJob } from '../../dispatch/browser/start-job';
import { isCancellation } from '../../runtime/connection';
import type { JobInput, JobName, JobProgress, JobResult } from '../../dispatch/run-job';
import { meaningHash } from '../../net/meaning';
import type { Net } from '../../net/types';
import { currentNet, onNetOpened, useEditor } from './editor';
import { useTextStatus } from './problems';
import { notify } from './toasts';

export type JobStatus = 'idle' | 'running' | 'paused' | 'done' | 'failed' | 'cancelled';

/** The part of a job's state that does not depend on its kind. */
export interface JobControl {
  status: JobStatus;
  /** The meaning of the net that the job was given. */
  hash: string | undefined;
  error: unknown;
  pause: () => void;
  resume: () => void;
  cancel: () => void;
}

export interface JobState<Name extends JobName> extends JobControl {
  input: JobInput<Name> | undefined;
  progress: JobProgress<Name> | undefined;
  result: JobResult<Name> | undefined;
  /** Cancels the run under way, if any. */
  start: (input: JobInput<Name>) => void;
  clear: () => void;
}

const IDLE = {
  status: 'idle',
  hash: undefined,
  error: undefined,
  input: undefined,
  progress: undefined,
  result: undefined,
} as const;

/** The latest run of one kind of job. It outlives its panel, so a run goes on behind another tab. */
export function createJobStore<Name extends JobName>(name: Name): UseBoundStore<StoreApi<JobState<Name>>> {
  let running: RunningJob<JobResult<Name>> | undefined;
  const stop = (): void => {
    running?.cancel();
    running = undefined;
  };
  const store = create<JobState<Name>>((set) => {
    const whileRunning = (status: JobStatus, order: () => void) => (): void => {
      if (!running) return;
      order();
      set({ status });
    };
    return {
      ...IDLE,
      start(input) {
        const { net } = input as { net?: Net };
        if (net === currentNet() && useTextStatus.getState().mistake) {
          notify({ message: 'Nothing was started: the text has a mistake, so the net lacks its last changes.' });
          return;
        }
        stop();
        set({ ...IDLE, status: 'running', hash: meaningHash(net ?? currentNet()), input });
        let job: RunningJob<JobResult<Name>>;
        try {
          job = startJob(name, input, (progress) => set({ progress }));
        } catch (error) {
          set({ status: 'failed', error });
          return;
        }
        const finish = (outcome: Partial<JobState<Name>>): void => {
          if (running !== job) return;
          running = undefined;
          set(outcome);
        };
        running = job;
        job.result.then(
          (result) => finish({ status: 'done', result }),
          (error: unknown) => finish(isCancellation(error) ? { status: 'cancelled' } : { status: 'failed', error }),
        );
      },
      pause: whileRunning('paused', () => running?.pause()),
      resume: whileRunning('running', () => running?.resume()),
      cancel: whileRunning('cancelled', stop),
      clear() {
        stop();
        set(IDLE);
      },
    };
  });
  onNetOpened(store.getState().clear);
  return store;
}

export function isBusy(status: JobStatus): boolean {
  return status === 'running' || status === 'paused';
}

/** Whether the net has changed its meaning since the job with this hash started, or its text is ahead of it. */
export function useStale(hash: string | undefined): boolean {
  const isBehind = useTextStatus(({ mistake }) => mistake !== undefined);
  return useEditor(({ net }) => hash !== undefined && (isBehind || hash !== meaningHash(net)));
}
