import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readNet } from '..';
import { Scope } from '../../net/scope';
import { randomNets } from '../../testing/random-nets';
import { pnml, sample } from '../../testing/samples';
import { corpusCases, corpusText, hasCorpus } from '../../testing/corpus';
import { parseSpn, readSpn } from '../spn/read';
import { writeSpn } from '../spn/write';
import { parseXml } from '../xml/read';
import { writePnml } from './write';

const meaning = (text: string) => writeSpn(readNet(text).net, { layout: false }).split('\n').filter(Boolean);
const label = (name: string, text: string) => `<${name}><text>${text}</text></${name}>`;
const at = (x: number, y: number) => `<graphics><position x="${x}" y="${y}"/></graphics>`;
const exported = (text: string) => writePnml(parseSpn(text)).content;
const asOthersSeeIt = (xml: string) => xml.replace(/<toolspecific.*<\/toolspecific>/g, '');

describe('reading', () => {
  test('joins nested pages through chains of references, with arcs before their nodes', () => {
    const text = pnml(`<page id="one"><arc id="a" source="r2" target="rt">${label('inscription', ' 2 ')}</arc>
      <referenceTransition id="rt" ref="t"/><referencePlace id="r2" ref="r1"/>
      <place id="p">${label('initialMarking', '5')}${at(0, 0)}</place>
      <page id="two">${label('name', 'Inner')}<referencePlace id="r1" ref="p">${at(100, 0)}</referencePlace>
      <transition id="t">${at(300, 0)}</transition></page></page>`);
    expect(meaning(text)).toEqual(['place p = 5', 'transition t: 2 p -> ; rate 1']);
    expect(readNet(text).net.pages.map(({ name, nodes }) => [name, nodes])).toEqual([
      ['Main', { p1: { x: 0, y: 0 } }],
      ['Inner', { p1: { x: 100, y: 0 }, t1: { x: 300, y: 0 } }],
    ]);
  });

  test('adds up parallel arcs, numbers repeated names, and passes over final markings', () => {
    const text = pnml(`<place id="a">${label('name', 'q')}</place><place id="b">${label('name', 'q')}</place>
      <place id="q2"/><transition id="t"/><arc source="a" target="t"/><arc source="a" target="t"/>
      <finalmarkings><marking><place idref="a"><text>1</text></place></marking></finalmarkings>`);
    expect(meaning(text)).toEqual(['place q', 'place q3', 'place q2', 'transition t: 2 q -> ; rate 1']);
    expect(readNet(text).warnings).toEqual(['repeated names were numbered: q became q3']);
  });

  test.each([
    ['<arc source="p" target="t" type="inhibitor"/>', 'inhibit p'],
    ['<arc source="p" target="t"><type value="test"/></arc>', 'read p'],
    [`<arc source="t" target="p">${label('type', 'reset')}</arc>`, 'reset p'],
    [`<arc source="p" target="t">${label('arctype', 'inhibitor')}</arc>`, 'inhibit p'],
  ])('knows the kind of %s', (arc, clause) => {
    expect(meaning(pnml(`<place id="p"/><transition id="t"/>${arc}`))[1]).toBe(`transition t: -> ; rate 1; ${clause}`);
  });

  test('warns of what it leaves out', () => {
    const text = pnml('<transition id="t" guard="x"><delay/><toolspecific tool="Other"/></transition>');
    expect(readNet(text).warnings.join()).toMatch(/t \(<delay>\).*data of Other.*guard on data/);
  });

  test('spreads a cramped drawing, and drops one whose nodes coincide', () => {
    const drawn = (x: number) =>
      readNet(
        pnml(
          `<place id="p">${at(0, 0)}</place><transition id="t">${at(x, 0)}</transition><arc source="p" target="t"/>`,
        ),
      );
    expect(drawn(4).net.pages[0].nodes.t1.x).toBe(80);
    expect(drawn(0).net.pages[0].nodes).toEqual({});
  });

  test.each([
    ['<arc id="a" source="p" target="gone"/>', 'arc a: its target is gone'],
    ['<arc id="a" source="p" target="p"/>', 'arc a: it joins two places'],
    ['<arc id="a" source="p" target="t" type="stopwatch"/>', 'no arcs of the type "stopwatch"'],
    ['<place id="p"/>', 'line 4 has this id too'],
    ['<referencePlace id="r" ref="r"/>', 'cycle'],
    ['<referencePlace id="r" ref="t"/>', 'not a place'],
    ['<referencePlace id="r" ref="x"/>', 'nothing in its net has that id'],
    ...['-1', '1,000', '1.000', '2.5', 'N'].map((text) => [
      `<place id="q">${label('initialMarking', text)}</place>`,
      'whole number',
    ]),
    [`<place id="q">${label('initialMarking', '9007199254740993')}</place>`, 'above 2^53'],
    ['<place id="q"><hlinitialMarking/></place>', '<structure> is needed'],
  ])('refuses %s with its line', (object, message) => {
    const text = pnml(`<place id="p"/><transition id="t"/>\n${object}`);
    expect(() => readNet(text)).toThrow(/^line 5\b/);
    expect(() => readNet(text)).toThrow(message);
  });

  test.skipIf(!hasCorpus)('every place/transition net of the contest has its published counts', () => {
    const cases = corpusCases.filter(({ file, format }) => file.startsWith('mcc/') && format === 'pnml-ptnet');
    expect(cases.length).toBeGreaterThan(30);
    for (const { file, places, transitions, arcs, initialTokens } of cases) {
      const { net, warnings } = readNet(corpusText(`${file}`));
      const scope = new Scope(net);
      const tokens = net.places.reduce((sum, place) => sum + scope.constant(place.tokens), 0);
      const found = [net.places.length, net.transitions.length, net.arcs.length, tokens, warnings];
      expect(found, file).toEqual([places, transitions, arcs, initialTokens, []]);
    }
  });
});

describe('writing', () => {
  const everything = parseSpn(sample('everything.spn'));

  test('a round trip loses nothing', () => {
    expect(readNet(writePnml(everything).content)).toEqual({
      net: everything,
      format: 'pnml',
      warnings: [],
      report: [],
    });
    const check = fc.property(randomNets(), fc.string({ unit: 'binary' }), (random, name) => {
      const { net } = readSpn(writeSpn(random));
      net.name = net.transitions[0].name = ` \u0001${name}\uffff`;
      expect(readNet(writePnml(net).content).net.transitions).toEqual(net.transitions);
      expect(readNet(writePnml({ ...net, measures: [] }).content).net).toEqual({ ...net, measures: [] });
    });
    fc.assert(check, { seed: 2, numRuns: 50 });
  });

  test('outside toolspecific there are only standard elements, valid ids, and arcs within one page', () => {
    const standard =
      /^(net|page|place|transition|referencePlace|arc|name|text|graphics|position|initialMarking|inscription|pnml)$/;
    const ids: string[] = [];
    parseXml(asOthersSeeIt(writePnml(everything).content), ({ name, attributes, children }) => {
      expect(name).toMatch(standard);
      if (attributes.id !== undefined) ids.push(attributes.id);
      const here = children.map((each) => each.attributes.id);
      for (const { attributes: arc } of children.filter((each) => each.name === 'arc')) {
        expect(here).toEqual(expect.arrayContaining([arc.source, arc.target]));
      }
      return false;
    });
    expect(new Set(ids).size).toBe(ids.length);
    for (const id of ids) expect(id).toMatch(/^[A-Za-z_][\w-]*$/);
  });

  test('other tools see numbers, a loop for a read arc, a transition for each bag, and no inhibitor', () => {
    const text = 'param N = 3\nplace a = N\nplace b\ntransition t: (N - 1) a -> [0.5] a | [0.5]; read b; inhibit 9 a';
    expect(meaning(asOthersSeeIt(exported(text)))).toEqual([
      ...['place a = 3', 'place b'],
      ...['transition t: 2 a + b -> a + b; rate 1', 'transition "t (bag 2)": 2 a + b -> b; rate 1'],
    ]);
    expect(writePnml(parseSpn(text)).warnings).toEqual([expect.stringContaining('inhibitor arc from a to t')]);
  });
});

describe('after another tool has edited the file', () => {
  const xml = exported('param N = 3\nplace a = N\nplace b\ntransition t: (N + 1) a -> ; rate #a; read b; inhibit 9 b');

  test('its markings, weights and names win, and expressions follow a new name', () => {
    const edited = xml.replace('<text>3<', '<text>7<').replace('<text>4<', '<text>2<').replace('<text>a<', '<text>c<');
    expect(meaning(edited).slice(1)).toEqual([
      'place c = 7',
      'place b',
      'transition t: 2 c -> ; rate #c; read b; inhibit 9 b',
    ]);
  });

  test('a read arc without its way back is an input', () => {
    expect(meaning(xml.replace(/<arc id="\w+_twin".*?<\/arc>/s, '')).at(-1)).toContain('(N + 1) a + b -> ;');
  });

  test('an arc that it could not see goes with its deleted place, with a warning', () => {
    const { net, warnings } = readNet(xml.replace(/<place id="b".*?<\/place>|<arc [^>]*"b".*?<\/arc>/gs, ''));
    expect([net.arcs.length, warnings]).toEqual([1, [expect.stringContaining('deleted place')]]);
  });

  test('damaged or newer data of ours is refused', () => {
    expect(() => readNet(xml.replace('"exponential"', '"slow"'))).toThrow(/line \d+: transition t/);
    expect(() => readNet(xml.replaceAll(/" version="\d+"/g, '" version="99"'))).toThrow('newer Sojourn');
  });
});
