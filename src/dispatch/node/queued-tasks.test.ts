import { stringify } from 'devalue';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../../engine/model/compile';
import { parseSpn } from '../../formats/spn/read';
import { readCalls } from '../../runtime/node/queue/message';
import { tokenCase } from '../../testing/token-cases';
import { QUEUED_TASKS } from './queued-tasks';
import { withoutFolding } from '../../engine/model/totals';
import { ThreadPool } from '../../jobs/simulation/thread-pool';
import { runJob } from '../run-job';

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

const QUEUE = `place jobs; capacity 12
transition arrive: -> jobs; rate 1
transition serve: jobs -> ; rate 3
measure full = P{#jobs = 12}`;
const DELAYED = `${QUEUE}
transition leave: jobs -> ; delay uniform(1, 2); servers inf
measure left = X{leave}`;
const FORKED = `place up = 1
place down
transition step: up -> [0.9999999] up | [0.0000001] down; rate 1
transition mend: down -> up; delay det(1e6)
measure broken = P{#down = 1}`;

test.each([
  ['simulate', QUEUE, { firings: 1e4 }],
  ['simulate', QUEUE, { stop: 'matrix', tolerance: 0.2 }],
  ['simulate', QUEUE, { rare: true, relError: 0.5 }],
  ['simulate', QUEUE, { measure: { first: 'T{#jobs = 3}', held: 'A{#jobs UNTIL #jobs = 3}' }, relError: 0.2 }],
  ['simulate', DELAYED, { time: 2, replications: 50 }],
  ['simulate', tokenCase('priority'), { firings: 2000 }],
  ['simulate', FORKED, { relError: 0.1, maxFirings: 3e6 }],
  ['responseTimes', QUEUE, { from: 'arrive', to: 'serve', relError: 0.3 }],
])('a worker takes all the work of %s (%#)', async (name, text, options) => {
  const advance = vi.spyOn(ThreadPool.prototype, 'advance');
  onTestFinished(() => advance.mockRestore());
  await runJob(name, { net: parseSpn(text), ...options });
  expect(advance).toHaveBeenCalled();
  for (const [order, lanes] of new Map(advance.mock.calls)) {
    const calls = [
      { task: 'takeOrder', input: [0, { ...order, model: withoutFolding(order.model) }] },
      { task: 'advanceLanes', input: [0, lanes, 1] },
    ];
    expect(readCalls(stringify(calls), QUEUED_TASKS)).toHaveLength(2);
  }
});
