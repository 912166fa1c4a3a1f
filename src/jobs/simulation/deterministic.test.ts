import { expect, test } from 'vitest';
import { expectNear, simulateText } from '../../testing/simulate';

const CYCLE = 'place a = 1 | place b | transition go: a -> b; delay det(0.1) | transition back: b -> a; delay det(0.2)';

async function expectExact(text: string, values: Record<string, number>, options = {}) {
  const { measures, stopReason } = await simulateText(text, options);
  expect(['precision', 'dead']).toContain(stopReason);
  for (const [name, value] of Object.entries(values)) {
    expect(measures[name].exact, name).toBe(true);
    expect(measures[name].value, name).toBeCloseTo(value, 10);
  }
}

test('the long run of a net with nothing random is the mean over its period', async () => {
  await expectExact(`${CYCLE} | measure m = P{#a = 1} | measure x = X{back}`, { m: 1 / 3, x: 10 / 3 });
});

test('values at a time, up to it and up to a goal are those of its only path', async () => {
  const measures = 'measure now = P{#b = 1} | measure stay = A{#a} | measure n = N{back} | measure t = T{#b = 1}';
  await expectExact(`${CYCLE} | ${measures}`, { now: 0, stay: 1, n: 10, t: 0.1 }, { time: 3 });
});

test('a firing at the very end counts after many steps', async () => {
  const net = 'transition tick: -> ; delay det(0.1) | measure n = N{tick}';
  await expectExact(net, { n: 200_000 }, { time: 20_000, replications: 2 });
});

test('what has not happened yet is exactly 0', async () => {
  await expectExact('place a = 1 | transition t: a -> ; delay det(1) | measure m = P{#a = 0}', { m: 0 }, { time: 0.5 });
});

test('ties do no harm when every order ends alike', async () => {
  const queue = 'place q | transition come: -> q; delay det(2) | transition go: q -> ; delay det(6); servers inf';
  await expectExact(`${queue} | measure m = E{#q}`, { m: 3 });
});

test('a random part that has no bearing on a measure leaves it exact', async () => {
  await expectExact(
    `${CYCLE} | place q | transition come: -> q | transition leave: q -> ; rate 2 | measure m = E{#b}`,
    { m: 2 / 3 },
  );
});

test('a tie that decides something is left to chance', async () => {
  const race =
    'place s = 1 | place a | place b | transition x: s -> a; delay det(1) | transition y: s -> b; delay det(1)';
  const { m } = (await simulateText(`${race} | measure m = P{#a = 1}`, { time: 2, relError: 0.05 })).measures;
  expect(m.exact).toBeUndefined();
  expectNear(m, 0.5);
});

const TESTED = `place down | place clock = 1 | place testing | transition fail: -> down; rate 0.1; inhibit down
  transition due: clock -> testing; delay det(0.7) | transition mend: testing -> clock; reset down; immediate
  measure m = P{#down = 1}`;

test('a value at the instant of a periodic test is certain, and the curve before it is drawn', async () => {
  const { measures, stopReason, curves } = await simulateText(TESTED, { time: 2.1 });
  expect([stopReason, measures.m.value, measures.m.exact]).toEqual(['precision', 0, true]);
  expect(Math.abs(curves.measures.m.value.at(-2) - (1 - Math.exp(-0.07)))).toBeLessThan(0.015);
});

test.each([
  ['between tests', TESTED, 1.75],
  [
    'where a failure puts the test off',
    `${TESTED} | transition put_off: clock -> away | place away | transition back: away -> clock; immediate`,
    2.1,
  ],
  [
    'where a test may miss',
    TESTED.replace(
      '-> clock; reset down; immediate',
      '-> clock; reset down; immediate | transition miss: testing -> clock; immediate',
    ),
    2.1,
  ],
])('it is left to chance %s', async (_, text, time) => {
  const { m } = (await simulateText(text, { time, relError: 0.2 })).measures;
  expect([m.exact, m.value > 0]).toEqual([undefined, true]);
});

test('a test that follows an offset and a wait has its dates too', async () => {
  const text = `place down | place early = 1 | place waiting | place testing | transition fail: -> down; rate 0.1; inhibit down
    transition offset: early -> waiting; delay det(0.25) | transition due: waiting -> testing; delay det(0.9)
    transition mend: testing -> waiting; reset down; delay det(0.1) | measure m = P{#down = 1}`;
  const at = async (time) => (await simulateText(text, { time, relError: 0.2 })).measures.m;
  expect(await at(3.25)).toMatchObject({ value: 0, exact: true });
  expectNear(await at(3), 1 - Math.exp(-0.075));
  expectNear(await at(0.25), 1 - Math.exp(-0.025));
});
