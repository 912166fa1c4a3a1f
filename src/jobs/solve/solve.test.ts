import { describe, expect, test } from 'vitest';
import { parseSpn } from '../../formats/spn/read';
import { InputError, MethodError } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { runJob } from '../../dispatch/run-job';
import type { SolveInput } from './types';

const solve = (text: string, options: Omit<SolveInput, 'net'> = {}) =>
  runJob('solve', { net: parseSpn(text), method: 'ctmc', ...options });
const valueOf = async (text: string, measure: string, time?: number) =>
  (await solve(`${text}\nmeasure m = ${measure}`, { time })).measures.m.value;

const queue = (capacity: number, arrival = 1, service = 2) => `
  place jobs; capacity ${capacity}
  transition arrive: -> jobs; rate ${arrival}
  transition serve: jobs -> ; rate ${service}`;
const toggle = (name: string, on: number, off: number) => `
  place ${name}; capacity 1
  transition ${name}On: -> ${name}; rate ${on}
  transition ${name}Off: ${name} -> ; rate ${off}`;
const FORK = `
  place start = 1
  place good
  place bad
  transition win: start -> good; rate 3
  transition lose: start -> bad; rate 1`;

describe('the long run', () => {
  test("a gambler's rare win is exact", async () => {
    const ruin = 'place a = 1; capacity 200\ntransition up: a -> 2 a\ntransition down: a -> ; rate 2; when #a < 200';
    expectClose(await valueOf(ruin, 'P{#a = 200}'), 1 / (2 ** 200 - 1));
  });

  test('a loop of immediate transitions that is seldom left counts its firings', async () => {
    const loop = `
      place rest = 1
      place a
      place b
      transition go: rest -> a; rate 2
      transition forth: a -> b; immediate
      transition back: b -> a; immediate; weight 1e15
      transition out: b -> rest; immediate`;
    expectClose(await valueOf(loop, 'X{back}'), 2e15);
    expectClose(await valueOf(loop, 'X{out}'), 2);
  });

  test('a loop without an exit is named', async () => {
    const trap = `${FORK}\nplace worse\ntransition spin: bad -> worse; immediate\ntransition turn: worse -> bad; immediate`;
    await expect(solve(trap)).rejects.toThrow(InputError);
    await expect(solve(trap)).rejects.toThrow(/loop of immediate transitions \(spin and turn\) has no exit/);
  });

  test('a measure without a value gives its reason, and the others are still there', async () => {
    const { measures } = await solve(
      `${FORK}\nmeasure a = A{1}\nmeasure b = E{#good IF #start = 1}\nmeasure c = E{0 / #good}\nmeasure d = E{1 / (1 - #start)}`,
    );
    expect(measures).toEqual({
      a: { value: null, reason: expect.stringMatching(/time/) },
      b: { value: null, reason: expect.stringMatching(/probability 0/) },
      c: { value: null, reason: expect.stringMatching(/undefined/) },
      d: { value: 1 },
    });
  });

  test(
    'a large chain has the means, histograms and likeliest markings of its closed form',
    { timeout: 30_000 },
    async () => {
      // Six places of 0 to 6 tokens, each with a truncated Poisson law of its own.
      const loads = [1, 2, 2.5, 3, 3.5, 4.5];
      const text = loads.map(
        (load, p) => `place p${p}; capacity 6
        transition in${p}: -> p${p}; rate ${load}
        transition out${p}: p${p} -> ; servers inf`,
      );
      const laws = loads.map((load) => {
        const weights = [1, 1, 2, 6, 24, 120, 720].map((factorial, k) => load ** k / factorial);
        return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
      });
      const found = await solve([...text, 'measure m = P{#p0 = 6 AND #p5 = 0}'].join('\n'), {
        reduce: false,
        histograms: true,
        markings: 3,
      });
      expect([found.states, found.solvers[0].name]).toEqual([String(7 ** 6), 'gauss-seidel']);
      expectClose(found.measures.m.value, laws[0][6] * laws[5][0], 1e-9);
      expectClose(found.places.p2.utilisation, 1 - laws[2][0], 1e-9);
      expectClose(found.places.p3.mean, loads[3] * (1 - laws[3][6]), 1e-9);
      expectClose(found.transitions.out4.throughput, loads[4] * (1 - laws[4][6]), 1e-9);
      for (const [k, share] of laws[1].entries()) expectClose(found.histograms!.p1.probabilities[k], share, 1e-9);
      // Whole loads have two modes each, so eight markings are the likeliest.
      const most = laws.reduce((product, law) => product * Math.max(...law), 1);
      for (const at of [0, 1, 2]) expectClose(found.markings!.probabilities[at], most, 1e-9);
    },
  );

  test('the likeliest markings and the histograms follow the geometric law', async () => {
    const { markings, histograms } = await solve(queue(3, 2, 1), { markings: 2, histograms: true });
    expect([...markings!.tokens]).toEqual([3, 2]);
    expectClose(markings!.probabilities[1], 4 / 15);
    expect(histograms!.jobs.probabilities.map((p) => Math.round(15e6 * p))).toEqual([1e6, 2e6, 4e6, 8e6]);
  });
});

describe('at a time', () => {
  test('tiny probabilities are exact at both ends of the series', async () => {
    const factorial = Array.from({ length: 40 }, (_, k) => k + 1).reduce((a, b) => a * b);
    const counter = 'place n; capacity 50\ntransition tick: -> n';
    expectClose(await valueOf(counter, 'P{#n = 40}', 0.5), (Math.exp(-0.5) * 0.5 ** 40) / factorial);
    expectClose(await valueOf(counter, 'P{#n = 0}', 300), Math.exp(-300));
  });

  test.each([0, 1e-9, 1, 1e6, 3e8, 1e12, 1e100])('a slow switch beside a fast one, at %d', async (time) => {
    const text = `${toggle('slow', 1e-9, 3e-9)}\n${toggle('fast', 1e4, 2e4)}`;
    const x = 4e-9 * time;
    const area =
      x < 1e-2 ? (time * x * (1 / 2 - x / 6 + (x * x) / 24 - x ** 3 / 120)) / 4 : (time + Math.expm1(-x) / 4e-9) / 4;
    expectClose(await valueOf(text, 'P{#slow = 1}', time), -Math.expm1(-x) / 4);
    expectClose(await valueOf(text, 'A{#slow}', time), area);
  });

  test('a large chain that settles is answered at any time', async () => {
    const text = Array.from({ length: 11 }, (_, i) => toggle(`s${i}`, 1, 3)).join('\n');
    expectClose(await valueOf(text, 'N{s0Off}', 1e12), (3 / 4) * (1e12 - 1 / 4));
    expectClose(await valueOf(text, 'A{#s0}', 2000), (2000 - 1 / 4) / 4, 1e-10);
  });

  test.each([
    [1e-9, 2e9],
    [1e-5, 3e4],
  ])('a long queue beside a wear-out at rate %d, at %d', async (wear, time) => {
    const text = `${queue(1500, 100, 200)}\nplace ok = 1\ntransition wear: ok -> ; rate ${wear}
      measure ok = E{#ok}\nmeasure up = A{#ok}\nmeasure full = P{#jobs = 300}`;
    const { measures, solvers } = await solve(text, { time });
    expect(solvers.map(({ name }) => name)).toContain('implicit-euler');
    expectClose(measures.ok.value, Math.exp(-wear * time), 1e-9);
    expectClose(measures.up.value, -Math.expm1(-wear * time) / wear, 1e-9);
    expectClose(measures.full.value, 2 ** -301, 1e-9);
  });

  test('parts that share nothing are solved apart when the whole is stiff and large', async () => {
    const queues = ['a', 'b', 'c'].map((name) => queue(60, 100, 200).replace(/jobs|arrive|serve/g, `$&_${name}`));
    const text = `${queues.join('\n')}\n${toggle('worn', 1e-9, 1e-9)}\nmeasure m = P{#worn = 1}`;
    const { curves, places, states, histograms } = await solve(text, { time: 1e9, points: 2, histograms: true });
    expectClose(curves!.measures.m[1], -Math.expm1(-1) / 2, 1e-9);
    expectClose(places.jobs_b.mean, 1, 1e-9);
    expectClose(histograms!.jobs_c.probabilities[2], 1 / 8, 1e-9);
    expect(states).toBe(String(2 * 61 ** 3));
  });

  test('a curve has the values at equal steps', async () => {
    const { curves } = await solve(`${toggle('s', 1, 3)}\nmeasure on = P{#s = 1}`, { time: 2, points: 4 });
    expect(curves!.times).toEqual([0, 0.5, 1, 1.5, 2]);
    for (const [at, time] of curves!.times.entries()) expectClose(curves!.measures.on[at], -Math.expm1(-4 * time) / 4);
  });
});

describe('until a condition', () => {
  test('an astronomically long time is exact', async () => {
    expectClose(await valueOf(queue(150), 'T{#jobs = 150}'), 2 ** 151 - 152);
  });

  test('a goal that may be missed takes for ever, however small the risk', async () => {
    expect(await valueOf(FORK.replace('rate 1', 'rate 1e-40'), 'T{#good = 1}')).toBe(Infinity);
    expect(await valueOf(FORK, 'A{-#bad UNTIL #good = 1}')).toBe(-Infinity);
    expectClose(await valueOf(FORK, 'A{#start UNTIL #good = 1}'), 1 / 4);
    expect(await valueOf(FORK, 'T{#start = 1}')).toBe(0);
  });

  test('percentiles above the probability of ever arriving are infinite', async () => {
    const { passages } = await solve(`${FORK}\nmeasure won = T{#good = 1}`, { passage: true });
    if (!('percentiles' in passages!.won)) throw new Error(passages!.won.reason);
    expectClose(passages!.won.probability, 0.75);
    for (const { percent, time } of passages!.won.percentiles) {
      expectClose(time, percent < 75 ? -Math.log(1 - percent / 75) / 4 : Infinity);
    }
  });

  test('the reliability up to a time keeps its digits, however small it is', async () => {
    const { passages } = await solve(`${toggle('down', 2, 1)}\nmeasure life = T{#down = 1}`, {
      passage: true,
      time: 30,
      points: 3,
    });
    const { times, probabilities, survival } = passages!.life.upToTime!;
    expect(times).toEqual([0, 10, 20, 30]);
    for (const [at, time] of times.entries()) {
      expectClose(survival[at], Math.exp(-2 * time));
      expectClose(probabilities[at], -Math.expm1(-2 * time));
    }
  });

  test('a percentile where the curve is flat has only its sure digits', async () => {
    const median = async (slow: number) => {
      const text = `place s = 1\nplace a\nplace b\nplace d\ntransition x: s -> a; immediate\ntransition y: s -> b; immediate
        transition u: a -> d\ntransition v: b -> d; rate ${slow}\nmeasure m = T{#d = 1}`;
      const { m } = (await solve(text, { passage: true })).passages!;
      return 'percentiles' in m ? m.percentiles[2].time : undefined;
    };
    const time = (await median(1e-6))!;
    expectClose(Math.exp(-time), -Math.expm1(-1e-6 * time), 1e-6);
    expect(await median(1e-15)).toBeNaN();
  });

  test('a condition that is undefined on the way stops no other measure', async () => {
    const { measures } = await solve(
      `${toggle('down', 2, 1)}\nmeasure bad = T{sqrt(-#down) > 1}\nmeasure m = T{#down = 1}`,
    );
    expect(measures.bad).toMatchObject({ value: null, reason: expect.stringContaining('undefined') });
    expectClose(measures.m.value!, 0.5);
  });

  test('the time to a rare failure beside fast traffic has its percentiles', async () => {
    const text = `${toggle('down', 1e-8, 1)}\n${queue(5, 1000, 2000)}\nmeasure life = T{#down = 1}`;
    const { passages } = await solve(text, { passage: true });
    if (!('percentiles' in passages!.life)) throw new Error(passages!.life.reason);
    const { percentiles, times, probabilities } = passages!.life;
    for (const { percent, time } of percentiles) expectClose(time, -1e8 * Math.log(1 - percent / 100));
    for (const [at, time] of times.entries()) expectClose(probabilities[at], -Math.expm1(-1e-8 * time));
  });
});

describe('the choice of method', () => {
  const OPEN = 'place jobs\ntransition arrive: -> jobs\ntransition serve: jobs -> ; rate 3';

  test('an open queue is solved by product form, and as a chain that is cut off', async () => {
    const { method, places } = await solve(OPEN, { method: 'auto' });
    expect(method).toBe('product-form');
    expectClose(places.jobs.mean, 1 / 2);
    expectClose(places.jobs.utilisation, 1 / 3);
    const { places: cut, cutOff, states } = await solve(OPEN);
    expectClose(cut.jobs.mean, 1 / 2, 1e-10);
    expect([Object.keys(cutOff!), states]).toEqual([['jobs'], undefined]);
  });

  test('Erlang delays are solved exactly at a time, and other delays only on demand', async () => {
    const text = 'place p = 1\ntransition t: p -> ; delay erlang(2, 3)\nmeasure m = E{#p}';
    const { places, warnings } = await solve(text, { method: 'auto', time: 1 });
    expectClose(places.p.mean, 4 * Math.exp(-3));
    expect(warnings).toEqual([]);
    const fixed = text.replace('erlang(2, 3)', 'det(2)');
    expect((await solve(fixed, { method: 'auto', time: 1 })).places.p.mean).toBe(1);
    const approximated = await solve(fixed, { method: 'erlang', time: 1, markings: 1, histograms: true });
    expect(approximated.warnings.join()).toMatch(/approximat/);
    expect([...approximated.markings!.tokens]).toEqual([1]);
  });

  test('a method whose premise fails says so', async () => {
    expect((await solve(FORK, { method: 'auto' })).method).toBe('ctmc');
    await expect(solve(FORK, { method: 'product-form' })).rejects.toThrow(MethodError);
    await expect(solve(OPEN, { method: 'product-form', time: 1 })).rejects.toThrow(/only long-run/);
    await expect(solve('place p = 1\ntransition t: p -> p; delay det(1)')).rejects.toThrow(/t: .*not exponential/);
  });

  test.each([{ time: -1 }, { time: NaN }, { points: 3 }, { maxStates: 0.5 }, { method: 'guess' }])(
    'the options %o are refused',
    (options) => expect(solve(FORK, options as object)).rejects.toThrow(InputError),
  );
});

test('the generator merges parallel rates, and leaves out loops', async () => {
  const net = parseSpn(`${queue(1)}\ntransition also: -> jobs; rate 0.5\ntransition idle: jobs -> jobs`);
  const { matrixMarket } = await runJob('generator', { net });
  const lines = Buffer.concat(matrixMarket).toString().trim().split('\n');
  expect(lines[0]).toBe('%%MatrixMarket matrix coordinate real general');
  expect(lines.slice(2)).toEqual(['2 2 4', '1 2 1.5', '1 1 -1.5', '2 1 2', '2 2 -2']);
});

test.each(['ctmc', 'product-form'] as const)('1 - P{…} keeps its digits by %s', async (method) => {
  const text = `${queue(80)}\nmeasure up = P{#jobs < 80}\nmeasure minutes = (1 - up) * 525600\nmeasure m = 1 - up - up`;
  const { measures } = await solve(text, { method });
  expectClose(measures.minutes.value! * 2 ** 81, 525600, 1e-10);
  expectClose(measures.m.value!, -1, 1e-10);
});

test('rates whose sum overflows are refused with the marking', async () => {
  const text = `${queue(1, 1e308)}\ntransition more: -> jobs; rate 1e308`;
  await expect(solve(text, { time: 1 })).rejects.toThrow(/add up to more than 1e307 in the marking/);
});
