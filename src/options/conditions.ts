import { optionName } from '../net/errors';
import type { Condition } from './schema';

/** A switch that is off and an empty list count as not given. */
export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== false && !(Array.isArray(value) && value.length === 0);
}

export function given(key: string): Condition {
  return {
    holds: (values) => isGiven(values[key]),
    describe: () => `with ${optionName(key)}`,
    instead: () => `without ${optionName(key)}`,
  };
}

export function without(key: string): Condition {
  const opposite = given(key);
  return {
    holds: (values) => !opposite.holds(values),
    describe: () => opposite.instead({}),
    instead: opposite.describe,
  };
}

export function is(key: string, first: string, ...others: string[]): Condition {
  return {
    holds: (values) => [first, ...others].includes(values[key] as string),
    describe: () => `with ${[optionName(key, first), ...others].join(' or ')}`,
    instead: (values) => `with ${optionName(key, values[key] as string)}`,
  };
}

export function either(...conditions: Condition[]): Condition {
  return {
    holds: (values) => conditions.some((each) => each.holds(values)),
    describe: () => conditions.map((each) => each.describe()).join(', or '),
    instead: (values) => conditions.map((each) => each.instead(values)).join(' and '),
  };
}
