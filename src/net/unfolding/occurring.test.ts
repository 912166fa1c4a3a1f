import { expect, test } from 'vitest';
import { runJob } from '../../dispatch/run-job';
import { compile } from '../../engine/model/compile';
import { explore } from '../../engine/states/explicit/explore';
import { randomStream, uniform } from '../../engine/stats/random';
import { parseSpn } from '../../formats/spn/read';
import { expectClose } from '../../testing/close';
import { solveText } from '../../testing/exact';
import { typeNet } from '../typed/typed-net';
import { occurring } from './occurring';
import { unfoldedSize } from './size';
import { standalone } from './standalone';

const sizeOf = (text: string) => unfoldedSize(typeNet(parseSpn(text)));

/** A token walks along a table, among a million million supposed pairs. */
const walk = `param start = 5\nparam open = 1\ncolour C = ordered 1..1000000\nvar x: C\nvar y: C
  place at: C = <start>\nplace road: C * C = <5, 70> + <70, 999999> + <999999, 5> + <8, 9> + <9, 8>\nplace gate = open
  transition go: <x> at + <x, y> road + gate -> <y> at + <x, y> road + gate; rate 1 + (x = 70)
  measure here = P{#at[70] = 1}\nmeasure there = E{#at[71] + #road[all, 5]}\nmeasure far = X{go[x = 8]}\nmeasure moves = X{go}`;

test('only the bindings that can occur are made, and the others have measures of 0', () => {
  expect(sizeOf(walk)).toMatchObject({ places: 3 + 5 + 1, transitions: 3, counted: true });
  const { here, there, far, moves } = solveText(walk).named;
  expectClose(here, 0.2);
  expectClose(there, 1);
  expectClose(moves, 1.2);
  expect(far).toBe(0);
});

test('each point of a sweep has what its own initial marking leads to', async () => {
  const { points } = await runJob('sweep', { net: parseSpn(walk), vary: [{ name: 'start', values: '5,8,6' }] });
  expect(points.map(({ measures }) => measures.far.value)).toEqual([0, 0.5, 0]);
});

test('the plain net has no parameter left that decided what occurs', () => {
  expect(standalone(parseSpn(walk)).parameters).toEqual([]);
});

test.each([
  ['<x> p -> <y> p; when y = 2 * x AND x < 100', 7],
  ['<x> p -> <y> p; when (y = x + 7 OR y = x + 10) AND y < 19', 5],
  ['<x> p -> <y> p; when y > x AND y <= 4', 6],
  ['<pred(x)> p -> <x> p; when x < 6', 4],
  ['<(x - 3)> p -> <x> p; when x < 11', 3],
  ['<x> p -> <succ(x)> p; inhibit <all> q; when x < 3', 2],
])('guards and arcs are solved in a class of a thousand million: %s', (transition, transitions) => {
  const text = `colour C = ordered 1..1000000000\nvar x: C\nvar y: C\nplace p: C = <1>\nplace q: C\ntransition t: ${transition}`;
  expect(sizeOf(text)).toMatchObject({ transitions, counted: true });
  expect(compile(parseSpn(text)).transitions).toHaveLength(transitions);
});

test('in random nets every binding that fires is found, and many others are not', () => {
  let [kept, all] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const stream = randomStream(seed, 0);
    const pick = (...items: string[]) => items[Math.floor(uniform(stream) * items.length)];
    const one = () => pick('x', 'y', 'z', 'succ(x)', 'pred(y)', '2');
    const arc = () =>
      pick(
        `<${one()}> a`,
        `<${one()}> b`,
        `<${one()}, ${one()}> c`,
        `<${one()}, all> c`,
        `(x > 2) <${one()}> a`,
        `(#n) <y> b`,
        'n',
      );
    const guard = () => pick('x != y', 'x < z', 'y = succ(z)', '#a[x] = 0 OR z = 1', 'x + y = 5', '1');
    const transitions = [0, 1, 2].map(
      (t) => `transition t${t}: ${arc()} + ${arc()} -> ${arc()} + ${arc()}; when ${guard()}`,
    );
    const net = parseSpn(`colour C = ordered 1..4\nvar x: C\nvar y: C\nvar z: C\nplace a: C = <1>; capacity 1
      place b: C = ${pick('<3>', '<1> + <2>')}; capacity 1\nplace c: C * C = <1, 2>; capacity 1\nplace n = ${pick('0', '1')}; capacity 1\n${transitions.join('\n')}`);
    const [typed, model] = [typeNet(net), compile(net)];
    const { bindings } = occurring(typed, { elements: Infinity, trials: Infinity }, () => 0)!;
    const names = new Set(
      typed.transitions.flatMap(({ name, variables }, t) =>
        bindings[t].map((binding) => [name, ...variables.map(({ index }) => binding[index])].join('_')),
      ),
    );
    const fired = new Set(explore(model, { edges: true, partial: true, maxStates: 1500 }).edges.transition);
    expect(
      [...fired].map((t) => model.transitions[t].name).filter((name) => !names.has(name)),
      transitions.join('\n'),
    ).toEqual([]);
    [kept, all] = [kept + names.size, all + model.transitions.length];
  }
  expect(kept).toBeLessThan(0.75 * all);
});
