import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { parse, stringify } from 'devalue';
import { messageOf, MethodError } from '../../../net/errors';
import { unpackError, WorkerDeath } from '../../connection';
import { threadOver, type Thread } from '../../threads';
import { parseAddress } from './address';
import { writeMessage, type Call, type Message, type QueuedTasks, type Reply } from './message';
import { QUEUE_NAME, reachServer } from './server';

export interface QueueClient {
  /** The threads of all workers, as they were on connecting. */
  threads: number;
  /** Its calls go to whichever worker is free. */
  openThread: () => Thread;
  close: () => Promise<void>;
}

const SECONDS_FOR_A_WORKER = 10;
const SECONDS_OF_SILENCE = 10;
/** A reply is kept only until its caller has surely read it. */
const KEPT = { age: 60, count: 1000 };

export async function openQueue(
  url: string,
  tasks: QueuedTasks,
  warn: (message: string) => void,
): Promise<QueueClient> {
  const address = parseAddress(url);
  const { bullmq, connection } = await reachServer(address);
  const queue = new bullmq.Queue<Message, string>(QUEUE_NAME, {
    connection,
    streams: { events: { maxLen: 2000 } },
    defaultJobOptions: { attempts: 3, removeOnComplete: KEPT, removeOnFail: KEPT },
  });
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection });
  // A lost connection is tried again, and `watch` tells if that fails.
  queue.setMaxListeners(0).on('error', () => undefined);
  events.setMaxListeners(0).on('error', () => undefined);
  const watcher = watch(queue, address.label, warn);
  const close = async (): Promise<void> => {
    watcher.stop();
    await Promise.race([Promise.allSettled([events.close(), queue.close()]), sleep(1000, undefined, { ref: false })]);
    connection.disconnect();
  };

  const send = async (message: Message): Promise<unknown> => {
    const job = await queue.add('task', message);
    const text = await job.waitUntilFinished(events).catch((error: unknown) => {
      throw new WorkerDeath(`a job failed on every worker that took it (${messageOf(error)})`);
    });
    const reply = parse(text) as Reply;
    if ('thrown' in reply) throw unpackError(reply.thrown);
    return reply.value;
  };
  const openThread = (): Thread => {
    const calls: Call[] = [];
    let setup = stringify(calls);
    const call = async (task: string, input: unknown[]): Promise<unknown> => {
      if (!tasks[task].isSetup) return watcher.unlessLost(send(writeMessage(setup, { task, input })));
      calls.push({ task, input });
      setup = stringify(calls);
      return undefined;
    };
    return threadOver(call, () => undefined);
  };

  try {
    await watcher.unlessLost(events.waitUntilReady());
    return { threads: await watcher.unlessLost(firstWorkers(queue, address.label)), openThread, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function firstWorkers(queue: Queue, label: string): Promise<number> {
  for (let waited = 0; waited < SECONDS_FOR_A_WORKER; waited += 0.25) {
    const count = await queue.getWorkersCount();
    if (count > 0) return count;
    await sleep(250);
  }
  throw new MethodError(`no worker serves the queue at ${label}; start "sojourn worker" with the same --queue`);
}

interface Watcher {
  /** Rejects when the server has gone silent, where BullMQ would wait for ever. */
  unlessLost: <Value>(call: Promise<Value>) => Promise<Value>;
  stop: () => void;
}

function watch(queue: Queue, label: string, warn: (message: string) => void): Watcher {
  const waiting = new Set<(error: Error) => void>();
  let [unanswered, deserted] = [0, true];
  const heard = (workers: number): void => {
    if (workers === 0 && !deserted) warn(`every worker has left the queue at ${label}; waiting for one to come`);
    [unanswered, deserted] = [0, workers === 0];
  };
  const timer = setInterval(() => {
    queue.getWorkersCount().then(heard, () => undefined);
    if (++unanswered <= SECONDS_OF_SILENCE) return;
    for (const reject of waiting) reject(new MethodError(`the queue at ${label} has stopped answering`));
  }, 1000);
  return {
    unlessLost: (call) =>
      new Promise((resolve, reject) => {
        waiting.add(reject);
        void call.then(resolve, reject).finally(() => waiting.delete(reject));
      }),
    stop: () => clearInterval(timer),
  };
}
