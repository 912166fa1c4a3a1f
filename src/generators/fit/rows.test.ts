import { expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { randomStream, uniform } from '../../engine/stats/random';
import { readTable } from '../../formats/table';
import { unlessInvalid } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { drawSample, LAWS } from '../../testing/fit';
import { netText } from '../../testing/nets';
import { readObservations } from './observations';

const fit = (table, more = {}) => runJob('fit', { table, replicates: 0, ...more });
const valuesOf = (text, choices = {}) => readObservations(readTable(text), choices).observations.values;
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Times with two decimals, in no order. */
function times(count, index) {
  const sorted = drawSample(LAWS[4], count, index, 0.01).values;
  return Array.from(sorted, (_, at) => Number(sorted[(at * 7 + index) % count].toFixed(2)));
}

test.each([
  ['fit-hash-rows', 6, 3.5],
  ['fit-names-min-max', 5, 3.4],
  ['fit-closing-rows', 60, 251.5 / 60],
])('%s has %d values', async (name, count, mean) => {
  const result = await fit(netText(`cases/faults/${name}.csv`));
  expect(result.count).toBe(count);
  expectClose(result.mean, mean);
});

test('minutes and seconds are fitted, and not the numbers of their rows', async () => {
  const text = netText('cases/faults/fit-minutes.csv');
  const seconds = [...text.matchAll(/(\d+):(\d\d)/g)].map(([, m, s]) => 60 * m + Number(s));
  const result = await fit(text);
  expect(result).toMatchObject({ count: 60, unit: 's', taken: { columns: [2], lines: [3, 62] } });
  expectClose(result.mean, sum(seconds) / 60);
  expect(valuesOf(text.replace('mm:ss', 'h:mm'))).toEqual(seconds.map((each) => 60 * each));
  const bare = text.replace(' (mm:ss)', '');
  expect(() => valuesOf(bare)).toThrow(/line 3.*clock: 'mm:ss'/);
  expect(valuesOf(bare, { clock: 'mm:ss' })).toEqual(seconds);
});

const LABELS = {
  machines: (at) => `M${at % 4}`,
  numbers: (at) => String(at + 1),
  names: (at) => `${'abcdefghij'[at % 10]}${'klmnopqrst'[Math.floor(at / 10)]}`,
};

test.each(Object.keys(LABELS))('closing rows show by their values, under %s', (kind) => {
  for (let index = 0; index < 20; index++) {
    const values = times(30 + 10 * (index % 4), index);
    const mean = sum(values) / values.length;
    const sd = Math.sqrt(sum(values.map((x) => (x - mean) ** 2)) / (values.length - 1));
    const body = ['job;time', ...values.map((value, at) => `${LABELS[kind](at)};${value}`)];
    const endings = [
      [`Итого;${sum(values).toFixed(2)}`],
      [`Moyenne;${mean.toPrecision(9)}`],
      [`Keskiarvo;${mean.toFixed(2)}`, `Hajonta;${sd.toFixed(2)}`, `n;${values.length}`],
      [`Lowest;${Math.min(...values)}`, `Highest;${Math.max(...values)}`, `;${sum(values).toFixed(1)}`],
    ];
    for (const ending of endings) expect(valuesOf([...body, ...ending].join('\n')), ending[0]).toEqual(values);
    if (kind !== 'names') expect(valuesOf(body.join('\n'))).toEqual(values);
  }
});

test('a bare column loses its total, and nothing else', () => {
  let questions = 0;
  for (let index = 0; index < 100; index++) {
    const values = times(20, index);
    expect(valuesOf(values.join('\n'))).toEqual(values);
    const ask = ({ message }) => void (questions++, expect(message).toMatch(/may be a summary/));
    const whole = unlessInvalid(() => valuesOf(values.map(Math.round).join('\n')), ask);
    if (whole) expect(whole).toHaveLength(20);
  }
  // Small whole numbers add up by chance, and a coincidence of under 2% is asked about.
  expect(questions).toBeLessThanOrEqual(2);
  const values = times(50, 1);
  expect(valuesOf([...values, sum(values).toFixed(2)].join('\n'))).toEqual(values);
});

test('a label alone drops no row', () => {
  expect(valuesOf('who,t\nAnn,1.5\nBob,2.5\nEve,0.7\nTotal,2.2\nMean,6.1')).toHaveLength(5);
});

test.each([
  ['who,t\nAnn,1.5\nBob,2.5\nEve,0.5\nMin,0.5', 1, /line 5.*matches the least.*closingRows: 1, or give closingRows: 0/],
  ['m,t\nM1,1.5\nM2,2.5\nM1,0.7\nM2,3.1\nTotal,7.8\nP95,3.02', 2, /line 6.*the last 2 rows/],
  ['no,t\n1,1.5\n2,2.5\n3,0.7\n4,3.1\nP95,3.02', 1, /line 6.*is unlike/],
  ['m,t\nM1,1.5\nM2,2.5\nM1,0.7\nM2,3.1\nAll year,99', 1, /line 6.*is unlike/],
])('%j is asked about', (text, closingRows, question) => {
  const rows = text.split('\n').length - 1;
  expect(() => valuesOf(text)).toThrow(question);
  expect(valuesOf(text, { closingRows })).toHaveLength(rows - closingRows);
  expect(valuesOf(text, { closingRows: 0, column: 't' })).toHaveLength(rows);
});

test.each([
  ["No;Time\n1;2'34\n2;2'59\n3;1'46", /may be in column “Time”/],
  ['Machine;Time\n3;2m34s\n1;2m59s\n3;1m46s', /may be in column “Time”/],
  ['No;Remark\n1;slow\n2;fast\n3;slow', /may number the rows/],
  ['Minuten;Anzahl\n1;5\n2;9\n3;4', /column: 'Anzahl', or give counts: 'Anzahl'/],
])('the column of %j is asked about', (text, question) => {
  expect(() => valuesOf(text)).toThrow(question);
});

const GROUPS = [times(5, 1), times(9, 2), times(4, 3)];
const grouped = (label, closing, figure = sum) =>
  GROUPS.flatMap((group, day) => [
    ...group.map((value, at) => `${label(day, at)}${value}`),
    `${closing(day)}${figure(group).toFixed(2)}`,
  ]).join('\n');
const DAYS = ['Mon', 'Tue', 'Wed'];

test.each([
  [
    'under their days',
    grouped(
      (day) => `${DAYS[day]},`,
      (day) => `${DAYS[day]} gesamt,`,
    ),
  ],
  [
    'among numbered rows',
    grouped(
      (day, at) => `${10 * day + at + 1},`,
      () => 'Σ,',
    ),
    { column: '2' },
  ],
  [
    'without labels',
    grouped(
      () => '',
      () => '',
    ),
  ],
  [
    'that are means',
    grouped(
      (day, at) => `job ${day}${at},`,
      () => 'moyenne,',
      (group) => sum(group) / group.length,
    ),
  ],
  [
    'before a total',
    `${grouped(
      () => 'job,',
      () => 'part,',
    )}\nall,${sum(GROUPS.flat()).toFixed(2)}`,
  ],
])('subtotals %s are left out', (_, text, choices) => {
  expect(valuesOf(text, choices)).toEqual(GROUPS.flat());
  expect(valuesOf(text, { ...choices, closingRows: 0 }).length).toBeGreaterThan(GROUPS.flat().length);
});

test('small whole numbers are seldom taken for subtotals', () => {
  const random = randomStream(1, 0);
  const draw = () => Math.ceil(-3 * Math.log(uniform(random)));
  const samples = Array.from({ length: 200 }, () => Array.from({ length: 20 }, draw));
  const doubted = samples.filter((values) => {
    try {
      return valuesOf(values.join('\n')).length < values.length;
    } catch (error) {
      return /delete all such rows/.test(error.message);
    }
  });
  expect(doubted.length).toBeLessThan(3);
});

test.each([
  [
    'a total above all rows',
    ['all,44.7', ...[3.1, 7.4, 1.2, 5.5, 2.8, 9.6, 4.4, 0.7, 6.1, 3.9].map((t) => `job,${t}`)].join('\n'),
  ],
  [
    'totals above their groups',
    grouped(
      (day, at) => `job ${day}${at},`,
      (day) => `${DAYS[day]},`,
    )
      .split('\n')
      .reverse()
      .join('\n'),
  ],
  [
    'subtotals with a group of one',
    `${grouped(
      () => 'job,',
      () => 'part,',
    )}\njob,9.61\npart,9.61\n${grouped(
      () => 'job,',
      () => 'part,',
    )}`,
  ],
])('%s: a question', (_, text) => {
  expect(() => valuesOf(text)).toThrow('may be a summary');
});

test('numbers of tickets are not fitted in place of times that cannot be read', () => {
  expect(() => valuesOf('ticket,took\n1907,PT3.1S\n1204,PT45S\n1566,PT2M')).toThrow('may be in column “took”');
});
