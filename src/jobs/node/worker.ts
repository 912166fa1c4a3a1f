import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../worker-api';
import { nodeWorker } from '../../runtime/node/threads';

if (parentPort) serveJobs(nodeEndpoint(parentPort), nodeWorker);
