import { MethodError } from '../net/errors';
import type { JobContext } from './context';
import type { Pause } from './pause';
import { threadOver, type CallTask, type Thread, type ThreadSource } from './threads';

export interface RunOptions<Progress> {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
  pause?: Pause;
  /** Without it, everything runs on the calling thread. */
  threads?: ThreadSource;
}

const MILLISECONDS_BETWEEN_YIELDS = 30;
/** Engines give a failed allocation no code. */
const ALLOCATION_FAILURE = /allocation failed|invalid (typed )?array|out of memory|could not allocate/i;

/** Does some work in a context that reports, pauses, cancels and opens threads. `ownTasks` serve where there are none. */
export async function runInContext<Progress, Result>(
  work: (context: JobContext<Progress>) => Promise<Result>,
  { onProgress, signal, pause, threads }: RunOptions<Progress>,
  ownTasks: () => CallTask,
): Promise<Result> {
  const opened: Thread[] = [];
  let yielded = performance.now();
  const context: JobContext<Progress> = {
    report(progress) {
      onProgress?.(progress);
      signal?.throwIfAborted();
    },
    async checkpoint() {
      if (performance.now() - yielded > MILLISECONDS_BETWEEN_YIELDS) {
        await nextTask();
        yielded = performance.now();
      }
      await pause?.passed();
      signal?.throwIfAborted();
    },
    threads: threads?.count ?? 1,
    openThread<Tasks>() {
      const thread = threads && threads.count > 1 ? threads.open() : threadOver(ownTasks(), () => undefined);
      opened.push(thread);
      return thread as Thread<Tasks>;
    },
  };
  try {
    signal?.throwIfAborted();
    return await work(context);
  } catch (error) {
    if (!(error instanceof Error && ALLOCATION_FAILURE.test(error.message) && error.name === 'RangeError')) throw error;
    const advice = ['make the net smaller', { run: 'simulate' } as const];
    throw new MethodError({ code: 'out-of-memory', message: 'there is not enough memory for this', advice });
  } finally {
    for (const thread of opened) thread.close();
  }
}

/** Lets messages such as "pause" in. A timer would do, but browsers stretch it to 4 ms or more. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
