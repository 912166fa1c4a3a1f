import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parentPort } from 'node:worker_threads';
import { threadsFor } from '../../runtime/node/thread-source';
import { serve } from '../../runtime/serve';
import { runJob } from '../run-job';
import { taskCaller } from '../tasks';
import { QUEUED_TASKS } from './queued-tasks';

if (parentPort) {
  serve(nodeEndpoint(parentPort), {
    runJob,
    task: taskCaller(),
    threadsFor: (wanted) => threadsFor(wanted, QUEUED_TASKS, (message) => process.emitWarning(message)),
  });
}
