import { describe, expect, test } from 'vitest';
import { netText } from '../../testing/nets';
import { life, poissonQuantile, poissonUpTo, RUN_CASES, textOf } from '../../testing/run-nets';
import { expectNear, simulateText } from '../../testing/simulate';
import { slowTest } from '../../testing/slow';

const { exp, log } = Math;
const point = (value) => ({ value, low: value, high: value });

describe('distributions over runs', () => {
  test.each(Object.entries(RUN_CASES))('%s', async (_, found) => {
    const { measures, stopReason } = await simulateText(textOf(found), { time: found.time, relError: 0.08 });
    expect(stopReason).toBe('precision');
    for (const [name, [, value]] of Object.entries(found.measures)) {
      expectNear(measures[name], value);
      expect(measures[name].high - measures[name].low).toBeLessThanOrEqual(0.16 * measures[name].value);
      if (Number.isInteger(value)) expect(measures[name]).toMatchObject(point(value));
    }
  });

  test('a breach of the yearly downtime, by a compound Poisson law', async () => {
    const { measures, distributions } = await simulateText(netText('cases/measures/breach.spn'), {
      time: 8760,
      relError: 0.08,
    });
    expectNear(measures.breach, 0.103256842037);
    expectNear(measures.early, -log(0.9) / 0.002);
    const { histogram, thresholds } = distributions.breach;
    expect(thresholds).toEqual([100]);
    const above = histogram.shares.slice(histogram.edges.indexOf(100)).reduce((a, b) => a + b, histogram.beyond);
    expect(above).toBeCloseTo(measures.breach.value, 3);
  });

  slowTest('a rare detour counts in a mean that needs two goals and a time', async () => {
    // One run in a million takes 1e7, and the others 2 on average.
    const net = `place a = 1 | place b | place c | place done | transition t: a -> ; rate 1
      transition usual: -> b; immediate; when #a + #b + #c + #done = 0 | transition detour: -> c; immediate; weight 1e-6; when #a + #b + #c + #done = 0
      transition u: b -> done; rate 1 | transition v: c -> done; rate 1e-7
      measure m = E{max(T{#done = 1}, T{FIRES t}, A{#a})}`;
    expectNear((await simulateText(net, { time: 5, relError: 0.2 })).measures.m, 12);
  });

  test('the precision is reached however small the spread is beside the value', async () => {
    const { measures } = await simulateText(`${life(0.5)} | measure q = Q{0.5, 1e6 + T{#down = 1}}`, {
      relError: 5e-8,
    });
    expectNear(measures.q, 1e6 + 2 * log(2));
    expect(measures.q.high - measures.q.low).toBeLessThan(0.1);
  });

  test('outages of a fixed length are compared by that length, and not by its rounding', async () => {
    const net =
      'place up = 1 | place down | place done | transition fail: up -> down; rate 0.002 | transition mend: down -> done; delay det(1 / 3) | ' +
      'measure over = P{A{#down} > 1 / 3} + 1 | measure reached = P{A{#down} >= 1 / 3} | measure usual = Q{0.5, A{#down}}';
    const { measures } = await simulateText(net, { time: 1e5, replications: 500 });
    expect([measures.over.value, measures.reached.value]).toEqual([1, 1]);
    expect(measures.usual).toMatchObject(point(1 / 3));
  });

  test('a quantile is infinite when that share never gets there, though the net goes on firing', async () => {
    const net =
      'place start = 1 | place done | place a | place b | transition good: start -> done | transition bad: start -> a | ' +
      'transition ab: a -> b | transition ba: b -> a | measure late = Q{0.75, T{#done = 1}} | ' +
      'measure turns = Q{0.75, N{ab UNTIL #done = 1}} | measure soon = Q{0.25, T{#done = 1}} | measure least = Q{0.25, 1 / T{#done = 1}}';
    const { measures, stopReason } = await simulateText(net, { relError: 0.1 });
    expect(stopReason).toBe('precision');
    expect([measures.late, measures.turns, measures.least]).toMatchObject([point(Infinity), point(Infinity), point(0)]);
    expectNear(measures.soon, log(2) / 2);
  });

  test('a quantile that no run can reach is given up, and the others go on', async () => {
    // General delays keep the solvers from stepping in.
    const net = textOf(RUN_CASES.censored)
      .replace('rate 1', 'delay lognormal(0, 1)')
      .replace('rate 0.1', 'delay lognormal(2, 1)');
    const text = `${net}\nmeasure late = Q{0.75, T{#start + #far = 0}}`;
    const { measures, stopReason } = await simulateText(text, { relError: 0.1, maxFirings: 2e6 });
    expect([stopReason, measures.late.value]).toEqual(['precision', null]);
    expect(measures.late.reason).toMatch(/lies above [\d,]+, and may be infinite/);
    expectNear(measures.quarter, log(2) / 2);
    expect(measures.quarter.high / measures.quarter.value).toBeLessThan(1.1);
  });

  test('an early quantile waits for no long run', async () => {
    const busy = 'place a = 1 | transition tick: a -> a; rate 1e4';
    const { measures, firings, replications } = await simulateText(
      `${life(1)} | ${busy} | measure q = Q{0.02, T{#down = 1}}`,
      { replications: 2000 },
    );
    expectNear(measures.q, -log(0.98));
    expect(firings / replications.done).toBeLessThan(0.3e4);
  });

  test('the median of a fair coin stays between its sides, and says so', async () => {
    const coin =
      'place start = 1 | transition heads: start -> | transition tails: start -> | measure q = Q{0.5, N{heads UNTIL #start = 0}}';
    const { measures, stopReason } = await simulateText(coin, { tieError: 0.05 });
    expect([stopReason, measures.q.low, measures.q.high]).toEqual(['precision', 0, 1]);
    expect(measures.q.note).toContain('two neighbouring values');
  });

  test('too few runs do not bound an extreme quantile', async () => {
    const { measures } = await simulateText(`${life(1)} | measure q = Q{0.999, T{#down = 1}}`, { replications: 200 });
    expect(measures.q.high).toBe(Infinity);
  });

  test('one run follows a time and two goals', async () => {
    const two = `${life(1)} | place on = 1 | transition stop: on -> ; rate 3`;
    const text = `${two} | measure first = P{T{#down = 1} < T{FIRES stop}} | measure both = P{T{#on = 0} > 1 AND A{#down} = 0}`;
    const { measures } = await simulateText(text, { time: 0.5, relError: 0.1 });
    expectNear(measures.first, 1 / 4);
    expectNear(measures.both, exp(-3.5));
  });

  test('without chance they are exact, and without a time they say so', async () => {
    const text =
      'place up = 1 | transition fail: up -> ; delay det(3) | measure p = P{A{#up} > 4} | measure q = Q{0.5, T{#up = 0}}';
    expect((await simulateText(text, { time: 5 })).measures).toMatchObject({
      p: { value: 0, exact: true },
      q: { value: 3, exact: true },
    });
    expect((await simulateText(text)).measures.p.reason).toContain('runs up to a time');
  });
});

describe('curves', () => {
  slowTest('are solved where the measure was, and may wait for a goal', async () => {
    const net = `${life(1e-7)} | transition mend: down -> up; rate 0.1 | measure down = P{#down = 1} | measure mixed = P{T{#down = 1} < 1e7 AND A{#up} > 75}`;
    const { curves } = await simulateText(net, { time: 100, points: 2, relError: 0.1 });
    expect(curves.measures.down.value[1]).toBeCloseTo((1e-7 / 0.1000001) * (1 - exp(-5.000005)), 13);
    const { value, low, high } = curves.measures.mixed;
    expect(value.slice(0, 2)).toEqual([0, 0]);
    expectNear({ value: value[2], low: low[2], high: high[2] }, 1 - exp(-1));
  });

  test('come from all replications, and end in the estimates', async () => {
    const text = `${life(0.5)} | measure up = P{#up = 1} | measure lived = A{#up} | measure failures = N{fail}`;
    const { curves, measures } = await simulateText(text, { time: 4, replications: 30_000 });
    for (const [at, time] of curves.times.entries()) {
      const pointOf = ({ value, low, high }) => ({ value: value[at], low: low[at], high: high[at] });
      expectNear(pointOf(curves.measures.up), exp(-time / 2));
      expectNear(pointOf(curves.measures.lived), 2 * (1 - exp(-time / 2)));
    }
    for (const [name, { value }] of Object.entries(curves.measures))
      expect(value.at(-1)).toBeCloseTo(measures[name].value, 12);
  });

  test('at the points asked for are those of every measure', async () => {
    const text =
      'place jobs | transition arrive: -> jobs; rate 3 | measure q = Q{0.6, N{arrive}} | measure p = P{N{arrive} > 2} | ' +
      'measure rate = E{#jobs} / N{arrive} | measure first = T{#jobs = 1}';
    const { curves, measures } = await simulateText(text, { time: 2, points: 4, replications: 5000 });
    expect(curves.times).toEqual([0, 0.5, 1, 1.5, 2]);
    for (const [at, time] of curves.times.entries()) {
      const pointOf = ({ value, low, high }) => ({ value: value[at], low: low[at], high: high[at] });
      expectNear(pointOf(curves.measures.q), poissonQuantile(3 * time, 0.6));
      expectNear(pointOf(curves.measures.p), 1 - poissonUpTo(3 * time, 2));
      if (time > 0) expectNear(pointOf(curves.measures.rate), 1);
      expect(curves.measures.first.value[at]).toBe(measures.first.value);
    }
  });
});

test('a passage has its percentiles, its reliability and the chance of coming at all', async () => {
  const text = `${life(1)} | place safe | transition retire: up -> safe; rate 0.25 | measure mttf = T{#down = 1}`;
  const { probability, probabilityLow, probabilityHigh, percentiles, upToTime } = (
    await simulateText(text, { passage: true, time: 1 })
  ).passages.mttf;
  expectNear({ value: probability, low: probabilityLow, high: probabilityHigh }, 0.8);
  expectNear(
    { value: upToTime.probabilities[1], low: upToTime.low[1], high: upToTime.high[1] },
    0.8 * (1 - exp(-1.25)),
  );
  for (const { percent, time, low, high } of percentiles) {
    if (percent < 80) expectNear({ value: time, low, high }, -log(1 - percent / 80) / 1.25);
    else expect(low).toBe(Infinity);
  }
});

test('the table has a row for each run, from which the estimates follow', async () => {
  const reports = [];
  const text = `${life(0.5)} | measure mttf = T{#down = 1} | measure lived = A{#up} | measure long = P{A{#up} > 1} | measure q = Q{0.5, T{#down = 1}} | measure soon = P{EVER #down = 1 WITHIN 1}`;
  const { measures, replications } = await simulateText(
    text,
    { time: 2, replications: 5000, replicationsCsv: true },
    reports,
  );
  const [heading, ...lines] = reports
    .map((each) => each.replicationsCsv ?? '')
    .join('')
    .trim()
    .split('\r\n');
  expect(heading).toBe('run,mttf,lived,long,long outcome,q,soon');
  const rows = lines.map((line) => line.split(',').map(Number));
  expect([rows.length, replications.done]).toEqual([5000, 5000]);
  expect(
    rows.every(
      ([, mttf, lived, long, , , soon]) =>
        Math.abs(lived - Math.min(mttf, 2)) < 1e-12 && long === Number(mttf > 1) && soon === 1 - long,
    ),
  ).toBe(true);
  expect(rows.reduce((sum, row) => sum + row[1], 0) / 5000).toBeCloseTo(measures.mttf.value, 10);
  expect(rows.map((row) => row[5]).sort((a, b) => a - b)[2499]).toBe(measures.q.value);
  expectNear(measures.mttf, 2);
});
