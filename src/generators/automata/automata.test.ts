import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../net/expression/formula';
import { Scope } from '../../net/scope';
import { expectClose } from '../../testing/close';
import { engset } from '../../testing/engset';
import { expectNear } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';
import { automataNet } from './automata';
import { EXAMPLE_NETWORKS } from './examples';
import type { LocalMatrix } from './types';
import type { AutomataInput } from '../../options/chains';

const AUTOMATA_METHODS = ['sparse', 'descriptor'];

const solve = (text: string, options: Partial<AutomataInput> = {}) => runJob('automata', { text, ...options });

function expected(clients: number, resources: number) {
  const { mean, full } = engset(clients, resources, 0.5);
  return { in_use: mean, all_taken: full, served: 2 * mean };
}

describe.each(['functional', 'synchronising'] as const)('clients and resources, %s', (form) => {
  const text = EXAMPLE_NETWORKS[form];
  test.each(AUTOMATA_METHODS)('match the loss formula by the %s method', async (method) => {
    for (const [N, R] of [
      [4, 2],
      [11, 5],
      [3, 3],
      [3, 0],
    ]) {
      const { measures, warnings } = await solve(text, { method, set: { N, R } });
      for (const [name, value] of Object.entries(expected(N, R))) expectClose(measures[name].value, value, 1e-9);
      expect(warnings).toEqual([]);
    }
  });

  test('match it as a net, solved and simulated', async () => {
    const net = automataNet({ text, set: { N: 5, R: 3 } });
    const exact = await runJob('solve', { net });
    const simulated = await runJob('simulate', { net, seed: 1, stop: 'firings', firings: 200_000 });
    for (const [name, value] of Object.entries(expected(5, 3))) {
      expectClose(exact.measures[name].value, value);
      expectNear(simulated.measures[name], value);
    }
  });
});

test('the net keeps the parameters that can still be changed, and no others', () => {
  const net = automataNet({ text: `param half = 2\n${EXAMPLE_NETWORKS.functional}`, set: { N: '2 * half' } });
  expect(net.parameters.map(({ name }) => name)).toEqual(['R', 'lambda', 'mu']);
  expect(net.description).toContain('N = 4, half = 2');
});

describe.each(AUTOMATA_METHODS)('the %s method', (method) => {
  test('gives values at a time', async () => {
    const text = `automaton unit[i = 1 to 3]: up, down\nup -> down: fail[i]\ndown -> up: rate 2\nevent fail[i]: rate i
      measure all = P{count(up) = 3}\nmeasure failures = N{fail[1]}`;
    const up = (rate: number, time: number) => (2 + rate * Math.exp(-(rate + 2) * time)) / (rate + 2);
    for (const time of [0.4, 1e5]) {
      const { measures } = await solve(text, { method, time });
      expectClose(measures.all.value, up(1, time) * up(2, time) * up(3, time));
      expectClose(measures.failures.value, (2 * time) / 3 + (1 - Math.exp(-3 * time)) / 9);
    }
  });

  test('leaves the transient states', async () => {
    const { automata } = await solve('automaton a: new, x, y\nnew -> x: rate 1\nx -> y: rate 1\ny -> x: rate 3', {
      method,
    });
    expect(automata.a).toEqual({ new: 0, x: expect.closeTo(0.75, 9), y: expect.closeTo(0.25, 9) });
  });

  test('weighs the two sides of a rare switch', async () => {
    const text = `automaton q[i = 1 to 4]: 0 to 5
      k - 1 -> k: rate 1 + (mode is b); for k = 1 to 5\nk -> k - 1: rate 3; for k = 1 to 5
      automaton mode: a, b\na -> b: rate 1e-13\nb -> a: rate 9e-13`;
    expectClose((await solve(text, { method })).automata.mode.b, 0.1);
  });

  test('solves a long queue', async () => {
    const text = 'automaton q: 0 to 300\nk - 1 -> k: rate 0.95; for k = 1 to 300\nk -> k - 1: rate 1; for k = 1 to 300';
    expectClose((await solve(text, { method })).automata.q[0], 0.05 / (1 - 0.95 ** 301));
  });

  test.each([
    ['reachable a is x', /line 5: the reachability function .* \(a is y\)/],
    ['y -> x: f; probability 0.5 * (a is y)\nevent f: rate 1', /line 5: .*event f out of state y .* add up to 1/],
    ['y -> x: rate 0 - (a is y)', /0 or more.*-1/],
  ])('refuses %j once it meets the state', async (line, message) => {
    await expect(solve(`automaton a: x, y\nx -> y: e\nevent e: rate 1\n\n${line}`, { method })).rejects.toThrow(
      message,
    );
  });
});

test('the descriptor refuses what it cannot weigh', { timeout: 60_000 }, async () => {
  const method = 'descriptor';
  const fork = 'automaton a: s, x, y\ns -> x: rate 1\ns -> y: rate 3';
  await expect(solve(fork, { method })).rejects.toThrow('several closed classes');
  expectClose((await solve(fork)).automata.a.y, 0.75);
  // Everyone follows the majority, so all on and all off are two wells, and no single automaton tells them apart.
  const herd = `automaton a[i = 1 to 9]: off, on
    off -> on: rate 1.01 * if(count(on) > 4, 1, 1e-5)\non -> off: rate if(count(on) < 5, 1, 1e-5)`;
  const truth = (await solve(herd)).automata['a[1]'].on;
  await solve(herd, { method }).then(
    ({ automata }) => expectClose(automata['a[1]'].on, truth),
    (error) => expect(error.message).toContain('no sure answer'),
  );
});

test('states that the reachability function admits in vain are pointed out', async () => {
  const { warnings } = await solve('automaton a: x, y, z\nx -> y: rate 1\nreachable 1\nevent idle: rate 1');
  expect(warnings).toEqual(['event idle is on no arc', expect.stringMatching(/admits 3 states.* only 2/)]);
});

test('the matrices that are shown multiply out to a generator with the same long run', async () => {
  const text = EXAMPLE_NETWORKS.branching;
  const { descriptor, automata, measures } = await solve(text, {
    measures: Object.fromEntries(
      Array.from({ length: 12 }, (_, s) => [`s${s}`, `P{#queue = ${s >> 1} AND machine is ${s % 2 ? 'down' : 'up'}}`]),
    ),
  });
  const scope = new Scope(automataNet({ text }));
  const number = (source: string) => evaluate(scope.formula(source), []);
  const product = (matrices: LocalMatrix[], i: number, j: number) =>
    Object.keys(automata).reduce((all, name, a) => {
      const [from, to] = [i, j].map((state) => (a === 0 ? state >> 1 : state % 2));
      const entries = matrices.find(({ automaton }) => automaton === name)?.entries;
      return (
        all * (entries ? number(entries.find((e) => e.from === from && e.to === to)?.value ?? '0') : +(from === to))
      );
    }, 1);
  for (let j = 0; j < 12; j++) {
    const terms = Array.from({ length: 12 }, (_, i) =>
      [
        ...descriptor.local.map((matrix) => product([matrix], i, j)),
        ...descriptor.synchronising.map(
          (e) => number(e.rate) * (product(e.factors, i, j) - product(e.corrections, i, j)),
        ),
      ].map((rate) => rate * measures[`s${i}`].value!),
    ).flat();
    expect(terms.reduce((a, b) => a + b)).toBeCloseTo(0, 12);
    expect(Math.max(...terms)).toBeGreaterThan(1e-4);
  }
});

test('both methods agree on random networks', async () => {
  const state = fc.integer({ min: 0, max: 2 });
  const arc = fc.record({ from: state, to: state, other: state, reads: fc.integer({ min: 0, max: 3 }) });
  const automaton = fc.array(fc.option(arc, { freq: 2 }), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(fc.array(automaton, { minLength: 4, maxLength: 4 }), async (list) => {
    const text = [
      ...[0, 1, 2].map((e) => `event e${e}: rate ${e + 1} * (1 + #a${e})`),
      ...list.flatMap((arcs, a) => [
        `automaton a${a}: 0 to 2; initial ${a % 3}\nk -> mod(k + 1, 3): rate k + ${a + 1}; for k = 0 to 2`,
        ...arcs.flatMap((each, e) =>
          each
            ? [
                `${each.from} -> ${each.to}: e${e}; probability #a${each.reads} / 4`,
                `${each.from} -> ${each.other}: e${e}; probability 1 - #a${each.reads} / 4`,
              ]
            : [],
        ),
      ]),
    ].join('\n');
    const [stored, made] = await Promise.all(AUTOMATA_METHODS.map((method) => solve(text, { method })));
    expect(made.states).toBe('81');
    for (const [name, { throughput }] of Object.entries(stored.events))
      expectClose(made.events[name].throughput, throughput);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});
