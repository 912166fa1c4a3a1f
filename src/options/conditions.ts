import type { Vocabulary } from '../net/errors';
import type { Condition } from './schema';

/** A switch that is off and an empty list count as not given. */
export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
}

const named = (vocabulary: Vocabulary, key: string, value?: string): string => vocabulary.option(key, value) ?? key;

export function given(key: string): Condition {
  return {
    holds: (values) => isGiven(values[key]),
    describe: (words) => `with ${named(words, key)}`,
    instead: (words) => `without ${named(words, key)}`,
  };
}

export function without(key: string): Condition {
  const opposite = given(key);
  return {
    holds: (values) => !opposite.holds(values),
    describe: (words) => opposite.instead(words, {}),
    instead: opposite.describe,
  };
}

export function is(key: string, first: string, ...others: string[]): Condition {
  return {
    holds: (values) => [first, ...others].includes(values[key] as string),
    describe: (words) => `with ${[named(words, key, first), ...others].join(' or ')}`,
    instead: (words, values) => `with ${named(words, key, values[key] as string)}`,
  };
}

export function either(...conditions: Condition[]): Condition {
  return {
    holds: (values) => conditions.some((each) => each.holds(values)),
    describe: (words) => conditions.map((each) => each.describe(words)).join(', or '),
    instead: (words, values) => conditions.map((each) => each.instead(words, values)).join(' and '),
  };
}
