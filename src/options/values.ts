import { InputError } from '../net/errors';
import { formatCount, parseNumber } from '../net/numbers';
import type { Choice, ValueType } from './schema';

// The types that an option may have.

export function numberWhere(accepts: (value: number) => boolean, demand: string): ValueType<number> {
  return {
    kind: 'number',
    demand,
    read: (given) => (typeof given === 'number' && Number.isFinite(given) && accepts(given) ? given : undefined),
    parse: parseNumber,
  };
}

export function whole(least: number, most = Number.MAX_SAFE_INTEGER): ValueType<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `, ${least} or more` : ` from ${least} to ${formatCount(most)}`;
  return numberWhere((value) => Number.isInteger(value) && value >= least && value <= most, `a whole number${range}`);
}

export const positive = numberWhere((value) => value > 0, 'a number above 0');
export const notNegative = numberWhere((value) => value >= 0, 'a number, 0 or more');

/** A number, or a percentage. Dividing alone would turn 0.7% into 0.006999…, and not into what 0.007 reads as. */
export function parseShare(text: string): number {
  const written = text.trim();
  if (!written.endsWith('%')) return parseNumber(written);
  return Number((parseNumber(written.slice(0, -1)) / 100).toPrecision(15));
}

/** The page takes it in percent. */
export function share(accepts: (value: number) => boolean, demand: string): ValueType<number> {
  return { ...numberWhere(accepts, demand), kind: 'share', parse: parseShare };
}

export function choice<Name extends string>(entries: Record<Name, string | Choice>): ValueType<Name> {
  const listed = Object.entries<string | Choice>(entries);
  return {
    kind: 'choice',
    demand: `one of ${Object.keys(entries).join(', ')}`,
    read: (given) => (typeof given === 'string' && Object.hasOwn(entries, given) ? (given as Name) : undefined),
    choices: Object.fromEntries(
      listed.map(([name, each]) => [name, typeof each === 'string' ? { label: each } : each]),
    ),
  };
}

/** One of a few values, each with the ways to spell it. */
export function spelt<const Value, const Given>(
  kind: ValueType['kind'],
  demand: string,
  spellings: [Given, Value][],
): ValueType<Value, Given> {
  const parse = (typed: string): unknown => spellings.find(([each]) => String(each) === typed)?.[0];
  return { kind, demand, read: (given) => spellings.find(([each]) => each === given)?.[1], parse };
}

const BOOLEANS = [true, false].map((value): [boolean, boolean] => [value, value]);

export const yesOrNo = spelt('switch', 'true or false', BOOLEANS);
export const onOrOff = spelt<boolean, boolean | 'on' | 'off'>('toggle', 'on or off', [
  ['on', true],
  ['off', false],
  ...BOOLEANS,
]);

export const text: ValueType<string> = {
  kind: 'text',
  demand: 'text',
  read: (given) => (typeof given === 'string' ? given : undefined),
};
export const expression: ValueType<string> = { ...text, kind: 'expression', demand: 'an expression, as text' };
/** The names of files to read and to write. */
export const input: ValueType<string> = {
  kind: 'input',
  demand: "a file's name",
  read: (given) => (typeof given === 'string' && given !== '' ? given : undefined),
};
export const output: ValueType<string> = { ...input, kind: 'output' };

/** A number, or text that the job reads, such as `1/3`. */
export const amount: ValueType<number | string> = {
  kind: 'text',
  demand: 'a number, or text',
  read: (given) => (typeof given === 'number' || typeof given === 'string' ? given : undefined),
};
export const amountAsText: ValueType<string, number | string> = {
  ...amount,
  read: (given) => amount.read(given, '')?.toString(),
};

export function data<Value>(demand: string, accepts: (given: unknown) => boolean): ValueType<Value> & { kind: 'data' } {
  return { kind: 'data', demand, read: (given) => (accepts(given) ? (given as Value) : undefined) };
}

export const textOrBytes = data<string | Uint8Array>(
  'text or bytes',
  (given) => typeof given === 'string' || ArrayBuffer.isView(given),
);

/** One value stands for a list of one, as after a flag. */
export function many<Value, Given>(
  item: ValueType<Value, Given>,
  most = Infinity,
): ValueType<Value[], Given | Given[]> {
  return {
    ...item,
    repeatable: true,
    demand: `${item.demand}${most < Infinity ? `, at most ${most} times` : ''}`,
    read(given, where) {
      const items = (Array.isArray(given) ? given : [given]).map((each, at) => item.read(each, `${where}[${at}]`));
      return items.length > most || items.includes(undefined) ? undefined : (items as Value[]);
    },
  };
}

export function isRecord(given: unknown): given is Record<string, unknown> {
  return typeof given === 'object' && given !== null && Object.prototype.toString.call(given) === '[object Object]';
}

/** The names and values of an object, or of texts like `NAME=VALUE`, where the name may be in double quotes. */
export function pairsOf(given: unknown, where: string): [string, unknown][] | undefined {
  if (isRecord(given)) return Object.entries(given);
  const pairs = new Map<string, string>();
  for (const each of [given].flat()) {
    const match = typeof each === 'string' ? /^\s*(?:"([^"]+)"|([^={}]+?))\s*=(.+)$/s.exec(each) : null;
    if (!match) return undefined;
    const name = match[1] || match[2];
    if (pairs.has(name)) throw new InputError({ code: 'bad-option', where, message: `${name} is given twice` });
    pairs.set(name, match[3]);
  }
  return [...pairs];
}

export function assignments<Value, Given>(
  item: ValueType<Value, Given>,
): ValueType<Record<string, Value>, Record<string, Given> | string | string[]> {
  return {
    kind: 'text',
    repeatable: true,
    demand: `written as NAME=VALUE, where each value is ${item.demand}`,
    read(given, where) {
      const pairs = pairsOf(given, where)?.map(([name, value]) => [name, item.read(value, where)] as const);
      return pairs?.every(([, value]) => value !== undefined) ? (Object.fromEntries(pairs) as never) : undefined;
    },
  };
}
