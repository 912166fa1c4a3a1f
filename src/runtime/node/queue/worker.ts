import { stringify } from 'devalue';
import { connect, packError, type Connection } from '../../connection';
import type { WorkerApi } from '../../remote';
import { nodeWorker } from '../threads';
import { parseAddress } from './address';
import { readCalls, readMessage, type QueuedTasks, type Reply } from './message';
import { QUEUE_NAME, reachServer, serverError } from './server';
import { enrol } from './roster';

/** The job of a worker that has died goes to another once its lock has run out. */
const LOCKS = { lockDuration: 5000, stalledInterval: 1500, maxStalledCount: 5 };

/** Takes jobs from the queue, on so many threads, for as long as the process lives. */
export async function serveQueue(
  url: string,
  threads: number,
  tasks: QueuedTasks,
  tell: (message: string) => void,
): Promise<void> {
  const address = parseAddress(url);
  const { bullmq, connection } = await reachServer(address);
  await enrol(connection, threads).catch((error: unknown) => {
    connection.disconnect();
    throw serverError(address.label, error);
  });
  let lost = false;
  connection.on('close', () => {
    if (!lost) tell(`lost the queue at ${address.label}; trying again`);
    lost = true;
  });
  connection.on('ready', () => {
    tell(`back on the queue at ${address.label}`);
    lost = false;
  });
  const workers = Array.from({ length: threads }, () => {
    const thread = new TaskThread(tasks);
    const worker = new bullmq.Worker(QUEUE_NAME, async ({ data }) => stringify(await thread.take(data)), {
      connection,
      skipVersionCheck: true,
      ...LOCKS,
    });
    return worker.on('error', () => undefined);
  });
  await Promise.all(workers.map((worker) => worker.waitUntilReady()));
  tell(`ready for jobs from ${address.label}, on ${threads} thread${threads > 1 ? 's' : ''}`);
}

/** Does one job at a time, on a thread apart, so that this one stays free to renew the locks. */
class TaskThread {
  private thread: Connection<WorkerApi> | undefined;
  /** The calls that have prepared the thread. */
  private setup: string | undefined;

  constructor(private readonly tasks: QueuedTasks) {
    this.start();
  }

  /** An error of the job itself is a reply. Only a thread that has died throws, so that the job is tried again. */
  async take(data: unknown): Promise<Reply> {
    const thread = this.thread ?? this.start();
    try {
      const { setup, call } = readMessage(data);
      const calls = [...(setup === this.setup ? [] : readCalls(setup, this.tasks)), ...readCalls(call, this.tasks)];
      this.setup = undefined;
      let value: unknown;
      for (const { task, input } of calls) value = await thread.call((api) => api.task(task, input));
      this.setup = setup;
      return { value };
    } catch (error) {
      if (thread !== this.thread) throw error;
      return { thrown: packError(error) };
    }
  }

  private start(): Connection<WorkerApi> {
    const worker = nodeWorker();
    const thread = connect<WorkerApi>(worker);
    worker.onFailure(() => {
      if (this.thread === thread) this.thread = this.setup = undefined;
    });
    this.thread = thread;
    return thread;
  }
}
