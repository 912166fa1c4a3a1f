import { jobOn, type RunningJob } from '../../runtime/remote';
import type { JobInput, JobName, JobProgress, JobResult } from '../run-job';
import { handleOf } from '../../runtime/browser/handle';

export type { RunningJob };

/** Runs a job in a Web Worker of its own, on all cores. */
export function startJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  onProgress?: (progress: JobProgress<Name>) => void,
): RunningJob<JobResult<Name>> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  return jobOn(handleOf(worker), name, input, { workers: navigator.hardwareConcurrency }, onProgress);
}
