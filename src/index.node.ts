import { checkCall, type JobName, type RunJob } from './library/jobs';
import { nodeWorker } from './runtime/node/threads';
import { jobOn } from './runtime/remote';

export * from './library/common';

/** As in `index.ts`, but on a worker thread, so that the caller is never blocked and a signal ends any job at once. */
export const runJob = (async (name: JobName, given: unknown, how?: unknown) => {
  const { job, input, onProgress, signal, workers, queue } = checkCall(name, given, how);
  signal?.throwIfAborted();
  const { result, cancel } = jobOn(nodeWorker(), job, input, { workers, queue }, onProgress);
  signal?.addEventListener('abort', cancel);
  try {
    return await result;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}) as RunJob;
