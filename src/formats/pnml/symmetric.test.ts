import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { runJob } from '../../dispatch/run-job';
import { linesOf } from '../../testing/named';
import { corpusCases, corpusText, hasCorpus } from '../../testing/corpus';

const op = (name: string, ...terms: string[]) =>
  `<${name}>${terms.map((term) => `<subterm>${term}</subterm>`).join('')}</${name}>`;
const label = (name: string, term: string) => `<${name}><text>ignored</text><structure>${term}</structure></${name}>`;
const sort = (id: string) => `<usersort declaration="${id}"/>`;
const all = (id: string) => `<all>${sort(id)}</all>`;
const constant = (id: string) => `<useroperator declaration="${id}"/>`;
const times = (count: number, ...terms: string[]) =>
  op('numberof', `<numberconstant value="${count}"><positive/></numberconstant>`, ...terms);
const RANGE = '<finiteintrange start="0" end="2"/>';
const integer = (value: number) => `<finiteintrangeconstant value="${value}">${RANGE}</finiteintrangeconstant>`;
const [x, y, i, pair, red, green, warm] = [
  ...['x', 'y', 'i', 'pair'].map((id) => `<variable refvariable="${id}"/>`),
  ...['r', 'g', 'warm'].map(constant),
];

const DECLARATIONS = `
  <namedsort id="Both" name="Both"><productsort>${sort('Light')}${sort('dot')}${sort('Level')}</productsort></namedsort>
  <namedsort id="Light" name="Light"><cyclicenumeration>
    <feconstant id="r" name="red"/><feconstant id="a" name="all"/><feconstant id="g" name="green"/>
  </cyclicenumeration></namedsort>
  <namedsort id="Level" name="Level">${RANGE}</namedsort>
  <namedsort id="dot" name="Dot"><dot/></namedsort>
  <partition id="heat" name="heat">${sort('Light')}
    <partitionelement id="warm" name="warm">${red}${constant('a')}</partitionelement>
    <partitionelement id="cold" name="cold">${green}</partitionelement>
  </partition>
  ${Object.entries({ x: 'Light', y: 'Light', i: 'Level', pair: 'Both' })
    .map(([id, of]) => `<variabledecl id="${id}" name="${id}">${sort(of)}</variabledecl>`)
    .join('')}`;

/** One transition, which takes `weight` from a place that has a token of every colour. */
function read(domain: string, weight: string, guard?: string, declarations = DECLARATIONS) {
  return readNet(`<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/symmetricnet"><page id="main">
    <place id="p">${label('type', sort(domain))}${label('hlinitialMarking', all(domain))}</place>
    <transition id="t">${guard ? label('condition', guard) : ''}</transition>
    <arc id="a" source="p" target="t">${label('hlinscription', weight)}</arc></page>
    ${label('declaration', `<declarations>${declarations}</declarations>`)}</net></pnml>`);
}

test('sorts become classes and subclasses, and a variable of a product one for each class', () => {
  const { net, warnings } = read('Both', pair);
  expect(linesOf(net)).toEqual([
    'colour Light = ordered {red, all_, green}',
    'colour Level = 0..2',
    'subclass warm = {red, all_} of Light',
    'subclass cold = {green} of Light',
    'var x: Light',
    'var y: Light',
    'var i: Level',
    'var pair_1: Light',
    'var pair_2: Level',
    'place p: Light * Level = <all, all>',
    'transition t: <pair_1, pair_2> p -> ; rate 1',
  ]);
  expect(warnings).toEqual([]);
});

test.each([
  ['dot', op('add', times(2, '<dotconstant/>'), '<dotconstant/>'), '3'],
  ['Light', op('numberof', x), '<x>'],
  ['Light', times(2, x, red), '2 <x> + 2 <red>'],
  ['Light', op('tuple', op('predecessor', op('predecessor', x))), '<pred(pred(x))>'],
  ['Light', op('successor', green), '<red>'],
  ['Light', op('scalarproduct', '<numberconstant value="3"/>', op('add', warm, times(2, x))), '3 <warm> + 6 <x>'],
  ['Light', op('subtract', all('Light'), x), '<all> - <x>'],
  ['Light', op('subtract', warm, x), '<warm> - (min(1, max(0, x in warm))) <x>'],
  ['Light', `<empty>${sort('Light')}</empty>`, '0'],
  ['Level', op('add', op('successor', i), op('predecessor', integer(0))), '<succ(i)> + <2>'],
  ['Both', op('tuple', op('subtract', all('Light'), x), '<dotconstant/>', i), '<all, i> - <x, i>'],
  ['Both', op('subtract', all('Both'), op('tuple', x, all('Level'))), '<all, all> - <x, all>'],
])('a multiset of %s is multiplied out (%#)', (domain, term, weight) =>
  expect(read(domain, term).net.arcs[0].weight).toBe(weight),
);

test('a difference stops at 0', async () => {
  // Each token is taken by two bindings, and each pair by one with x = y. The 8 subsets hold 12 tokens and 6 pairs.
  const { net } = read('Light', op('subtract', all('Light'), x, y));
  expect(await runJob('states', { net })).toMatchObject({ states: '8', edges: String(2 * 12 + 6) });
});

test.each([
  [op('imply', op('equality', x, y), op('inequality', x, green)), 'NOT (x = y) OR x != green'],
  [op('not', op('or', op('lessthan', x, y), op('greaterthanorequal', i, integer(1)))), 'NOT (x < y OR i >= 1)'],
  [op('and', op('equality', warm, x), '<booleanconstant value="true"/>'), 'x in warm AND 1'],
  [op('inequality', pair, op('tuple', x, integer(2))), 'NOT (pair_1 = x AND pair_2 = 2)'],
])('a condition keeps its meaning (%#)', (term, guard) =>
  expect(read('Light', x, term).net.transitions[0].guard).toBe(guard),
);

test('conditions nested two at a time pass the limit on nesting', () => {
  const deep = Array.from({ length: 300 }, () => op('equality', x, red)).reduce((a, b) => op('or', a, b));
  expect(read('Light', x, deep).net.transitions[0].guard?.split(' OR ')).toHaveLength(300);
});

test.each([
  [() => read('Light', op('partitionelementof', x)), /line 4: arc a: <partitionelementof> is not among the terms/],
  [() => read('Light', x, op('contains', x, y)), /line 3: transition t: <contains> is not among the conditions/],
  [() => read('S', x, '', '<namedsort id="S"><string/></namedsort>'), /<string> is not among the sorts/],
  [() => read('S', x, '', '<namedoperator id="f"/>'), /<namedoperator> is not among the declarations/],
  [() => read('S', x, '', `<namedsort id="S">${sort('S')}</namedsort>`), /in a circle/],
  [() => read('Light', constant('blue')), /nothing is declared with the id blue/],
  [() => read('Both', x), /a tuple has 1 colours, and the place's have 2/],
  [() => read('Light', op('tuple', ...Array(20).fill(op('add', x, y)))), /at most 100,000 terms/],
])('anything else is refused by name (%#)', (reading, reason) => expect(reading).toThrow(reason));

describe.skipIf(!hasCorpus)('the contest', () => {
  for (const expected of corpusCases.filter(({ format }) => format === 'pnml-symmetricnet')) {
    test(`${expected.file} has its published counts`, async () => {
      const { net, warnings } = readNet(corpusText(`${expected.file}`));
      const { places, transitions, arcs, states, edges, deadlock, maxTokensPlace, maxTokensMarking } = expected;
      expect(warnings).toEqual([]);
      expect([net.places.length, net.transitions.length, net.arcs.length]).toEqual([places, transitions, arcs]);
      expect(await runJob('states', { net })).toMatchObject({
        states,
        edges,
        deadlock,
        maxTokensPlace,
        maxTokensMarking,
      });
    });
  }
});
