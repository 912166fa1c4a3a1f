import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { Worker } from 'node:worker_threads';
import type { WorkerHandle } from '../connection';

/** The build puts this file beside the bundle that holds this module. */
const WORKER_FILE = './node-worker.js';

export function nodeWorker(): WorkerHandle {
  // A worker refuses to start with some of the caller's flags, such as --input-type.
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { execArgv: [] });
  return {
    endpoint: nodeEndpoint(worker),
    onFailure(listener) {
      worker.on('error', (error) => listener(error.message));
      worker.on('exit', (status) => listener(`exit status ${status}`));
    },
    terminate: () => void worker.terminate(),
  };
}
