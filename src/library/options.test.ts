import { expect, test } from 'vitest';
import { InputError, readNet, runJob } from '../index';
import { SCHEMAS } from '../options/jobs';

const TEXT = `param K = 2
place jobs; capacity K
transition arrive: -> jobs; rate 1
transition serve: jobs -> ; rate 2
measure full = P{#jobs = K}`;
const { net } = readNet(TEXT);
const full = (K) => 1 / (2 ** (K + 1) - 1);

test('set and measure apply to a job on a net, in both spellings', async () => {
  expect((await runJob('solve', { net, set: { K: 4 } })).measures.full.value).toBeCloseTo(full(4), 12);
  const { measures } = await runJob('solve', { net, set: 'K=3', measure: { idle: 'P{#jobs = 0}' } });
  expect(measures).toEqual({ idle: { value: expect.closeTo(8 / 15, 12) } });
  expect((await runJob('states', { net, set: { K: 9 } })).states).toBe('10');
});

test('the flags of a command work under their own names', async () => {
  const rare = await runJob('simulate', { net, set: { K: 30 }, rare: true, relError: 0.2 });
  expect(rare.rare).toHaveLength(1);
  expect(Math.abs(rare.measures.full.value / full(30) - 1)).toBeLessThan(0.5);
  const plain = await runJob('simulate', { net, controls: 'off', firings: 2e5 });
  expect(plain.measures).toEqual((await runJob('simulate', { net, controls: false, firings: 2e5 })).measures);
  expect(plain.measures.full.controlled).toBeUndefined();
  expect((await runJob('states', { net, reach: '#jobs = 3' })).reachable).toBe(false);
  expect((await runJob('states', { net, estimate: true })).states).toBe('3');
  const { solution } = await runJob('productForm', { net, marking: '2 jobs', maxMemory: 64, working: true });
  expect(solution.markings[0].probability).toBeCloseTo(full(2), 12);
  const bounded = await runJob('bounds', { net, measure: { n: 'E{#jobs}' }, fact: '#jobs <= 1' });
  expect(bounded.measures.n.high).toBeLessThan(1.001);
});

test("an experiment takes its points' options beside its own, or under options", async () => {
  const flat = await runJob('sweep', { net, vary: { K: '1..2' }, time: 0 });
  const nested = await runJob('sweep', { net, vary: [{ name: 'K', values: [1, 2] }], options: { time: 0 } });
  expect(flat.points.map(({ measures }) => measures.full.value)).toEqual([0, 0]);
  expect(nested.points).toEqual(flat.points);
  expect((await runJob('goal', { net, least: 'K=1..20', target: 'full < 0.01' })).value).toBe(6);
  const queue = { kind: 'M/M/1/2', arrival: 1, service: 2, method: 'simulate' };
  expect((await runJob('queue', { ...queue, seed: 7, firings: 1e5 })).seed).toBe(7);
});

const stations = [{ name: 'a', service: 1 }];

test.each([
  ['solve', { net, tme: 0.1 }, 'no key tme; the nearest is time'],
  ['solve', { net, 'max-states': 9 }, 'the nearest is maxStates'],
  ['solve', { net, set: { k: 4 } }, 'no parameter named k'],
  ['solve', { net, time: '5' }, 'time must be a number'],
  ['solve', { net, phases: 3 }, "phases goes only with method: 'erlang'"],
  ['solve', { net, csv: 'a.csv' }, 'belongs to the command line'],
  ['solve', { net, dialect: 'prom' }, 'an option of readNet'],
  [
    'solve',
    { net: { ...net, places: [{ ...net.places[0], capacty: '1' }] } },
    /places\[0\].*capacty.*the nearest is capacity/,
  ],
  ['solve', {}, 'net is needed'],
  ['slove', { net }, 'the nearest is solve'],
  ['simulate', { net, importance: '#jobs' }, 'importance goes only with rare'],
  ['simulateRare', { net, warmup: 5 }, 'warmup goes only without rare'],
  ['bounds', { net, fact: 'a', facts: ['b'] }, 'give it once'],
  ['sweep', { net, vary: { K: '1..2' }, options: { tme: 1 } }, 'options: there is no key tme; the nearest is time'],
  ['sweep', { net, vary: { K: '1..2' }, tme: 1 }, 'the nearest is time'],
  ['sweep', { net, vary: { K: '1..2' }, seed: 1 }, 'seed is a setting of simulate, and not of solve'],
  ['sweep', { net, vary: [{ name: 'K', value: '1..2' }] }, 'vary[0]: there is no key value; the nearest is values'],
  ['queue', { kind: 'M/M/1', simulation: { sed: 1 } }, 'the nearest is seed'],
  [
    'network',
    { stations: [{ ...stations[0], server: 2 }], routing: [[0]] },
    'stations[0]: there is no key server; the nearest is servers',
  ],
])('%s refuses what it does not know (%#)', async (name, input, message) => {
  const refused = runJob(name, input);
  await expect(refused).rejects.toBeInstanceOf(InputError);
  await expect(refused).rejects.toThrow(message);
});

test('every job refuses an unknown key, and so do readNet and the third argument', async () => {
  for (const name of Object.keys(SCHEMAS)) await expect(runJob(name, { net, xyz: 1 })).rejects.toThrow('no key xyz');
  expect(() => readNet(TEXT, 'a.spn', { sett: { K: 4 } })).toThrow('the nearest is set');
  expect(() => readNet(TEXT, { set: { K: 4 } })).toThrow('fileName must be text');
  await expect(runJob('solve', { net }, { worker: 1 })).rejects.toThrow('the nearest is workers');
});

test('an option that has no effect is pointed out', async () => {
  const { warnings } = await runJob('simulate', { net, time: 1, warmup: 10, relError: 0.2 });
  expect(warnings).toContain('warmup has no effect with time, but only in the long run, without time');
  expect(readNet(TEXT, '', { dialect: 'prom' }).warnings).toEqual([
    'dialect has no effect on a file in the format spn',
  ]);
});
