import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { netText } from '../../testing/nets';
import { expectNear, simulateText } from '../../testing/simulate';
import { textOfCase, TIME_CASES } from '../../testing/time-nets';

const { exp } = Math;

async function expectSimulated(text, options, expected) {
  const result = await simulateText(text, { relError: 0.04, ...options });
  expect(['precision', 'dead']).toContain(result.stopReason);
  expect(result.remedies?.map(({ method }) => method) ?? []).not.toContain('solved');
  for (const [name, value] of Object.entries(expected)) expectNear(result.measures[name], value);
  return result;
}

describe('simulation with dates and wear', () => {
  test.each([
    ['proof-test', { time: 10000, relError: 0.2 }, { pfd: 0.0244950064818, pfdAverage: 0.0387975110377 }],
    ['staggered-tests', { relError: 0.3 }, { pfd: 0.000149113493595 }],
    ['fixed-repair', { time: 7.3 }, { available: 0.555061405685 }],
    ['rejuvenation', { time: 336.1 }, { unavailable: 0.511686848664 }],
    ['weibull-mission', { time: 8760 }, { r: 0.549076429883 }],
    ['daily-load', {}, { idle: 0.06727330025 }],
    ['discounted', { time: 20 }, { worth: 11.262118848 }],
    ['wear-in-shifts', { relError: 0.08 }, { failures: 0.412404 }],
    ['already-old', { time: 200 }, { r: 0.613852873043 }],
  ])('%s', (name, options, expected) =>
    expectSimulated(netText(`cases/time/${name}.spn`), options, expected).then(() => {}),
  );

  test.each(Object.entries(TIME_CASES))('%s', async (_, each) => {
    const expected = Object.fromEntries(Object.entries(each.measures).map(([name, [, value]]) => [name, value]));
    await expectSimulated(textOfCase(each), { time: each.time, relError: 0.1 }, expected);
  });

  const TESTED = `place a; capacity 1
    transition fail: -> a; rate 0.5
    transition test: a -> ; every 1
    measure down = P{#a = 1}`;

  test('skipped turns are a mean up to the time, or a rate in the long run', async () => {
    const options = { stop: 'firings', firings: 30_000 };
    // These runs go on past the time, to their goal.
    const late = TESTED.replace('P{#a = 1}', 'E{#a + T{now >= 6}}');
    const atTime = await simulateText(late, { ...options, time: 3.5, points: 1 });
    expectClose(atTime.transitions.test.skips, 3 * exp(-0.5), 0.04);
    const coloured = `colour C = 1..2 | var c: C | place a: C; capacity 1
      transition fail: -> <c> a; rate 0.5 * c | transition test: <c> a -> ; every 1; first 500 | measure m = E{#a}`;
    const { test: turns } = (await simulateText(coloured, options)).transitions;
    expectClose(turns.skips, exp(-0.5) + exp(-1), 0.04);
    expectClose(turns.bindings['c = 2'].skips, exp(-1), 0.08);
  });

  test('what the schedules settle at the time is exact', async () => {
    const text = `schedule open = 0: 0, 8: 3; every 24 | place calls
      transition come: -> calls; rate open | transition go: calls -> ; delay lognormal(0, 1); servers inf
      measure x = X{come} | measure paid = E{open * #calls} | measure byDay = E{#calls IF open > 0}`;
    const { measures, stopReason } = await simulateText(text, { time: 25, replications: 64 });
    expect(stopReason).not.toBe('limit');
    expect(measures).toMatchObject({ x: { value: 0, exact: true }, paid: { value: 0, exact: true } });
    expect(measures.byDay.value).toBeNull();
    const early = `${text} | measure calls = E{#calls} | measure opens = T{open > 0}`;
    const before = (await simulateText(early, { time: 8, replications: 64 })).measures;
    expect(before).toMatchObject({ calls: { value: 0, exact: true }, opens: { value: 8, exact: true } });
    expect((await simulateText(early, { time: 8.5, replications: 64 })).measures.calls.exact).toBeFalsy();
  });

  test('what the dates rule out is solved, since no run can show it', async () => {
    const text = `schedule s = 0: 0, 5: 1, 6: 0; every 10 | place p; capacity 2
      transition come: -> p; rate 1 | transition flush: p -> ; immediate; when s = 1
      measure left = P{#p > 0 AND s = 1}`;
    const { measures } = await simulateText(text, { maxFirings: 5e6 });
    expect(measures.left).toMatchObject({ value: 0, exact: true });
  });

  test('a speed of 0 is named where it may stop the net', async () => {
    const net = parseSpn('place p = 1\nplace crew\ntransition t: p -> p; delay det(1); speed #crew');
    expect((await runJob('states', { net })).warnings[0]).toMatch(/may stop for good/);
    expect((await runJob('structure', { net })).notes.siphons).toMatch(/speeds that may be 0 \(t\), the net can stop/);
  });

  test('a curve has a point on each side of every date, and the value at a date is that after it', async () => {
    const text = `schedule s = 0: 1, 1.5: 2\n${TESTED}\nmeasure mean = s * A{#a} / now`;
    const { curves, measures } = await simulateText(text, { time: 3, points: 2, relError: 0.05 });
    expect(curves.times.map((time) => Number(time.toFixed(6)))).toEqual([0, 1, 1, 1.5, 1.5, 2, 2, 3, 3]);
    expect(measures.down).toMatchObject({ value: 0, exact: true });
    for (const at of [1, 5, 7]) {
      expectClose(curves.measures.down.value[at], 1 - exp(-0.5), 0.06);
      expect(curves.measures.down.value[at + 1]).toBe(0);
    }
    const [before, after] = curves.measures.mean.value.slice(3, 5);
    expectClose(after, 2 * before, 1e-6);
    expectClose(curves.measures.mean.value[2], 1 - 2 * (1 - exp(-0.5)), 0.06);
  });

  test('a net without chance gets its exact values, whole periods being followed', async () => {
    const text = `schedule shift = 0: 1, 8: 0; every 24
      place todo
      transition order: -> todo; every 48; first 4
      transition work: todo -> ; delay det(10); speed shift
      measure open = E{#todo}
      measure paid = E{shift}
      measure first = T{FIRES work}`;
    const { measures } = await simulateText(text);
    for (const [name, value] of Object.entries({ open: 26 / 48, paid: 1 / 3, first: 30 })) {
      expect(measures[name].exact).toBe(true);
      expectClose(measures[name].value, value, 1e-12);
    }
  });

  test('turns that are skipped for ever end a run, and waiting for a date does not', async () => {
    const text = `schedule day = 0: 1, 8: 0; every 24
      place todo = 1
      place done
      transition start: todo -> done; rate 1; when day = 0
      transition never: done -> ; every 24; first 12; when day = 1
      measure started = T{#done = 1}
      measure gone = T{#done + #todo = 0}`;
    await expectSimulated(text, {}, { started: 9 }).then(({ measures }) => expect(measures.gone.value).toBe(Infinity));
  });

  test('what has no value says why, and the other measures go on', async () => {
    const text = `place up = 1
      place down
      transition fail: up -> down; delay weibull(2, 1); aged 0.3 * now
      transition mend: down -> up; rate 1
      measure available = P{#up = 1}
      measure late = T{mod(now, 3) > 2 AND #down = 1}
      measure clock = E{now * #up}
      measure first = T{#down = 1}`;
    const { measures } = await simulateText(text, { relError: 0.05 });
    expect(measures.available.reason).toMatch(/fail changes with now for ever/);
    expect(measures.late.reason).toMatch(/a goal can read now only/);
    expect(measures.clock.reason).toMatch(/no value in the long run/);
    expectNear(measures.first, Math.sqrt(Math.PI) / 2);
  });

  test('a goal may compare the time with a number', async () => {
    const text = `place up = 1 | transition fail: up -> ; rate 0.5
      measure first = T{#up = 0 OR now >= 2} | measure still = P{EVER #up = 1 AND now > 1 WITHIN 3}`;
    await expectSimulated(text, {}, { first: 2 * (1 - exp(-1)), still: exp(-0.5) });
  });

  test('a loop of immediate transitions that a step begins is named', async () => {
    const text = `schedule s = 0: 0, 5: 0.5 | place p = 1 | place q
      transition a: p -> q; immediate; when s > 0 | transition b: q -> p; immediate`;
    await expect(simulateText(text, { time: 9 })).rejects.toThrow(/a and b has no exit/);
  });

  test('what no value of a schedule allows is proved', async () => {
    const { measures } = await simulateText(
      `schedule s = 0: 1, 1: 2; every 3 | ${TESTED} | measure m = P{#a * s > 2}`,
      { relError: 0.1 },
    );
    expect(measures.m).toMatchObject({ value: 0, exact: true });
  });

  test('too few firings for whole periods give no trusted number', async () => {
    const text = textOfCase(TIME_CASES['a long period beside fast rates']);
    const { stopReason, findings } = await simulateText(text, { stop: 'firings', firings: 30_000 });
    expect(stopReason).toBe('unsettled');
    expect(findings[0].message).toMatch(/whole periods/);
  });

  // A job waits for the opening, and the few that are caught by the closing wait through the night.
  test('response times cover whole periods', async () => {
    const net = parseSpn(`schedule open = 0: 0, 300: 1; every 400
      place jobs
      transition come: -> jobs; rate 2
      transition go: jobs -> ; rate 1; servers inf; when open = 1`);
    const { mean, stopReason } = await runJob('responseTimes', {
      net,
      from: 'come',
      to: 'go',
      percentiles: [],
      relError: 0.05,
      maxFirings: 400_000,
    });
    expect(stopReason).toBe('precision');
    expectNear(mean, 0.75 * 150 + 1 + 300 / 400);
  });
});
