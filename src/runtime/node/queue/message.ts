import * as z from 'zod/mini';
import { version } from '../../../../package.json';
import { InputError, messageOf } from '../../../net/errors';
import { isFunctionName, OPERATORS } from '../../../net/expression/operations';
import type { Thrown } from '../../connection';
import type { Tasks } from '../../../jobs/tasks';
import { decode, encode } from './payload';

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

/**
 * A `setup` task only leaves state on its thread. It and a `compiled` one take a compiled model, from which kernels are
 * generated. A `written` task takes a net as users write it, and checks it as a file is checked.
 */
const TASK_KINDS: Record<keyof Tasks, 'setup' | 'compiled' | 'written'> = {
  takeOrder: 'setup',
  advanceLanes: 'compiled',
  experimentPoint: 'written',
};

const MESSAGE = z.object({ version: z.string(), setup: z.string(), call: z.string() });
const CALLS = z.array(z.object({ task: z.enum(Object.keys(TASK_KINDS)), input: z.array(z.unknown()) }));
const WORD_KEYS = new Set(['kind', 'method', 'holding', 'distribution', 'memory']);

function kindOf(task: string): string {
  return TASK_KINDS[task as keyof Tasks];
}

export function isSetup(task: string): boolean {
  return kindOf(task) === 'setup';
}

export function writeMessage(setup: string, call: Call): Message {
  return { version, setup, call: encode([call]) };
}

export function readMessage(data: unknown): Message {
  const { data: message } = MESSAGE.safeParse(data);
  if (!message) throw refusal('it is not a job of Sojourn');
  if (message.version !== version)
    throw refusal(`it comes from Sojourn ${message.version}, and the worker is ${version}`);
  return message;
}

export function readCalls(text: string): Call[] {
  try {
    const { data: calls } = CALLS.safeParse(decode(text));
    if (!calls) throw new TypeError('it names no known task');
    for (const { task, input } of calls) if (kindOf(task) !== 'written') refuseText(input, '');
    return calls;
  } catch (error) {
    throw refusal(messageOf(error));
  }
}

/**
 * Kernels are generated from numbers and operators. So that a job can never be code, a compiled model may hold no text
 * but known operators and functions, plain words that pick a case, and the names and ids that no generator reads.
 */
function refuseText(value: unknown, key: string): void {
  if (typeof value === 'string') {
    const word = key === 'operators' ? Object.hasOwn(OPERATORS, value) : WORD_KEYS.has(key) && /^[a-z-]+$/.test(value);
    if (!word && key !== 'name' && key !== 'id') throw new TypeError('it holds text where a number belongs');
  } else if (Array.isArray(value)) {
    for (const item of value) refuseText(item, key);
  } else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    const { kind, name } = value as { kind?: unknown; name?: unknown };
    if (kind === 'call' && !(typeof name === 'string' && isFunctionName(name)))
      throw new TypeError('it calls an unknown function');
    for (const [inner, item] of Object.entries(value)) refuseText(item, inner);
  }
}

function refusal(reason: string): InputError {
  return new InputError(`a worker refused a job, since ${reason}`);
}
