import { runJob as runHere } from './dispatch/run-job';
import { checkCall, type JobName, type RunJob } from './library/jobs';
import { InputError } from './net/errors';

export * from './library/common';

/** Runs a job: under Node on worker threads, and elsewhere on the calling thread. */
export const runJob = (async (name: JobName, given: unknown, how?: unknown) => {
  const { job, input, onProgress, signal, queue } = checkCall(name, given, how);
  if (queue !== undefined)
    throw new InputError({ code: 'idle-option', message: 'a queue can be used only under Node' });
  return runHere(job, input, { onProgress, signal });
}) as RunJob;
