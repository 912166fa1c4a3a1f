import { describe, expect, it } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { readTable } from '../../formats/table';
import { validate } from '../../net/validate';
import { expectClose } from '../../testing/close';
import { drawSample, LAWS } from '../../testing/fit';
import { runJob } from '../../dispatch/run-job';
import { giveDelay, queueWith } from './nets';
import { readObservations } from './observations';
import type { FitInput } from '../../options/fit';

const read = (text: string, choices = {}) => readObservations(readTable(text), choices);
const fit = (table: string, more?: Partial<FitInput>) => runJob('fit', { table, replicates: 0, ...more });

describe('reading delays', () => {
  it.each([
    ['1.5\n90\n3', {}],
    ['1.5, 90, 3', {}],
    ['x = [1.5,90,\n  3]', {}],
    ['month,time\n2024-01,1.5\n2024-02,90\n2024-03,3', { counts: 'none' }],
    ['Time (Min)\n0.025\n1.5\n0.05', { unit: 's' }],
    ['id;Zeit [s]\n1;1,5\n2;90\n3;3\nSumme;94,5', {}],
    ['job,time\na,1.5\nb,NA\nc,90\nd,\ne,3', {}],
    ['wait,Service (ms)\n7,1500\n2,90000\n4,3000', { column: 'service', unit: 's' }],
    ['7 1.5\n2 90\n4 3', { column: '2' }],
    ['time\n1.5 s\n1.5 min\n3000ms', {}],
    ['0:00:01.5\n0:01:30\n0:00:03', {}],
    ['time,count\n1.5,4\n90,2\n3,1', { counts: 'none', column: 'time' }],
  ])('finds the values of %j', (text, choices) => {
    expect(read(text, choices).observations).toEqual({ values: [1.5, 90, 3] });
  });

  it.each([
    'from,to,count\n10,20,3\n20,30,5\n30,40,2',
    '10 20 3\n20 30 5\n30 40 2',
    '10-20,3\n20-30,5\n30-40,2',
    '10 - 20  3\n20 - 30  5\n30 - 40  2',
    'Class;Range;Seen\n1;10 – 20;3\n2;20 to 30;5\n3;30..40;2\nTotal;;10',
    'bin,n\n"[10, 20)",3\n"[20, 30)",5\n"[30, 40)",2',
    'time,frequency\n15,3\n25,5\n35,2',
    'count,class\n3,10-20\n5,20-30\n2,30-40',
    'upper,count\n20,3\n30,5\n40,2',
  ])('finds the bins of %j', (text) => {
    const bins = [3, 5, 2].map((count, at) => ({ from: 10 + 10 * at, to: 20 + 10 * at, count }));
    expect(read(text).observations).toEqual({ bins });
  });

  it('does not take the durations of a log for the counts of bins', () => {
    const log = 'start,end,duration\n0,5,5\n5,12,7\n12,14,2';
    expect(read(log, { column: 'duration' }).observations).toEqual({ values: [5, 7, 2] });
  });

  it('points out values that may be instants', () => {
    const times = [3, 4, 9, 11, 12, 20, 21, 25, 31, 38];
    expect(read(times.join('\n')).warnings).toEqual([expect.stringContaining('instants')]);
    expect(read(times.with(4, 1).join('\n')).warnings).toEqual([]);
  });

  it('takes open ends, and classes that include both ends', () => {
    expect(read('<10;1\n10-20;2\n20+;3').observations).toMatchObject({ bins: [{ from: 0 }, {}, { to: Infinity }] });
    expect(read('under 10;5\n10-20;7\n20 or more;2').observations).toEqual(read('0-10;5\n10-20;7\n20+;2').observations);
    expect(read('Bin,Frequency\n10,1\n20,2\nMore,0').observations).toMatchObject({
      bins: [{ to: 10 }, { count: 2 }, { from: 20 }],
    });
    expect(read('10-19;1\n20-29;2\n30-39;3').observations).toMatchObject({
      bins: [{ from: 9.5 }, { from: 19.5, to: 29.5 }, {}],
    });
  });

  it.each([
    ['t\n1\n-2', {}, /line 3, column 1: “-2” is negative/],
    ['a,b\n5,2\n3,4', {}, /several columns hold numbers: “a”, “b”/],
    ['a,b\n5,2', { column: 'c' }, /no column “c”/],
    ['t,t\n5,2', { column: 't' }, /columns 1 and 2/],
    ['t\n1 s\n2 min\n3', {}, /line 4.*cannot be converted/],
    ['0-10;1\n5-20;2', {}, /line 2.*overlaps/],
    ['0-10;1\n10-20;0.5', {}, /line 2, column 2.*not a count/],
    ['t,count\n5,1\n2,2\n5,3', {}, /line 4.*comes twice/],
    ['class,count\n0-10,about 8\n10-20,5\n20-30,2', {}, /line 2, column 2/],
    ['short;5\n10-20;7\nlong;2', {}, /“10-20” in line 2 looks like a bin/],
    ['0-10;5;25%\n10-20;15;75%', {}, /looks like a bin.*counts: '2'/],
    ['length,count\nshort,5\nlong,2', {}, /“count” looks like counts/],
    ['t\n1:30\n2:45', {}, /hours or minutes/],
    ['time', {}, /no numbers/],
  ])('refuses %j', (text, choices, message) => {
    expect(() => read(text, choices)).toThrow(message);
  });
});

describe('the job', () => {
  it.each(['2.5', '2.5\n2.5\n2.5', '0\n0'])('fits a fixed delay to %j', async (table) => {
    expect((await fit(table)).fits).toMatchObject([{ distribution: 'det', parameters: [parseFloat(table)] }]);
  });

  it('gives the moments, and says what it made of a zero', async () => {
    const result = await fit('0\n2\n4\n6');
    expect(result).toMatchObject({ count: 4, mean: 3 });
    expectClose(result.cv, Math.sqrt(20 / 3) / 3);
    expect(result.warnings.join()).toMatch(/1 value of 0/);
    expect(result.histogram?.counts.reduce((a, b) => a + b)).toBe(4);
  });

  it('keeps the mean in the empirical distribution of a long sample', async () => {
    const { empirical, mean } = await fit(drawSample(LAWS[4], 2345).values.join('\n'));
    expect(empirical.parameters).toHaveLength(1000);
    expectClose(empirical.parameters.reduce((a, b) => a + b) / 1000, mean);
  });

  it('writes every fit as a sound net', async () => {
    const { fits, empirical, mean } = await fit(drawSample(LAWS[8], 300).values.join('\n'));
    expect(fits[0].distribution).toBe('hyperexp');
    for (const delay of [...fits, empirical]) expect(validate(queueWith(delay, mean))).toEqual([]);
  });

  it("keeps a transition's servers and memory", async () => {
    const net = parseSpn('place p\ntransition t: p -> ; delay uniform(1, 2); servers 3; memory age');
    const { timing } = giveDelay(net, [net.transitions[0].id], (await fit('4')).fits[0]).transitions[0];
    expect(timing).toEqual({ kind: 'general', distribution: 'det', arguments: ['4'], servers: '3', memory: 'age' });
  });
});
