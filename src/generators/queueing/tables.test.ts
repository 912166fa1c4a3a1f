import { expect, test } from 'vitest';
import { checkNetwork } from './check-network';
import { readRouting, readStations } from './tables';
import type { NetworkInput } from './types';

const networkOf = (text: string) => checkNetwork(readStations(text) as NetworkInput).network;

test.each([
  '\ufeffWeb shop;;;;;\r\n\r\nStation;Servers;Service rate (1/s);Arrival rate (1/s);cpu;disk\r\ncpu;2;2,5;0,5;0;75%\r\n;;;;;\r\ndisk;1;4;;1;0\r\n',
  'Name\tc\tService time (ms)\tArrivals per s\tto disk\tto cpu\tout\ncpu\t2\t400\t0.5\t3/4\t\t1/4\ndisk\t\t250\t-\t\t1\t\n',
  'name,type,servers,service,arrivals (jobs/s),cpu,disk,notes\ncpu,multi,2,400 ms,0.5,,0.75,new\ndisk,single,,0.25 s,,1,,\n',
])('%j is the same network as a clean table', (text) => {
  expect(networkOf(text)).toEqual({
    stations: [
      { name: 'cpu', servers: 2, rate: 2.5, arrivals: 0.5, capacity: Infinity, whenFull: 'loss' },
      { name: 'disk', servers: 1, rate: 4, arrivals: 0, capacity: Infinity, whenFull: 'loss' },
    ],
    routing: [
      [0, 0.75],
      [1, 0],
    ],
    leaving: [0.25, 0],
  });
});

test('units may stand in a row under the header', () => {
  const { stations, unit } = readStations('Name;Time;Arrivals\n;s;1/min\na;3;6');
  expect([stations[0].service, stations[0].arrivals, unit]).toEqual([0.05, 6, 'min']);
});

test('a rate in another unit is converted, with a warning', () => {
  const { stations, unit, warnings } = readStations('name,rate (1/min),arrivals (1/h)\na,2,30');
  expect([stations[0].service, unit, warnings.length]).toEqual([120, 'h', 1]);
});

test.each([
  ['name,service\na,2', /rates or times/],
  ['name,rate,time\na,2,0.5', /only one/],
  ['name,rate,cv\na,2,0.5', /“cv” is not understood/],
  ['name,rate,a\na,2,0\nb,2,1', /no column for b/],
  ['name,rate,arrivals (s)\na,2,1', /a rate in 1\/s/],
  ['name,service/s\na,2', /rates or times/],
  ['name;rate\na;1,250', /may be 1.25 or 1250/],
  ['name,rate (1/week),arrivals (1/year)\na,2,1', /cannot be converted/],
  ['name,time (ms),arrivals\na,20,4', /“arrivals” have no unit/],
  ['name,time,arrivals (1/h)\na,2 min,4\nb,3,', /“time” have no unit/],
  ['name,rate,arrivals,a,b\na,5,2,,1\nb,4,,,\nGesamt,9,2,,1', /line 4: this row holds the sums/],
  ['name,rate,arrivals,a,b\na,5,2,,1\nb,4,,,\nMedia,4.5,2,,', /line 4: this row holds the sums or the means/],
  ['name,rate,type\na,2,lifo', /does not fit/],
])('%j names its doubt', (text, message) => {
  expect(() => readStations(text)).toThrow(message);
});

test.each(['0 0.5\n1 0', '[0 0.5; 1 0]', 'from;b;a\nb;0;1\na;0,5;0', 'b 0 1\na 0.5 0'])(
  'the routing %j follows its labels',
  (text) => {
    expect(readRouting(text, ['a', 'b']).routing).toEqual([
      ['', 0.5],
      [1, ''],
    ]);
  },
);

test('a routing may have one more column, for leaving, and must fit the stations', () => {
  expect(readRouting(',out,a,b\na,0.5,0,0.5\nb,0,1,0', ['a', 'b']).leaving).toEqual([0.5, 0]);
  expect(() => readRouting('0 1 0\n0 0 1\n1 0 0', ['a', 'b'])).toThrow(/3 rows, but there are 2 stations/);
  expect(() => readRouting(',a,x\na,0,1\nx,1,0', ['a', 'b'])).toThrow(/no row for b/);
});
