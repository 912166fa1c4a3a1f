import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';

const tested = parseSpn('place a; capacity 1\ntransition fail: -> a; rate 1\ntransition test: a -> ; every 2');
const cycle = (rest: string) =>
  parseSpn(`schedule s = 0: 1, 1: 3; every 2\nplace a = 1\nplace b\ntransition f: a -> b\n${rest}`);

test('results count the skipped turns', async () => {
  const { transitions } = await runJob('solve', { net: tested });
  expectClose(transitions.test.skips, Math.exp(-2) / 2);
  expectClose(transitions.test.throughput, -Math.expm1(-2) / 2);
  expectClose((await runJob('solve', { net: tested, time: 5 })).transitions.test.skips, 2 * Math.exp(-2));
});

describe('a schedule that only measures read', () => {
  const measures = 'measure paid = E{s * #a}\nmeasure level = s\nmeasure high = Q{0.9, s * #a}\nmeasure n = E{#a}';
  const net = cycle(`transition g: b -> a\n${measures}`);
  const refused = { value: null, reason: expect.stringMatching(/cannot give a measure that reads a schedule/) };

  test('is averaged over time', async () => {
    const found = await runJob('solve', { net });
    for (const [name, value] of Object.entries({ paid: 1, level: 2, high: 3, n: 0.5 }))
      expectClose(found.measures[name].value, value);
  });

  test('is refused by name by the product form', async () => {
    const { measures: found } = (await runJob('productForm', { net })).solution;
    expect(found).toMatchObject({ paid: refused, level: refused, high: { value: null } });
    expectClose(found.n.value, 0.5);
  });

  test('is independent of a part with a general delay that has settled', async () => {
    const found = await runJob('solve', { net: cycle(`transition g: b -> a; delay det(1)\n${measures}`) });
    for (const [name, value] of Object.entries({ paid: 1, level: 2, high: 3, n: 0.5 }))
      expectClose(found.measures[name].value, value);
  });
});

test.each([
  [tested, /test.*calendar transition/],
  [cycle('transition g: b -> a; rate s'), /schedules/],
])('the product form and the bounds name what they cannot take', async (net, name) => {
  expect(JSON.stringify(await runJob('productForm', { net }))).toMatch(name);
  await expect(runJob('bounds', { net })).rejects.toThrow(name);
});

test('states has the markings of every value of a schedule, and says what it leaves out', async () => {
  const net = cycle(
    'place c\ntransition early: b -> a; when s = 1\ntransition late: b -> c; rate s - 1\ntransition never: c -> ; when s = 2',
  );
  const { states, warnings } = await runJob('states', { net });
  expect([states, warnings]).toEqual(['3', [expect.stringMatching(/schedules may rule out some/)]]);
  const switched = cycle('transition g: b -> a; immediate; weight s; when s > 0');
  expect((await runJob('states', { net: switched })).states).toBe('2');
  await expect(runJob('states', { net: cycle('transition g: b -> (s) a') })).rejects.toThrow(
    /schedules set the weights of arcs/,
  );
});
