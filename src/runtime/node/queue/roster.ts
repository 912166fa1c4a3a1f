import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { QUEUE_NAME } from './server';

// Workers are counted by keys that they keep alive in the queue's own database. The server's list of clients covers
// every database, and not every user may read it.

const ROSTER = `bull:${QUEUE_NAME}:roster`;
const MILLISECONDS_BETWEEN_SIGNS = 1000;
const MILLISECONDS_VALID = 5000;

/** Keeps a worker on the roster for as long as the process lives, also when the server has forgotten it. */
export async function enrol(connection: Redis, threads: number): Promise<void> {
  const key = `${ROSTER}:${randomUUID()}`;
  const sign = async (): Promise<void> => {
    await connection.set(key, threads, 'PX', MILLISECONDS_VALID);
    await connection.sadd(ROSTER, key);
  };
  await sign();
  setInterval(() => {
    if (connection.status === 'ready') sign().catch(() => undefined);
  }, MILLISECONDS_BETWEEN_SIGNS);
}

/** The threads of all workers. */
export async function countThreads(connection: Redis): Promise<number> {
  const keys = await connection.smembers(ROSTER);
  const counts = keys.length > 0 ? await connection.mget(keys) : [];
  const gone = keys.filter((_, at) => counts[at] === null);
  if (gone.length > 0) await connection.srem(ROSTER, gone);
  return counts.reduce((sum, count) => sum + Number(count), 0);
}
