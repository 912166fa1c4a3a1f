import { runJob as runHere } from './dispatch/run-job';
import { checkCall, type JobInput, type JobName, type JobOptions, type JobResult } from './library/jobs';

export * from './library/common';

/** Runs a job: under Node on worker threads, and elsewhere on the calling thread. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal, workers }: JobOptions<Name> = {},
): Promise<JobResult<Name>> {
  checkCall(name, input, workers);
  return runHere(name, input, { onProgress, signal });
}
