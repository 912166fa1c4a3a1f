import { expect, test } from 'vitest';
import { expectNear, simulateText } from '../../testing/simulate';

const STAGES = 'place a = 1 | place b | place c | transition first: a -> b; rate 2 | transition second: b -> c; rate 4';

test('values at a time, rewards up to it and times to a condition come from one run', async () => {
  const measures = [
    'measure inA = P{#a = 1} | measure timeInA = A{#a} | measure flow = X{first} | measure fired = N{first}',
    'measure life = T{#c = 1} | measure cost = A{-3 * #a UNTIL #c = 1} | measure mixed = T{#b = 1} + P{#a = 1}',
  ];
  const result = await simulateText([STAGES, ...measures].join(' | '), { time: 0.5, relError: 0.03 });
  const left = Math.exp(-1);
  const exact = {
    inA: left,
    timeInA: (1 - left) / 2,
    flow: 2 * left,
    fired: 1 - left,
    life: 0.75,
    cost: -1.5,
    mixed: 0.5 + left,
  };
  for (const [name, value] of Object.entries(exact)) expectNear(result.measures[name], value);
  const { times, measures: curves } = result.curves;
  const { value, low, high } = curves.inA;
  for (const at of [0, 10, 20, 40])
    expectNear({ value: value[at], low: low[at], high: high[at] }, Math.exp(-2 * times[at]));
});

test('an immediate transition has a throughput at an instant', async () => {
  const net = `${STAGES} | transition pass: b -> c; immediate | transition drop: b -> ; immediate | measure x = X{pass}`;
  expectNear((await simulateText(net, { time: 0.5, relError: 0.05 })).measures.x, Math.exp(-1));
});

test('at time 0 only immediate transitions have fired', async () => {
  const net = `${STAGES} | measure later = P{#c = 1}`;
  expect((await simulateText(net, { time: 0 })).measures.later).toMatchObject({ value: 0, exact: true });
});

test.each(['rate 1', 'delay det(0.1)'])(
  'the time to a condition that may never come is infinite (%s)',
  async (timing) => {
    const net = `${STAGES} | transition lose: a -> ; ${timing} | measure life = T{#c = 1}`;
    expect((await simulateText(net)).measures.life).toMatchObject({ value: Infinity, exact: true });
  },
);

test('a goal that does not come within the limit gives no number', async () => {
  const net = 'place p | transition up: -> p | transition down: p -> ; rate 9 | measure t = T{#p = 50}';
  const { measures, stopReason, limit } = await simulateText(net, { maxFirings: 100_000 });
  expect([measures.t.value, stopReason]).toEqual([null, 'limit']);
  expect(limit).toMatch(/had not met their condition/);
});

test('a number of replications is kept to', async () => {
  const result = await simulateText(`${STAGES} | measure inA = P{#a = 1}`, { time: 0.5, replications: 100 });
  expect(result).toMatchObject({ replications: { done: 100 }, stopReason: 'firings' });
});

test('a goal that holds only in vanishing markings has no time', async () => {
  const net = `${STAGES} | transition pass: b -> c; immediate | measure t = T{#b = 1}`;
  expect((await simulateText(net)).measures.t).toMatchObject({
    value: null,
    reason: expect.stringMatching(/vanishing/),
  });
});
