import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFile, sojourn } from '../../testing/cli';
import { expectClose } from '../../testing/close';

const BATCHES = `param r3 = 25
place p1 = 6
place p2 = 4
transition t1: p1 -> p2; rate 5
transition t2: 2 p2 -> 2 p1; rate 4
transition t3: 2 p1 -> 2 p2; rate r3
transition t4: p2 -> p1; rate 2`;

const QUEUE = 'param load = 0.5\nplace __proto__\ntransition in: -> __proto__; rate load\ntransition out: __proto__ ->';

test('gives y, the class, the condition on the rates and the probability of a marking', () => {
  const result = sojourn(
    'product-form',
    scratchFile('a.spn', BATCHES),
    '--json',
    '--marking',
    '10 p2',
    '--marking',
    'p1',
  ).json();
  expect(result).toMatchObject({
    productForm: true,
    class: 'p-invariant',
    allRates: false,
    solution: { states: '11' },
  });
  expectClose(result.y.p1 / result.y.p2, 0.4);
  expect(result.working.conditions[0].condition.split(' = ').sort()).toEqual([
    'rate(t1)^2 · rate(t2)',
    'rate(t3) · rate(t4)^2',
  ]);
  expectClose(result.solution.markings[0].probability, 0.6 / (1 - 0.4 ** 11));
  expect(result.solution.markings[1]).toMatchObject({ reachable: false, probability: 0 });
});

test('exits 0 when the theorem does not apply, and offers the nearest rates at which it does', () => {
  const run = sojourn('product-form', scratchFile('a.spn', BATCHES), '--set', 'r3=20', '--json');
  const { nearestRates, ...verdict } = run.json();
  expect([run.status, verdict]).toMatchObject([
    0,
    { productForm: false, condition: 'rates', reason: expect.stringContaining('1.25') },
  ]);
  // The gap of log 1.25 is shared out in proportion to the powers -2, -1, 1 and 2.
  for (const [name, power] of Object.entries({ t1: -2, t2: -1, t3: 1, t4: 2 })) {
    expectClose(nearestRates[name].factor, 1.25 ** (power / 10));
  }
  expect(nearestRates.t3.to).toBe(`${nearestRates.t3.factor} * r3`);
  const mended = BATCHES.replace(/(t\d)(:.*rate ).*/g, (_, name, middle) => name + middle + nearestRates[name].to);
  expect(sojourn('product-form', scratchFile('b.spn', mended), '--set', 'r3=20', '--working').stdout).toMatch(
    /has a product form at these rates[^]*deficiency is 1/,
  );
});

test('names the overloaded place of an unstable net', () => {
  const result = sojourn('product-form', scratchFile('a.spn', QUEUE), '--set', 'load=2', '--json').json();
  expect(result).toMatchObject({ productForm: true, allRates: true, class: 'cartesian', overloaded: ['__proto__'] });
  expect(Object.entries(result.y)).toEqual([['__proto__', 2]]);
});

test('draws the same samples for a seed, as JSON and as CSV', () => {
  const [net, csv] = [scratchFile('a.spn', BATCHES), scratchFile('samples.csv')];
  const options = ['--set', 'r3=20', '--count', '5', '--seed', '7'];
  const { method, samples } = sojourn('sample', net, ...options, '--json').json();
  expect(method).toBe('coupling');
  sojourn('sample', net, ...options, '--csv', csv);
  const rows = samples.map(({ p1 }: { p1: number }) => `${p1},${10 - p1}`);
  expect(readFileSync(csv, 'utf8').trim().split(/\r?\n/)).toEqual(['p1,p2', ...rows]);
  expect(sojourn('sample', net, ...options, '--method', 'product-form').status).toBe(3);
});
