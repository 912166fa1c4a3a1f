import { availableParallelism } from 'node:os';
import { threadOn } from '../remote';
import type { ThreadSource, ThreadsWanted } from '../threads';
import type { QueuedTasks } from './queue/message';
import { nodeWorker } from './threads';

export async function threadsFor(
  { workers, queue }: ThreadsWanted,
  tasks: QueuedTasks,
  warn: (message: string) => void,
): Promise<ThreadSource> {
  if (queue === undefined) return { count: workers ?? availableParallelism(), open: () => threadOn(nodeWorker()) };
  const { openQueue } = await import('./queue/client');
  const { threads, openThread, close } = await openQueue(queue, tasks, warn);
  return { count: 1 + (workers ?? threads), open: openThread, close };
}
