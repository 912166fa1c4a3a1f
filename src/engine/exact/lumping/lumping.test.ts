import { expect, test } from 'vitest';
import { runJob } from '../../../dispatch/run-job';
import { parseSpn } from '../../../formats/spn/read';
import { solveReport } from '../../../reports/solve';
import { expectClose } from '../../../testing/close';
import { solveText } from '../../../testing/exact';

/** Machines that share repair crews. */
function fleet(size: number, { crews = 1, mend = 'rate 2', more = '' } = {}) {
  return `param odd = 1
    colour M = 1..${size}
    var x, y: M
    place up: M = <all>
    place waiting: M
    place mending: M
    place crews = ${crews}
    transition fail: <x> up -> <x> waiting; rate 0.02 * if(x = 2, odd, 1)
    transition start: <x> waiting + crews -> <x> mending; immediate
    transition mend: <x> mending -> <x> up + crews; ${mend}
    measure working = E{#up}
    ${more}`;
}

/** By the number of machines down, from the balance of a birth and death process. */
function repairman(size: number, crews: number) {
  const weights = [1];
  for (let down = 1; down <= size; down++)
    weights.push((weights[down - 1] * 0.02 * (size - down + 1)) / (2 * Math.min(down, crews)));
  const sum = weights.reduce((a, b) => a + b);
  return (value: (down: number) => number) =>
    weights.reduce((mean, each, down) => mean + (each / sum) * value(down), 0);
}

test('a long row is counted, and a mean for one member needs no more states', async () => {
  const result = await runJob('solve', {
    net: parseSpn(fleet(150, { more: 'measure one = P{#up[7] = 1}\nmeasure none = X{mend[x = 1]} - X{mend[x = 9]}' })),
    histograms: true,
    markings: 3,
  });
  const mean = repairman(150, 1);
  const share = mean((down) => 1 - down / 150);
  expectClose(result.measures.working.value, 150 * share);
  expectClose(result.measures.one.value, share);
  expectClose(result.places.up.colours!['150'].utilisation, share);
  expectClose(result.histograms!.up_3.probabilities[1], share);
  expectClose(result.transitions.mend.bindings!['x = 4'].throughput, 0.02 * share);
  expect(result.measures.none.value).toBe(0);
  // Any set of machines may be down, and any one of them in repair.
  expect(result).toMatchObject({ solved: '151', tangible: String(1n + 150n * 2n ** 149n) });
  const [allUp, oneDown] = [0, 1].map((count) => mean((down) => Number(down === count)));
  [allUp, oneDown / 150, oneDown / 150].forEach((each, at) => expectClose(result.markings!.probabilities[at], each));
  expect(JSON.stringify(solveReport(result, true))).toContain('markings, solved as 151 states');
});

test('measures that each name two members share one net in which two are split off', () => {
  const pairs = Array.from({ length: 19 }, (_, at) => `measure p${at} = P{#up[${at + 1}] + #up[${at + 2}] = 0}`);
  const { named, solved } = solveText(fleet(20, { crews: 2, more: pairs.join('\n') }));
  const both = repairman(20, 2)((down) => (down * (down - 1)) / (20 * 19));
  for (const at of pairs.keys()) expectClose(named[`p${at}`], both);
  expect(solved).toBeLessThan(9 * 21);
});

test('a measure that tells all the members apart is refused alone', () => {
  const { named } = solveText(fleet(40, { more: 'measure weighted = P{sum(i in M: i * #up[i]) > 800}' }));
  expect(named.weighted).toMatch(/tells the members apart/);
  expectClose(
    named.working,
    repairman(40, 1)((down) => 40 - down),
  );
});

test('a sweep follows a parameter that breaks the symmetry', async () => {
  const spread = 'transition spread: <x> up + <y> waiting -> <x> waiting + <y> waiting; when x != y; rate 0.1';
  const net = parseSpn(fleet(4, { more: `${spread}\nmeasure second = P{#up[2] = 0}` }));
  const [on, off] = await Promise.all(
    [true, false].map((reduce) => runJob('sweep', { net, vary: { odd: [1, 3, 1, 1 + 1e-6] }, reduce })),
  );
  expect(on.points).toHaveLength(4);
  for (const [at, { measures }] of off.points.entries())
    expectClose(on.points[at].measures.second.value, measures.second.value, 1e-10);
});

const botch = 'transition botch: <x> mending -> <x> waiting + crews; rate 0.3';
const shifts = 'place day\nplace night = 1\ntransition dawn: night -> day; every 4\ntransition dusk: day -> night';
const overhaul = 'transition renew: -> <all> up + crews; reset up; reset waiting; reset mending; reset crews';
const queue = 'place q\ntransition come: -> q; rate 0.2\ntransition go: q -> ; rate #up\nmeasure jobs = E{#q}';

test.each([
  ['a fixed repair', { mend: 'delay det(2)' }, true],
  ['a repair that may be cut short', { mend: 'delay uniform(1, 3)', more: botch }, true],
  ['repairs in phases', { crews: 2, mend: 'delay erlang(2, 2); when #waiting != 1' }, true],
  ['a schedule', { mend: 'rate pace', more: 'schedule pace = 0: 1, 3: 0.2; every 5' }, true],
  ['a shared calendar', { mend: 'rate 1; when #day = 1', more: shifts }, true],
  ['an overhaul of all', { more: `${overhaul}; every 30` }, true],
  ['an overhaul after a delay', { more: `${overhaul}; delay uniform(9, 30)` }, true],
  ['an open queue', { more: queue }, true],
  [
    'a repair that is resumed',
    { mend: 'delay det(2); memory age; when #day = 1', more: shifts.replace('every 4', 'rate 1') },
    false,
  ],
  ['a calendar in each member', { mend: 'every 3' }, false],
])('lumping changes no value with %s', (_, options, isLumped) => {
  const text = `${fleet(3, options)}\nmeasure one = X{mend[x = 1]}\nmeasure first = T{#up[2] = 0 AND #up < 2}`;
  const [on, off] = [true, false].map((reduce) => solveText(text, { reduce }));
  for (const name in off.named) expectClose(on.named[name], off.named[name], 1e-7);
  expect([on.lumped === true, on.states]).toEqual([isLumped, off.states]);
});

/** The classes of `size` bits under the group that these permutations generate, by listing each class. */
function classesOf(size: number, generators: ((bit: number) => number)[]) {
  const seen = new Set<number>();
  let classes = 0;
  for (let bits = 0; bits < 2 ** size; bits++) {
    if (seen.has(bits)) continue;
    classes++;
    const images = new Set([bits]);
    for (const each of images) {
      seen.add(each);
      for (const move of generators)
        images.add([...Array(size).keys()].reduce((sum, bit) => sum | (((each >> bit) & 1) << move(bit)), 0));
    }
  }
  return classes;
}

const cell = (move: (row: number, column: number) => [number, number]) => (bit: number) => {
  const [row, column] = move(Math.floor(bit / 3), bit % 3);
  return 3 * row + column;
};
const [turn, swap] = [(at: number) => (at + 1) % 3, (at: number) => [1, 0, 2][at]];
const rows = [turn, swap].map((move) => cell((row, column) => [move(row), column]));

test.each([
  ['nested rows', '#on[x, all]', [...rows, ...[turn, swap].map((move) => (bit) => (bit < 3 ? move(bit) : bit))]],
  ['a grid', '#on[x, all] + 2 * #on[all, y]', [...rows, ...[turn, swap].map((move) => cell((r, c) => [r, move(c)]))]],
  ['links', '#on[x, all] + 2 * #on[y, x]', [turn, swap].map((move) => cell((r, c) => [move(r), move(c)]))],
  ['a torus', '#on[succ(x), y] + 2 * #on[x, succ(y)]', [rows[0], cell((r, c) => [r, turn(c)])]],
])('each set of symmetric markings is one state in %s', (_, load, generators) => {
  const text = `colour C = ordered 1..3
    var x, y: C
    place on: C * C; capacity 1
    transition set: -> <x, y> on; rate 0.1 * (1 + ${load})
    transition clear: <x, y> on -> ; rate 1 / #on
    measure set = E{#on}
    measure one = P{#on[1, 2] = 1}`;
  const [on, off] = [true, false].map((reduce) => solveText(text, { reduce }));
  expect([on.states, on.solved]).toEqual(['512', classesOf(9, generators)]);
  for (const name in off.named) expectClose(on.named[name], off.named[name]);
});

test('rings of two sizes look alike to each of their members, and are not taken for each other', () => {
  const next = 'if(x <= 3, mod(x, 3) + 1, if(x <= 6, mod(x, 3) + 4, mod(x, 6) + 7))';
  const text = `colour C = 1..12
    var x: C
    place on: C; capacity 1
    transition set: -> <x> on; rate 0.1 + #on[(${next})]
    transition clear: <x> on -> ; rate 1 / #on`;
  const [on, off] = [true, false].map((reduce) => solveText(text, { reduce, time: 0.5 }));
  // Two necklaces of three beads in either order, and one of six.
  expect(on.solved).toBe(((4 * 5) / 2) * 14);
  on.means.forEach((mean, place) => expectClose(mean, off.means[place]));
});

test('a mistake is reported in the net’s own names', () => {
  expect(() => solveText(fleet(7, { mend: 'rate 1.5 - #waiting' }))).toThrow(/rate must be .* marking \(up_\d \+/);
});

test('rows within members are sorted, and their markings counted', () => {
  const { named, lumped, tangible } = solveText(
    `module Part()\nplace up = 1\nplace down\ntransition fail: up -> down; rate 0.02
    transition mend: down -> up; rate 2\nend
    module Site()\nplace busy\ntransition watch: busy -> ; when #part.down > 0\ninstance part[1..30] = Part()\nend
    instance site[1..2] = Site()\nmeasure fine = P{any(i in 1..2: #site[i].part.down = 0)}`,
    { method: 'ctmc' },
  );
  expectClose(named.fine, 1 - (1 - 1.01 ** -30) ** 2);
  expect([lumped, tangible]).toEqual([true, String(2n ** 60n)]);
});
