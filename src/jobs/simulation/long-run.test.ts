import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { withMeasures, withParameters } from '../../net/overrides';
import { expectNear, queue, queueMean, simulateText } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';

const LENGTH = 'measure length = E{#jobs}';

describe('estimates', () => {
  test.each([
    {},
    { controls: false },
    { controls: false, holding: 'sampled' },
    { controls: false, method: 'batch-means' },
    { controls: false, method: 'spectral' },
    { controls: false, start: 'stationary' },
    { controls: false, warmup: 300, replications: 10 },
  ])('of ratios and conditional measures reach the precision with %j', async (options) => {
    const measures = 'measure delay = E{#jobs} / X{serve} | measure busy = E{#jobs IF #jobs > 0}';
    const result = await simulateText(`${queue(0.5)} | ${measures}`, { relError: 0.02, ...options });
    expect(result).toMatchObject({ stopReason: 'precision', warnings: [] });
    for (const estimate of Object.values(result.measures)) {
      expectNear(estimate, 2);
      expect(estimate.high - estimate.value).toBeLessThanOrEqual(0.02 * estimate.value);
    }
    if ('warmup' in options) expect(result).toMatchObject({ warmup: 300, replications: { done: 10 } });
  });

  test('of a heavy queue cost little with control variates', async () => {
    const { measures, firings } = await simulateText(`${queue(0.9)} | ${LENGTH}`, { relError: 0.005 });
    expectNear(measures.length, 9);
    expect(measures.length.controlled).toBe(true);
    // Without them it takes about 240 million.
    expect(firings).toBeLessThan(5e6);
  });

  test('keep their controls through an excursion that spoils the fit for a while', async () => {
    const text = readFileSync('public/examples/open-five.spn', 'utf8');
    const heavy = withParameters(parseSpn(text), { r1: 1.5, r2: 3, r3: 11, r4: 19, r5: 9, r6: 2, r7: 1.6, r8: 3 });
    // Under this seed one replication makes such an excursion.
    const options = { relError: 0.005, maxFirings: 1e7, seed: 96 };
    const { measures, stopReason } = await runJob('simulate', {
      net: withMeasures(heavy, { m: 'E{#p5}' }),
      ...options,
    });
    expect(stopReason).toBe('precision');
    expectNear(measures.m, 15);
  });

  test('go on to twice the length that first looked precise, unless a limit comes first', async () => {
    const [net, options] = [`${queue(0.7)} | ${LENGTH}`, { relError: 0.05, controls: false }];
    const { firings, measures } = await simulateText(net, options);
    // Twice the length leaves about 0.7 of the width.
    expect(measures.length.high / measures.length.value - 1).toBeLessThan(0.045);
    const cut = await simulateText(net, { ...options, maxFirings: Math.round(0.9 * firings) });
    expect(cut.stopReason).toBe('precision');
    expect(cut.firings).toBeLessThan(firings);
  });

  test('keep their controls sound with output bags and arcs that depend on the marking', async () => {
    // Jobs come singly or in pairs, 1.5 a second, and all leave together once a second.
    const net = 'place p | transition come: -> [0.5] p |[0.5] 2 p | transition flush: (#p) p -> | measure m = E{#p}';
    const { m } = (await simulateText(net)).measures;
    expect(m.controlled).toBe(true);
    expectNear(m, 1.5);
  });

  test('that the controls fit exactly still allow for a marking never seen', async () => {
    const { length } = (await simulateText(`${queue(0.5, 22)} | ${LENGTH}`)).measures;
    expect(length.low).toBeLessThan(queueMean(0.5, 22));
    expect(length.high).toBeGreaterThan(queueMean(0.5, 22));
  });

  test('count immediate firings', async () => {
    const net =
      'place p | transition a: -> p; rate 2 | transition x: p -> ; immediate; weight 3 | transition y: p -> ; immediate';
    expectNear((await simulateText(`${net} | measure x = X{x}`)).measures.x, 1.5);
  });

  test('of a cycle hold although every lane takes the same path', async () => {
    const places = 'place a = 1 | place b | place c | measure m = E{#a}';
    const net = `${places} | transition x: a -> b | transition y: b -> c; rate 2 | transition z: c -> a; rate 4`;
    expectNear((await simulateText(net, { controls: false })).measures.m, 4 / 7);
  });

  test('leave a long warm-up out, and show it on the Welch curve', async () => {
    const net = `${queue(0.5).replace('place jobs', 'place jobs = 1000')} | ${LENGTH}`;
    const { measures, warmup, welch } = await simulateText(net, { controls: false, relError: 0.05 });
    expectNear(measures.length, 1);
    // The queue drains by a third of a job a firing.
    expect(warmup).toBeGreaterThan(3000);
    expect(welch.measures.length[0]).toBeGreaterThan(900);
    expect(welch.measures.length.at(-1)).toBeLessThan(2);
  });

  test('wait for a slow transition that changes everything', async () => {
    const net = `${queue(0.5)} | place off = 1 | place on | transition wake: off -> on; rate 1e-4 | transition sleep: on -> off; rate 1e-4`;
    expectNear((await simulateText(`${net} | measure m = E{#jobs + #on}`, { relError: 0.1 })).measures.m, 1.5);
  });

  test('that are proved constant are exact', async () => {
    const net = 'place a = 1000000 | place b | place never | transition x: a -> b | transition y: b -> a; rate 2';
    const { measures, stopReason } = await simulateText(
      `${net} | measure all = E{#a + #b} | measure none = P{#never > 0}`,
    );
    expect(stopReason).toBe('precision');
    expect(measures).toEqual({
      all: { value: 1e6, low: 1e6, high: 1e6, exact: true },
      none: { value: 0, low: 0, high: 0, exact: true },
    });
  });
});

describe('a run stops', () => {
  test('after exactly the firings asked for', async () => {
    for (const firings of [5, 1000, 123_457]) {
      expect(await simulateText(queue(0.5), { stop: 'firings', firings })).toMatchObject({
        firings,
        stopReason: 'firings',
      });
    }
  });

  test.each([
    [{ maxFirings: 200_000 }, /200,000 firings/],
    [{ maxTime: 2000 }, /2000 in model time/],
    [{ maxSeconds: 0.05 }, /0.05 s/],
  ])('at the limit %j', async (limit, message) => {
    const result = await simulateText(`${queue(0.5)} | ${LENGTH}`, { relError: 1e-9, controls: false, ...limit });
    expect(result).toMatchObject({ stopReason: 'limit', limit: expect.stringMatching(message) });
  });

  test('only when each transition has fired often enough', async () => {
    const net = `${queue(0.5)} | transition seldom: -> ; rate 0.001 | ${LENGTH}`;
    expect((await simulateText(net, { minFirings: 500 })).firings).toBeGreaterThan(400_000);
  });
});

describe('what is wrong is said', () => {
  test('an event never seen gets an upper bound', async () => {
    const net = `${queue(0.5, 40)} | measure full = P{#jobs = 40} | measure given = E{#jobs IF #jobs = 40}`;
    const { measures, limit } = await simulateText(net, { maxFirings: 300_000 });
    expect(measures.full).toMatchObject({ value: 0, low: 0, note: expect.stringMatching(/never seen/) });
    expect(measures.full.high).toBeGreaterThan(3 / 300_000);
    expect(measures.given).toMatchObject({ value: null, reason: expect.stringMatching(/never seen/) });
    expect(limit).toMatch(/Never seen: full/);
  });

  test('measures without a value do not hold up the others', async () => {
    const odd = 'measure a = A{#jobs} | measure b = E{#jobs IF #jobs > 9} | measure c = E{#jobs / #jobs}';
    const { measures, stopReason } = await simulateText(`${queue(0.5, 3)} | ${LENGTH} | ${odd}`);
    expect(stopReason).toBe('precision');
    expect([measures.a.reason, measures.b.reason, measures.c.reason].join()).toMatch(
      /none was given.*probability 0.*undefined/,
    );
  });

  test('an unstable net is named, with its place', async () => {
    const result = await simulateText(`${queue(1.2)} | ${LENGTH}`, { controls: false });
    expect(result).toMatchObject({
      stopReason: 'limit',
      unstable: ['jobs'],
      limit: expect.stringMatching(/unstable.*jobs/),
    });
    expect(result.measures.length.value).toBeNull();
  });

  test('a counter that nothing reads is only mentioned', async () => {
    const result = await simulateText(`${queue(0.5)} done | place done | ${LENGTH}`);
    expect(result).toMatchObject({ stopReason: 'precision', unstable: ['done'] });
  });

  test('a net that always dies out stops, with a bound on what was never seen at its end', async () => {
    const net =
      'place up = 1 | place log | transition work: up -> up + log | transition die: up -> | measure m = P{#up = 1}';
    expect(await simulateText(net)).toMatchObject({
      stopReason: 'dead',
      measures: { m: { value: 0, note: expect.any(String) } },
    });
  });

  const FATES = [
    'place start = 1 | place slow | place fast | transition l: start -> slow; immediate | transition r: start -> fast; immediate; weight 3',
    'transition idle: slow -> slow; rate 0.01 | transition spin: fast -> fast; rate 100 | measure m = P{#slow = 1}',
  ].join(' | ');

  test('closed classes weigh by their probability, not by their time', async () => {
    const { measures, warnings } = await simulateText(FATES, { relError: 0.1 });
    expectNear(measures.m, 0.25);
    expect(warnings).toEqual([expect.stringMatching(/2 closed classes/)]);
  });

  test('closed classes are also found among infinitely many markings', async () => {
    const { measures, warnings } = await simulateText(`${FATES} | ${queue(0.5)}`, { relError: 0.1, controls: false });
    expectNear(measures.m, 0.25);
    expect(warnings).toEqual([expect.stringMatching(/settled in different ways/)]);
  });

  test.each(['replications', 'batch-means'])('dead markings are averaged, by %s', async (method) => {
    // The gambler's ruin, from 3 of 10.
    const net =
      'place a = 3 | place b = 7 | transition win: a + b -> 2 a | transition lose: a + b -> 2 b | measure won = P{#b = 0}';
    const { measures, stopReason, warnings } = await simulateText(net, { relError: 0.05, method });
    expectNear(measures.won, 0.3);
    expect(stopReason).toBe('dead');
    expect(warnings[0]).toMatch(/100% of the replications ended in a dead marking/);
  });
});
