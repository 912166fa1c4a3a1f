import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNet } from '.';
import { caveatsOf } from '../net/caveats';
import { Scope } from '../net/scope';
import { standalone } from '../net/unfolding/standalone';
import { pnml } from '../testing/samples';
import { corpusCases, corpusPath, hasCorpus } from '../testing/corpus';
import { writeSpn } from './spn/write';

const meaning = (net) =>
  writeSpn(net, { layout: false })
    .replace(/; caveat .*/g, '')
    .split('\n')
    .filter(Boolean);
const properties = (values: object) =>
  `<toolspecific tool="StochasticPetriNet">${Object.entries(values)
    .map(([key, value]) => `<property key="${key}">${value}</property>`)
    .join('')}</toolspecific>`;
const timed = (distributionType: string, distributionParameters: string, id = 't') =>
  `<transition id="${id}">${properties({ distributionType, distributionParameters, weight: 0.25, priority: 0 })}</transition>`;
const clauses = (text: string, options?) => meaning(readNet(pnml(text), '', options).net)[0].split('-> ; ')[1];

describe('ProM and pm4py', () => {
  test.each([
    ['EXPONENTIAL', '4', 'rate 1 / 4', 'rate 4'],
    ['UNIFORM', '1;3', 'delay uniform(1, 3)', 'delay uniform(1, 4)'],
  ])('differ on %s %s, so the reader asks', (type, parameters, prom, pm4py) => {
    expect(() => clauses(timed(type, parameters))).toThrow('which of them wrote it');
    expect(['prom', 'pm4py'].map((dialect) => clauses(timed(type, parameters), { dialect }))).toEqual([prom, pm4py]);
  });

  test.each([
    ['UNIFORM', '0.0;3.0', 'delay uniform(0, 3)'],
    ['IMMEDIATE', '', 'immediate; weight 0.25'],
    ['DETERMINISTIC', '2', 'delay det(2)'],
    ['GAMMA', '2;4', 'delay gamma(2, 1 / 4)'],
    // Mean 2 + 2 * 4 = 10, and variance 2 * 16 = 32.
    ['GAMMA', '2;2;4', 'delay gamma(3.125, 0.3125)'],
    ['LOGNORMAL', '0.5;0;3', 'delay lognormal(log(3), 0.5)'],
  ])('%s %s needs no question', (type, parameters, expected) => {
    expect(clauses(timed(type, parameters))).toBe(expected);
  });

  test("the plug-in's earlier name is known", () =>
    expect(clauses(timed('DETERMINISTIC', '2').replace('PetriNet', 'PetriNets'))).toBe('delay det(2)'));

  test('a decimal comma is questioned', () => {
    expect(() => clauses(timed('DETERMINISTIC', '2,5'))).toThrow(/line 4: transition t: .*"2,5"; write decimals/);
    expect(() => clauses(timed('UNIFORM', '2'))).toThrow('cannot have 1 parameters');
  });

  test('delays in conflict get a caveat, unless the file says that they race', () => {
    const rivals = `<place id="p"/>${timed('DETERMINISTIC', '1')}${timed('DETERMINISTIC', '2', 'u')}
      <arc source="p" target="t"/><arc source="p" target="u"/>`;
    expect(readNet(pnml(rivals)).warnings).toEqual([expect.stringMatching(/race here.*t and u/)]);
    const { net } = readNet(pnml(rivals + properties({ executionPolicy: 'race (age memory)' })));
    expect([caveatsOf(net), net.transitions[0].timing]).toMatchObject([[], { memory: 'age' }]);
  });
});

test('a subprocess of WoPeD takes the place of its transition', () => {
  const border = '<place id="in"/><place id="out"/>';
  const step = (id: string) =>
    `<transition id="${id}"/><arc source="in" target="${id}"/><arc source="${id}" target="out"/>`;
  const outer = border.replace('/>', '><initialMarking><text>1</text></initialMarking></place>') + step('sub');
  const inner = `<page id="sub"><net>${border}${step('work')}</net></page>`;
  for (const text of [outer + inner, inner + outer]) {
    expect(meaning(readNet(pnml(text)).net)).toEqual([
      'place in = 1',
      'place out',
      'transition work: in -> out; rate 1',
    ]);
  }
});

test('an element of a page that is not understood is a caveat', () => {
  const text = pnml('<page id="g"><place id="p"/><transition id="t"/><inhibitorArc source="p" target="t"/></page>');
  expect(readNet(text).net.caveats).toMatchObject([{ affects: 'structure', was: '<inhibitorArc> in page g' }]);
});

test('of several nets in a file, the one that is named is read', () => {
  const text = pnml('<place id="a"/></net><net id="other"><place id="b"/>');
  expect(() => readNet(text)).toThrow('holds 2 nets');
  expect(() => readNet(text, '', { net: 'gone' })).toThrow('no net named gone');
  expect(meaning(readNet(text, '', { net: 'other' }).net)).toEqual(['place b']);
});

test('what only a comment or another tool says does not make a file PIPE or TAPAAL', () => {
  const text =
    '<!-- <timed> --><place id="p"><toolspecific tool="x"><timed/><place positionX="1"/></toolspecific></place>';
  expect(readNet(pnml(text)).format).toBe('pnml');
});

describe('TAPAAL', () => {
  const text = readFileSync(new URL('tapaal/sample.tapn', import.meta.url), 'utf8');

  test('active components are joined at their shared places', () => {
    const { net, report } = readNet(text);
    expect(meaning(net)).toEqual([
      'param batch = 3',
      'place buffer = 2',
      'transition make: -> (batch) buffer; delay gamma(2, 1 / 4); inhibit 9 buffer',
      'transition use: 2 buffer -> ; rate 0.4',
    ]);
    expect(report).toMatchObject([
      { kind: 'behaviour', elements: ['use ([3,8] from buffer)'] },
      { kind: 'dropped', elements: ['Spare'] },
    ]);
  });

  test('constants may be weights and rates, and the arcs of its engines are read', () => {
    const { net } = readNet(`<pnml><constant name="w" value="7"/><net id="n">
      <place id="p" initialMarking="1"/><place id="q" initialMarking="0"/>
      <transition id="t" distribution="constant" value="0.0" weight="w"/>
      <transition id="u" distribution="exponential" rate="w"/>
      <transportArc source="p" transition="t" target="q" inscription="[0,inf)" weight="2"/>
      <inputArc source="q" target="u"/><outputArc source="u" target="p"/><inhibitorArc source="p" target="u"/></net></pnml>`);
    expect(meaning(net).slice(-2)).toEqual([
      'transition t: 2 p -> 2 q; immediate; weight w',
      'transition u: q -> p; rate w; inhibit p',
    ]);
  });

  test('distributions count only in a stochastic net, and colours are refused', () => {
    expect(meaning(readNet(text.replace('isStochastic="true"', 'isStochastic="false"')).net).at(-1)).toMatch(/rate 1$/);
    expect(() => readNet(text.replace('isColored="false"', 'isColored="true"'))).toThrow('coloured net');
  });
});

describe.skipIf(!hasCorpus)('the corpus', () => {
  const REFUSED = {
    'epnk/invalid-cyclic-references.pnml': 'cycle',
  };
  const FLATTENED = {
    // Two transitions, with two arcs each, give way to their subprocesses.
    'woped/subprocesses.pnml': { transitions: 10 - 2, arcs: 22 - 4 },
    // The inactive component has four places, and the three active ones each repeat the four shared places.
    'tapaal/alternating-bit-components.tapn': { places: 24 - 4 - 2 * 4 },
    // Seven timed transitions are in conflict, and each gets a choice with a place and three arcs.
    'pm4py/stochastic-running-example.pnml': { places: 8 + 7, transitions: 14 + 7, arcs: 28 + 21 },
    // Five parallel arcs are one of weight 5.
    'yasper/reset.pnml': { arcs: 14 - 4 },
  };
  const WITH_CAVEATS = /capacity-planning|data-petri|tina\/timed|\.tapn|yasper|stochastic-race|nested-pages/;

  for (const { file, places, transitions, arcs, initialTokens, specialArcs = {} } of corpusCases) {
    if (!file.startsWith('dialects/') || file.includes('/oris/')) continue;
    const name = file.slice('dialects/'.length);
    test(name, () => {
      const bytes = readFileSync(corpusPath(`${file}`));
      const read = () => readNet(bytes, name, { dialect: name.startsWith('pm4py') ? 'pm4py' : 'prom' });
      if (name in REFUSED) return expect(read).toThrow(REFUSED[name]);
      const { net } = read();
      const plain = standalone(net);
      const scope = new Scope(plain);
      const count = (kind: string) => net.arcs.filter((arc) => arc.kind === kind).length;
      expect({
        places: net.places.length,
        transitions: net.transitions.length,
        arcs: net.arcs.length,
        initialTokens: plain.places.reduce((sum, place) => sum + scope.constant(place.tokens), 0),
      }).toEqual({ places, transitions, arcs, initialTokens, ...FLATTENED[name] });
      const { inhibitor, inhibition, test: reads = 0, reset = 0 } = specialArcs;
      expect(['inhibitor', 'read', 'reset'].map(count)).toEqual([
        inhibitor ?? inhibition ?? 0,
        name.startsWith('pm4py/stochastic') ? 7 : reads,
        reset,
      ]);
      expect(caveatsOf(net).length > 0).toBe(WITH_CAVEATS.test(name));
    });
  }
});
