import { stringify } from 'devalue';
import { expect, test } from 'vitest';
import { parseAddress } from './address';
import { readCalls, readMessage, writeMessage } from './message';

test('what JSON would lose survives the queue', () => {
  const numbers = [Infinity, -Infinity, NaN, -0, 0.1, undefined, null, 2n ** 70n];
  const { call } = writeMessage('', { task: 'echo', input: [numbers, Float64Array.of(1, 2, Infinity).subarray(1)] });
  expect(readCalls(call, { echo: {} })[0].input).toEqual([numbers, Float64Array.of(2, Infinity)]);
});

test('an unknown task, a foreign job and another version are refused', () => {
  expect(() => readCalls(stringify([{ task: 'constructor', input: [] }]), {})).toThrow('no known task');
  expect(() => readMessage({ hello: 1 })).toThrow('not a job of Sojourn');
  expect(() => readMessage({ version: '0.0.0', setup: '', call: '' })).toThrow('comes from Sojourn 0.0.0');
});

test('an address gives its parts, and a label without the password', () => {
  expect(parseAddress('rediss://me:p%40ss@localhost:7000/2')).toEqual({
    label: 'rediss://localhost:7000/2',
    options: {
      host: 'localhost',
      port: 7000,
      db: 2,
      username: 'me',
      password: 'p@ss',
      tls: { servername: 'localhost' },
    },
  });
  expect(() => parseAddress('redis://:se/cret@localhost')).toThrow(/^(?!.*cret).*percent-encoded/);
});
