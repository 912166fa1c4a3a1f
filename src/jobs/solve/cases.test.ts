import { expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';

const netOf = (file: string) => parseSpn(netText(`cases/${file}`));
const cases = JSON.parse(netText('cases/expected.json')).filter(({ file }) => /^(solving|time|modules)\//.test(file));

test.each(cases)('$file', { timeout: 60_000 }, async ({ file, run, measures }) => {
  const time = run.includes('--time') ? Number(run[run.indexOf('--time') + 1]) : undefined;
  const found = await runJob('solve', { net: netOf(file), time });
  for (const name in measures) expectClose(found.measures[name].value, measures[name], 1e-9);
  expect(found.warnings).toEqual([]);
});

test('a fast queue beside a slow wear-out is solved at a long time', async () => {
  const { measures } = await runJob('solve', { net: netOf('faults/transient-slow-refusal.spn'), time: 1e9 });
  expectClose(measures.m.value, -Math.expm1(-2) / 2, 1e-9);
});

test.each(['rate 0.5', 'delay det(2)'])(
  'a condition that only vanishing markings meet has no time (%s)',
  async (timing) => {
    const net = parseSpn(netText('cases/faults/vanishing-target.spn').replace('rate 0.5', timing));
    const { measures } = await runJob('solve', { net, passage: true });
    expect(measures.first).toEqual({ value: null, reason: expect.stringMatching(/only in vanishing markings/) });
    expectClose(measures.x.value, 0.5);
  },
);

test('a small difference keeps its digits at each point of a curve, and in the product form', async () => {
  const net = netOf('solving/tiny-complements.spn');
  const { curves } = await runJob('solve', { net, time: 2, points: 4 });
  for (const [at, time] of curves!.times.entries())
    expectClose(curves!.measures.percent[at], -1e-15 * Math.expm1(-time), 1e-9);
  const { solution } = await runJob('productForm', { net });
  expectClose(solution.measures.odds.value, 1e17, 1e-9);
});

test.each(['solve', 'productForm'] as const)('a series that diverges stops no other measure in %s', async (job) => {
  const net = parseSpn(`place q\ntransition a: -> q\ntransition s: q -> ; rate 2
    measure n = E{#q}\nmeasure wild = E{2^#q}`);
  const found = await runJob(job, { net, ...(job === 'solve' && { maxStates: 5000 }) });
  const { n, wild } = found.measures ?? found.solution.measures;
  expectClose(n.value, 1);
  expect(wild).toEqual({ value: null, reason: expect.stringMatching(/converge|may be infinite/) });
});
