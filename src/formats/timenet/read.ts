import { InputError } from '../../net/errors';
import { constant, variable } from '../../net/expression/formula';
import { isLinear } from '../../net/expression/linear';
import { printSyntax } from '../../net/expression/print';
import { resolve } from '../../net/expression/resolve';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import {
  contains,
  isTruthValued,
  readsMarking,
  reciprocal,
  reference,
  rewrite,
  term,
} from '../../net/expression/trees';
import type { CaveatHolder, Source, Timing, Transition } from '../../net/types';
import { faultAt, type Draft } from '../builder';
import { markSharedServers } from '../foreign/clocks';
import { readDensity } from '../foreign/densities';
import { readKeptMeasures } from '../foreign/kept-measures';
import { drawingNumber, ForeignBuilder, pointOf, within } from '../foreign/reading';
import { exponential, general, immediate } from '../foreign/timings';
import { C_OPERATORS, ours, parseForeign, translate, truthValue, type Language } from '../foreign/translate';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { bendsOf, choice, nameOf, readComment, serversOf } from './elements';
import { readScpn } from './scpn/read';

const TIMENET: Language = {
  operators: { ...C_OPERATORS, '=': '=', '/=': '!=', '<>': '!=', and: 'and', or: 'or', not: 'not', '^': '^' },
  functions: ours('min', 'max', 'abs', 'floor', 'ceil', 'exp', 'sqrt'),
  cases: ['if', 'else'],
  terms: true,
};
const MAX_DEFINITION_DEPTH = 20;

export function readTimeNet(text: string): Draft {
  const root = parseXml(text);
  const netClass = attribute(root, 'netclass') ?? /schema\/(\w+)/.exec(Object.values(root.attributes).join())?.[1];
  if (netClass === 'SCPN') return readScpn(root);
  if (netClass !== 'eDSPN')
    throw faultAt(root, `the TimeNET class ${netClass ?? 'unknown'} is not supported; eDSPN and SCPN are`);
  const reader = new TimeNetReader(root);
  readKeptMeasures(text, reader.builder);
  return reader.read();
}

class TimeNetReader {
  readonly builder = new ForeignBuilder();
  private readonly definitions: Map<string | undefined, string>;
  /** The definitions that are written out where they are used, since they are not constants. */
  private readonly macros = new Map<string, Syntax | undefined>();
  private depth = 0;
  private readonly language: Language = { ...TIMENET, name: (name) => this.macro(name) };

  constructor(private readonly root: XmlElement) {
    this.definitions = new Map(
      children(root, 'definition').map((each) => [attribute(each, 'name'), attribute(each, 'expression') ?? '']),
    );
  }

  read(): Draft {
    const isArc = ({ name }: XmlElement): boolean => name === 'arc' || name === 'inhibit';
    for (const element of this.root.children.filter((each) => !isArc(each))) {
      const name = nameOf(element);
      within(element, `${element.name} ${quoteName(name)}`, () => this.element(element, name));
    }
    for (const arc of this.root.children.filter(isArc)) within(arc, 'arc', () => this.arc(arc));
    markSharedServers(this.builder);
    return this.builder.finish();
  }

  private macro(name: string): Syntax | undefined {
    const text = this.definitions.get(name);
    if (text === undefined) return truthValue(name);
    if (text === '' || this.macros.has(name)) return this.macros.get(name);
    if (++this.depth > MAX_DEFINITION_DEPTH) {
      throw new InputError(`definitions use each other in a circle, or more than ${MAX_DEFINITION_DEPTH} deep`);
    }
    const syntax = parseForeign(text, this.language);
    this.depth--;
    this.macros.set(name, /[#{]/.test(printSyntax(syntax)) ? syntax : undefined);
    return this.macros.get(name);
  }

  private field(element: XmlElement | undefined, key: string, otherwise: Source): Source {
    const text = attribute(element, key);
    return text === undefined ? otherwise : translate(text, this.language);
  }

  private element(element: XmlElement, name: string): void {
    const { builder } = this;
    const [key, graphics] = [attribute(element, 'id') ?? name, child(element, 'graphics')];
    if (element.name === 'place') {
      const place = builder.place({ name, tokens: this.field(element, 'initialMarking', '0') }, element);
      builder.node(place, key, pointOf(graphics));
    } else if (element.name.endsWith('Transition')) {
      const guard = this.field(element, 'enablingFunction', '1');
      const transition = builder.untimed(name, element, guard);
      transition.timing = this.timing(element, transition);
      builder.node(transition, key, pointOf(graphics), drawingNumber(graphics, 'orientation'));
    } else if (element.name === 'definition') {
      if (this.macro(name))
        builder.warn('definitions that read the marking were written out where they are used', quoteName(name));
      else builder.parameter({ name, value: this.field(element, 'expression', '') }, element);
    } else if (element.name === 'measure') {
      builder.measureIfSound(name, (marks) => this.measure(attribute(element, 'expression') ?? '', name, marks));
    } else if (element.name === 'comment') readComment(element, builder);
    else builder.warn('elements of an unknown kind were left out', `<${element.name}>`, 'dropped');
  }

  private timing(element: XmlElement, owner: Transition): Timing {
    if (element.name === 'immediateTransition')
      return immediate(this.field(element, 'weight', '1'), this.field(element, 'priority', '1'));
    const servers = serversOf(element);
    const delay = attribute(element, 'delay');
    if (element.name === 'exponentialTransition') {
      const mean = parseForeign(delay ?? '1', this.language);
      return exponential(printSyntax(reciprocal(mean)), servers);
    }
    const memory = choice(element, 'preemptionPolicy', { PRD: 'enabling', PRS: 'age' } as const);
    if (element.name === 'deterministicTransition') {
      return { ...general('det', [this.field(element, 'delay', '1')]), servers, memory };
    }
    if (element.name !== 'generalTransition') throw new InputError('this kind of transition is not known');
    // In a density this would be a power of e, and as a whole delay it can only name the distribution.
    if (/^EXP\s*\(/i.test(delay ?? '') && !/[\d.\W]x\b/.test(delay ?? ''))
      throw new InputError('EXP(…) is not a density; make this an exponential transition');
    const density = spelledOut(delay ?? 'UNIFORM(0, 1)');
    const timing = readDensity(density, this.language, this.builder, owner);
    return timing.kind === 'general' ? { ...timing, servers, memory } : timing;
  }

  private arc(arc: XmlElement): void {
    const [from, to] = ['fromNode', 'toNode'].map((end) => attribute(arc, end) ?? '');
    const weight = this.field(child(arc, 'inscription'), 'text', '1');
    this.builder.connect({ from, to, inhibits: arc.name === 'inhibit', weight, bends: bendsOf(arc) }, arc);
  }

  /** Newer versions write no P{} or E{} around what they average. */
  private measure(text: string, name: string, marks: CaveatHolder): Source {
    const syntax = parseForeign(text, this.language);
    if (contains(syntax, ({ kind }) => kind === 'term')) return printSyntax(syntax);
    if (!averagesByParts(syntax)) {
      this.builder.caveat(
        marks,
        'measures',
        'in a measure without P{} or E{}, each count and each condition was averaged before the arithmetic',
      );
    }
    return printSyntax(this.averaged(syntax, name));
  }

  private averaged(syntax: Syntax, measure: string): Syntax {
    if (!readsMarking(syntax)) return syntax;
    if (isTruthValued(syntax)) return term('P', syntax);
    if (syntax.kind === 'negate') return { ...syntax, operand: this.averaged(syntax.operand, measure) };
    if (syntax.kind === 'infix')
      return { ...syntax, operands: syntax.operands.map((operand) => this.averaged(operand, measure)) };
    const { places, transitions } = this.builder.net;
    const isNamed = ({ name }: { name: string }): boolean => syntax.kind === 'place' && name === syntax.name;
    const transition = places.some(isNamed) ? undefined : transitions.find(isNamed);
    if (!transition) return term('E', syntax);
    this.builder.warn('# before a transition was read as its throughput', quoteName(measure), 'assumed');
    return term('X', reference('transition', transition.name));
  }
}

/** Whether the mean of the whole is the same arithmetic on the means of its counts and conditions. */
function averagesByParts(syntax: Syntax): boolean {
  const isAveragedWhole = (node: Syntax): boolean =>
    readsMarking(node) && (node.kind === 'call' || isTruthValued(node));
  const parts = rewrite(syntax, (node) => (isAveragedWhole(node) ? reference('place', '') : node));
  // Any value serves for a parameter.
  let count = 0;
  return isLinear(resolve(parts, ({ kind }) => (kind === 'place' ? variable(count++) : constant(Math.PI))));
}

/** A density may leave out its multiplication signs, as in `2e^(-2x) R[0, 5]`, and shorten the name of a distribution. */
function spelledOut(density: string): string {
  return density
    .replace(/\b(Uni|Det)(?=\s*\()/g, (word) => (word === 'Uni' ? 'UNIFORM' : 'DETERMINISTIC'))
    .replace(/(?<![a-z_])e\s*\^\s*\(/gi, ' exp(')
    .replace(/((?<![\w.])[\d.]+(?:e[-+]?\d+)?|(?<![a-z_])x|\))\s*(?=x\b|exp\(|[RI]\s*\[)/gi, '$1 * ');
}
