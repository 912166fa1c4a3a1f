import type { Endpoint } from 'comlink';
import { serveJobs } from '../worker-api';
import { handleOf } from '../../runtime/browser/handle';
import { holdLifeline } from '../../runtime/browser/lifeline';

// The types describe a window, whose postMessage differs from a worker's.
const owner = self as unknown as Endpoint;

holdLifeline((message) => owner.postMessage(message));
serveJobs(owner, () => handleOf(new Worker(self.location.href, { type: 'module' })));
