import { expect, test } from 'vitest';
import { compile } from '../../../engine/model/compile';
import { parseSpn } from '../../../formats/spn/read';
import { parseAddress } from './address';
import { readCalls, readMessage } from './message';
import { decode, encode } from './payload';

test('what JSON would lose survives the queue', () => {
  const value = {
    numbers: [Infinity, -Infinity, NaN, -0, 0.1, undefined, null, 2n ** 70n],
    text: ['Infinity', ['number', 'NaN']],
    view: Float64Array.of(1, 2, Infinity).subarray(1),
  };
  expect(decode(encode(value))).toStrictEqual({ ...value, view: Float64Array.of(2, Infinity) });
});

test.each([
  ['a number', (rate) => (rate.operands[0].value = 'one')],
  ['an index', (rate) => (rate.operands[1].operands[0].index = ['first'])],
  ['an operator', (rate) => (rate.operators[0] = 'plus')],
  ['a function', (rate) => (rate.operands[1].name = 'constructor')],
])('a model with text in place of %s is refused', (_, spoil) => {
  const model = compile(parseSpn('place "a;b"\ntransition "t(1)": "a;b" -> ; rate 1 + abs(#"a;b")'));
  const read = () => readCalls(encode([{ task: 'takeOrder', input: [0, { kind: 'long', model }] }]));
  expect(read()[0].input[0].places).toEqual(model.places);
  spoil(model.transitions[0].rate);
  expect(read).toThrow('a worker refused a job');
});

test('an unknown task, a foreign job and another version are refused', () => {
  expect(() => readCalls(encode([{ task: 'constructor', input: [] }]))).toThrow('no known task');
  expect(() => readMessage({ hello: 1 })).toThrow('not a job of Sojourn');
  expect(() => readMessage({ version: '0.0.0', setup: '', call: '' })).toThrow('comes from Sojourn 0.0.0');
});

test('an address gives its parts, and a label without the password', () => {
  expect(parseAddress('rediss://me:p%40ss@localhost:7000/2')).toEqual({
    label: 'rediss://localhost:7000',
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
