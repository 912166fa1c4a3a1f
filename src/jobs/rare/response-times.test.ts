import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { runJob } from '../../dispatch/run-job';
import type { ResponseInput } from './response-times';

const times = (text: string, options: Partial<ResponseInput> = {}) =>
  runJob('responseTimes', {
    net: parseSpn(text),
    from: 'arrive',
    to: 'serve',
    relError: 0.04,
    percentiles: [50, 95],
    ...options,
  });

/** Within twice the half-width, which a sound interval misses about once in 3,000 runs. */
function expectHolds({ value, low, high }: { value: number; low: number; high: number }, exact: number) {
  expect(Math.abs(value - exact), `${value} against ${exact}`).toBeLessThanOrEqual(high - low + 1e-9);
}

const queue = (service: string, initial = 0) => `
  place jobs = ${initial}
  transition arrive: -> jobs; rate 1
  transition serve: jobs -> ; ${service}`;

describe('response times', () => {
  it.each([0, 500])('of M/M/1 are exponential, with %i jobs at the start', async (initial) => {
    const { mean, percentiles, histogram, initialJobs, stopReason } = await times(queue('rate 3', initial));
    expect([initialJobs, stopReason]).toEqual([initial, 'precision']);
    expectHolds(mean, 0.5);
    for (const each of percentiles) expectHolds(each, -Math.log(1 - each.percent / 100) / 2);
    const { edges, shares, beyond } = histogram;
    for (const [bar, share] of shares.entries())
      expectClose(share, Math.exp(-2 * edges[bar]) - Math.exp(-2 * edges[bar + 1]), 0, 0.01);
    expectClose(
      shares.reduce((a, b) => a + b, beyond),
      1,
    );
  });

  it('of M/D/1 have an atom at the service time, and the mean of Pollaczek and Khinchine', async () => {
    const { mean, percentiles } = await times(queue('delay det(0.3)'));
    expectHolds(mean, 0.3 + 0.09 / 1.4);
    expectClose(percentiles[0].value, 0.3, 1e-5);
    expect(percentiles[0].low <= 0.3 && 0.3 <= percentiles[0].high).toBe(true);
  });

  it('of two queues in a row are Erlang, and idle servers are not jobs', async () => {
    const { percentiles, initialJobs } = await times(`
      place first = 2
      place idle = 1
      place busy
      place second = 1
      transition arrive: -> first
      transition begin: first + idle -> busy; immediate
      transition move: busy -> idle + second; rate 3
      transition serve: second -> ; rate 3`);
    expect(initialJobs).toBe(3);
    // Quantiles of chi-square with 4 degrees of freedom, over 4.
    expectHolds(percentiles[0], 3.356694 / 4);
    expectHolds(percentiles[1], 9.487729 / 4);
  });

  it('from a transition to itself are the times between its firings', async () => {
    expectHolds((await times(queue('rate 3'), { from: 'serve' })).percentiles[0], Math.LN2);
  });

  it('of a net that ends are those of its whole life', async () => {
    const { mean, warnings } = await times(
      'place a = 1\nplace b\ntransition arrive: a -> b\ntransition serve: b -> ; delay uniform(1, 3)',
    );
    expectHolds(mean, 2);
    expect(warnings.join()).toContain('started again');
  });

  it('are refused where jobs are lost or pile up', async () => {
    await expect(times(`${queue('rate 3')}\ntransition renege: jobs ->`)).rejects.toThrow(/jobs may be lost/);
    await expect(times(queue('rate 0.001'))).rejects.toThrow(/unstable/);
    await expect(times(queue('rate 3', 2), { initialJobs: 0 })).rejects.toThrow(/none was under way/);
    await expect(times(queue('rate 3'), { to: 'leave' })).rejects.toThrow(/no transition named leave/);
  });
});
