import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkSpn, parseSpn, readSpn } from '../../formats/spn/read';
import { writeSpn } from '../../formats/spn/write';
import { InputError, MethodError } from '../errors';
import { withParameters } from '../overrides';
import { toSaved } from '../saved';
import { fromSaved } from '../schema';
import { typeNet } from '../typed/typed-net';
import { validate } from '../validate';
import { describeTokens, familyOf, foldPlaces } from './folding';
import { standalone } from './standalone';
import { unfoldedSize } from './size';
import { Unfolding } from './unfold';

const HEAD = `
param N = 3
param mu = 2
colour C = ordered 1..N
colour L = {red, amber, green}
subclass Low = 1..2 of C
subclass Warm = {red, amber} of L
var x, y: C
var l: L
var w: Warm
place p: C
place q: C * L
place plain
`;

const netOf = (text: string) => parseSpn(HEAD + text);
const linesOf = (text: string, keyword: string) =>
  writeSpn(standalone(netOf(text)), { layout: false })
    .split('\n')
    .filter((line) => line.startsWith(keyword))
    .map((line) =>
      line
        .slice(keyword.length + 1)
        .replace('; rate 1', '')
        .replace(/ $/, ''),
    );

describe('arcs', () => {
  test.each([
    ['<x> p -> <succ(x)> p', ['t_1: p_1 -> p_2', 't_2: p_2 -> p_3', 't_3: p_3 -> p_1']],
    ['<pred(pred(x))> p -> plain', ['t_1: p_2 -> plain', 't_2: p_3 -> plain', 't_3: p_1 -> plain']],
    ['2 <all> p -> <N, green> q', ['t: 2 p_1 + 2 p_2 + 2 p_3 -> q_3_green']],
    ['(<all> - <x>) p -> plain; when x = 2', ['t_2: p_1 + p_3 -> plain']],
    ['<all - x, Warm> q -> plain; when x > 2', ['t_3: q_1_red + q_1_amber + q_2_red + q_2_amber -> plain']],
    ['<Low + x> p -> plain; when x = 1', ['t_1: 2 p_1 + p_2 -> plain']],
    [
      '<x> p + <y> p -> plain; when x <= y AND y in Low',
      ['t_1_1: 2 p_1 -> plain', 't_1_2: p_1 + p_2 -> plain', 't_2_2: 2 p_2 -> plain'],
    ],
    ['<1, w> q -> plain', ['t_red: q_1_red -> plain', 't_amber: q_1_amber -> plain']],
    ['plain -> <1, l> q; when NOT l in Warm', ['t_green: plain -> q_1_green']],
    ['<x> p -> <(x + 1)> p; when x < N', ['t_1: p_1 -> p_2', 't_2: p_2 -> p_3']],
    ['<x> p -> (x < N) <(x + 1)> p; when x > 1', ['t_2: p_2 -> p_3', 't_3: p_3 ->']],
    ['(#p[x]) <x> p -> (x) plain; when x = 2', ['t_2: (#p_2) p_2 -> 2 plain']],
    [
      '-> plain; reset p; inhibit 2 <1, Warm> q',
      ['t: -> plain; reset p_1 + p_2 + p_3; inhibit 2 q_1_red + 2 q_1_amber'],
    ],
    ['plain -> [x / 4] <x> p | [1 - x / 4] ; when x = 1', ['t_1: plain -> [1 / 4] p_1 | [1 - 1 / 4]']],
    ['<x> p -> ; when x = y AND x != y', []],
  ])('%s', (body, expected) => expect(linesOf(`transition t: ${body}`, 'transition')).toEqual(expected));
});

test('rates keep their parameters, and a guard stays only where the marking decides it', () => {
  expect(
    linesOf('transition t: <x> p -> plain; rate mu * x / #p; when x = 1 OR x = 2 AND #q[x, Warm] > 0', 'transition'),
  ).toEqual([
    't_1: p_1 -> plain; rate mu * 1 / (#p_1 + #p_2 + #p_3)',
    't_2: p_2 -> plain; rate mu * 2 / (#p_1 + #p_2 + #p_3); when 2 = 1 OR 2 = 2 AND #q_2_red + #q_2_amber > 0',
  ]);
});

test('in a density x is the delay, and elsewhere the variable', () => {
  expect(
    linesOf('transition t: <x> p -> plain; delay expoly(2 * x, 0, 1); servers x; when x = 2', 'transition'),
  ).toEqual(['t_2: p_2 -> plain; delay expoly(2 * x, 0, 1); servers 2']);
});

test('measures add up colours and bindings', () => {
  const text = `transition t: <x, l> q ->
    measure a = X{t[x = 1, l in Warm]} / N{t[x > 5]}
    measure b = P{#p[Low] > 0 IF #q[2, red] = 1} + a`;
  expect(linesOf(text, 'measure')).toEqual([
    'a = (X{t_1_red} + X{t_1_amber}) / 0',
    'b = P{#p_1 + #p_2 > 0 IF #q_2_red = 1} + a',
  ]);
});

test('negative colours, and names that are in use, still give valid names', () => {
  const net = standalone(
    parseSpn(
      `colour C = -1..1\nvar x: C\nplace p: C = 2 <-1> + <all>\nplace p_0 = 7\ntransition t: <x> p ->; rate x ^ 2`,
    ),
  );
  expect(net.places.map(({ name, tokens }) => `${name} ${tokens}`)).toEqual(['p_m1 3', 'p_0_ 1', 'p_1 1', 'p_0 7']);
  expect(net.transitions[0].timing).toMatchObject({ rate: '(-1) ^ 2' });
  expect(validate(fromSaved(toSaved(net)))).toEqual([]);
});

test('a parameter that shaped the unfolded net is fixed in it', () => {
  const net = standalone(netOf('param K = N + 1\ntransition t: <1> p -> ; rate mu / N + K'));
  expect(net.parameters.map(({ name, value }) => `${name} = ${value}`)).toEqual(['mu = 2', 'K = 3 + 1']);
  expect(net.transitions[0].timing).toMatchObject({ rate: 'mu / 3 + K' });
});

test('a marking folds back', () => {
  const { folding } = new Unfolding(typeNet(netOf('')));
  const marking = [2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 4];
  expect(foldPlaces(folding, marking).map((place) => describeTokens(place))).toEqual([
    '2 <1> + <3>',
    '<2, amber>',
    '4',
  ]);
  expect([2, 3, 11, 12].map((index) => familyOf(folding.places, index).name)).toEqual(['p', 'q', 'q', 'plain']);
});

test('pruning by the guard finds the bindings that trying them all does', () => {
  type Test = [text: string, holds: (b: Record<string, number>) => boolean];
  const name = fc.constantFrom('a', 'b', 'c');
  const atom = fc.tuple(name, name, fc.nat(4)).map(
    ([u, v, kind]): Test =>
      (
        [
          [`${u} = ${v}`, (b) => b[u] === b[v]],
          [`${u} < ${v}`, (b) => b[u] < b[v]],
          [`succ(${u}) != ${v}`, (b) => (b[u] === 5 ? 2 : b[u] + 1) !== b[v]],
          [`pred(${u}) in S`, (b) => [3, 5, 2].includes(b[u])],
          [`${u} + ${v} > 7`, (b) => b[u] + b[v] > 7],
        ] as Test[]
      )[kind],
  );
  const { guard } = fc.letrec<{ guard: Test }>((tie) => ({
    guard: fc.oneof(
      { maxDepth: 3 },
      atom,
      tie('guard').map(([text, holds]): Test => [`NOT (${text})`, (b) => !holds(b)]),
      fc
        .tuple(tie('guard'), tie('guard'))
        .map(([l, r]): Test => [`(${l[0]}) AND (${r[0]})`, (b) => l[1](b) && r[1](b)]),
      fc.tuple(tie('guard'), tie('guard')).map(([l, r]): Test => [`(${l[0]}) OR (${r[0]})`, (b) => l[1](b) || r[1](b)]),
    ),
  }));
  const colours = [2, 3, 4, 5];
  const all = colours.flatMap((a) => colours.flatMap((b) => colours.map((c) => ({ a, b, c }))));
  fc.assert(
    fc.property(guard, ([text, holds]) => {
      const net = parseSpn(
        `colour C = ordered 2..5\nsubclass S = {2, 4..5} of C\nvar a, b, c: C\nplace p: C\ntransition t: <a> p + <b> p -> <c> p; when ${text}`,
      );
      const expected = all.filter(holds).map(({ a, b, c }) => `t_${a}_${b}_${c}`);
      expect(standalone(net).transitions.map(({ name, guard }) => guard ?? name)).toEqual(expected);
      expect(unfoldedSize(typeNet(net)).transitions).toBe(expected.length);
    }),
    { seed: 1, numRuns: 80 },
  );
});

describe('size', () => {
  const pairs = netOf('place r: C * C\nplace s: C = <all>\ntransition t: <x> s -> <x, y> r; when x != y');

  test('too large a net is refused with its counts, and is still checked', () => {
    const net = withParameters(pairs, { N: 1000 });
    expect(unfoldedSize(typeNet(net))).toEqual({
      places: 1_005_001,
      transitions: 999_000,
      arcs: 1_998_000,
      counted: true,
    });
    expect(() => standalone(net)).toThrow(MethodError);
    expect(() => standalone(net)).toThrow(/1,005,001 places, 999,000 transitions/);
    expect(validate(withParameters(pairs, { N: 1e12 }))).toEqual([]);
  });

  test('a guard is tried before all its variables are chosen', () => {
    const names = [...'abcdefghijk'];
    const chained = names.slice(1).map((name, at) => `${name} = succ(${names[at]})`);
    const net = netOf(`var ${names.join(', ')}: C\ntransition t: <a> p -> <k> p; when ${chained.join(' AND ')}`);
    expect(standalone(withParameters(net, { N: 30 })).transitions).toHaveLength(30);
  });
});

describe('mistakes', () => {
  test.each([
    ['transition t: p ->', /write tuples such as <all>/],
    ['transition t: <x> plain ->', /tuples are for .* a place with a colour domain/],
    ['transition t: <x> q ->', /a token of C \* L has 2 colours, and this has 1/],
    ['transition t: <l> p ->', /l is a colour of L, and not of C/],
    ['transition t: <Warm> p ->', /Warm does not hold colours of C/],
    ['transition t: <4> p ->', /4 is not a colour of C, which runs from 1 to 3/],
    ['transition t: <x + 1> p ->', /arithmetic on a colour goes in brackets/],
    ['transition t: <x++> p ->', /write succ\(x\) for x\+\+/],
    ['transition t: <x, succ(l)> q ->', /need an ordered class/],
    ['transition t: <z> p ->', /no parameter, variable or colour named z/],
    ['transition t: <(#plain)> p ->', /cannot depend on the marking/],
    ['transition t: (0.5) <x> p ->', /count of a tuple must be a whole number/],
    ['transition t: <x> p ->; when x = red', /colour of C, and not of L/],
    ['transition t: <x> p ->; when x in Warm', /x is a colour of C, and not of L/],
    ['transition t: <x> p ->; when x = Low', /test for it with "x in Low"/],
    ['transition t: <x> p ->; priority x', /x is a variable/],
    ['place r: C = <x>', /only a transition and its arcs/],
    ['place r: Low', /name its class/],
    ['place r: D', /no colour class named D/],
    ['measure m = E{#p[x]}', /only a transition and its arcs/],
    ['measure m = E{#plain[1]}', /plain has no colours/],
    ['transition t: <x> p ->\nmeasure m = X{t[y = 1]}', /t has no variable y/],
    ['transition t: <x> p ->\nmeasure m = X{t[1]}', /chosen by conditions/],
    ['colour D = 1..0', /needs a colour/],
    ['colour D = 1..2.5', /whole number/],
    ['colour D = {a, a}', /listed twice/],
    ['colour D = {mu}', /a colour has this name too/],
    ['subclass S = 2..4 of C', /4 is not a colour of C/],
    ['var N: C', /a parameter or a measure has this name too/],
  ])('%s', (text, message) => {
    const [problem] = checkSpn(HEAD + text).problems;
    expect(problem.message).toMatch(message);
    expect(problem.line).toBeGreaterThan(0);
  });

  test.each([
    ['<all - x - y> p ->', /with x = 1, y = 1: the difference takes away more of <1>/, 'a1'],
    ['(<x> - <y>) p ->', /with x = 1, y = 2: the difference takes away more of <2>/, 'a1'],
    ['<(x + 1)> p ->', /with x = 3: 4 is not a colour of C/, 'a1'],
    ['<x> p ->; rate 2 - x', /transition t, rate, with x = 3: must be a finite number, 0 or more/, 't1'],
    ['<x> p ->; when (x - 1) / (x - 1) > 0', /transition t, guard, with x = 1/, 't1'],
  ])('under one binding: %s', (body, message, element) => {
    const { net } = readSpn(`${HEAD}transition t: ${body}`);
    expect(() => standalone(net)).toThrow(InputError);
    expect(() => standalone(net)).toThrow(message);
    expect(() => standalone(net)).toThrow(
      expect.objectContaining({ problems: [expect.objectContaining({ element })] }),
    );
  });
});
