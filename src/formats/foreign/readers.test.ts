import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { InputError } from '../../net/errors';
import { expectClose } from '../../testing/close';
import { linesOf } from '../../testing/named';
import { GREATSPN, wholeLanguage } from '../greatspn/language';
import { readGreatSpnNet } from '../greatspn/read-net';
import { readPnpro } from '../greatspn/read-project';
import { readOris } from '../oris/read';
import { readTimeNet } from '../timenet/read';
import { readTina } from '../tina/read';
import { translate } from './translate';

const text = (path: string) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const [project, old, def, timenet, oris, tina] = [
  ...['greatspn/sample.PNPRO', 'greatspn/sample.net', 'greatspn/sample.def'],
  ...['timenet/sample.xml', 'oris/sample.xpn', 'tina/sample.net'],
].map(text);
const statements = ({ net }) =>
  linesOf(net).flatMap((line) => (/^(title|description)/.test(line) ? [] : line.replace(/; caveat .*/, '')));
const report = (draft) => JSON.stringify(draft);

describe('expressions', () => {
  const whole = wholeLanguage((name) => name === 'N');

  test.each([
    ['N / 2 * 3', 'floor(N / 2) * 3'],
    ['Binomial[#a, 3]', '(#a * max(#a - 1, 0) / 2) * max(#a - 2, 0) / 3'],
    ['N / 2.0', 'N / 2'],
    ['mu / 2', 'mu / 2'],
    ['Fract[N, 2] + Fract[mu, 2]', 'floor(N / 2) + mu / 2'],
    ['#a > 0 -> #b > 0 || #c > 0', 'NOT (#a > 0) OR (#b > 0 OR #c > 0)'],
    ['#a > 0 <-> N > 1', '(NOT (#a > 0)) = (NOT (N > 1))'],
    ['Ceil[N / 2] / 2', 'floor(ceil(N / 2) / 2)'],
    ['(1 - N) / 2', 'if((1 - N) / 2 < 0, ceil((1 - N) / 2), floor((1 - N) / 2))'],
    ['N - (1 - Pow[-2, N])', 'N - (1 - (-2) ^ N)'],
    ['!(#inf == 1) && True', 'NOT (#"inf" = 1) AND 1'],
  ])('%s means %s', (foreign, ours) => expect(translate(foreign, whole)).toBe(ours));

  test.each([
    ['1,5', /decimals with a point \(1.5\)/],
    ['Sin[1]', /no counterpart of the function Sin/],
    ['Binomial[4, N]', /k is a whole number/],
    ['constructor[1]', /no counterpart/],
    ['2 3', /expected an operator/],
    ['('.repeat(5000), /nest at most 100/],
    [`${'when 1: 1; '.repeat(5000)}ever 1;`, /nest at most 100/],
    [`(1 - N)${' / 2'.repeat(60)}`, /at most 1000000 characters/],
  ])('a mistake or an excess is refused (%#)', (foreign, reason) =>
    expect(() => translate(foreign, whole)).toThrow(reason),
  );

  test('division is real where there are no integers', () => expect(translate('#p / 2', GREATSPN)).toBe('#p / 2'));
});

describe('GreatSPN', () => {
  test('a project rounds only what counts', () => {
    const draft = readPnpro(project);
    expect(statements(draft)).toEqual([
      'param mu = 3 / 2',
      'param N = 5',
      'place idle = floor(N / 2)',
      'place busy',
      'transition start: idle -> busy; rate 1 / 2',
      'transition stop: busy -> idle; rate mu * min(#busy, 2); when #idle = 0 OR NOT (#busy < 2)',
      'transition skip: (ceil(N / 2)) busy -> ; immediate; weight 0.5',
      'measure load = mu * P{#busy > 0} - X{stop}',
    ]);
    expect(report(draft)).toMatch(/N = 5.*temporal logic.*measure given was left out/);
  });

  test.each([
    ['0.5', 'inf'],
    ['mu', 'inf'],
    ['N', '1'],
    ['mu * #idle', '1'],
  ])('the rate %s has %s servers', (rate, servers) =>
    expect(readPnpro(project.replace('1/2"', `${rate}"`)).net.transitions[0].timing).toMatchObject({ rate, servers }),
  );

  test('a rate in a .def file has one server', () => {
    const served = old.replace('-7134', '2').replace(/(?<=^work\s+\S+\s+)1/m, '0');
    expect(readGreatSpnNet(served, { def }).net.transitions[1].timing).toMatchObject({ servers: '1' });
  });

  test('a position that overflows is no position', () => {
    const [{ nodes }] = readPnpro(project.replace(/(?<=name="busy".*? y=")[^"]*/, '1e308')).net.pages;
    expect(Object.keys(nodes)).toEqual(['p1', 't1', 't2', 't3']);
  });

  test('a .net file takes its expressions and measures from the .def file', () => {
    expect(statements(readGreatSpnNet(old.replace('-7134', '2'), { def }))).toEqual([
      'param N = 4',
      'param B = 2',
      'param mu = 2.5',
      'place idle = N',
      'place busy',
      'place done',
      'transition start: 2 idle -> (B) busy; rate mu; servers inf; inhibit 3 done',
      'transition work: busy -> done; rate if(#busy > 1, mu / 2, mu)',
      'transition check: busy -> ; delay det(0.75)',
      'transition back: (#done) done -> (floor(#done / 2)) idle; immediate; weight 2; priority 3; when #busy = 0 AND NOT (#idle != 0)',
      'measure load = 0.5 * P{#busy > 0 AND NOT (#done = 0)} + E{#idle}',
    ]);
    expect(readGreatSpnNet(old, { def }).net.parameters[1].value).toBe('');
    expect(() => readGreatSpnNet(old)).toThrow(/line 19: transition work: .*\.def file/);
  });

  test.each([
    ['Erlang[2, 3]', 1.5],
    ['Triangular[1, 4]', 2.5],
    ['TruncatedExp[0.5, 4]', 2 * (1 - Math.exp(-2))],
    ['0.25 * I[2] + 0.75 * Uniform[4, 6]', 4.25],
    ['0.25 * I[2] + 0.75 * I[6]', 5],
    ['Pareto[2, 5]', 2.5],
    ['x * R[0, 2] / 2', 4 / 3],
    ['4 * x * Exp[-2 * x]', 1],
  ])('the density %s has its mean', async (density, mean) => {
    const { net } = readPnpro(`<project><gspn name="n"><nodes><place name="p" marking="1"/>
      <transition name="t" type="GEN" delay="${density}"/></nodes>
      <edges><arc tail="p" head="t"/><arc tail="t" head="p"/></edges></gspn></project>`);
    expectClose((await runJob('solve', { net })).transitions.t.throughput, 1 / mean, 1e-8);
  });

  test.each([
    ['name="busy"', 'name="busy" type="CONTINUOUS"', /line 6: .*continuous/],
    ['name="busy"', 'name="busy" domain="C"', /line 6: .*no colour class named C/],
    ['name="busy"', 'name="idle"', /several nodes/],
    ['delay="1/2"', 'delay="0,5"', /line 7: transition start: .*with a point/],
    ['head="start" kind="INPUT"', 'head="start" kind="OUTPUT"', /its ends make it INPUT/],
  ])('%s as %s is refused', (from, to, reason) => expect(() => readPnpro(project.replace(from, to))).toThrow(reason));
});

test("TimeNET's delays are means", () => {
  const draft = readTimeNet(timenet);
  expect(statements(draft)).toEqual([
    'param N = 4',
    'param mttf = 12.5',
    'place up = N',
    'place down',
    'transition fail: up -> down; rate 1 / mttf; servers inf',
    'transition mend: down -> up; delay det(if(#down > 2, 0.5, 2)); memory age',
    'transition visit: -> ; delay uniform(1, 3); inhibit (N - 1) down',
    'transition scrap: down -> ; immediate; weight 2; when #up != 0 AND #down > 2',
    'measure old = E{#up IF #down = 0} / P{#down > 2}',
    'measure new = E{#up} * P{#down > 0}',
  ]);
  expect(draft.net.measures.map(({ caveats }) => caveats?.[0].affects)).toEqual([undefined, 'measures']);
  expect(() => readTimeNet(timenet.replace('#down &gt; 2"', 'many"'))).toThrow(/in a circle/);
  const commented = timenet.replace(
    '</net>',
    '<comment commentText="Two crews"><graphics x="5" y="5"/></comment></net>',
  );
  expect(readTimeNet(commented).net.pages[0].notes).toMatchObject([{ text: 'Two crews' }]);
});

test.each([
  ['1 - (#up) / 2 + 3 * (#down == 0)', '1 - E{#up} / 2 + 3 * P{#down = 0}', false],
  ['(#down) / (#mend)', 'E{#down} / X{mend}', true],
  ['2 / (#up) * 3', '2 / E{#up} * 3', true],
  ['2 * N / (#up)', '2 * N / E{#up}', true],
  ['(#up) ^ 2', 'E{#up} ^ 2', true],
])("TimeNET's bare measure %s is %s", (text, expression, isAmbiguous) => {
  const { net } = readTimeNet(timenet.replace('(#up) * (#down &gt; 0)', text));
  expect([net.measures[1].expression, net.measures[1].caveats !== undefined]).toEqual([expression, isAmbiguous]);
});

describe("TimeNET's general delay", () => {
  const timingOf = (delay: string) =>
    readTimeNet(timenet.replace('UNIFORM(1.0,3.0);', delay)).net.transitions[2].timing;

  test.each([
    ['Uni(1, 3)', 'UNIFORM(1, 3)'],
    ['Det(2)', 'DETERMINISTIC(2)'],
    ['0.5x R[0, 2];', '0.5 * x * R[0, 2]'],
    ['4x e^(-2x)', '4 * x * exp(-2 * x)'],
    ['2e^(-2x)R[0, 99]', '2 * exp(-2 * x) * R[0, 99]'],
    ['5e-1 I[1] + 0.5I[2]', '0.5 * I[1] + 0.5 * I[2]'],
  ])('%s is %s', (short, long) => expect(timingOf(short)).toEqual(timingOf(long)));

  test.each(['EXP(2.0)', 'Exp(2)'])('%s is not taken for a power of e', (delay) =>
    expect(() => timingOf(delay)).toThrow(/not a density/),
  );
});

test('ORIS names places bare, joins arcs at joints, and scales its densities', () => {
  const draft = readOris(oris);
  expect(statements(draft)).toEqual([
    'place Up = 2',
    'place Down',
    'transition fail: Up -> Down; rate #Up / 4',
    'transition mend: Down -> Up; delay expoly((x ^ 1 * exp(-2 * x)) / 0.25, 0, inf)',
    'transition swap: Down -> 2 Up; immediate; weight if(#Down > 2, 1, 0.5); reset Up; inhibit Up; when #Up = 0 AND #Down > 1',
  ]);
  expect(report(readOris(oris.replace('lambda=', 'clock-rate="2" lambda=')))).toMatch(/clock-rate was left out/);
  expect(() => readOris(oris.replace('from="j" to="a"', 'from="j" to="j"'))).toThrow(/never reaches a node/);
});

test("Tina's test arcs do not add to its inputs, and its priorities become guards", () => {
  const draft = readTina(tina);
  expect(statements(draft)).toEqual([
    'place "waiting {a}" = 2000',
    'place open = 1',
    'place inside',
    'place full',
    'transition enter: 2 "waiting {a}" -> inside; delay uniform(1, 2); read open',
    'transition leave: inside -> "waiting {a}"; rate 1; read 2 inside; inhibit 1000 full',
    'transition close: open -> ; rate 1',
  ]);
  expect(statements(readTina(tina.replace('[1,2]', ''))).at(-1)).toBe(
    'transition close: open -> ; rate 1; when NOT (#"waiting {a}" >= 2 AND #open >= 1)',
  );
});

test('the text formats may have other line ends and spaces, and fail cleanly wherever they are cut', () => {
  for (const [source, read] of [
    [old, (each) => readGreatSpnNet(each, { def })],
    [tina, readTina],
  ] as const) {
    const loose = source.replaceAll('\n', ' \r\n\r\n').replaceAll('0 0', '0\t 0');
    expect(statements(read(loose))).toEqual(statements(read(source)));
    for (let end = 0; end < source.length; end += 3) {
      try {
        read(source.slice(0, end));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  }
});
