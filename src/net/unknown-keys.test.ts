import { expect, test } from 'vitest';
import { InputError } from './errors';
import { nearest, refuseUnknownKeys } from './unknown-keys';

const KEYS = ['time', 'seed', 'set', 'maxStates', 'maxTime', 'measure', 'relError', 'tokens'];

test.each([
  ['tme', 'time'],
  ['tiem', 'time'],
  ['max-states', 'maxStates'],
  ['REL_ERROR', 'relError'],
  ['measures', 'measure'],
  ['token', 'tokens'],
  ['states', 'maxStates'],
])('%s is nearest to %s', (typed, meant) => expect(nearest(typed, KEYS)).toBe(meant));

test('an unknown key is refused with its place, and known ones pass', () => {
  expect(() => refuseUnknownKeys({ tokens: 3 }, ['tokens', 'capacity'])).not.toThrow();
  const refuse = () => refuseUnknownKeys({ token: 3 }, ['tokens', 'capacity'], 'place p');
  expect(refuse).toThrow(InputError);
  expect(refuse).toThrow('place p: there is no key token; the nearest is tokens');
});
