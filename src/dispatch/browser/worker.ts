import type { Endpoint } from 'comlink';
import { handleOf } from '../../runtime/browser/handle';
import { holdLifeline } from '../../runtime/browser/lifeline';
import { threadOn } from '../../runtime/remote';
import { serve } from '../../runtime/serve';
import type { Thread } from '../../runtime/threads';
import { runJob } from '../run-job';
import { taskCaller } from '../tasks';
import { speak } from '../../net/errors';
import { PAGE_VOCABULARY } from '../../options/page-vocabulary';

// The types describe a window, whose postMessage differs from a worker's.
const owner = self as unknown as Endpoint;
const open = (): Thread => threadOn(handleOf(new Worker(self.location.href, { type: 'module' })));

speak(PAGE_VOCABULARY);
holdLifeline((message) => owner.postMessage(message));
serve(owner, { runJob, task: taskCaller(), threadsFor: ({ workers = 1 }) => ({ count: workers, open }) });
