import { expect, test } from 'vitest';
import { runJob } from '../dispatch/run-job';
import { describeGoal, doubtsOf } from '../reports/experiments/wording';
import { expectClose } from '../testing/close';
import { netOf, standInThreads } from '../testing/experiments';
import { netText } from '../testing/nets';

const caseNet = (name) => netOf(netText(`cases/faults/${name}.spn`));
const seek = (net, want, parameter, from, to, target, more = {}, options = {}) =>
  runJob('goal', { net, want, parameter, from, to, target, ...more }, options);
/** A net whose measure is this function of g. */
const curve = (rate, own = 1) =>
  netOf(`param g = ${own} | place p = 1 | transition t: p -> p; rate ${rate} | measure m = X{t}`);

/** Where an expression first turns true between two values. */
function crossing(holds, from, to) {
  for (let step = 0; step < 200; step++)
    [from, to] = holds((from + to) / 2) ? [from, (from + to) / 2] : [(from + to) / 2, to];
  return to;
}

test.each([
  [0, 0.5, 0.99],
  [0.0001, 0.5, 0.99],
  [0, 1, 0.999999],
  [0, 0.9, 0.6],
  [0, 1000, 0.9],
])('a rate from %d to %d is no count', async (from, to, level) => {
  const found = await seek(caseNet('goal-small-range'), 'greatest', 'lam', from, to, `avail >= ${level}`);
  expect(found).toMatchObject({ whole: false, doubtful: false });
  expectClose(found.value, 1 / level - 1, 1e-6);
});

test('a speed that caps a rate is no count where its range has fractions', async () => {
  const net = netOf('param c = 1 | place p = 3 | transition t: p -> p; rate min(#p, c) | measure m = X{t}');
  expectClose((await seek(net, 'least', 'c', 0.1, 5, 'm >= 1.25')).value, 1.25, 1e-6);
  expect((await seek(net, 'least', 'c', 1, 5, 'm >= 1.25')).value).toBe(2);
});

test.each([
  [50, 0.3],
  [5e4, 0.3],
  [1e9, 0.2],
  [37, 0.3779],
])('the hump of a throughput is found in 0..%d, at %d', async (to, level) => {
  const found = await seek(caseNet('goal-non-monotone'), 'least', 'g', 0, to, `thr > ${level}`);
  expectClose(
    found.value,
    crossing((g) => g * Math.exp(-g) + 0.01 * g > level, 0, 1.02),
    1e-6,
  );
  expect(found.points.length).toBeLessThan(150);
});

test.each([
  ['0.01 * g + exp(-(((g - 7.31) / 0.001) ^ 2))', 'least', 7.31 - 0.001 * Math.sqrt(-Math.log(0.45 - 0.07309))],
  ['if(g > 12.34 AND g < 12.341, 1, 0.1)', 'least', 12.34],
  ['if(abs(g - 41.7) <= 0.002, 1, 0.1)', 'greatest', 41.702],
  ['0.1 + max(0, min(1e4 * (g - 3.3), 1e4 * (3.3002 - g)))', 'least', 3.300035],
])('the narrow hump of %s is found', async (rate, want, value) => {
  expectClose((await seek(curve(rate), want, 'g', 0, 50, 'm > 0.45')).value, value, 1e-6);
});

test.each([1e-4, 0.03, 200])('a hump that only the states make is found, on the scale %d', async (scale) => {
  // A birth-death chain, whose middle state has the probability r / (1 + r + r²): at most 1/3, at r = 1.
  const net = netOf(`param g = 1 | place n; capacity 2 | transition up: -> n; rate g
transition down: n -> ; rate ${scale} | measure m = P{#n = 1}`);
  const b = 1 / 0.333 - 1;
  const [low, high] = [-1, 1].map((sign) => (scale * (b + sign * Math.sqrt(b * b - 4))) / 2);
  const least = await seek(net, 'least', 'g', 1e-6, 1e4, 'm >= 0.333');
  expectClose(least.value, low, 1e-6);
  expectClose((await seek(net, 'greatest', 'g', 0, 1e4, 'm >= 0.333')).value, high, 1e-6);
  const threaded = await seek(net, 'least', 'g', 1e-6, 1e4, 'm >= 0.333', {}, { threads: standInThreads(3) });
  expect(threaded.points).toEqual(least.points);
  expect(await seek(net, 'least', 'g', 1e-6, 1e4, 'm >= 0.334')).toMatchObject({ value: null, doubtful: false });
});

test.each([
  ['if(g = 4321, 1, 0.1)', 'least', 4321],
  ['1 / (1 + (g - 777) ^ 2 / 9)', 'least', 775],
  ['g * exp(-g / 20) / 14.5', 'greatest', 23],
])('a whole number is found on the hump of %s', async (rate, want, value) => {
  expect((await seek(curve(rate), want, 'g', 1, 10_000, 'm > 0.5', { whole: true })).value).toBe(value);
});

test('a simulated hump is found, within the interval that is given', async () => {
  const net = netOf(`param g = 1 | place n; capacity 2 | transition up: -> n; rate g
transition down: n -> | measure m = P{#n = 1}`);
  const found = await seek(net, 'least', 'g', 0.1, 400, 'm > 0.3', {
    run: 'simulate',
    options: { controls: false, relError: 0.03 },
  });
  const exact = crossing((r) => r / (1 + r + r * r) > 0.3, 0, 1);
  expect(found.doubtful).toBe(false);
  expect(found.missedAt).toBeLessThan(exact);
  expect(found.value).toBeGreaterThan(exact);
  expect(found.value / found.missedAt).toBeLessThan(1.6);
  expect(describeGoal(found)[0]).toContain(`lies between ${found.missedAt} and ${found.value}`);
});

test.each([
  [0, 8],
  [0.3, 5],
])('a difference is followed to where it changes its sign, in %d..%d', async (from, to) => {
  const net = netOf(`param g = 1 | place n; capacity 1 | transition up: -> n; rate g
transition down: n -> ; rate 2 | measure m = P{#n = 1} - P{#n = 0}`);
  const found = await seek(net, 'least', 'g', from, to, 'm >= 0');
  expect(found.doubtful).toBe(false);
  expectClose(found.value, 2, 1e-6);
});

test('too few servers for a stable queue are no doubt', async () => {
  const net = netOf(`param c = 5 | place n | transition up: -> n; rate 2.5
transition down: n -> ; rate 1; servers c | measure m = E{#n}`);
  // M/M/3 holds 6.01 jobs at this load, and M/M/4 holds 3.03.
  expect(await seek(net, 'least', 'c', 1, 20, 'm < 7')).toMatchObject({ value: 3, doubtful: false });
  expect(await seek(net, 'least', 'c', 1, 20, 'm < 4')).toMatchObject({ value: 4, doubtful: false });
});

test('a step on a limit leaves the goal in doubt', async () => {
  const options = { maxFirings: 2000, relError: 1e-4, controls: false };
  const net = netOf(
    'param g = 1 | place n; capacity 9 | transition up: -> n | transition down: n -> ; rate g | measure m = E{#n}',
  );
  const found = await seek(net, 'least', 'g', 1, 3, 'm < 1', { run: 'simulate', options, whole: true });
  expect(found.doubtful).toBe(true);
  expect(doubtsOf(found)).not.toEqual([]);
});
