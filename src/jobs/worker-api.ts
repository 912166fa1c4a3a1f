import { expose, type Endpoint } from 'comlink';
import { keepErrorsWhole, type WorkerHandle } from '../runtime/connection';
import { Pause } from '../runtime/pause';
import { threadOn, type WorkerApi } from './remote';
import { runJob } from './run-job';
import { taskCaller } from './tasks';

/** What a worker's script does. The one script runs a job and, started again by that job, serves as its threads. */
export function serveJobs(endpoint: Endpoint, startWorker: () => WorkerHandle): void {
  const pause = new Pause();
  const api: WorkerApi = {
    run: (name, input, count, progress) =>
      runJob(name, input as never, {
        onProgress: (update) => progress.postMessage(update),
        pause,
        threads: { count, open: () => threadOn(startWorker()) },
      }),
    pause: () => pause.pause(),
    resume: () => pause.resume(),
    task: taskCaller(),
  };
  keepErrorsWhole();
  expose(api, endpoint);
}
