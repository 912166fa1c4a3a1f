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

  test.each(['1 - X{serve}', 'P{#jobs > 0} - P{#jobs > 0 AND #jobs < K}', '1 - P{#jobs < K IF #jobs > 0}'])(
    'warns of %s only when it is tiny',
    async (measure) => {
      expect((await way(queue(80, measure))).warnings).toEqual([
        expect.stringMatching(/^the measure m rests on a tiny difference/),
      ]);
      expect((await way(queue(10, measure))).warnings ?? []).toEqual([]);
    },
  );
});

test.each(['sparse', 'descriptor'])('automata solved by the %s method do both', async (method) => {
  const text = `automaton machine: up, down
      up -> down: rate 1e-20
      down -> up: rate 1
    measure kept = 1 - P{machine is up}
    measure lost = 100 - 100 * P{machine is up}`;
  const { measures, warnings } = await runJob('automata', { text, method });
  expectClose(measures.kept.value * 1e20, 1, 1e-8);
  expect(warnings).toEqual([expect.stringMatching(/^the measure lost rests on/)]);
});
