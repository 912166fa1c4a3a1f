import { setTimeout as sleep } from 'node:timers/promises';
import { parse, stringify } from 'devalue';
import { MethodError } from '../../../net/errors';
import { unpackError } from '../../connection';
import { threadOver, type Thread } from '../../threads';
import { parseAddress } from './address';
import { writeMessage, type Call, type Message, type QueuedTasks, type Reply } from './message';
import { PendingJobs } from './pending';
import { countThreads } from './roster';
import { QUEUE_NAME, reachServer, serverError } from './server';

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
  const { label } = address;
  const { bullmq, connection } = await reachServer(address);
  const queue = new bullmq.Queue<Message, string>(QUEUE_NAME, {
    connection,
    skipVersionCheck: true,
    streams: { events: { maxLen: 2000 } },
    defaultJobOptions: { attempts: 3, removeOnComplete: KEPT, removeOnFail: KEPT },
  });
  const events = new bullmq.QueueEvents(QUEUE_NAME, { connection, skipVersionCheck: true });
  const pending = new PendingJobs(queue, connection);
  // A lost connection is tried again, and the watch tells if that fails.
  queue.on('error', () => undefined);
  events.on('error', () => undefined);
  events.on('completed', ({ jobId, returnvalue }) => pending.complete(jobId, returnvalue as string));
  events.on('failed', ({ jobId, failedReason }) => pending.fail(jobId, failedReason));

  const noWorker = new MethodError(
    `no worker serves the queue at ${label}; start "sojourn worker" with the same --queue, database included`,
  );
  let secondsAlone = 0;
  const watch = watchServer(label, async () => {
    await pending.reconcile();
    secondsAlone = (await countThreads(connection)) > 0 ? 0 : secondsAlone + 1;
    // The one that was counted at the start may have been gone already.
    if (!pending.served && secondsAlone > SECONDS_FOR_A_WORKER) throw noWorker;
    if (pending.served && secondsAlone === 3)
      warn(`every worker has left the queue at ${label}; waiting for one to come`);
  });
  const close = async (): Promise<void> => {
    watch.stop();
    await Promise.race([Promise.allSettled([events.close(), queue.close()]), sleep(1000, undefined, { ref: false })]);
    connection.disconnect();
  };

  const openThread = (): Thread => {
    const calls: Call[] = [];
    let setup = stringify(calls);
    const call = async (task: string, input: unknown[]): Promise<unknown> => {
      if (tasks[task].isSetup) {
        calls.push({ task, input });
        setup = stringify(calls);
        return undefined;
      }
      const reply = parse(await watch.unlessLost(pending.send(writeMessage(setup, { task, input })))) as Reply;
      if ('thrown' in reply) throw unpackError(reply.thrown);
      return reply.value;
    };
    return threadOver(call, () => undefined);
  };

  try {
    await watch.unlessLost(events.waitUntilReady());
    for (;;) {
      const threads = await watch.unlessLost(countThreads(connection));
      if (threads > 0) return { threads, openThread, close };
      await sleep(250);
    }
  } catch (error) {
    await close();
    throw error;
  }
}

interface Watch {
  /** Rejects when the server has gone silent or the check has failed, where BullMQ would wait for ever. */
  unlessLost: <Value>(call: Promise<Value>) => Promise<Value>;
  stop: () => void;
}

/** Runs the check once a second. */
function watchServer(label: string, check: () => Promise<void>): Watch {
  const waiting = new Set<(error: unknown) => void>();
  let failure: Error | undefined;
  let unanswered = 0;
  const fail = (error: unknown): void => {
    failure ??= serverError(label, error);
    for (const reject of waiting) reject(failure);
  };
  const timer = setInterval(() => {
    if (unanswered++ === 0) check().then(() => (unanswered = 0), fail);
    if (unanswered > SECONDS_OF_SILENCE) fail(new MethodError(`the queue at ${label} has stopped answering`));
  }, 1000);
  return {
    unlessLost: (call) =>
      new Promise((resolve, reject) => {
        if (failure) reject(failure);
        waiting.add(reject);
        void call
          .then(resolve, (error: unknown) => reject(serverError(label, error)))
          .finally(() => waiting.delete(reject));
      }),
    stop: () => clearInterval(timer),
  };
}
