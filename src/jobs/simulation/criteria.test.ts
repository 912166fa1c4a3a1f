import { expect, test } from 'vitest';
import { statisticOf } from '../../engine/simulation/criteria/statistic';
import { CRITERIA } from '../../options/simulate';
import { expectClose } from '../../testing/close';
import { expectNear, queue, simulateText } from '../../testing/simulate';

// The paper's first net, where g is 0.4^p1.
const NET = [
  'place p1 = 6 | place p2 = 4 | transition t1: p1 -> p2; rate 5 | transition t2: 2 p2 -> 2 p1; rate 4',
  'transition t3: 2 p1 -> 2 p2; rate 25 | transition t4: p2 -> p1; rate 2 | measure none = P{#p1 = 0}',
].join(' | ');
const G = (1 - 0.4 ** 11) / 0.6;

test('the four statistics follow their definitions', () => {
  // z is 0.6 and 0.4; D has the entries 3 - 2 and 1/3 - 1/2.
  const expected = { matrix: 0.5, vector: 0.02, 'vector-norm': Math.sqrt(0.02), 'matrix-norm': Math.sqrt(1 + 1 / 36) };
  for (const name of CRITERIA) expectClose(statisticOf(name, [0.6, 0.2], [1, 0.5]), expected[name]);
  expect(statisticOf('vector', [0.6, 0], [1, 0.5])).toBeNaN();
});

test.each(CRITERIA)('%s finds the likeliest markings and their probabilities', async (stop) => {
  const reports = [];
  const result = await simulateText(NET, { stop, replications: 12 }, reports);
  expect(result).toMatchObject({ stopReason: 'criterion', estimator: 'calibrated', replications: { done: 12 } });
  expect(result.watched.map(({ marking }) => marking)).toEqual([0, 1, 2, 3].map((p1) => ({ p1, p2: 10 - p1 })));
  result.watched.forEach((estimate, k) => expectNear(estimate, 0.4 ** k / G));
  expectNear(result.normalisingConstant, G);
  expect(new Set(reports.map(({ criterion }) => criterion?.matrix[0][1])).size).toBeGreaterThan(3);
});

test('the published estimator cuts each replication where the criterion holds', async () => {
  const result = await simulateText(NET, {
    stop: 'matrix',
    tolerance: 0.03,
    estimator: 'published',
    watch: ['4 p1 + 6 p2', 'p1=0,p2=10'],
  });
  expect(result.replications.done).toBe(50);
  expect(result.watched).toHaveLength(5);
  expect(result.criterion.statistic).toBeLessThan(0.03);
  expectClose(result.measures.none.value, 1 / G, 0.01);
});

test('G gives the probability of a marking that no run would see', async () => {
  const { probabilities } = await simulateText(queue(0.5), { probabilityOf: ['60 jobs', '0'] });
  expectNear(probabilities[0], 0.5 ** 61);
  expectNear(probabilities[1], 0.5);
  expect((await simulateText(NET, { probabilityOf: ['3 p1'] })).probabilities[0]).toMatchObject({
    value: 0,
    exact: true,
  });
});

test('a criterion that does not hold within the limit says so', async () => {
  const result = await simulateText(NET, { stop: 'matrix', tolerance: 1e-9, maxFirings: 400_000 });
  expect(result).toMatchObject({ stopReason: 'limit', limit: expect.stringMatching(/raise the tolerance/) });
  expect(result.firings).toBeLessThanOrEqual(400_000);
});

test.each([
  [NET.replace('rate 25', 'rate 20'), {}, 'MethodError', /matrix criterion needs a product form.*rates/],
  [queue(1.5), {}, 'MethodError', /jobs/],
  [queue(0.5), { watch: ['60 jobs'] }, 'MethodError', /60 jobs.*too rare/],
  [NET, { watch: ['3 p1'] }, 'InputError', /cannot be reached/],
  [NET, { watch: ['3 p9'] }, 'InputError', /no place named p9/],
  [NET, { watch: ['p1 3'] }, 'InputError', /write it like/],
  [NET, { watch: ['2.5 p1'] }, 'InputError', /whole number/],
  [NET, { markings: 1 }, 'InputError', /at least 2/],
  [NET, { time: 1 }, 'InputError', /long run/],
  [NET, { confidence: 95 }, 'InputError', /between 0 and 1/],
])('refusal %#', async (net, options, name, message) => {
  await expect(simulateText(net, { stop: 'matrix', ...options })).rejects.toMatchObject({
    name,
    message: expect.stringMatching(message),
  });
});

test('short replications have no say in their own warm-up', async () => {
  const net = `${queue(0.9)} | measure m = E{#jobs}`;
  for (const seed of [1, 2, 3]) {
    const run = (replications) => simulateText(net, { stop: 'matrix', tolerance: 0.5, replications, seed });
    const [few, many] = [await run(8), await run(50)];
    expect(few.warmup).toBe(many.warmup);
    expect(many.firingsPerReplication).toBeGreaterThanOrEqual(many.warmup);
    expectNear(many.measures.m, 9);
  }
});
