import { stringify } from 'devalue';
import { expect, test } from 'vitest';
import { compile } from '../../engine/model/compile';
import { parseSpn } from '../../formats/spn/read';
import { readCalls } from '../../runtime/node/queue/message';
import { QUEUED_TASKS } from './queued-tasks';

test.each([
  ['a number', (rate) => (rate.operands[0].value = 'one')],
  ['an index', (rate) => (rate.operands[1].operands[0].index = ['first'])],
  ['a number, as a pattern', (rate) => (rate.operands[0].value = /one/)],
  ['an operator', (rate) => (rate.operators[0] = 'plus')],
  ['a function', (rate) => (rate.operands[1].name = 'constructor')],
])('a model with text in place of %s is refused', (_, spoil) => {
  const model = compile(parseSpn('place "a;b"\ntransition "t(1)": "a;b" -> ; rate 1 + abs(#"a;b")'));
  const read = () => readCalls(stringify([{ task: 'takeOrder', input: [0, { kind: 'long', model }] }]), QUEUED_TASKS);
  expect(read()[0].input[1].model.places).toEqual(model.places);
  spoil(model.transitions[0].rate);
  expect(read).toThrow('a worker refused a job');
});
