import { describe, expect, test } from 'vitest';
import { withParameters } from '../net/overrides';
import { expectClose } from '../testing/close';
import { netOf, standInThreads } from '../testing/experiments';
import { blocking, MM1K } from '../testing/mm1k';
import { WorkerDeath } from '../runtime/connection';
import { runJob } from '../dispatch/run-job';

const axes = (vary) => Object.entries(vary).map(([name, values]) => ({ name, values }));
const sweep = (text, vary, input = {}, options = {}) =>
  runJob('sweep', { net: netOf(text), vary: axes(vary), ...input }, options);
const CHAIN = { options: { method: 'ctmc' } };

describe('the state space', () => {
  test('is explored once for each size, and the points keep the order that was asked for', async () => {
    const { points, explorations } = await sweep(MM1K, { arrival: '100..600:100', K: '2,5' }, CHAIN);
    expect(explorations).toBe(2);
    expect(points.slice(0, 3).map(({ set }) => Object.values(set).join())).toEqual(['100,2', '100,5', '200,2']);
    for (const { set, measures } of points) expectClose(measures.full.value, blocking(set.arrival / 500, set.K));
  });

  test.each([
    ['a rate that is 0', 'transition t: a -> b; rate x | transition u: b -> a'],
    ['a rate that is 0 in some markings', 'transition t: a -> b; rate max(0, x - #b) | transition u: b -> a'],
    ['a guard', 'transition t: a -> b; when #b < x | transition u: b -> a'],
    [
      'a weight',
      'transition t: a -> c | transition v: c -> b; weight x | transition w: c -> a; weight 1 | transition u: b -> a',
    ],
    ['servers', 'transition t: a -> b; servers x + 1 | transition u: b -> a'],
    ['an arc', 'transition t: (x + 1) a -> (x + 1) b | transition u: b -> a'],
  ])('gives the answers of separate solves under %s', async (_, transitions) => {
    const text = `param x = 1 | place a = 3 | place b | place c | ${transitions} | measure m = E{#b} + x * X{u}`;
    for (const { set, measures } of (await sweep(text, { x: '0,1,2,0,3' }, CHAIN)).points) {
      const alone = await runJob('solve', { net: withParameters(netOf(text), set), method: 'ctmc' });
      expectClose(measures.m.value, alone.measures.m.value);
    }
  });
});

test("a colour class's size makes a new state space, and its rates do not", async () => {
  const text = `param N = 1 | param x = 1 | colour C = 1..N | var c: C | place up: C = <all> | place down: C
transition fail: <c> up -> <c> down; rate x | transition mend: <c> down -> <c> up | measure broken = E{#down}`;
  const { points, explorations } = await sweep(text, { x: '1..3', N: '3,2' }, CHAIN);
  expect(explorations).toBe(2);
  for (const { set, measures } of points) expectClose(measures.broken.value, (set.N * set.x) / (set.x + 1));
});

// Too large to eliminate. The switch is independent of the rest, and far too slow for a sweep to notice.
test('a start from the neighbour saves iterations, and does not hide a slow change', { timeout: 60_000 }, async () => {
  const queues = [...'abcd'].map(
    (q) => `place ${q}; capacity 7 | transition "to ${q}": -> ${q} | transition "from ${q}": ${q} -> ; rate 2`,
  );
  const text = `param x = 1 | place up = 1 | place down | ${queues.join(' | ')}
transition fail: up -> down; rate x * 1e-12 | transition mend: down -> up; rate 1e-12
measure broken = P{#down = 1} | measure full = P{#a = 7}`;
  const { points } = await sweep(text, { x: '1..1.08:0.01' }, { options: { method: 'ctmc', reduce: false } });
  for (const { set, measures } of points) {
    expectClose(measures.broken.value, set.x / (set.x + 1));
    expectClose(measures.full.value, blocking(0.5, 7));
  }
  expect(points[1].iterations).toBeLessThan(points[0].iterations);
});

test('simulated points share random numbers, whatever the threads', async () => {
  const input = { run: 'simulate', options: { stop: 'firings', firings: 20_000, controls: false, seed: 5 } };
  const { points } = await sweep(MM1K, { arrival: '300..301:0.2' }, input);
  const readings = points.map(({ measures }) => measures.full);
  // Independent runs would differ by some 0.7 half-widths.
  for (const [at, { value, low, high }] of readings.slice(1).entries()) {
    expect(Math.abs(value - readings[at].value)).toBeLessThan((0.2 * (high - low)) / 2);
  }
  const alone = await runJob('simulate', { net: netOf(MM1K), ...input.options });
  expect(points[0].measures).toEqual(alone.measures);
  expect((await sweep(MM1K, { arrival: '300..301:0.2' }, input, { threads: standInThreads(3) })).points).toEqual(
    points,
  );
});

test('settings are swept like parameters', async () => {
  const text = 'place up = 1 | transition fail: up -> ; rate 2 | measure alive = P{#up = 1}';
  for (const { set, measures } of (await sweep(text, { 'run.time': '0..2' })).points) {
    expectClose(measures.alive.value, Math.exp(-2 * set['run.time']));
  }
  const vary = { 'run.agreement': '0.2', 'run.stop': 'matrix,vector' };
  const ring = 'place a = 3 | place b | transition t: a -> b | transition u: b -> a; rate 2';
  const { points } = await sweep(ring, vary, { run: 'simulate', options: { estimator: 'published' } });
  expect(points.map(({ stopReason, tolerance }) => [stopReason, tolerance])).toEqual([
    ['criterion', 0.2],
    ['criterion', 0.04],
  ]);
});

describe('a point that fails', () => {
  test('gives its reason, and the rest go on', async () => {
    const { points } = await sweep(MM1K, { K: '0.5,50,2' }, { options: { method: 'ctmc', maxStates: 10 } });
    expect(points[0].measures.full).toEqual({ value: null, reason: expect.stringMatching(/whole number/) });
    expect(points[1].error).toMatch(/more than 10 markings/);
    expectClose(points[2].measures.full.value, blocking(0.6, 2));
  });

  test('may take its thread with it, and is tried again on resuming', async () => {
    const threads = standInThreads(2, ({ set }) => {
      if (set.K <= 2) throw new WorkerDeath('out of memory');
    });
    const { points } = await sweep(MM1K, { K: '1..4' }, {}, { threads });
    expect(points.map(({ error }) => error)).toEqual(['out of memory', 'out of memory', undefined, undefined]);
    const again = await sweep(MM1K, { K: '1..4' }, { finished: points });
    expect(again.resumed).toBe(2);
    expectClose(again.points[0].measures.full.value, blocking(0.6, 1));
  });
});

test('an interrupted sweep computes only what is left', async () => {
  const [stop, finished, computed] = [new AbortController(), [], []];
  const onProgress = ({ point }) => finished.push(point) === 3 && stop.abort();
  await expect(sweep(MM1K, { K: '1..5' }, {}, { onProgress, signal: stop.signal })).rejects.toThrow();
  const threads = standInThreads(2, ({ set }) => computed.push(set.K));
  const resumed = await sweep(MM1K, { K: '1..5' }, { finished }, { threads });
  expect([resumed.resumed, computed]).toEqual([3, [4, 5]]);
  expect(resumed.points).toEqual((await sweep(MM1K, { K: '1..5' })).points);
});

test.each([
  [{ k: '1..2' }, {}, /no parameter named k/],
  [{ K: 'many' }, {}, /must be numbers/],
  [{ K: '1' }, { options: { seed: 1 } }, /setting of simulate/],
  [{ K: '1' }, { run: 'guess' }, /not guess/],
])('%j with %j is refused before any point', (vary, input, message) =>
  expect(sweep(MM1K, vary, input)).rejects.toThrow(message),
);
