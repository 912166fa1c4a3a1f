import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSpn } from '../../../formats/spn/read';
import { MethodError } from '../../../net/errors';
import { plainGraph } from '../../../testing/dense-solver';
import { randomNets } from '../../../testing/random-nets';
import { compile } from '../../model/compile';
import { rateAt } from '../../numerics/matrix';
import { explore } from './explore';
import { stronglyConnected } from '../../graph/components';

const KERNELS = ['tables', 'generated'] as const;
const modelOf = (text: string) => compile(parseSpn(text));

function outcome(work: () => unknown) {
  try {
    return JSON.stringify(work());
  } catch (error) {
    return String(error);
  }
}

test.each(KERNELS)('the %s kernel finds the graph, or the fault, that a plain search finds', (kernel) => {
  const property = fc.property(randomNets({ faulty: true }), (net) => {
    const model = compile(net);
    const found = outcome(() => {
      const space = explore(model, { kernel, edges: true, rates: true });
      const { start, target, transition, rates } = space.edges;
      const nodes = Array.from({ length: space.count }, (_, i) => [
        space.marking(space.indexOf(space.marking(i))),
        space.isVanishing(i),
        space.isDead(i),
        Array.from(target.subarray(start[i], start[i + 1]), (to, k) => {
          return { t: transition[start[i] + k], rate: rateAt(rates!, start[i] + k), to };
        }),
      ]);
      return [space.edgeCount, nodes];
    });
    const expected = outcome(() => {
      const nodes = plainGraph(model)!;
      return [
        nodes.reduce((sum, { enabled }) => sum + enabled, 0),
        nodes.map(({ marking, vanishing, enabled, edges }) => [marking, vanishing, enabled === 0, edges]),
      ];
    });
    expect(found).toBe(expected);
  });
  fc.assert(property, { seed: 2, numRuns: 250 });
});

test.each(KERNELS)('fields grow up to 2^53 tokens under the %s kernel', (kernel) => {
  const text = 'place a = 1\nplace steps\nplace b = 3\ntransition t: -> (#a) a + steps; when #steps < LAST';
  const space = explore(modelOf(text.replace('LAST', '53')), { kernel });
  expect(space.count).toBe(54);
  for (let i = 0; i < 54; i++) expect(space.indexOf([2 ** i, i, 3])).toBe(i);
  expect(space.indexOf([2 ** 40 + 1, 40, 3])).toBe(-1);
  expect(space.maxima()).toEqual({ places: Float64Array.of(2 ** 53, 53, 3), marking: 2n ** 53n + 56n });
  expect(() => explore(modelOf(text.replace('LAST', '54')), { kernel })).toThrow(/more than 2\^53 tokens in a/);
});

test('counts that differ only in their last bit stay apart', () => {
  const space = explore(modelOf('place a = 9007199254740991\nplace b = 5\ntransition t: a + b -> '));
  expect(space.count).toBe(6);
  expect([...space.marking(5)]).toEqual([9007199254740986, 0]);
});

test('many places that overflow late, one after another, are all kept', () => {
  const stages = Array.from({ length: 150 }, (_, i) => {
    return `place p${i + 1}\ntransition t${i}: p${i} -> 200 p${i + 1}; when #p${i} = 1\ntransition u${i}: 2 p${i + 1} -> p${i + 1}`;
  });
  const space = explore(modelOf(`place p0 = 1\n${stages.join('\n')}`));
  expect([space.count, space.dead]).toEqual([1 + 150 * 200, 1]);
});

test('the limit is exact, and its message suggests simulation', () => {
  const model = modelOf('place a; capacity 9999\ntransition t: -> a');
  expect(explore(model, { maxStates: 10_000 }).count).toBe(10_000);
  expect(() => explore(model, { maxStates: 9999 })).toThrow(MethodError);
  expect(() => explore(model, { maxStates: 9999 })).toThrow(/more than 9,999 markings.*simulat/);
  expect(explore(model, { maxStates: 100, partial: true })).toMatchObject({ count: 100, complete: false });
});

test('components are the classes of mutual reachability, successors first', () => {
  const graphs = fc.array(fc.array(fc.nat(11), { maxLength: 3 }), { minLength: 12, maxLength: 12 });
  const property = fc.property(graphs, (rows) => {
    const start = Int32Array.from({ length: 13 }, (_, i) => rows.slice(0, i).flat().length);
    const { component, closed } = stronglyConnected({ start, target: Int32Array.from(rows.flat()) });
    const reach = rows.map((_, i) => {
      const found = new Set([i]);
      for (const node of found) for (const next of rows[node]) found.add(next);
      return found;
    });
    for (const [i, found] of reach.entries()) {
      const same = rows.map((_, j) => component[i] === component[j]);
      expect(same).toEqual(rows.map((_, j) => found.has(j) && reach[j].has(i)));
      expect([...found].every((j) => component[j] <= component[i])).toBe(true);
      expect(closed[component[i]] === 1).toBe([...found].every((j) => same[j]));
    }
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test('a hook for canonical markings leaves one marking for each set of symmetric ones', () => {
  const queues = ['a', 'b', 'c'].map(
    (name, at) =>
      `place ${name} = ${2 - at}; capacity 30\ntransition ${name}In: -> ${name}\ntransition ${name}Out: ${name} ->`,
  );
  const space = explore(compile(parseSpn(queues.join('\n'))), { edges: true, canonical: (marking) => marking.sort() });
  // Multisets of three counts from 0 to 30.
  expect(space.count).toBe((33 * 32 * 31) / 6);
  expect([...space.marking(0)]).toEqual([0, 1, 2]);
  const { start, target } = space.edges;
  const empty = space.indexOf([0, 0, 0]);
  expect([...target.subarray(start[empty], start[empty + 1])]).toEqual(Array(3).fill(space.indexOf([0, 0, 1])));
});
