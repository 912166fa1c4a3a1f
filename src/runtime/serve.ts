import { expose, type Endpoint } from 'comlink';
import { keepErrorsWhole } from './connection';
import { Pause } from './pause';
import type { WorkerApi } from './remote';
import type { RunOptions } from './run';
import type { CallTask, ThreadSource, ThreadsWanted } from './threads';

export interface Services {
  runJob: (name: never, input: never, options: RunOptions<unknown>) => Promise<unknown>;
  task: CallTask;
  threadsFor: (wanted: ThreadsWanted) => ThreadSource | Promise<ThreadSource>;
}

/** What a worker's script does. The one script runs a job and, started again by that job, serves as its threads. */
export function serve(endpoint: Endpoint, { runJob, task, threadsFor }: Services): void {
  const pause = new Pause();
  const api: WorkerApi = {
    async run(name, input, wanted, progress) {
      const threads = await threadsFor(wanted);
      const onProgress = (update: unknown): void => progress.postMessage(update);
      return runJob(name as never, input as never, { onProgress, pause, threads }).finally(threads.close);
    },
    pause: () => pause.pause(),
    resume: () => pause.resume(),
    task,
  };
  keepErrorsWhole();
  expose(api, endpoint);
}
