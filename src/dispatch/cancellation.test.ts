import { describe, expect, test } from 'vitest';
import { parseSpn } from '../formats/spn/read';
import { expectClose } from '../testing/close';
import { runJob } from './run-job';

// M/M/1/K at load 1/2 is full with probability 1 / (2^(K + 1) - 1).
const queue = (K, measure) =>
  parseSpn(`param K = ${K}
    place jobs; capacity K
    transition arrive: -> jobs; rate 1
    transition serve: jobs -> ; rate 2
    measure m = ${measure}`);

const WAYS = {
  solve: (net) => runJob('solve', { net, method: 'ctmc' }),
  'product-form': async (net) => (await runJob('productForm', { net })).solution,
  sweep: async (net) =>
    (await runJob('sweep', { net, vary: [{ name: 'K', values: net.parameters[0].value }] })).points[0],
};

describe.each(Object.entries(WAYS))('%s', (_, way) => {
  test('keeps the digits of 1 - P{…}', async () => {
    const { measures, warnings = [] } = await way(queue(80, '1 - P{#jobs < K}'));
    expectClose(measures.m.value * 2 ** 81, 1, 1e-10);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['1 - X{serve}', 2 ** -81],
    ['P{#jobs > 0} - P{#jobs > 0 AND #jobs < K}', 2 ** -81],
    ['1 - P{#jobs < K IF #jobs > 0}', 2 ** -80],
  ])('keeps the digits of %s', async (measure, expected) => {
    const { measures, warnings = [] } = await way(queue(80, measure));
    expectClose(measures.m.value, expected, 1e-10);
    expect(warnings).toEqual([]);
  });

  test('gives no value for a difference whose digits are lost', async () => {
    const { measures } = await way(queue(80, '1 - E{#jobs}'));
    expect(measures.m).toEqual({ value: null, reason: expect.stringMatching(/difference of far larger terms/) });
  });
});

test.each(['sparse', 'descriptor'])('automata solved by the %s method keep the digits too', async (method) => {
  const text = `automaton machine: up, down
      up -> down: rate 1e-20
      down -> up: rate 1
    measure kept = 1 - P{machine is up}
    measure lost = 100 - 100 * P{machine is up}`;
  const { measures, warnings } = await runJob('automata', { text, method });
  expectClose(measures.kept.value * 1e20, 1, 1e-8);
  expectClose(measures.lost.value, 1e-18, 1e-8);
  expect(warnings).toEqual([]);
});
