import { describe, expect, test } from 'vitest';
import { expectClose } from '../../../testing/close';
import { solveText } from '../../../testing/exact';

const { exp, expm1, sqrt, PI } = Math;

const blocks = (laws: string[]) =>
  laws.map((law, at) => `place p${at} = 1\ntransition f${at}: p${at} -> ; delay ${law}\n`).join('');
const working = (count: number) => Array.from({ length: count }, (_, at) => `#p${at}`).join(' + ');
const asked = (failed: string) => `measure failed = P{${failed}}\nmeasure life = T{${failed}}
  measure lost = A{${failed}}\nmeasure by = P{EVER ${failed} WITHIN 100}`;

describe('block diagrams', () => {
  test('forty Weibull parts in series are one Weibull part', () => {
    const text = blocks(Array(40).fill('weibull(2, 1000)')) + asked(`${working(40)} < 40`);
    const { method, named, passages } = solveText(text, { time: 100, passage: true });
    expect(method).toBe('parts');
    expectClose(named.failed, -expm1(-0.4));
    expectClose(named.by, -expm1(-0.4));
    expectClose(named.life, (500 * sqrt(PI)) / sqrt(40));
    const passage = passages!.get('life')!;
    expectClose('percentiles' in passage ? passage.percentiles[2].time : NaN, 1000 * sqrt(Math.LN2 / 40));
  });

  test('parts in parallel keep the digits of a tiny unreliability', () => {
    const { failed, lost } = solveText(blocks(Array(3).fill('weibull(2, 1e7)')) + asked(`${working(3)} = 0`), {
      time: 100,
    }).named;
    expectClose(failed, 1e-30);
    expectClose(lost, 1e-28 / 7);
  });

  test('a bridge has the polynomial of the textbooks', () => {
    const path = ['0 3', '1 4', '0 2 4', '1 2 3']
      .map((each) => each.replace(/\d/g, '#p$&').replaceAll(' ', ' * '))
      .join(' + ');
    const p = 0.5;
    const text = `${blocks(Array(5).fill('lognormal(0, 2)'))}measure works = P{${path} > 0}`;
    expectClose(solveText(text, { time: 1 }).named.works, 2 * p ** 2 + 2 * p ** 3 - 5 * p ** 4 + 2 * p ** 5);
  });

  test('ages, speeds, a shared supply and a shared count of failures keep parts independent', () => {
    const text = `place power = 1\nplace a = 1\nplace b = 1\nplace failed
      transition fa: a + power -> failed + power; delay uniform(0, 10); aged 6
      transition fb: b -> failed; delay uniform(0, 10); speed 2 * #power
      measure both = P{#failed = 2}\nmeasure first = T{#failed > 0}`;
    const { both, first } = solveText(text, { time: 2 }).named;
    expectClose(both, 0.5 * 0.4);
    expectClose(first, 4 - (9 * 16) / 40 + 64 / 60);
  });

  test('a heavy tail has its mean, and an infinite mean is never given as finite', () => {
    const life = (shape: number) =>
      solveText(blocks(Array(2).fill(`pareto(10, ${shape})`)) + asked(`${working(2)} = 0`)).named.life;
    expectClose(life(1.2), 2 * 60 - 24 / 1.4);
    expect(life(0.9)).toMatch(/may be infinite/);
  });

  test('a rare and very long life counts in the mean', () => {
    const text = blocks(['hyperexp(1 - 1e-12, 1, 1e-12, 1e-12)', 'uniform(0, 1)']) + asked('#p0 = 0');
    expectClose(solveText(text).named.life, 2);
  });

  test('a goal that may never come takes an infinite time', () => {
    const text = `${blocks(['weibull(2, 1)'])}place q = 1\nplace bad\ntransition g: q -> [0.25] bad | [0.75] ; delay uniform(1, 2)
      measure life = T{#p0 = 0 AND #bad = 1}\nmeasure ever = P{EVER #p0 = 0 AND #bad = 1}`;
    expect(solveText(text).named).toEqual({ life: Infinity, ever: 0.25 });
  });
});

describe('kinds of part', () => {
  test('two ways to fail compete', () => {
    const text = `place up = 1\nplace a\nplace b\ntransition f: up -> a; delay weibull(0.5, 100)\ntransition g: up -> b; delay weibull(0.5, 400)
      measure a = P{#a = 1}\nmeasure life = T{#up = 0}`;
    const { a, life } = solveText(text, { time: 50 }).named;
    expectClose(a, (-2 / 3) * expm1(-0.15 * sqrt(50)));
    expectClose(life, 2 / 0.15 ** 2);
  });

  test('a spare takes over', () => {
    const text = `${blocks(['weibull(1, 0.5)'])}place a = 1\nplace b\ntransition f: a -> b; delay uniform(0, 1)\ntransition g: b -> ; delay det(1)
      measure works = P{#a + #b > 0 AND #p0 = 1}\nmeasure life = T{#a + #b = 0 OR #p0 = 0}`;
    const { works, life } = solveText(text, { time: 1.25 }).named;
    expectClose(works, 0.75 * exp(-2.5));
    expectClose(life, (1 + (exp(-2) * expm1(-2)) / 2) / 2);
  });

  const units = (
    servers: string,
  ) => `place up = 3\nplace down\ntransition fail: up -> down; delay uniform(1, 5); servers inf
    transition mend: down -> up; delay det(1); servers ${servers}\nmeasure out = P{#down = 3}\nmeasure life = T{#down = 3}`;

  test('tokens that each have a server are independent units', () => {
    expectClose(solveText(units('inf'), { time: 1.5 }).named.out, 0.125 ** 3);
    const { out, life } = solveText(units('inf')).named;
    expectClose(out, 0.25 ** 3);
    expect(life).toMatch(/stays true once it holds/);
  });

  test('units that share a repairer are not', () => {
    expect(() => solveText(units('1'), { time: 1.5 })).toThrow(/at most one non-exponential delay/);
  });
});

describe('fixed timers', () => {
  const channel = (
    x: string,
  ) => `place ${x}; capacity 1\nplace due_${x}\ntransition fail_${x}: -> ${x}; rate 0.98 * 2e-6
    transition timer_${x}: clock_${x} -> due_${x}; delay det(8760)\ntransition fix_${x}: due_${x} + ${x} -> clock_${x}; immediate
    transition pass_${x}: due_${x} -> clock_${x}; immediate; inhibit ${x}\n`;
  const staggered = (offset: string) => `${channel('a')}${channel('b')}place clock_a = 1\nplace clock_b\nplace start = 1
    transition offset: start -> due_b; ${offset}
    transition common: -> (1 - #a) a + (1 - #b) b; rate 0.02 * 2e-6\nmeasure pfd = P{#a + #b = 2}`;

  test('staggered proof tests are solved as calendars', () => {
    expectClose(solveText(staggered('delay det(4380)')).named.pfd, 0.000149113493595);
  });

  test('a timer that starts by chance is no calendar', () => {
    expect(() => solveText(staggered('rate 1 / 4380'))).toThrow(/at most one non-exponential delay/);
  });

  test('two rings keep in step, though they share nothing', () => {
    const ring = (x: string, on: number) => `place on_${x} = 1\nplace off_${x}
      transition stop_${x}: on_${x} -> off_${x}; delay det(${on})\ntransition go_${x}: off_${x} -> on_${x}; delay det(0.1)\n`;
    expectClose(solveText(`${ring('a', 0.7)}${ring('b', 0.3)}measure both = P{#off_a + #off_b = 2}`).named.both, 1 / 8);
  });

  test('a fixed delay may follow a calendar', () => {
    const text = `place ok = 1\nplace tested\ntransition begin: ok -> tested; every 100\ntransition end: tested -> ok; delay det(8)
      measure out = P{#tested = 1}`;
    expectClose(solveText(text).named.out, 0.08);
  });
});

describe('short stays at a late time', () => {
  const beside = (text: string) => solveText(blocks(['weibull(2, 5000)']) + text, { time: 10_000 }).named.x;

  test('a quick repair after a fixed life is not passed over', () => {
    const text = `place a = 1\nplace down\ntransition f: a -> down; delay det(1000)\ntransition m: down -> ; rate 100`;
    expectClose(beside(`${text}\nmeasure x = A{#down}`), 0.01);
  });

  test('nor is the time between two narrow lives', () => {
    const text = `place a = 1\nplace b = 1\ntransition f: a -> ; delay lognormal(7, 1e-5)\ntransition g: b -> ; delay lognormal(7.001, 1e-5)`;
    expectClose(beside(`${text}\nmeasure x = A{#a = 0 AND #b = 1}`), exp(7) * expm1(0.001));
  });
});

test('Erlang parts keep their chain, and its markings, while it is small', () => {
  const solved = (count: number) =>
    solveText(`${blocks(Array(count).fill('erlang(2, 1)'))}measure r = P{${working(count)} = ${count}}`, { time: 1 });
  expect(solved(6)).toMatchObject({ method: 'ctmc', tangible: '729' });
  expect(solved(30).method).toBe('parts');
  for (const count of [6, 30]) expectClose(solved(count).named.r, (2 / Math.E) ** count);
});

describe('gates', () => {
  const diagram = (gates: string) => `${blocks(Array(3).fill('weibull(2, 100)'))}place ok = 1\nplace down\nplace both
    ${gates}\nmeasure failed = P{#down = 1}\nmeasure life = T{#ok = 0}`;

  test.each([
    'transition d: ok -> down; immediate; when #p0 + #p1 = 0 OR #p2 = 0',
    'transition d: ok -> down; immediate; inhibit p0 + p1\ntransition e: ok -> down; immediate; inhibit p2',
    'transition g: -> both; immediate; inhibit p0 + p1 + both\ntransition d: ok -> down; immediate; when #both = 1 OR #p2 = 0',
  ])('a transition that watches all blocks leaves them independent: %s', (gates) => {
    const { failed, life } = solveText(diagram(gates), { time: 100 }).named;
    expectClose(failed, 1 - 2 * exp(-2) + exp(-3));
    expectClose(life, 50 * sqrt(PI) * (2 / sqrt(2) - 1 / sqrt(3)));
  });

  const mended = (mends: string) => `place up = 2\nplace broken\nplace ok = 1\nplace down
    transition fail: up -> broken; delay uniform(1, 5); servers inf\ntransition mend: broken -> up; delay det(1); servers inf
    transition back: down -> ok; immediate; when ${mends}\ntransition lost: ok -> down; immediate; when #up = 0
    measure out = P{#down = 1}\nmeasure often = X{lost}`;

  test('a gate may be undone when its condition ends, but no later', () => {
    const { out, often } = solveText(mended('#up > 0')).named;
    expectClose(out, 0.25 ** 2);
    expect(often).toMatch(/rate of a gate/);
    expect(() => solveText(mended('#up = 2'))).toThrow(/at most one/);
  });

  test('a gate may take the tokens of failed units', () => {
    const text = `place up = 3\nplace lost\nplace down\ntransition f: up -> lost; delay uniform(0, 4); servers inf
      transition d: 2 lost -> down; immediate\nmeasure fired = N{d}\nmeasure left = E{#lost}`;
    const { fired, left } = solveText(text, { time: 1 }).named;
    expectClose(fired, 10 / 64);
    expectClose(left, 28 / 64);
  });

  test.each([
    'ok -> down; immediate; when #p0 = 0 AND #p1 = 1',
    '-> down; immediate; when #down < 3 - #p0 - #p1 - #p2',
  ])('one that remembers an order, or fires again, ties the parts together: %s', (gate) => {
    const text = `${diagram(`transition d: ${gate}`)}\nmeasure first = P{#p0 = 1}`;
    const { failed, first } = solveText(text, { time: 100 }).named;
    expect(failed).toMatch(/ties independent parts together.*at most one/);
    expectClose(first, exp(-1));
  });
});

describe('parts with dates', () => {
  const tool = 'place up = 1\nplace down\nmeasure works = P{#up = 1}\ntransition fail: up -> down; delay';

  test('a life passes only in its shifts', () => {
    const text = `schedule shift = 0: 1, 8: 0; every 24\n${tool} uniform(0, 20); speed shift\nmeasure life = T{#up = 0}`;
    const { works, life } = solveText(text, { time: 28 }).named;
    expectClose(works, 0.4);
    expectClose(life, 10 + 16 * (0.6 + 0.2));
  });

  test('preventive replacement renews what has not failed', () => {
    const text = `${tool} uniform(1, 5)\ntransition renew: up -> up; every 2; restarts fail
      measure life = T{#up = 0}\nmeasure renewals = N{renew}`;
    const { named, skips } = solveText(text, { time: 5.5 });
    expectClose(named.works, 0.75 ** 2 * 0.875);
    expectClose(named.life, 1.875 / 0.25);
    expectClose(named.renewals, 0.75 + 0.75 ** 2);
    expectClose(skips![1], 0.25 + 1 - 0.75 ** 2);
  });

  test('a tested channel stands beside a part that wears', () => {
    const text = `${tool} weibull(2, 300)\nplace hidden; capacity 1\ntransition f: -> hidden; rate 0.01
      transition test: hidden -> ; every 80\nmeasure both = P{#down + #hidden = 2}`;
    expectClose(solveText(text, { time: 100 }).named.both, expm1(-1 / 9) * expm1(-0.2));
  });

  test('a test that leaves a working part as old as it is does not renew it', () => {
    const text = `${tool} weibull(2, 300)\ntransition test: down -> up; every 80`;
    expect(() => solveText(text, { time: 100 })).toThrow(/as good as new/);
  });
});

test('an integral over large symmetric parts reads their counted chains', () => {
  // The members of a site share one crew, so it is the machine-repair chain.
  const text = `module Part()\nport down\nplace up = 1\nplace own\ntransition fail: up -> own + down; rate 0.01
    transition mend: own + down -> up; rate 1 / max(1, #down)\nend
    module Site()\nplace down\ninstance part[1..16] = Part(); down = down\nend\ninstance site[1..3] = Site()`;
  const counts = [1, 2, 3].map(
    (at) => `place d${at}\ntransition f${at}: -> d${at}; rate 0.01 * (16 - #d${at})\ntransition m${at}: d${at} ->`,
  );
  const found = solveText(`${text}\nmeasure x = A{count(i in 1..3: #site[i].down > 1) > 1}`, {
    time: 20,
    method: 'parts',
  });
  const plain = `${counts.join('\n').replace(/place d\d/g, '$&; capacity 16')}
    measure x = A{(#d1 > 1) + (#d2 > 1) + (#d3 > 1) > 1}`;
  expect(found.method).toBe('parts');
  expectClose(found.named.x, solveText(plain, { time: 20, reduce: false }).named.x);
});
