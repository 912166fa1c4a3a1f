import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { runJob } from '../../dispatch/run-job';
import { expectClose } from '../../testing/close';
import { linesOf } from '../../testing/named';
import { corpusText, hasCorpus } from '../../testing/corpus';

const project = readFileSync(new URL('coloured.PNPRO', import.meta.url), 'utf8');
const statements = ({ net }) => linesOf(net).filter((line) => !line.startsWith('title'));
const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** One transition, which takes `mult` from a place of the class C. */
function small(definition: string, mult: string, guard = 'True') {
  const { net } = readNet(`<project><gspn name="n"><nodes>
    <constant consttype="INTEGER" name="N" value="3"/><color-class name="C" definition="${definition}"/>
    <color-var name="x" domain="C"/><color-var name="y" domain="C"/><place name="p" domain="C" marking="&lt;All>"/>
    <transition name="t" guard="${escaped(guard)}"/></nodes>
    <edges><arc tail="p" head="t" mult="${escaped(mult)}"/></edges></gspn></project>`);
  return { net, weight: net.arcs[0].weight, guard: net.transitions[0].guard };
}

describe('a coloured project', () => {
  test('keeps its classes, tuples, guards and rates', () => {
    expect(statements(readNet(project))).toEqual([
      'param N = 3',
      'colour Node = ordered 1..N',
      'colour Kind = {a, b, s1, s2}',
      'subclass Big = {a, b} of Kind',
      'subclass Small = {s1, s2} of Kind',
      'var x: Node',
      'var k: Kind',
      'place idle: Node = <all> - <1>',
      'place sent: Node * Kind',
      'place store: Kind = N <Big> + <s1>',
      'place line = 1',
      'transition send: <x> idle + <k> store + line -> <succ(x), k> sent; rate if(k in Big, 2, 1) * x; when x != 1 AND NOT (k in Small)',
      'transition drop: <x, k> sent -> <pred(x)> idle + <k> store + line; rate 1; servers inf; when #sent > 0',
      'measure sends = X{send}',
    ]);
  });

  test('has the throughput of its cycle', async () => {
    // One message is under way at a time. Nodes 2 and 3 send at 2 x for each of two kinds, and a drop has the rate 1.
    const { measures } = await runJob('solve', { net: readNet(project).net });
    expectClose(measures.sends.value, 1 / (1 / (2 * 2 * (2 + 3)) + 1));
  });

  test.each([
    ['c{1..N}', '(N - 1)<x> + N[x != y]<y>', '(N - 1) <x> + ((x != y) * N) <y>'],
    ['c{1..N}', '<All> - (<x> - <y>)', '<all> - <x> + <y>'],
    ['c{1..N}', '<C - x - y>', '<all> - <x> - (min(1, max(0, 1 - (y = x)))) <y>'],
    ['c{0..N}', '2<c0>', '2 <0>'],
    ['a{1..N} is A + b{1..2} is B', '<b2> + <A>', '<(N + 2)> + <A>'],
    ['{u} is A + {v, w}', '<Subclass[x]>', '(x in A) <A> + (x in C_2) <C_2>'],
    ['{all, some}', '<all>', '<all_>'],
  ])('in %s, %s is %s', (definition, mult, weight) => expect(small(definition, mult).weight).toBe(weight));

  test.each([
    ['c{0..N}', '<x>', 'Mod[CN[x], 2] == 0', 'mod(x + 1, 2) = 0'],
    ['circular c{1..N}', '<x++> + <y>', 'x-- == y', 'pred(x) = y'],
    ['c{1..N}', '<x++>', 'True', 'x <= N - 1'],
    ['c{1..N}', '<x> + <y>', 'x-- == y', 'x >= 2 AND pred(x) = y'],
  ])('in %s with the arc %s, the guard %s is %s', (definition, mult, guard, ours) =>
    expect(small(definition, mult, guard).guard).toBe(ours),
  );

  test.each([
    ['<x>[@[0] == y]', /no filters/],
    ['#p', /tuples such as/],
    ['<z>', /z is not a variable or a colour/],
    ['<x, y>', /expected ">"/],
    [`${'('.repeat(500)}<x>${')'.repeat(500)}`, /nest at most/],
  ])('an arc that cannot be read is refused with its line (%#)', (mult, reason) => {
    expect(() => small('c{1..N}', mult)).toThrow(reason);
    expect(() => small('c{1..N}', mult)).toThrow(/line 5: arc from p to t/);
  });

  test.skipIf(!hasCorpus)("five philosophers have the contest's markings", async () => {
    const { net } = readNet(corpusText('gspn/greatspn/philosophers-coloured.PNPRO'), '', { set: { N: 5 } });
    expect(await runJob('states', { net })).toMatchObject({ states: '243', edges: '945' });
  });
});

describe('a coloured .net file', () => {
  const net = `|0|\n|\nf 1 2 0 1 0 0 0\nN 2 1 1 0
idle -10006 1 1 1 1 0 1 1 Node\nsent 0 3 1 3 1 0 3 1 Node,Kind
send 2.0 1 0 1 0 2 1 2 1 2 1 0 2 1 [d(k) = Big and x <> !y]
 1 1 0 0 0 0 <x>+<^y>\n 1\n 1 2 0 0 0 0 <S-x,k>+2<!x,S Small>\n 0\n`;
  const entry = (name: string, kind: string, text: string) => `(${name} ${kind} 1.0 1.0 (@${kind}\n${text}\n))\n`;
  const classes = { Node: 'o Ring', Ring: 'n{1-N}', Kind: 'u Big,Small', Big: '{a,b}', Small: 's{1-2}' };
  const def = `|256\n%\n|\n${Object.entries(classes)
    .map(([name, text]) => entry(name, 'c', text))
    .join('')}${entry('m_0', 'm', '2 S')}`;

  test('takes its classes from the .def file, and those of its variables from the arcs', () => {
    expect(statements(readNet(net, '', { def }))).toEqual([
      'param N = 2',
      'colour Node = ordered 1..N',
      'subclass Ring = {1..N} of Node',
      'colour Kind = {a, b, s1, s2}',
      'subclass Big = {a, b} of Kind',
      'subclass Small = {s1, s2} of Kind',
      'var x: Node',
      'var y: Node',
      'var k: Kind',
      'place idle: Node = 2 <all>',
      'place sent: Node * Kind',
      'transition send: (<x> + <pred(y)>) idle -> (<all, k> - <x, k> + 2 <succ(x), Small>) sent; rate 2; when k in Big AND x != succ(y)',
    ]);
  });

  test('needs its .def file', () => expect(() => readNet(net)).toThrow(/line 5: .*\.def file/));
});
