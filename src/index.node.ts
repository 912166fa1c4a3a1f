import { availableParallelism } from 'node:os';
import { nodeWorker } from './runtime/node/threads';
import { jobOn } from './runtime/remote';
import {
  checkCall,
  type JobInput,
  type JobName,
  type JobOptions,
  type JobProgress,
  type JobResult,
} from './library/jobs';

export * from './library/common';

/** As in `index.ts`, but on a worker thread, so that the caller is never blocked and a signal ends any job at once. */
export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal, workers = availableParallelism() }: JobOptions<Name> = {},
): Promise<JobResult<Name>> {
  checkCall(name, input, workers);
  signal?.throwIfAborted();
  const { result, cancel } = jobOn<JobResult<Name>, JobProgress<Name>>(
    nodeWorker(),
    name,
    input,
    { workers },
    onProgress,
  );
  signal?.addEventListener('abort', cancel);
  try {
    return await result;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
