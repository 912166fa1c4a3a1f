import { describe, expect, test } from 'vitest';
import { expectNear, queue, simulateText } from '../../testing/simulate';
import { slowTest } from '../../testing/slow';

const exactly = (value: number) => ({ value, low: value, high: value, exact: true });

describe('control variates', () => {
  test('do not bend an estimate towards a failure too rare to be seen', async () => {
    const { measures, stopReason } = await simulateText(
      `place up = 3 | place down | place failed | place crashed
      transition fail: up -> failed; rate 1e-5; servers inf
      transition covered: failed -> down; immediate; weight 0.999
      transition uncovered: failed -> crashed; immediate; weight 0.001
      transition repair: down -> up | transition reboot: crashed -> up; rate 0.1
      measure crashes = X{uncovered} | measure outage = P{#crashed > 0}`,
      { relError: 0.2 },
    );
    expect(stopReason).toBe('precision');
    // To first order in the failure rate.
    expectNear(measures.crashes, 3e-8);
    expectNear(measures.outage, 3e-7);
  });

  test('claim no precision that a few outages cannot give', async () => {
    // The units are independent, and an outage of two crashed ones, which is seldom seen, makes a quarter of the whole.
    const net = `place up = 3 | place down | place crashed
      transition fail: up -> down; rate 0.99 * 2e-5; servers inf
      transition crash: up -> crashed; rate 0.01 * 2e-5; servers inf
      transition repair: down -> up; servers inf | transition reboot: crashed -> up; rate 0.01; servers inf
      measure outage = P{#up < 2}`;
    for (let seed = 1; seed <= 4; seed++) {
      const { value, high } = (await simulateText(net, { seed, stop: 'firings', firings: 1e6 })).measures.outage;
      // About 40 outages are seen, so their number alone is uncertain by a third.
      expect(high! / value!).toBeGreaterThan(1.2);
    }
  });
});

describe('a value of 0 holds up no run', () => {
  test.each([
    ['an open net', queue(0.5)],
    ['general delays', `${queue(0.5)}; delay det(1)`],
  ])('when the goal is met from the start, with %s', async (_, net) => {
    const result = await simulateText(`${net} | measure time = T{#jobs = 0} | measure area = A{#jobs UNTIL #jobs < 3}`);
    expect(result).toMatchObject({ stopReason: 'precision', measures: { time: exactly(0), area: exactly(0) } });
  });

  test('when nothing adds up before the goal', async () => {
    const { measures } = await simulateText(`${queue(0.5, 4)} | measure area = A{#jobs > 2 UNTIL #jobs = 2}`);
    expect(measures.area).toEqual(exactly(0));
  });

  test('at time 0, beside a throughput', async () => {
    const { measures } = await simulateText(
      `${queue(0.5)} | transition scrap: jobs -> ; delay det(1)
      measure busy = P{#jobs > 0} | measure served = X{serve} | measure count = N{arrive} + N{scrap}
      measure arrivals = X{arrive}`,
      { time: 0 },
    );
    expect(measures).toEqual({ busy: exactly(0), served: exactly(0), count: exactly(0), arrivals: exactly(0.5) });
  });

  test('but a delay of 0 does fire at time 0', async () => {
    const net = 'place a = 1 | place b | transition t: a -> b; delay det(0) | measure moved = P{#b = 1}';
    expect((await simulateText(net, { time: 0 })).measures.moved.value).toBe(1);
  });

  slowTest('when a million replications never met the event', async () => {
    // The arrivals keep the net from being solved.
    const net = `place a = 1 | transition t: a -> ; delay uniform(1, 2) | transition more: -> a; delay uniform(1, 2)
      measure done = P{#a = 0}`;
    const { stopReason, limit, replications, measures } = await simulateText(net, { time: 0.5 });
    expect(stopReason).toBe('limit');
    expect(limit).toMatch(/too rare for the firings allowed.*Never seen: done/);
    expect(replications.done).toBeLessThan(2e6);
    expect(measures.done).toMatchObject({ value: 0, low: 0 });
  });
});

describe('under general delays, a goal', () => {
  const race = (rival: string) => `place start = 1 | place won | place lost
    transition win: start -> won; delay det(1) | transition lose: start -> lost; ${rival}
    transition idle: lost -> lost; delay uniform(1, 2) | measure time = T{#won = 1}`;

  test('that may be missed takes for ever', async () => {
    expect((await simulateText(race('rate 1'))).measures.time).toEqual(exactly(Infinity));
  });

  test('that only the arcs allow to be missed does not', async () => {
    expect((await simulateText(race('delay det(2)'))).measures.time.value).toBe(1);
  });
});

describe('markings that a run never comes near are solved for', () => {
  const SWITCH = `${queue(0.5, 30)} | place day = 1 | place night | measure days = P{#day = 1}
    transition dusk: day + 30 jobs -> night`;

  test('behind transitions that are bound to fire', async () => {
    const { measures, remedies } = await simulateText(`${SWITCH} | transition dawn: night + 30 jobs -> day`);
    // Day and night are alike.
    expect(measures.days.value).toBeCloseTo(0.5, 9);
    expect(remedies).toMatchObject([
      { method: 'solved', findings: [{ code: 'unvisited-markings', measures: ['days'] }] },
    ]);
  });

  test('in a closed class that general delays are slow to reach', async () => {
    expect((await simulateText(`${SWITCH}; delay det(0.1)`)).measures.days).toEqual(exactly(0));
  });
});
