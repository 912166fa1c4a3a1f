import { isFunctionName, OPERATORS } from '../../net/expression/operations';
import type { QueuedTask } from '../../runtime/node/queue/message';
import type { Tasks } from '../tasks';

/** A point takes a net as users write it, and checks it as a file is checked. The others take a compiled model. */
export const QUEUED_TASKS: Record<keyof Tasks, QueuedTask> = {
  takeOrder: { isSetup: true, vet: (input) => refuseText(input, '') },
  advanceLanes: { vet: (input) => refuseText(input, '') },
  experimentPoint: {},
};

const WORD_KEYS = new Set([
  'kind',
  'criterion',
  'method',
  'holding',
  'distribution',
  'memory',
  'observation',
  'statistic',
  'drops',
  'late',
]);

/**
 * Kernels are generated from numbers and operators. So that a job can never be code, a compiled model may hold no text
 * but known operators and functions, plain words that pick a case, and the names, ids and reasons that no generator reads.
 */
function refuseText(value: unknown, key: string): void {
  if (typeof value === 'string') {
    const word = key === 'operators' ? Object.hasOwn(OPERATORS, value) : WORD_KEYS.has(key) && /^[a-z-]+$/.test(value);
    const isSlot = key === 'slot' && ['now', 'data'].includes(value);
    if (!word && !isSlot && !['name', 'names', 'id', 'reason'].includes(key))
      throw new TypeError(`it holds text where a number belongs (${key})`);
  } else if (Array.isArray(value)) {
    for (const item of value) refuseText(item, key);
  } else if (typeof value === 'object' && value !== null && !ArrayBuffer.isView(value)) {
    // A regular expression or a URL would turn into text of its own.
    if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError('it holds more than plain data');
    const { kind, name } = value as { kind?: unknown; name?: unknown };
    if (kind === 'call' && !(typeof name === 'string' && isFunctionName(name)))
      throw new TypeError('it calls an unknown function');
    for (const [inner, item] of Object.entries(value)) refuseText(item, inner);
  }
}
