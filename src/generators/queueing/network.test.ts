import { describe, expect, test } from 'vitest';
import { InputError } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { referenceCases } from '../../testing/nets';
import { expectNear } from '../../testing/simulate';
import { runJob } from '../../dispatch/run-job';
import { readStations } from './tables';
import type { NetworkInput, NetworkResult } from './types';

function solved(table: string, rest: Partial<NetworkInput> = {}) {
  const { stations, routing, leaving, serviceAs } = readStations(table.replaceAll(' | ', '\n'));
  return runJob('network', { stations, routing, leaving, serviceAs, ...rest });
}

const answers = ({ measures, stations }: NetworkResult) =>
  [measures, ...stations.map((station) => station.measures)].flatMap((each) => Object.values(each));

function expectSame(found: NetworkResult, exact: NetworkResult) {
  expect(answers(found)).toHaveLength(answers(exact).length);
  for (const [at, answer] of answers(found).entries()) {
    const truth = answers(exact)[at].value!;
    if ('low' in answer && answer.low! < answer.high! - 1e-9) expectNear(answer as never, truth);
    else expectClose(answer.value, truth, 1e-8, 1e-12);
  }
}

const simulate = { method: 'simulate', simulation: { firings: 400_000 } } as const;
const OPEN = 'name,servers,rate,arrivals,a,b,c | a,1,10,3,0.1,0.6, | b,2,2.5,1,,,0.5 | c,delay,1,,0.25,,';
const CLOSED = 'name,servers,time,users,cpu,disk | users,delay,5,,1, | cpu,3,0.4,1/4,,3/4 | disk,1,0.2,,1,';

test('the visits and the bottleneck of an open network with feedback', async () => {
  const result = await solved('name,rate,arrivals,cpu,disk | cpu,10,1,,0.75 | disk,4,,1,');
  expect(result.stations.map(({ visits }) => visits)).toEqual([expect.closeTo(4, 12), expect.closeTo(3, 12)]);
  expectClose(result.measures.response.value, 0.4 / 0.6 + 0.75 / 0.25);
  expectClose(result.saturation, 4 / 3);
  expect(result.bottlenecks).toEqual(['disk']);
});

test.each([
  ['jackson', OPEN, undefined],
  ['mva', CLOSED, 9],
])("%s agrees with the net's solution and its simulation", async (method, table, population) => {
  const formula = await solved(table, { population });
  expect(formula.method).toBe(method);
  expectSame(await solved(table, { population, method: 'solve' }), formula);
  expectSame(await solved(table, { population, ...simulate }), formula);
});

describe('mean value analysis', () => {
  test('matches the reference for a ring of twelve stations with 200 jobs', async () => {
    const { measures } = referenceCases.find(({ file, set }) => file === 'ring.spn' && set.N === 200)!;
    const stations = Array.from({ length: 12 }, (_, at) => ({ name: `q${at + 1}`, service: 1 + at / 100 }));
    const routing = stations.map((_, from) => stations.map((_, to) => (to === (from + 1) % 12 ? 1 : 0)));
    const result = await runJob('network', { stations, routing, population: 200 });
    expect(result.method).toBe('mva');
    expectClose(result.stations[0].measures.jobs.value, measures.first, 1e-11);
    expectClose(result.measures.throughput.value, measures.flow, 1e-11);
  });

  test('has the curve n / (n + 1) for two equal stations', async () => {
    const { curves, bottlenecks } = await solved('name,rate,a,b | a,1,,1 | b,1,1,', { population: 3 });
    expect(curves!.throughput).toEqual([1 / 2, 2 / 3, 3 / 4].map((each) => expect.closeTo(each, 12)));
    expect(bottlenecks).toEqual(['a', 'b']);
  });

  test.each([900, 2000, 20_000])('keeps its digits at 1,000 servers and %d jobs', async (population) => {
    const { stations } = await solved('name,servers,rate,up,down | up,delay,1,,1 | down,1000,1,1,', { population });
    const { measures } = await runJob('queue', { kind: `M/M/1000//${population}`, arrival: 1, service: 1 });
    for (const [name, { value }] of Object.entries(stations[1].measures))
      expectClose(value, measures[name].value!, 1e-9);
  });

  test('agrees with convolution where many stations have several servers', async () => {
    const table =
      'name,servers,rate,a,b,c,d,e | a,8,1,,1,,, | b,40,0.21,,,0.5,0.5, | c,2,2.1,,,,,1 | d,1,4.2,,,,,1 | e,16,0.5,1,,,,';
    expectSame(await solved(table, { population: 300, method: 'solve' }), await solved(table, { population: 300 }));
  });
});

describe('finite stations', () => {
  const tandem = (whenFull: string) =>
    `name,rate,arrivals,capacity,when full,a,b | a,1,1,1,loss,,1 | b,1,,1,${whenFull},,`;

  // With every rate 1, the balance equations give these probabilities of the states 00, 10, 01, 11 and blocked.
  test.each([
    ['block', { throughput: 4 / 9, loss: 5 / 9, jobs: 1, response: 9 / 4 }], // 2, 3, 2, 1, 1 over 9
    ['repeat', { throughput: 2 / 5, loss: 3 / 5, jobs: 1, response: 5 / 2 }], // 1, 2, 1, 1 over 5
    ['loss', { throughput: 3 / 8, loss: 5 / 8, jobs: 7 / 8, response: 7 / 4 }], // 2, 3, 2, 1 over 8
  ])('two in a row, with %s', async (whenFull, expected) => {
    const exact = await solved(tandem(whenFull));
    expect(exact.method).toBe('solve');
    for (const [name, value] of Object.entries(expected)) expectClose(exact.measures[name].value, value);
    expectSame(await solved(tandem(whenFull), simulate), exact);
  });

  test('one is M/M/c/K, also with feedback', async () => {
    const { stations } = await solved('name,servers,rate,arrivals,capacity,a | a,2,2,3,5,0.5');
    const { measures } = await runJob('queue', { kind: 'M/M/2/5', arrival: 3, service: 1 });
    expectClose(stations[0].measures.jobs.value, measures.jobs.value!);
  });

  test('a blocked server adds one place to the next station', async () => {
    const { measures } = await solved('name,rate,capacity,a,b | a,2,,,1 | b,4,3,1,', { population: 10 });
    expectClose(measures.throughput.value, 2 * (1 - 1 / 31));
  });

  test('a closed network starts within its capacities', async () => {
    const { stations } = await solved('name,rate,capacity,a,b | a,1,3,,1 | b,1,3,1,', { population: 5 });
    expectClose(stations[0].measures.jobs.value, 2.5);
  });

  test('an unlimited station after a finite one is simulated', async () => {
    const table = 'name,rate,arrivals,capacity,a,b | a,1,3,1,,1 | b,2,,,,';
    const { method, measures } = await solved(table, { simulation: simulate.simulation });
    expect(method).toBe('simulate');
    expectNear(measures.throughput as never, 3 / 4);
  });

  test.each([
    ['name,rate,arrivals,capacity,full,a,b | a,1,1,2,block,,1 | b,1,,2,block,0.1,', undefined],
    ['name,rate,arrivals,capacity,full,a,b | a,1,1,2,repeat,,0.5 | b,1,,2,block,1,', undefined],
    ['name,rate,capacity,a,b,c | a,1,2,,0.5,0.5 | b,1,2,1,, | c,1,,1,,', 4],
  ])('%s deadlocks', async (table, population) => {
    await expect(solved(table, { population })).rejects.toThrow(/deadlocks.* a and b /);
  });
});

test.each([
  'name,rate,arrivals,a,b | a,5,2,,1 | b,4,,0.5,',
  'name,rate,arrivals,capacity,full,a,b | a,5,2,,,,1 | b,2,,3,block,,',
])('%s is unstable at b', async (table) => {
  await expect(solved(table)).rejects.toThrow(/unstable: .* at b \(100%\)/);
});

test('names that clash with those of the net, or need quotes, stay apart', async () => {
  const stations = ['a', 'a_door', 'serve_a', 'x "y"'].map((name, at) => ({
    name,
    service: 2,
    arrivals: at === 0 ? 1 : 0,
    capacity: 1,
  }));
  const routing = stations.map((_, from) => stations.map((_, to) => (to === from + 1 ? 1 : 0)));
  const result = await runJob('network', { stations, routing });
  expectClose(result.stations[0].measures.loss.value, 1 / 3);
});

test('a rounded row of an open network is pointed out', async () => {
  const { warnings } = await solved('name,rate,arrivals,a,b | a,9,1,0.333,0.666 | b,9,,,');
  expect(warnings).toEqual([expect.stringMatching(/from a: the row adds up to 0.999, so 0.001/)]);
});

test.each([
  ['name,rate,a,b | a,1,,0.9 | b,1,1.0,0.2', 2, /from a: the row adds up to 0.9, not 1\n.*from b: .* 1.2, not 1/],
  ['name,rate,arrivals,a,b | a,1,1,0.5,0.6 | b,1,,,', undefined, /1.1, which is more than 1/],
  ['name,rate,arrivals,a,out | a,1,1,0.5,0.3', undefined, /0.8, not 1/],
  ['name,rate,arrivals,a,b | a,1,1,,1 | b,1,,1,', undefined, /no route leads out/],
  ['name,rate,arrivals,a,b | a,1,1,, | b,1,,1,', undefined, /from outside to b/],
  ['name,rate,a,b | a,1,,1 | b,1,,1', 2, /back to a from b/],
  ['name,rate,a | a,1,1', undefined, /give a population/],
  ['name,rate,arrivals,a | a,1,1,1', 2, /a closed network has none/],
  ['name,rate,capacity,full,a,b | a,1,1,loss,,1 | b,1,,,1,', 2, /drain/],
  ['name,rate,capacity,a,b | a,1,1,,1 | b,1,1,1,', 2, /none can move/],
  ['name,rate,servers,a | a,0,1.5,1', 2, /station a, service rate/],
])('%s is refused', async (table, population, message) => {
  await expect(solved(table, { population })).rejects.toThrow(InputError);
  await expect(solved(table, { population })).rejects.toThrow(message);
});
