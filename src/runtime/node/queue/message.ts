import { parse, stringify } from 'devalue';
import * as z from 'zod/mini';
import { version } from '../../../../package.json';
import { InputError, messageOf } from '../../../net/errors';
import type { Thrown } from '../../connection';

export interface Call {
  task: string;
  input: unknown[];
}

/** A job on the queue. Any worker may get it, so it brings along the calls that prepare a thread for it. */
export interface Message {
  version: string;
  setup: string;
  call: string;
}

export type Reply = { value: unknown } | { thrown: Thrown };

export interface QueuedTask {
  /** It only leaves state on its thread. */
  isSetup?: true;
  /** Throws if a worker must not run it on this input. */
  vet?: (input: unknown[]) => void;
}

/** The only tasks that a worker runs, by name. */
export type QueuedTasks = Record<string, QueuedTask>;

const MESSAGE = z.object({ version: z.string(), setup: z.string(), call: z.string() });
const CALLS = z.array(z.object({ task: z.string(), input: z.array(z.unknown()) }));

export function writeMessage(setup: string, call: Call): Message {
  return { version, setup, call: stringify([call]) };
}

export function readMessage(data: unknown): Message {
  const { data: message } = MESSAGE.safeParse(data);
  if (!message) throw refusal('it is not a job of Sojourn');
  if (message.version !== version)
    throw refusal(`it comes from Sojourn ${message.version}, and the worker is ${version}`);
  return message;
}

export function readCalls(text: string, tasks: QueuedTasks): Call[] {
  try {
    const { data: calls } = CALLS.safeParse(parse(text));
    if (!calls?.every(({ task }) => Object.hasOwn(tasks, task))) throw new TypeError('it names no known task');
    for (const { task, input } of calls) tasks[task].vet?.(input);
    return calls;
  } catch (error) {
    throw refusal(messageOf(error));
  }
}

function refusal(reason: string): InputError {
  return new InputError(`a worker refused a job, since ${reason}`);
}
