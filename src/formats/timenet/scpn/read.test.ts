import { expect, test } from 'vitest';
import { runJob } from '../../../dispatch/run-job';
import { netText } from '../../../testing/nets';
import { expectNear, queueMean } from '../../../testing/simulate';
import { readNet } from '../../index';
import { parseSpn } from '../../spn/read';
import { writeSpn } from '../../spn/write';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');
const tag = (name, attributes, inside = '') =>
  `<${name} ${Object.entries(attributes)
    .map(([key, value]) => `${key}="${escaped(value)}"`)
    .join(' ')}>${inside}</${name}>`;
const place = (id, tokentype, initialMarking = '', more = {}) =>
  tag('place', { id, tokentype, initialMarking, ...more });
const timed = (id, timeFunction, more = {}) => tag('timedTransition', { id, timeFunction, ...more });
const atOnce = (id, more = {}) => tag('immediateTransition', { id, ...more });
const arc = (fromNode, text, toNode) => tag('arc', { fromNode, toNode }, tag('inscription', { text }));
const measure = (name, expression, how = 'Instantaneous') => tag('measure', { name, expression, eval: how });
const record = (name, fields) =>
  tag(
    'recordTokentype',
    { name },
    Object.entries(fields)
      .map(([field, dataType]) => tag('attribute', { name: field, dataType }))
      .join(''),
  );
const open = (...elements) => readNet(tag('net', { netclass: 'SCPN' }, elements.join('\n')));

/** For nets whose runs all end alike. */
async function valuesAt(time, { net }) {
  expect(parseSpn(writeSpn(net)).arcs).toHaveLength(net.arcs.length);
  const { measures } = await runJob('simulate', { net, time, firings: 2000 });
  return Object.fromEntries(Object.entries(measures).map(([name, { value }]) => [name, value]));
}

test('a lamp that is lit for 3 and dark for 1 is solved', async () => {
  const { measures } = await runJob('solve', { net: readNet(netText('cases/exchange/timenet-scpn.xml')).net });
  expect(measures.lit.value).toBeCloseTo(0.75, 9);
});

test('EXP takes a mean, and a measure adds up rates and impulses', async () => {
  const { net } = open(
    tag('parameter', { name: 'gap', dataType: 'real', defaultValue: '4' }),
    tag('definition', { name: 'waiting', expression: '#q' }),
    place('q', 'bool', '', { capacity: '3' }),
    timed('come', 'EXP($gap)'),
    timed('go', 'Exp(2.0)'),
    arc('come', 'new(true)', 'q'),
    arc('q', 'x', 'go'),
    measure('length', 'waiting', 'TimeAverage'),
    measure('profit', '10 * #go - #q', 'TimeAverage'),
    measure('halves', '#q / 2', 'TimeAverage'),
  );
  const { length, profit, halves } = (await runJob('solve', { net })).measures;
  expect(length.value).toBeCloseTo(queueMean(0.5, 3), 9);
  expect(profit.value).toBeCloseTo((10 * 0.5 * 7) / 15 - queueMean(0.5, 3), 9);
  expect(halves.value).toBeCloseTo(3 / 15, 9);
});

test('attributes are set, changed, copied, extracted and counted', async () => {
  const reading = open(
    record('Box', { label: 'string', part: 'Part', made: 'DateTime' }),
    record('Part', { size: 'int' }),
    place('new', 'Box', `2'new({label="big one"; part={size=7.9}}), {label="small"; part=new({size=-3})}`, {
      queue: 'FIFO',
    }),
    place('done', 'Box'),
    place('parts', 'Part'),
    place('sizes', 'real'),
    timed('work', 'Det(abs(x.part.size))'),
    arc('new', 'x', 'work'),
    arc('work', 'x(made=NOW)', 'done'),
    arc('work', "2'extract x.part", 'parts'),
    arc('work', 'new(x.part.size / 2 + x.part.size % 2 * 0.25)', 'sizes'),
    measure('late', '#done(made > 10 && label == "big one")'),
    measure('parts', '#parts(size == 7)'),
    measure('sizes', '#sizes(x == 3.25) + 10 * #sizes(x == -1.25)'),
    measure('small', '#work(x.label == "small")', 'Cumulative'),
    measure('stock', '#new', 'Cumulative'),
  );
  expect(await valuesAt(20, reading)).toEqual({ late: 1, parts: 4, sizes: 12, small: 1, stock: expect.closeTo(38, 9) });
});

test.each([
  ['FIFO', 1],
  ['LIFO', 0],
  ['Random', 2],
])('a guard on a %s place lets %i of 2, 1, 2, 1 pass', async (queue, passed) => {
  const reading = open(
    place('q', 'int', '2, 1, 2, 1', { queue }),
    place('out', 'int'),
    timed('t', 'Det(1)', { localGuard: 'n == 2' }),
    arc('q', 'n', 't'),
    arc('t', 'n', 'out'),
    measure('out', '#out'),
  );
  expect(await valuesAt(5, reading)).toEqual({ out: passed });
});

test('a firing takes the token of a Random place that a delay holds, as in TimeNET', async () => {
  const reading = open(
    place('pool', 'int', '0, 0, 0, 0', { queue: 'Random' }),
    place('job', 'int', '0'),
    place('ready', 'int'),
    timed('tick', 'Det(3)'),
    timed('wait', 'Det(2)'),
    atOnce('take'),
    ...[arc('pool', 'p', 'tick'), arc('job', 'x', 'wait'), arc('wait', 'x', 'ready')],
    ...[arc('pool', 'p', 'take'), arc('ready', 'x', 'take')],
    measure('ticks', '#tick', 'Cumulative'),
  );
  expect([await valuesAt(4.5, reading), await valuesAt(5.5, reading)]).toEqual([{ ticks: 0 }, { ticks: 1 }]);
});

test('one variable serves two types, and may stand for several tokens', async () => {
  const reading = open(
    place('a', 'int', '1, 2, 3, 4', { queue: 'FIFO' }),
    place('b', 'int'),
    place('c', 'bool', "5'new(true)"),
    atOnce('three'),
    timed('all', 'Det(1)', { serverType: 'InfiniteServer', globalGuard: '#b > 0' }),
    arc('a', "3'x", 'three'),
    arc('three', "3'x", 'b'),
    arc('c', 'x', 'all'),
    measure('low', '#b(x <= 3)'),
    measure('left', '#a + #c'),
  );
  expect(await valuesAt(1.5, reading)).toEqual({ low: 3, left: 1 });
});

test.each([
  ['Uni(1, 3)', 2],
  ['DUni(1, 4)', 2.5],
  ['Triang(0, 6)', 3],
])('%s has the mean %d', async (delay, mean) => {
  const { net } = open(timed('t', delay), measure('flow', '#t', 'TimeAverage'));
  expectNear((await runJob('simulate', { net, firings: 20_000 })).measures.flow, 1 / mean);
});

test.each([
  [{ timeFunction: 'Det(IN_0)' }, /nothing is called IN_0/],
  [{ timeFunction: 'Det(1 + EXP(2))' }, /a draw or a power of e/],
  [{ timeFunction: 'Wei(1, 2)' }, /not confirmed/],
  [{ localGuard: 'x.size > 1' }, /no attribute size/],
  [{ globalGuard: 'NOW > 5' }, /guard was left out/],
  [{ timeGuard: '08:00:00' }, /time guard/],
  [{ specType: 'Manual' }, /C\+\+/],
])('a net with %j opens, and is not run unasked', async (more, message) => {
  const { net } = open(place('p', 'int', '0'), timed('t', 'EXP(1)', more), arc('p', 'x', 't'));
  await expect(runJob('simulate', { net })).rejects.toThrow(message);
});

test('subnets are refused by name', () => {
  expect(() => open(tag('substitutionTransition', { id: 's' }))).toThrow(/substitutionTransition/);
});
