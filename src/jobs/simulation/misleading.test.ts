import { describe, expect, test } from 'vitest';
import { scratchFile, sojourn } from '../../testing/cli';
import * as nets from '../../testing/misleading-nets';
import { netText } from '../../testing/nets';
import { expectNear, queue, queueMean } from '../../testing/simulate';
import { slowTest } from '../../testing/slow';

/** Statements may be parted by ` ;; `. */
const fileOf = (text) => scratchFile('net.spn', text.replaceAll(' ;; ', '\n'));
const flagOf = (key) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Through the command line, whose built code is several times quicker. */
function simulate(text, options = {}) {
  const flags = Object.entries(options).flatMap(([key, value]) => [flagOf(key), String(value)]);
  const { status, json } = sojourn('simulate', fileOf(text), '--json', '--workers', '1', ...flags);
  return { status, ...json() };
}

const written = (text, value, options = {}) => ({ text, value, options });
const beside = (net, more) => ({ ...net, text: `${net.text}\n${more.replaceAll(' | ', '\n')}` });

function expectRight({ text, value, options }, more = {}, name = 'm') {
  const result = simulate(text, { ...options, ...more });
  const estimate = result.measures[name];
  expect(result.status).toBe(0);
  if (estimate.exact) expect(estimate.value / value).toBeCloseTo(1, 5);
  else expectNear(estimate, value);
  return result;
}

const routesOf = ({ remedies = [] }) => remedies.map(({ method }) => method);

describe('with default settings', () => {
  const cases = JSON.parse(netText('cases/expected.json')).filter(({ file }) => /^misleading\/(?!oldest)/.test(file));

  test.each(cases)('$file gets its value', ({ file, run, measures }) => {
    const [[name, value]] = Object.entries(measures);
    const options = run[1] === '--time' ? { time: Number(run[2]) } : {};
    const { low, high } = expectRight({ text: netText(`cases/${file}`), value, options }, {}, name).measures[name];
    expect(high - low).toBeLessThanOrEqual(0.0201 * value);
  });
});

describe('a net that can be solved is, when its run would mislead', () => {
  const TRAP = `place a = 1 ;; place n ;; place z ;; place done ;; transition step: a -> a + n
    transition end: a -> done; rate 3 ;; transition trap: a + 10 n -> z; immediate
    transition out: z -> done; delay det(1e7) ;; measure m = T{#done = 1}`;
  const STORM = `place q ;; transition come: -> q; rate 0.15 ;; measure m = E{#q}
    transition go: q -> ; rate 0.1 * #q * exp(-0.1 * #q) + if(#q > 100, 1, 0)`;
  const stormMean = () => {
    const weights = [1];
    for (let k = 1; k < 200; k++) weights.push((weights[k - 1] * 0.15) / (0.1 * k * Math.exp(-0.1 * k) + (k > 100)));
    return weights.reduce((sum, weight, k) => sum + k * weight, 0) / weights.reduce((a, b) => a + b);
  };

  test.each([
    ['a rarer choice', nets.rareChoice(1e-9, 1e10), {}],
    ['a choice that is seen, but too seldom for the precision', nets.rareChoice(1e-4, 1e4), {}],
    ['a choice beside an open queue', beside(nets.rareChoice(1e-6, 3e6), `${queue(0.5)}; delay det(1)`), {}],
    ['a number of firings', nets.rareChoice(1e-7, 1e7), { firings: 10_000 }],
    ['one long run', nets.slowDegradation(3e9, 1e9), { method: 'batch-means' }],
    ['another detour', nets.rareDetour(1e-8, 3e8), {}],
    ['another channel', nets.collapse(80, 0.003), {}],
    ['a trap after ten steps in a row', written(TRAP, (1 - 0.25 ** 10) / 3 + 1e7 * 0.25 ** 10), {}],
    ['an open queue with a second mode', written(STORM, stormMean()), {}],
  ])('%s', (_, net, options) => {
    expect(routesOf(expectRight(net, options))).toEqual(['solved']);
  });

  test('and a measure that the branch cannot touch is still simulated', () => {
    const clocks =
      'place jobs | transition come: -> jobs; delay uniform(1, 3) | transition go: jobs -> ; delay uniform(0, 1)';
    const { measures, remedies } = expectRight(beside(nets.rareChoice(1e-7, 1e7), `${clocks} | measure n = E{#jobs}`));
    expect(remedies[0].findings).toMatchObject([
      { code: 'rare-branch', measures: ['m'], message: expect.stringMatching(/uncovered/) },
    ]);
    expect(measures.n.exact).toBeUndefined();
    expectNear(measures.n, 0.25);
  });
});

describe('where no solver applies', () => {
  const TWO_IN_A_ROW = `place a = 1 ;; place b ;; place c ;; place d ;; place done ;; place spare = 2
    transition lapse: spare -> ; delay uniform(0, 1); servers 2
    transition t: a -> [1 - 1e-5] b | [1e-5] c; when #spare < 3 ;; transition w: c -> [1 - 1e-5] b | [1e-5] d
    transition u: b -> done ;; transition v: d -> done; delay det(1e11) ;; measure m = T{#done = 1}`;
  const MIXED = `place a = 1 ;; place b ;; place done ;; place spare = 2
    transition lapse: spare -> ; delay uniform(0, 1); servers 2 ;; transition t: a -> b; when #spare < 3
    transition u: b -> done; delay hyperexp(1 - 1e-8 * #b, 1, 1e-8 * #b, 1e-8) ;; measure m = T{#done = 1}`;
  // The guard always holds, and keeps the net from being solved in two parts.
  const SHOCK = (
    timing,
  ) => `place ok = 1 ;; place paid ;; transition claim: -> paid; delay det(0.99); when #paid >= #ok - 1
    transition shock: ok -> 100000000 paid; ${timing} ;; measure m = E{#paid}`;

  test.each([
    ['a detour', nets.rareDetour(1e-6, 1e7, true)],
    ['a claim', nets.rareClaim(1e-8, 1e9, 20, true)],
    ['a mixture that depends on the marking', written(MIXED, 3)],
    ['two branches in a row', written(TWO_IN_A_ROW, 12)],
    // Either comes by time 10 with probability 1e-6.
    ['a slow transition', written(SHOCK('rate 1e-7'), 110, { time: 10 })],
    ['a long lifetime', written(SHOCK('delay weibull(2, 10000)'), 110, { time: 10 })],
  ])('%s is taken on purpose', (_, net) => {
    const result = expectRight(net, { relError: 0.05 });
    expect(routesOf(result)).toEqual(['forced-branches']);
    expect(result.curves).toBeUndefined();
  });

  // Three independent disks are each slow for 2e7 in 1.02e9.
  const DISKS = `colour Disk = 1..3 ;; var d: Disk ;; place ok: Disk = <all> ;; place slow: Disk ;; place q; capacity 10
    transition degrade: <d> ok -> <d> slow; rate 1e-9 ;; transition fix: <d> slow -> <d> ok; delay det(2e7)
    transition arrive: -> q ;; transition serve: q -> ; rate if(#slow = 0, 2, 0.5) ;; measure m = E{#q}`;
  const healthy = 1.02 ** -3;
  const MAINTAINED = `place run = 1 ;; place served ;; place failed
    transition due: run -> served; delay det(1) ;; transition serve: served -> run; delay uniform(0, 0.2)
    transition wear: run -> failed; delay weibull(2, 10000) ;; transition repair: failed -> run; delay det(1.1e8)
    measure m = P{#failed = 1}`;

  test('time is skipped for a slow switch', () => {
    expect(routesOf(expectRight(nets.slowDegradation(2e9, 2e8, true), { relError: 0.1 }))).toEqual(['time-skipping']);
  });

  slowTest.each([
    ['a rare part of a mixture', nets.rareLongRepair(1e-6, 1e6, true)],
    ['three long phases', nets.phases([5e8, 0.5], [2e8, 0.1], [1e8, 1])],
    ['coloured switches', written(DISKS, healthy * queueMean(0.5, 10) + (1 - healthy) * queueMean(2, 10))],
    // One cycle of 1.1 in 1e8 ends in a repair of 1.1e8.
    ['a lifetime that is renewed again and again', written(MAINTAINED, 0.5)],
  ])('time is skipped for %s', (_, net) => {
    expect(routesOf(expectRight(net, { relError: 0.1 }))).toEqual(['time-skipping']);
  });

  test.each([
    [
      [1200, 0.6],
      [700, 0.1],
      [300, 1],
    ],
    [
      [5760, 0.5],
      [2880, 0.1],
    ],
  ])('replications are put out of phase, for %j', (...list) => {
    expect(routesOf(expectRight(nets.phases(...list)))).toEqual([]);
  });

  test.each([
    ['a large stock', nets.stock(1e9, true), {}],
    ['a number of firings', nets.stock(1e7), { firings: 300_000 }],
    [
      'a store that fills up',
      written(nets.stock(0).text.replace('stock = 0', 'stock; capacity 1e9').replace('q + stock -> ', 'q -> stock'), 5),
      {},
    ],
  ])('the end is brought near, for %s', (_, net, options) => {
    expect(routesOf(expectRight(net, { relError: 0.05, ...options }))).toEqual(['smaller-stock']);
  });
});

describe('a run is not settled', () => {
  const START = `place s = 1 ;; place a ;; place b ;; place q
    transition l: s -> a; immediate ;; transition r: s -> b; immediate; weight 1e-9
    transition come: -> q; delay uniform(1, 3) ;; transition go: q -> ; delay uniform(0, 1)
    measure m = E{#q + 1e10 * #b}`;
  const TICKS = `place hour ;; place q ;; transition tick: -> hour; delay det(1) ;; transition wrap: 1000 hour -> ; immediate
    transition arrive: -> q; rate if(#hour < 600, 0.5, 0.1) ;; transition serve: q -> ; delay uniform(0, 2); servers 2
    measure m = X{serve}`;

  test.each([
    ['with a second mode', nets.collapse(100, 0.0022, true).text, { relError: 0.05 }, 'unvisited-markings'],
    ['with a rare choice of closed class', START, {}, 'rare-branch'],
    [
      'in too few firings for a slow switch',
      nets.slowDegradation(2e9, 2e8, true).text,
      { firings: 15_000 },
      'rare-branch',
    ],
    [
      'in too few firings for a period',
      nets.phases([57_600, 0.5], [28_800, 0.1]).text,
      { firings: 15_000 },
      'in-phase',
    ],
    ['in too few firings for a period of many short delays', TICKS, { firings: 400_000 }, 'in-phase'],
    ['in too few firings for a stock', nets.stock(1e9, true).text, { firings: 15_000 }, 'depletion'],
  ])('%s', (_, text, options, code) => {
    const { status, stopReason, findings } = simulate(text, options);
    expect([status, stopReason]).toEqual([3, 'unsettled']);
    expect(findings).toContainEqual({ code, measures: ['m'], message: expect.any(String) });
  });

  test('at one point of a sweep, which then has no value', () => {
    const net = fileOf(`param w = 1 ;; ${START.replace('1e-9', 'w')}`);
    const flags = ['--run', 'simulate', '--vary', 'w=0,1e-9', '--json', '--workers', '1'];
    const { points } = sojourn('sweep', net, ...flags).json();
    expect(points.map(({ error }) => error)).toEqual([
      undefined,
      expect.stringMatching(/too little of a rare firing of r/),
    ]);
  });
});

describe('no alarm is raised by', () => {
  test.each([1, 2, 3])('levels of a queue that are seldom reached, with seed %i', (seed) => {
    const levels = Array.from({ length: 24 }, (_, k) => `measure level${k} = P{#jobs = ${k}}`);
    // Pollaczek and Khinchine's formula.
    const net = written(
      `${queue(0.5)}; delay det(1) ;; measure m = E{#jobs} ;; ${levels.join(' ;; ')}`.replaceAll(' | ', '\n'),
      0.75,
    );
    expect(routesOf(expectRight(net, { firings: 100_000, seed }))).toEqual([]);
  });

  test.each([
    ['a rare branch that is soon over', nets.rareChoice(1e-7, 100, true)],
    ['a long repair that is too rare to count', nets.rareChoice(1e-14, 1e7, true)],
    ['a rare claim that is small', nets.rareClaim(1e-6, 100, 10, true)],
    [
      'a watchdog that can never run out',
      written(
        `place idle = 1 ;; place busy ;; place dead ;; transition go: idle -> busy
        transition work: busy -> idle; delay det(1) ;; transition bark: busy -> dead; delay det(2) ;; measure m = P{#busy = 1}`,
        0.5,
      ),
    ],
    [
      'a stock that nothing measured depends on',
      beside(
        written(`${queue(0.5).replaceAll(' | ', '\n')}\nmeasure m = E{#jobs}`, 1),
        'place stock = 1e9 | transition use: stock -> ',
      ),
    ],
  ])('%s', (_, net) => {
    expect(routesOf(expectRight(net, { relError: 0.03 }))).toEqual([]);
  });
});

test('a rare branch is found although few replications come to a marking that offers it', () => {
  const { measures } = simulate(
    `place q ;; place paid ;; transition a: -> q; rate 0.5 ;; transition s: q -> ; delay det(1)
     transition pay: -> 1000000000 paid; rate 1e-3; when #q >= 8 ;; measure m = E{#q + #paid}`,
    { time: 10, relError: 0.5 },
  );
  // Without the payments the mean could not pass that of the arrivals, 0.5 * 10.
  expect(measures.m.low).toBeGreaterThan(5);
});
