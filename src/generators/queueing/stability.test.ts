import { expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { expectClose } from '../../testing/close';
import { blocking } from '../../testing/mm1k';
import { netText } from '../../testing/nets';
import { readStations } from './tables';

const solved = (table, rest = {}) => {
  const { stations, routing, serviceAs } = readStations(table.replaceAll(' | ', '\n'));
  return runJob('network', { stations, routing, serviceAs, simulation: { firings: 200_000 }, ...rest });
};
const refusal = (table, rest) =>
  solved(table, rest).then(
    () => 'none',
    ({ message }) => message,
  );

test('a station whose name begins with # is kept', async () => {
  const { measures, stations } = await solved(netText('cases/faults/network-hash-row.csv'));
  expectClose(measures.throughput.value, 5);
  expect(stations[2].name).toBe('#3 db');
});

test('a queue behind a lossy station is unstable if it serves less than gets through', async () => {
  const text = netText('cases/faults/network-unstable.csv');
  expect(await refusal(text)).toMatch(/unstable: c receives 1.99949 .* passes on 1.998 /);
  const passed = 9 * (1 - blocking(0.9, 2));
  const table = (rate) => `name,rate,arrivals,capacity,a,b,c | a,30,9,,,1, | b,10,,2,,,1 | c,${rate},,,,,`;
  expect(await refusal(table(passed * 0.9999))).toContain('unstable');
  expectClose((await solved(table(2 * passed))).stations[2].measures.utilisation.value, 0.5, 0.03);
});

test('a stable queue that is too near its limit for the run gives no answer', async () => {
  const { limit } = await solved(netText('cases/faults/network-unstable.csv').replace('1.998', '2.003'));
  expect(limit).toMatch(/c has a load of 9/);
});

// A station that is never empty, before one with K places, is an M/M/1 queue with K + 1 places if it blocks, and K if it repeats.
test.each([
  ['block', 1, 3 * (1 - blocking(3 / 4, 2))],
  ['block', 3, 3 * (1 - blocking(3 / 4, 4))],
  ['repeat', 2, 3 * (1 - blocking(3 / 4, 2))],
])('a queue that must %s before %d places passes on %d at most', async (policy, places, most) => {
  const table = (arrivals) =>
    `name,rate,arrivals,capacity,full,a,b | a,3,${arrivals},,,,1 | b,4,,${places},${policy},,`;
  expect(await refusal(table(1.001 * most))).toContain(`passes on ${Number(most.toPrecision(6))} at most`);
  expect(await refusal(table(0.6 * most))).toBe('none');
});

test('a line too long to solve is simulated, and passes on less than its first two stations alone', async () => {
  const stations = Array.from({ length: 10 }, (_, at) =>
    at === 0
      ? { name: 'a', service: 3, arrivals: 3 * (4 / 5) }
      : { name: `f${at}`, service: 3, capacity: 3, whenFull: 'block' },
  );
  const routing = stations.map((_, from) => stations.map((_, to) => Number(to === from + 1)));
  await expect(runJob('network', { stations, routing })).rejects.toThrow(/unstable: a receives about 2.4 /);
});

test('blocked jobs pile up at a delay too', async () => {
  // Two stations with one place and the rate 2 pass on 4/3 at most.
  const table = (arrivals) =>
    `name,servers,rate,arrivals,capacity,full,d,a,b | d,delay,1,${arrivals},,,,1, | a,1,2,,1,block,,,1 | b,1,2,,1,block,,,`;
  expect(await refusal(table(1.34))).toMatch(/unstable: d receives 1.34 .* passes on 1.333/);
  expect(await refusal(table(0.7))).toBe('none');
});

test('an unlimited queue in between changes nothing of what gets through', async () => {
  const passed = 4 * (1 - blocking(0.8, 3));
  const table = (rate) => `name,rate,arrivals,capacity,a,b,c | a,5,4,3,,1, | b,4,,,,,1 | c,${rate},,,,,`;
  expect(await refusal(table(0.99 * passed))).toContain('unstable: c');
  expect(await refusal(table(1.15 * passed))).toBe('none');
});

test('a knot of blocking and repeating stations is found in a closed network', async () => {
  const table = 'name,rate,capacity,full,z,a,b | z,1,,,,1, | a,1,2,repeat,0.5,,0.5 | b,1,2,block,,1,';
  expect(await refusal(table, { population: 4, method: 'simulate' })).toMatch(/deadlocks.* a and b /);
  const wider =
    'name,rate,capacity,full,z,y,a,b | z,1,,,,1,, | y,1,9,block,,,1, | a,1,2,repeat,0.5,,,0.5 | b,1,2,block,,,1,';
  expect(
    await refusal(wider.replace('y,1,9,block,,,1,', 'y,1,3,repeat,,,,1'), { population: 5, method: 'simulate' }),
  ).toContain('deadlocks');
  expect(await refusal(table, { population: 3 })).toBe('none');
});
