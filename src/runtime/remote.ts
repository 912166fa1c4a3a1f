import { transfer } from 'comlink';
import { connect, type WorkerHandle } from './connection';
import { threadOver, type CallTask, type Thread, type ThreadsWanted } from './threads';

// The caller's side of a worker.

export interface WorkerApi {
  run: (name: string, input: unknown, threads: ThreadsWanted, progress: MessagePort) => Promise<unknown>;
  pause: () => void;
  resume: () => void;
  task: CallTask;
}

export interface RunningJob<Result> {
  /** Rejects with an error for which `isCancellation` holds after `cancel`. */
  result: Promise<Result>;
  pause: () => void;
  resume: () => void;
  /** Ends the worker, so it takes effect at once, whatever the job is doing. */
  cancel: () => void;
}

export function threadOn(worker: WorkerHandle): Thread {
  const { call, close } = connect<WorkerApi>(worker);
  return threadOver((name, input) => call((api) => api.task(name, input)), close);
}

/** The worker ends with the job, and so gives all its memory back. */
export function jobOn<Result>(
  worker: WorkerHandle,
  name: string,
  input: unknown,
  threads: ThreadsWanted,
  onProgress?: (progress: never) => void,
): RunningJob<Result> {
  const { call, close } = connect<WorkerApi>(worker);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }: MessageEvent): void => onProgress?.(data as never);
  const end = (): void => {
    port1.onmessage = null;
    port1.close();
    close();
  };
  // A job that has ended has nothing to pause, and `result` tells of any failure.
  const tell = (order: 'pause' | 'resume') => (): void => void call((api) => api[order]()).catch(() => undefined);
  const run = call((api) => api.run(name, input, threads, transfer(port2, [port2]))) as Promise<Result>;
  return { result: run.finally(end), pause: tell('pause'), resume: tell('resume'), cancel: end };
}
