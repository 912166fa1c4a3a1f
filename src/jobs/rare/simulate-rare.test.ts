import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { sojourn } from '../../testing/cli';
import { CLUSTER, downtime, timeToOutage } from '../../testing/cluster';
import { netText } from '../../testing/nets';
import { RARE_NETS, type RareNet } from '../../testing/rare-nets';
import { slowTest } from '../../testing/slow';
import { runJob } from '../../dispatch/run-job';
import { threadOver } from '../../runtime/threads';
import { simulationTasks } from '../simulation/tasks';
import type { RareInput } from './simulate-rare';

const rare = (text: string, options: Partial<RareInput> = {}) =>
  runJob('simulateRare', { net: parseSpn(text), relError: 0.1, ...options });

/** Within twice the half-width, which a sound interval misses about once in 10,000 runs. */
function expectHolds(
  { value, low, high }: { value: number | null; low: number | null; high: number | null },
  exact: number,
) {
  expect(Math.abs(value! - exact), `${value} against ${exact}`).toBeLessThan(high! - low!);
}

const QUEUE = `
  place jobs; capacity 20
  transition arrive: -> jobs; rate 1
  transition serve: jobs -> ; rate 4
  measure full = P{#jobs = 20}`;
const FULL = 0.75 * 4 ** -20;

describe('estimates', () => {
  it.each([
    ['M/M/1, time to overflow', 'splitting'],
    ['M/M/1, at time 10', 'splitting'],
    ['M/Weibull/1/15', 'splitting'],
    ['3 machines, lost by time 100', 'biasing'],
    ['jobs lost at a gate', 'splitting'],
    ['tandem, first slower', 'splitting'],
    ['4 machines, failures at 1e-6', 'biasing'],
    ['3 machines, time to failure', 'biasing'],
    ['two kinds, imperfect coverage', 'biasing'],
    ['repair beside a fast cycle', 'biasing'],
  ] as const)('%s by %s', async (name, method) => {
    const { text, time, exact }: RareNet = RARE_NETS[name];
    const result = await rare(text, { time, relError: 0.2 });
    expect([result.stopReason, result.rare[0].method]).toEqual(['precision', method]);
    expectHolds(result.measures.m, exact ?? (await runJob('solve', { net: parseSpn(text), time })).measures.m.value!);
  });

  it('by biasing when failures are uncommon, although plain runs see them', async () => {
    const result = await rare(readFileSync('public/examples/cluster.spn', 'utf8'));
    expect(result.rare.map(({ method }) => method)).toEqual(['biasing', 'biasing']);
    expectHolds(result.measures.downtime, downtime(CLUSTER));
    expectHolds(result.measures.timeToOutage, timeToOutage(CLUSTER));
  });

  it('a full queue of 40 within 100 million firings, beside measures that are not rare', async () => {
    const others = '\nmeasure empty = P{#jobs = 0}\nmeasure ratio = m / empty';
    const { measures, firings, rare: reports } = await rare(RARE_NETS['M/M/1/40'].text + others);
    expectHolds(measures.m, 2 ** -41);
    expectHolds(measures.empty, 0.5);
    expectHolds(measures.ratio, 2 ** -40);
    expect(measures.m.high! / measures.m.value!).toBeLessThanOrEqual(1.1);
    expect(firings).toBeLessThan(1e8);
    expect(reports.map(({ method, measures: names }) => [method, names])).toEqual([
      ['splitting', ['m', 'ratio']],
      ['plain', ['empty']],
    ]);
  });

  it("with the user's importance function, or the one that was reported", async () => {
    const own = await rare(QUEUE, { importance: '#jobs' });
    expect(own.rare[0].thresholds!.every(Number.isInteger)).toBe(true);
    expectHolds(own.measures.full, FULL);
    const derived = await rare(QUEUE, { relError: 0.3 });
    expect((await rare(QUEUE, { relError: 0.3, importance: derived.rare[0].importance })).measures).toEqual(
      derived.measures,
    );
  });

  it('beside a place that only collects tokens', async () => {
    const net = QUEUE.replace('jobs -> ;', 'jobs -> done;');
    expectHolds((await rare(`${net}\nplace done`, { relError: 0.3 })).measures.full, FULL);
  });

  it('the same digits on any number of threads', async () => {
    const input = { net: parseSpn(RARE_NETS['repair beside a fast cycle'].text), firings: 5e6 };
    let calls = 0;
    const open = () => {
      const tasks = simulationTasks();
      return threadOver(
        async (name, values) => {
          calls++;
          return structuredClone(await tasks[name](...structuredClone(values)));
        },
        () => undefined,
      );
    };
    const [alone, shared] = [
      await runJob('simulateRare', input),
      await runJob('simulateRare', input, { threads: { count: 3, open } }),
    ];
    expect(calls).toBeGreaterThan(2);
    expect({ ...shared, seconds: 0 }).toEqual({ ...alone, seconds: 0 });
    expect(alone.stopReason).toBe('firings');
  });
});

describe('says what is wrong', () => {
  it('when the net does not recover', async () => {
    const net = `
      place up = 3
      place down
      transition fail: up -> down; rate 1e-5; servers inf
      transition repair: down -> up; when #up > 0 AND #log >= 0
      place log
      transition note: -> log; rate 1e-12; when #up > 1 AND #log >= 0
      measure lost = P{#up = 0}`;
    await expect(rare(net)).rejects.toThrow(/lost: the net can end in .* dead marking/);
  });

  it('when the event comes about both with and without tiny rates, unless one way is negligible', async () => {
    const flooded = (rate: number) => `${QUEUE}\ntransition flood: -> (20 - #jobs) jobs; rate ${rate}`;
    await expect(rare(flooded(1e-12))).rejects.toThrow(/both through the tiny rates of flood and without them/);
    // Each flood fills the queue for 1/4, and it fills again with probability 1/4.
    expectHolds((await rare(flooded(1e-6))).measures.full, 1e-6 / 3);
  });

  it('when a transition that bears on the event was never seen', async () => {
    const open = QUEUE.replace('; capacity 20', '').replace('= 20', '>= 20');
    const options = { relError: 0.3, rareMethod: 'splitting', firings: 2e6 } as const;
    const { stopReason, findings } = await rare(`${open}\ntransition flood: -> 20 jobs; rate 1e-12`, options);
    expect([stopReason, findings]).toMatchObject([
      'unsettled',
      [{ code: 'rare-branch', message: expect.stringContaining('flood') }],
    ]);
    expect((await rare(`${open}\ntransition aside: -> ; rate 1e-12`, options)).stopReason).toBe('firings');
  });

  it('when biasing is asked for and there are no tiny rates', async () => {
    await expect(rare(QUEUE, { rareMethod: 'biasing' })).rejects.toThrow(/found no tiny rates.*exact solver/);
  });

  it('when the importance function has a mistake or no value', async () => {
    await expect(rare(QUEUE, { importance: '#job' })).rejects.toThrow(
      /importance function: there is no place named job/,
    );
    await expect(rare(QUEUE, { importance: '1 / #jobs' })).rejects.toThrow(/is ∞ in the marking \(no tokens\)/);
  });

  it('when a limit comes first, and gives what it has', async () => {
    const { stopReason, limit, measures } = await rare(QUEUE, { relError: 0.001, maxFirings: 2e6 });
    expect([stopReason, limit]).toEqual(['limit', expect.stringContaining('2,000,000 firings')]);
    expectHolds(measures.full, FULL);
  });
});

it('gives the exact value of a small net where splitting has missed a way to the event', async () => {
  const text = `${QUEUE}\ntransition flood: -> (20 - #jobs) jobs; rate 1e-10`;
  const { measures, remedies, stopReason } = await rare(text, { rareMethod: 'splitting', firings: 2e6 });
  expect([stopReason, remedies![0].method]).toEqual(['firings', 'solved']);
  expect(measures.full.value! / (FULL + 1e-10 / 3)).toBeCloseTo(1, 5);
});

it('biases an unlikely step that makes the event last', async () => {
  const { measures, remedies } = await rare(`
    place up = 1
    place down
    place stuck
    transition fail: up -> down; rate 1e-6
    transition mend: down -> [1 - 1e-7] up | [1e-7] stuck; rate 1
    transition free: stuck -> up; rate 1e-8
    measure m = P{#up = 0}`);
  expect(remedies).toBeUndefined();
  expectHolds(measures.m, 11 / (1e6 + 11));
});

it('steers towards the complement in 1 - P{…}', async () => {
  const { measures } = await rare(QUEUE.replace('P{#jobs = 20}', '1 - P{#jobs < 20}'), { relError: 0.3 });
  expectHolds(measures.full, FULL);
});

slowTest('does not stand behind a run that covers a day and a part of the night', async () => {
  const { findings } = await rare(
    `${QUEUE.replace('; capacity 20', '').replace('rate 1', 'rate if(#day = 1, 1, 0.5)').replace('= 20', '= 9')}
    place day = 1
    place night
    transition dusk: day -> night; delay det(4000)
    transition dawn: night -> day; delay det(1e6)`,
    { firings: 2e6, rareMethod: 'splitting' },
  );
  expect(findings!.map(({ code }) => code)).toContain('in-phase');
});

it('biases towards a first failure whose repair outlasts many fast firings', async () => {
  const { measures } = await rare(
    `place up = 3
    place down
    transition fail: up -> down; rate 1e-7; servers inf
    place noise; capacity 1
    transition repair: down -> up; when #noise < 2
    transition hum: -> noise; rate 300
    transition hush: noise -> ; rate 300
    measure degraded = P{#down > 0}`,
    { relError: 0.3, rareMethod: 'biasing' },
  );
  expectHolds(measures.degraded, 3e-7);
});

describe('a misleading net', () => {
  const cases = JSON.parse(netText('cases/expected.json')).filter(({ file }) => file.startsWith('misleading/'));

  slowTest.each(cases)('$file gets its value', ({ file, run, measures }) => {
    const time = run[1] === '--time' ? run.slice(1) : [];
    const flags = ['--rare', '--rel-error', '0.05', '--workers', '1', '--json', ...time];
    const { status, json } = sojourn('simulate', `nets/cases/${file}`, ...flags);
    expect(status).toBe(0);
    for (const [name, value] of Object.entries(measures)) {
      const estimate = json().measures[name];
      if (estimate.exact) expect(estimate.value / value).toBeCloseTo(1, 5);
      else expectHolds(estimate, value);
    }
  });
});
