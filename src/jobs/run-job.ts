import type { Aspect } from '../net/aspects';
import { MethodError } from '../net/errors';
import type { JobContext } from '../runtime/context';
import { gated } from './gate';
import { analysisJobs } from './kinds/analysis';
import { boundsJobs } from './kinds/bounds';
import { chainJobs } from './kinds/chains';
import { colourJobs } from './kinds/colours';
import { exactJobs } from './kinds/exact';
import { experimentJobs } from './kinds/experiment';
import { fileJobs } from './kinds/file';
import { fitJobs } from './kinds/fit';
import { productFormJobs } from './kinds/product-form';
import { queueingJobs } from './kinds/queueing';
import { rareJobs } from './kinds/rare';
import { responseJobs } from './kinds/response';
import { simulationJobs } from './kinds/simulation';
import type { Pause } from '../runtime/pause';
import { taskCaller } from './tasks';
import { threadOver, type Thread, type ThreadSource } from '../runtime/threads';

/** A job is a function of plain data and a `JobContext` that returns plain data. */
const JOBS = {
  ...fileJobs,
  ...exactJobs,
  ...analysisJobs,
  ...productFormJobs,
  ...simulationJobs,
  ...rareJobs,
  ...responseJobs,
  ...experimentJobs,
  ...boundsJobs,
  ...colourJobs,
  ...queueingJobs,
  ...chainJobs,
  ...fitJobs,
};

/** What each job's answer depends on, if it takes a net. A change that an import made to that stops the job. */
const DEPENDS_ON: Record<JobName, Aspect | undefined> = {
  ...{ solve: 'measures', simulate: 'measures', simulateRare: 'measures', productForm: 'measures', bounds: 'measures' },
  ...{ sweep: 'measures', goal: 'measures', sensitivity: 'measures' },
  ...{ responseTimes: 'delays', generator: 'delays', sample: 'delays' },
  ...{
    states: 'markings',
    estimateStates: 'markings',
    reach: 'markings',
    stateGraph: 'markings',
    stateGraphDot: 'markings',
  },
  structure: 'structure',
  ...{ open: undefined, write: undefined, chartPdf: undefined, completeLayout: undefined, layOut: undefined },
  ...{ report: undefined, unfold: undefined, unfoldedSize: undefined, folding: undefined },
  ...{ queue: undefined, queueNet: undefined, network: undefined, networkNet: undefined, fit: undefined },
  ...{ chain: undefined, chainNet: undefined, automata: undefined, automataNet: undefined },
};

type Shape<Job> = Job extends (input: infer Input, context: JobContext<infer Progress>) => infer Result
  ? { input: Input; progress: Progress; result: Awaited<Result> }
  : never;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Shape<(typeof JOBS)[Name]>['input'];
export type JobProgress<Name extends JobName> = Shape<(typeof JOBS)[Name]>['progress'];
export type JobResult<Name extends JobName> = Shape<(typeof JOBS)[Name]>['result'];

export interface RunOptions<Progress> {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
  pause?: Pause;
  /** Without it, everything runs on the calling thread. */
  threads?: ThreadSource;
}

const MILLISECONDS_BETWEEN_YIELDS = 30;
const ALLOCATION_FAILURE = /allocation failed|invalid (typed )?array|out of memory|could not allocate/i;

export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { onProgress, signal, pause, threads }: RunOptions<JobProgress<Name>> = {},
): Promise<JobResult<Name>> {
  const opened: Thread[] = [];
  let yielded = performance.now();
  const context: JobContext<JobProgress<Name>> = {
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
    openThread() {
      const thread = threads && threads.count > 1 ? threads.open() : threadOver(taskCaller(), () => undefined);
      opened.push(thread);
      return thread;
    },
  };
  // TypeScript cannot tie a looked-up function to the input of the same name.
  const job = JOBS[name] as (input: unknown, context: unknown) => Promise<JobResult<Name>>;
  try {
    signal?.throwIfAborted();
    return await gated(DEPENDS_ON[name], input, () => job(input, context));
  } catch (error) {
    if (!(error instanceof Error && ALLOCATION_FAILURE.test(error.message) && error.name === 'RangeError')) throw error;
    throw new MethodError('there is not enough memory for this; make the net smaller, or simulate it');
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
