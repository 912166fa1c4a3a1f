import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';
import { runJob } from '../../dispatch/run-job';
import type { ResponseInput } from './response-times';

const times = (text: string, options: Partial<ResponseInput> = {}) =>
  runJob('responseTimes', {
    net: parseSpn(text),
    from: 'arrive',
    to: 'serve',
    relError: 0.2,
    // Few firings allowed make for few replications, and so for a quick test.
    maxFirings: 70_000,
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
  it.each([0, 50])('of M/M/1 are exponential, with %i jobs at the start', async (initial) => {
    const { mean, percentiles, histogram, initialJobs, stopReason } = await times(queue('rate 3', initial), {
      maxFirings: initial > 0 ? 1e9 : 70_000,
    });
    expect([initialJobs, stopReason]).toEqual([initial, 'precision']);
    expectHolds(mean, 0.5);
    for (const each of percentiles) expectHolds(each, -Math.log(1 - each.percent / 100) / 2);
    const { edges, shares, beyond } = histogram;
    for (const [bar, share] of shares.entries())
      expectClose(share, Math.exp(-2 * edges[bar]) - Math.exp(-2 * edges[bar + 1]), 0, 0.02);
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

  it('are refused where the options do not fit', async () => {
    await expect(times(queue('rate 3', 2), { initialJobs: 0 })).rejects.toThrow(/none was under way/);
    await expect(times(queue('rate 3'), { to: 'leave' })).rejects.toThrow(/no transition named leave/);
  });
});

/** The time by which a survival function has fallen to what is left of a percentile. */
function quantile(survival, percent) {
  let [low, high] = [0, 1000];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (survival(middle) > 1 - percent / 100) low = middle;
    else high = middle;
  }
  return low;
}

async function expectSurvival(text, options, survival) {
  const result = await times(text, options);
  expect(result.stopReason).toBe('precision');
  for (const each of result.percentiles) expectHolds(each, quantile(survival, each.percent));
  return result;
}

describe('jobs that overtake each other', () => {
  const exp = Math.exp;

  it('keep their own times under infinitely many servers', async () => {
    await expectSurvival(netText('cases/faults/response-overtaking.spn'), { to: 'leave', percentiles: [50, 99] }, (x) =>
      exp(-x),
    );
    await expectSurvival(queue('delay uniform(0, 20); servers inf'), {}, (x) => 1 - x / 20);
  });

  // M/M/2 with rate 0.8: a job waits with Erlang's probability 25/52, for a time of rate 0.6, and is then served.
  const twoServers = (x) => (27 / 52) * exp(-0.8 * x) + (25 / 52) * (4 * exp(-0.6 * x) - 3 * exp(-0.8 * x));
  const parted = `place q\nplace idle = 2\nplace busy\nplace inside
    transition arrive: -> q + inside\ntransition begin: q + idle -> busy; immediate`;

  it.each([
    queue('rate 0.8; servers 2'),
    queue('delay gamma(1, 0.8); servers 2'),
    `${parted}\ntransition serve: busy + inside -> idle; rate 0.8; servers inf`,
  ])('keep them under two servers, however they are written (%#)', async (text) => {
    expectHolds(
      (await expectSurvival(text, { percentiles: [50, 90], maxFirings: 100_000 }, twoServers)).mean,
      1.25 + 25 / 52 / 0.6,
    );
  });

  it('keep them in the M/M/3/10 queue of the gallery', async () => {
    // A job that finds n others waits for n - 2 departures at rate 3, and is then served at rate 1.
    const found = Array.from({ length: 10 }, (_, n) => 2.5 ** n / ([1, 1, 2][n] ?? 6 * 3 ** (n - 3)));
    const longer = (stages, x) => {
      let [term, tail, mixed] = [1, 0, 0];
      for (let k = 0; k < stages; term *= x / ++k) [tail, mixed] = [tail + term * 3 ** k, mixed + term * 2 ** k];
      return exp(-3 * x) * tail + 1.5 ** stages * exp(-x) * (1 - exp(-2 * x) * mixed);
    };
    const survival = (x) =>
      found.reduce((sum, weight, n) => sum + weight * longer(Math.max(0, n - 2), x), 0) / found.reduce((a, b) => a + b);
    const text = readFileSync(new URL('../../../public/examples/queue.spn', import.meta.url), 'utf8');
    await expectSurvival(text, { percentiles: [50, 99] }, survival);
  });

  it('keep them on different routes, and through retries', async () => {
    const choice = 'place a\nplace b\nplace done\ntransition serve: done -> ; immediate\n';
    const routed = `${choice}transition arrive: -> [0.5] a | [0.5] b\ntransition x: a -> done; rate 4.5\ntransition y: b -> done; rate 1`;
    await expectSurvival(routed, { percentiles: [30, 95] }, (x) => (exp(-4 * x) + exp(-0.5 * x)) / 2);
    const retried = `${choice}transition arrive: -> a; rate 5\ntransition try: a -> [0.75] a | [0.25] done; rate 4; servers inf`;
    await expectSurvival(retried, {}, (x) => exp(-x));
  });

  it('are timed only if they come to the end', async () => {
    const timedOut = `${queue('rate 1')}\ntransition timeout: jobs -> ; delay det(2); servers inf`;
    // At load 1 the work that an arrival brings the queue to is uniform below the time-out, and a third is lost.
    expectClose((await expectSurvival(timedOut, {}, (x) => 1 - x / 2)).lost, 1 / 3, 0.05);
    const leaving = `${queue('rate 1; servers inf')}\ntransition leave: jobs -> ; rate 3; servers inf`;
    expectClose((await expectSurvival(leaving, {}, (x) => exp(-4 * x))).lost, 3 / 4, 0.05);
  });

  it.each([
    [queue('rate 0.5 * #jobs'), 2, /rate depends on the marking/],
    [
      `place jobs\nplace done\ntransition arrive: -> jobs\ntransition serve: done -> ; immediate
      transition one: jobs -> done; rate 0.8\ntransition two: jobs -> done; rate 0.8; when #jobs > 1`,
      1.25 + 25 / 52 / 0.6,
      /how many are there/,
    ],
  ])('have only a mean where the net leaves their order open (%#)', async (text, exact, reason) => {
    const { mean, percentiles, histogram } = await times(text);
    expectHolds(mean, exact);
    for (const each of percentiles) expect(each).toMatchObject({ value: null, reason: expect.stringMatching(reason) });
    expect(histogram.shares).toEqual([]);
  });

  it.each([
    'transition renege: jobs ->',
    'transition spill: jobs -> ; immediate; when #jobs > 3',
    'transition timeout: jobs -> ; delay det(1); servers inf; drops newest',
  ])('have no mean either if it is open which are lost: %s', async (loss) => {
    await expect(times(`${queue('rate 2')}\n${loss}`)).rejects.toThrow(
      /does not say which of several jobs.*give takes/,
    );
  });
});

describe('jobs that fork', () => {
  const forked = netText('cases/faults/response-fork-join.spn');

  it('end with the last of their own parts, although these overtake', async () => {
    // The later of two exponentials has the distribution (1 - exp(-t))^2.
    const { mean, percentiles } = await times(forked, { to: 'join', percentiles: [90] });
    expectHolds(mean, 1.5);
    expectHolds(percentiles[0], -Math.log(1 - Math.sqrt(0.9)));
    const thirds =
      'place a\nplace b\ntransition arrive: -> 3 a\ntransition work: a -> b; servers inf\ntransition serve: 3 b -> ; immediate';
    expectHolds((await times(thirds)).mean, 1 + 1 / 2 + 1 / 3);
    const batches = forked.replace(
      '-> a + b; rate 10',
      'due -> a + b; immediate\nplace due\ntransition batch: -> 5 due; rate 0.01',
    );
    expectHolds((await times(batches, { to: 'join' })).mean, 1.5);
    expectHolds((await times(forked, { to: 'ta' })).mean, 1);
  });

  it('wait for their own parts at a join that takes time, or that leads on', async () => {
    const timed = await times(forked.replace('immediate', 'rate 2; servers inf'), { to: 'join', percentiles: [] });
    expectHolds(timed.mean, 2);
    expect(timed.warnings.join()).toContain('at join a job waits for its own parts');
    const onward = `${forked.replace('-> ; imm', '-> c; imm')}place c\ntransition serve: c -> ; delay det(1); servers inf`;
    expectHolds((await times(onward, { percentiles: [50] })).percentiles[0], 1 - Math.log(1 - Math.SQRT1_2));
  });

  it('count as lost once, when a join sends them elsewhere', async () => {
    const text = `${forked.replace('-> ; imm', '-> [0.75] c | [0.25]; imm')}place c\ntransition serve: c -> ; immediate`;
    expectClose((await times(text, { percentiles: [] })).lost, 0.25, 0.1);
  });

  it('are refused where waiting for their own parts would stop the net', async () => {
    const text = forked
      .replace('-> a + b', 'free -> a + b')
      .replace('-> ; imm', '-> free; imm')
      .replace(/place [ab]2/g, '$&; capacity 1');
    await expect(times(`${text}place free = 3`, { to: 'join' })).rejects.toThrow(/block each other before join/);
  });

  it('are asked about where their parts are never joined', async () => {
    const hedged = `place a\nplace b\nplace done\ntransition arrive: -> a + b\ntransition serve: done -> ; immediate
      transition x: a -> done; servers inf\ntransition y: b -> done; rate 4; servers inf`;
    await expect(times(hedged)).rejects.toThrow(
      /which tokens are the job, among those of a, b and done; give jobPlaces/,
    );
    expectHolds((await times(hedged, { jobPlaces: ['b', 'done'], percentiles: [] })).mean, 1 / 4);
  });

  it('have one where each branch keeps their order', async () => {
    // Two M/M/1 queues side by side take (12 - load) / 8 times as long as one.
    const text = forked.replace('rate 10', 'rate 0.5').replaceAll('; servers inf', '');
    expectHolds((await times(text, { to: 'join' })).mean, (11.5 / 8) * 2);
  });
});

describe('jobs in other shapes of net', () => {
  const leave = 'place done\ntransition serve: done -> ; immediate';
  it.each([
    ['beside those of another stream', `${queue('rate 3')}\ntransition other: -> jobs`, 1],
    // Little's law, at a load of a half.
    [
      'that the end sends round again',
      'place q\ntransition arrive: -> q\ntransition serve: q -> [0.5] q | [0.5]; rate 4',
      1,
    ],
    // A batch of k takes (k + 1) / 2 services, over one less the load.
    ['that come in batches', 'place q\ntransition arrive: -> 3 q\ntransition serve: q -> ; rate 6', 2 / 3],
    ['that are all taken at once', 'place q\ntransition arrive: -> q\ntransition serve: (#q) q -> ; rate 2', 0.5],
    // Every second job waits for the next.
    [
      'that leave in pairs',
      'place q\ntransition arrive: -> q\ntransition serve: 2 q -> ; delay det(1); servers inf',
      1.5,
    ],
    [
      'that travel packed',
      `place q\nplace pair\n${leave}\ntransition arrive: -> q\ntransition pack: 2 q -> pair; immediate
      transition ship: pair -> 2 done; rate 2; servers inf`,
      1,
    ],
    // With two customers an arrival finds the other there a third of the time.
    [
      'of a closed net',
      'place t = 2\nplace q\ntransition arrive: t -> q; servers inf\ntransition serve: q -> t; rate 2',
      2 / 3,
    ],
    ['with records', netText('cases/tokens/priority.spn'), 0.3 * 1.47995780591 + 0.7 * 2.59985935302],
    [
      'with records that fork',
      netText('cases/tokens/fork-join.spn').replace('fork:', 'arrive:').replaceAll('join', 'serve'),
      3.5625,
    ],
  ])('are followed: those %s', async (_, text, exact) => {
    const { mean, lost, stopReason } = await times(text, { percentiles: [] });
    expect([stopReason, lost]).toEqual(['precision', 0]);
    expectHolds(mean, exact);
  });

  it('take over the clock of a single server from one that times out, as in the plain net', async () => {
    // The server always has work, and so ends a job in each unit of time.
    const text = `${queue('delay det(1)').replace('rate 1', 'rate 20')}\ntransition timeout: jobs -> ; delay det(0.8); servers inf`;
    const { lost, exits } = await times(text, { percentiles: [] });
    expectClose(lost, 19 / 20, 0.005);
    expect(exits.map(({ transition }) => transition)).toEqual(['timeout']);
  });

  it('are taken as the user says where the net leaves it open', async () => {
    await expectSurvival(queue('rate 0.5 * #jobs'), { takes: { serve: 'random' } }, (x) => Math.exp(-x / 2));
    // Those that find the place full are turned away, so this is M/M/1/1.
    const spilling = `${queue('rate 2')}\ntransition spill: jobs -> ; immediate; when #jobs > 1`;
    const { exits } = await expectSurvival(spilling, { takes: { spill: 'newest' } }, (x) => Math.exp(-2 * x));
    expectHolds(exits[0], 1 / 3);
    const impatient = `${queue('servers inf')}\ntransition timeout: jobs -> ; delay det(1); servers inf`;
    await expect(times(impatient)).rejects.toThrow(/give takes: 'timeout=own'/);
    expectHolds((await times(impatient, { takes: { timeout: 'own' }, percentiles: [] })).exits[0], Math.exp(-1));
  });
});

it('does not stand behind times that leave out a rare branch', async () => {
  const text = queue('delay hyperexp(1 - 1e-9, 10, 1e-9, 1e-6)');
  const { findings, stopReason } = await times(text, { percentiles: [] });
  expect([stopReason, findings[0].code]).toEqual(['unsettled', 'rare-branch']);
});
