import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { Source, Timing, Transition } from '../../net/types';
import type { ReadOptions } from '../../options/reading';
import { faultAt, type Draft } from '../builder';
import { isExternal, readDensity } from '../foreign/densities';
import { readKeptMeasures } from '../foreign/kept-measures';
import { drawingNumber, ForeignBuilder, pointOf, within } from '../foreign/reading';
import { unknownDelay, weighted } from '../foreign/timings';
import { translate, type Language } from '../foreign/translate';
import { chooseNet } from '../questions';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { Colours } from './colours';
import { CENTRES, GREATSPN, GRID_UNIT, served, translateMeasure, wholeLanguage } from './language';

/** In the order in which they use each other. */
const DECLARATIONS = [['constant', 'template'], ['color-class'], ['color-var']];

/** One net of a GreatSPN project. `net` is its name, and may be left out when there is no other. */
export function readPnpro(text: string, options: Pick<ReadOptions, 'net' | 'set'> = {}): Draft {
  const project = parseXml(text, ({ name }) => name === 'document-log' || name === 'resource-list');
  const pages = children(project, 'gspn');
  if (pages.length === 0) throw faultAt(project, 'this GreatSPN project holds no net');
  const names = pages.map((page, index) => attribute(page, 'name') ?? `net ${index + 1}`);
  const index = chooseNet(names, options.net);
  const measurePages = children(project, 'measures').filter((each) => attribute(each, 'gspn-name') === names[index]);
  const reader = new PageReader(pages[index], measurePages, options.set ?? {});
  if (pages.length === 1) readKeptMeasures(text, reader.builder);
  for (const page of project.children.filter(({ name }) => name !== 'gspn' && name !== 'measures')) {
    const subject = `${page.name} ${quoteName(attribute(page, 'name') ?? '')}`;
    reader.builder.warn('pages that compose nets or hold automata were left out', subject, 'dropped');
  }
  return reader.read();
}

class PageReader {
  readonly builder = new ForeignBuilder();
  private readonly nodes: XmlElement[];
  private readonly integers: Set<string | undefined>;
  private whole = wholeLanguage((name) => this.integers.has(name));
  private readonly colours = new Colours(this.builder);

  constructor(
    private readonly page: XmlElement,
    private readonly measurePages: XmlElement[],
    private readonly given: object,
  ) {
    this.nodes = children(page, 'nodes').flatMap((each) => each.children);
    const integers = this.nodes.filter(
      (node) => (attribute(node, 'consttype') ?? attribute(node, 'type')) === 'INTEGER',
    );
    this.integers = new Set(integers.map((node) => attribute(node, 'name')));
  }

  read(): Draft {
    const { builder, page } = this;
    builder.net.name = attribute(page, 'name') ?? '';
    const fluid = this.nodes.find((node) => attribute(node, 'type')?.startsWith('CONT'));
    if (fluid) throw faultAt(fluid, 'this is a continuous (fluid) GreatSPN net, and those are not supported');
    const each = (isWanted: (kind: string) => boolean): void => {
      for (const node of this.nodes.filter(({ name }) => isWanted(name))) {
        const name = attribute(node, 'name') ?? `${node.name}${node.line}`;
        within(node, `${node.name} ${quoteName(name)}`, () => this.node(node, name));
      }
    };
    for (const kinds of DECLARATIONS) each((kind) => kinds.includes(kind));
    this.whole = this.colours.extend(this.whole);
    each((kind) => !DECLARATIONS.flat().includes(kind));
    for (const arc of children(page, 'edges').flatMap((edges) => children(edges, 'arc'))) this.arc(arc);
    this.measures();
    return builder.finish();
  }

  private node(node: XmlElement, name: string): void {
    const { builder, colours } = this;
    const domain = attribute(node, 'domain');
    if (node.name === 'color-class') colours.addClass(name, attribute(node, 'definition') ?? '', node);
    else if (node.name === 'color-var') colours.addVariable(name, colours.classNamed(domain ?? ''), node);
    else if (node.name === 'place') {
      const marking = attribute(node, 'marking');
      const place =
        domain === undefined
          ? builder.place({ name, tokens: translate(marking ?? '0', this.whole) }, node)
          : colours.addPlace(name, domain, marking, this.whole, node);
      builder.node(place, name, pointOf(node, GRID_UNIT, CENTRES.place));
    } else if (node.name === 'transition') {
      const guard = translate(attribute(node, 'guard') ?? '1', this.whole);
      const transition = builder.untimed(name, node, guard);
      const timing = (transition.timing = this.timing(node, transition));

      const centre = pointOf(node, GRID_UNIT, timing.kind === 'immediate' ? CENTRES.immediate : CENTRES.timed);
      builder.node(transition, name, centre, (drawingNumber(node, 'rotation') * 180) / Math.PI);
    } else if (node.name === 'constant' && domain !== undefined) {
      colours.constants.set(name, attribute(node, 'value') ?? '');
      builder.warn('constants that are multisets were written out where they are used', quoteName(name));
    } else if (node.name === 'constant') {
      builder.parameter({ name, value: this.value(name, attribute(node, 'value') ?? '') }, node);
    } else if (node.name === 'template') this.template(node, name);
    else if (node.name === 'text-box') {
      const at = pointOf(node, GRID_UNIT);
      if (at && node.text !== '') builder.note(builder.currentPage, { ...at, text: node.text.trim() });
    } else builder.warn('elements of an unknown kind were left out', `<${node.name}>`, 'dropped');
  }

  private value(name: string, text: string): Source {
    return translate(text, this.integers.has(name) ? this.whole : GREATSPN);
  }

  private template(node: XmlElement, name: string): void {
    const assigned = this.measurePages
      .flatMap((page) => children(child(page, 'assignments'), 'assignment'))
      .find((each) => attribute(each, 'varname') === name && attribute(each, 'bind-model') === 'SINGLE_VALUE');
    const text = attribute(node, 'last-binding') ?? attribute(assigned, 'single-val');
    const value = text === undefined ? '' : this.value(name, text);
    this.builder.parameter({ name, value }, node);
    if (text !== undefined && !Object.hasOwn(this.given, name))
      this.builder.warn(
        'templates that are not set or varied have the values last bound to them',
        `${quoteName(name)} = ${value}`,
        'assumed',
      );
  }

  private timing(node: XmlElement, owner: Transition): Timing {
    const { builder } = this;
    const field = (key: string, language: Language = GREATSPN): Source =>
      translate(attribute(node, key) ?? '1', this.colours.extend(language));
    const [type = 'EXP', delay] = [attribute(node, 'type'), attribute(node, 'delay')];
    if (type === 'GEN') return readDensity(delay ?? 'I[1]', GREATSPN, builder, owner);
    if (type === 'IMM') return weighted(field('weight'), field('priority', this.whole), builder, owner);
    if (type !== 'EXP') throw new InputError(`the type ${type} is not one of EXP, IMM and GEN`);
    if (delay !== undefined && isExternal(delay)) return unknownDelay(delay, builder, owner);
    const word = attribute(node, 'nservers') ?? 'Infinite';
    // Storm's projects may say Single.
    const servers = /^infinite$/i.test(word) ? 'inf' : word === 'Single' ? '1' : field('nservers', this.whole);
    return served(field('delay'), servers, (name) => this.integers.has(name), builder, owner);
  }

  private arc(arc: XmlElement): void {
    const [from, to] = ['tail', 'head'].map((end) => attribute(arc, end) ?? '');
    within(arc, `arc from ${quoteName(from)} to ${quoteName(to)}`, () => {
      const kind = attribute(arc, 'kind') ?? attribute(arc, 'type');
      const { builder, colours, whole } = this;
      const [text, { place }] = [attribute(arc, 'mult') ?? '1', builder.ends(from, to, arc)];
      const weight = colours.arity(place) > 0 ? colours.weight(text, place, whole) : translate(text, whole);
      const bends = children(arc, 'point').flatMap((point) => pointOf(point, GRID_UNIT) ?? []);
      const added = builder.connect({ from, to, inhibits: kind === 'INHIBITOR', weight, bends }, arc);
      colours.limit(added.transition);
      if (kind !== undefined && kind !== added.kind.toUpperCase()) {
        throw new InputError(`its kind is ${kind}, but its ends make it ${added.kind.toUpperCase()}`);
      }
    });
  }

  private measures(): void {
    const formulas = this.measurePages.flatMap((page) => children(child(page, 'formulas'), 'formula'));
    const seen = new Set<string>();
    let unnamed = 0;
    for (const formula of formulas) {
      const [text, language = 'PERF'] = [attribute(formula, 'expr'), attribute(formula, 'language')];
      const name = attribute(formula, 'comment');
      if (text === undefined || seen.has(`${name} ${text}`)) continue;
      seen.add(`${name} ${text}`);
      if (!language.startsWith('PERF'))
        this.builder.warn('formulas in a temporal logic were left out', text, 'dropped');
      else this.builder.measureIfSound(name ?? `measure${++unnamed}`, () => translateMeasure(text, this.whole));
    }
  }
}
