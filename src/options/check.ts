import { InputError, optionName, type Problem } from '../net/errors';
import { unknownKey } from '../net/unknown-keys';
import { isGiven } from './conditions';
import { withDefaults, type Condition, type Option, type Options, type Schema, type Values } from './schema';
import { isRecord } from './values';

const LONGEST_SHOWN = 60;

function keysOf(options: Options): Map<string, string> {
  const entries = Object.entries(options);
  return new Map(entries.flatMap(([key, { alias = key }]) => [[key, key] as const, [alias, key] as const]));
}

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'this list is not' : 'this is not';
  return `is ${(typeof value === 'string' ? JSON.stringify(value) : String(value)).slice(0, LONGEST_SHOWN)}`;
}

/** Each value under its key, in the spelling that the job takes. Throws if a key is unknown, or a value is bad. */
export function readValues(options: Options, input: Values, where?: string): Values {
  const keys = keysOf(options);
  const values: Values = {};
  const problems: Problem[] = [];
  const refuse = (key: string, name: string, fault: string): void =>
    void problems.push({ code: 'bad-option', field: key, where, message: `${optionName(name)} ${fault}` });
  for (const [name, given] of Object.entries(input)) {
    const key = keys.get(name);
    if (key === undefined) problems.push(unknownKey(name, [...keys.keys()], where));
    if (key === undefined || given === undefined) continue;
    const { type, alias } = options[key];
    if (Object.hasOwn(values, key)) refuse(key, key, `and ${alias} are one option; give it once`);
    values[key] = type.read(given, [where, optionName(name)].filter(Boolean).join('.'));
    if (values[key] === undefined) refuse(key, name, `must be ${type.demand}, but ${shown(given)}`);
  }
  for (const [key, { required, help }] of Object.entries(options)) {
    if (required && !Object.hasOwn(values, key)) refuse(key, key, `is needed: ${help}`);
  }
  if (problems.length > 0) throw new InputError(problems);
  return values;
}

/** The first condition of an option, or of its chosen value, that does not hold. */
export function unmet({ type, needs = [] }: Option, value: unknown, settled: Values): Condition | undefined {
  const own = typeof value === 'string' ? type.choices?.[value]?.needs : undefined;
  return [...needs, ...(own ?? [])].find((each) => !each.holds(settled));
}

/** Throws unless the options fit together. Gives a warning, by its key, for each that has no effect. */
export function checkTogether({ options, clash }: Schema, values: Values): Record<string, string> {
  const settled = withDefaults(options, values);
  const warnings: Record<string, string> = {};
  for (const [key, option] of Object.entries(options)) {
    const value = values[key];
    if (option.type.kind === 'toggle' ? value === undefined : !isGiven(value)) continue;
    const name = optionName(key, option.type.choices && (value as string));
    const needed = unmet(option, value, settled);
    if (needed) {
      throw new InputError({ code: 'idle-option', field: key, message: `${name} goes only ${needed.describe()}` });
    }
    const idle = option.matters?.find((each) => !each.holds(settled));
    if (idle) warnings[key] = `${name} has no effect ${idle.instead(settled)}, but only ${idle.describe()}`;
  }
  const fault = clash?.(settled as never);
  if (fault) throw new InputError({ code: 'bad-option', ...(typeof fault === 'string' ? { message: fault } : fault) });
  return warnings;
}

/** A job's input as the job takes it, and the warnings about it. Checking a checked input changes nothing. */
export function checkInput(schema: Schema, input: unknown): { values: Values; warnings: string[] } {
  if (!isRecord(input)) throw new InputError({ code: 'bad-option', message: "a job's input must be an object" });
  const values = schema.inner ? readWithInner(schema, schema.inner, input) : readOwn(schema, input);
  return { values, warnings: Object.values(checkTogether(schema, values)) };
}

function readOwn({ options, terminal = {} }: Schema, input: Values): Values {
  const stray = Object.keys(input).find((key) => Object.hasOwn(terminal, key) && !keysOf(options).has(key));
  if (stray === undefined) return readValues(options, input);
  const message = `${stray} belongs to the command line; in a program, take what it writes from the job's result`;
  throw new InputError({ code: 'unknown-key', message });
}

function readWithInner(schema: Schema, inner: NonNullable<Schema['inner']>, input: Values): Values {
  const { [inner.key]: nested = {}, ...flat } = input;
  if (!isRecord(nested)) throw new InputError({ code: 'bad-option', message: `${inner.key} must be an object` });
  const own = keysOf(schema.options);
  const part = (isOwn: boolean): Values =>
    Object.fromEntries(Object.entries(flat).filter(([key]) => own.has(key) === isOwn));
  const [outer, others] = [part(true), part(false)];
  const options = inner.options(outer, [...Object.keys(others), ...Object.keys(nested)]);
  const known = keysOf(options);
  // Read together, so that a misspelt key is matched against both sets.
  if (Object.keys(others).some((key) => !known.has(key))) {
    readOwn({ ...schema, options: { ...options, ...schema.options } }, flat);
  }
  const [beside, within] = [readValues(options, others), readValues(options, nested, inner.key)];
  const twice = Object.keys(beside).find((key) => Object.hasOwn(within, key));
  if (twice) throw new InputError({ code: 'bad-option', message: `${twice} is also given in ${inner.key}` });
  return { ...readOwn(schema, outer), [inner.key]: { ...within, ...beside } };
}
