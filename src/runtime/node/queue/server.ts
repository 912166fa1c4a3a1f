import type { Redis } from 'ioredis';
import { InputError, messageOf, MethodError, SojournError } from '../../../net/errors';
import type { Address } from './address';

export const QUEUE_NAME = 'sojourn';

const MILLISECONDS_TO_CONNECT = 4000;
const MILLISECONDS_BETWEEN_TRIES = 500;

export interface Server {
  bullmq: typeof import('bullmq');
  /** Once made, it connects again by itself whenever it is lost. */
  connection: Redis;
}

/** Loads the queue's packages, which nothing else needs, and reaches the server or says why not. */
export async function reachServer({ label, options }: Address): Promise<Server> {
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError('a queue needs two more packages beside Sojourn: npm install bullmq ioredis');
  });
  const connection = new Redis({
    ...options,
    maxRetriesPerRequest: null,
    retryStrategy: () => MILLISECONDS_BETWEEN_TRIES,
  });
  try {
    await new Promise((resolve, reject) => {
      // The error listener stays, since ioredis prints the errors that nobody hears.
      connection.once('ready', resolve).on('error', reject);
      setTimeout(() => reject(new Error('it does not answer')), MILLISECONDS_TO_CONNECT).unref();
    });
  } catch (error) {
    connection.disconnect();
    throw serverError(label, error);
  }
  return { bullmq, connection };
}

export function serverError(label: string, error: unknown): SojournError {
  return error instanceof SojournError ? error : new MethodError(`cannot use the queue at ${label}: ${explain(error)}`);
}

function explain(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  const message = messageOf(error);
  if (code === 'ECONNREFUSED') return 'the connection was refused; start Redis or Valkey there, or check the address';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'there is no such host';
  if (/WRONGPASS|NOAUTH|AUTH/.test(message)) return 'the password is wrong or missing';
  if ((error as Error).name === 'ReplyError') return `the server refuses: ${message.replace(/ script: .*/, '')}`;
  if (/certificate/i.test(message)) return `${message}; NODE_EXTRA_CA_CERTS can name a certificate to trust`;
  return `${message}; check the address, and whether the server wants TLS (rediss)`;
}
