import { InputError } from '../../net/errors';
import { parseExpression } from '../../net/expression/parse';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { number, operation, readsMarking, sumOf } from '../../net/expression/trees';
import { groupBy } from '../../net/groups';
import type { ArcKind, CaveatHolder, Place, Point, Timing, Transition } from '../../net/types';
import type { ReadOptions } from '../../options/reading';
import type { Draft } from '../builder';
import { readKeptMeasures } from '../foreign/kept-measures';
import { ForeignBuilder, pointOf, within } from '../foreign/reading';
import { tokensIn } from '../foreign/rules';
import { exponential, numberIn, weighted } from '../foreign/timings';
import { LEFT_OUT, markedKind } from '../pnml/dialects';
import { labelText, netName, required, toolData, wholeNumber } from '../pnml/labels';
import { chooseNet } from '../questions';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { TokenClasses } from './classes';
import { PipeExpressions, TO_CENTRE } from './expressions';

const LABELS = new Set([
  ...['name', 'graphics', 'initialMarking', 'capacity', 'inscription', 'arcpath', 'type', 'tagged', 'parameter'],
  ...['timed', 'rate', 'infiniteServer', 'priority', 'orientation'],
]);
const PARTS = new Set(['name', 'token', 'labels', 'definition', 'place', 'transition', 'arc']);

/** The PNML of PIPE 2 to 5, and the part of it that Storm uses. */
export function readPipe(text: string, options: Pick<ReadOptions, 'net'> = {}): Draft {
  const nets = children(parseXml(text), 'net');
  if (nets.length === 0) throw new InputError('this PNML file holds no net');
  const reader = new PipeReader(nets[chooseNet(nets.map(netName), options.net)]);
  readKeptMeasures(text, reader.builder);
  return reader.read();
}

function partsOf(container: XmlElement): XmlElement[] {
  return container.children.flatMap((part) => (part.name === 'page' ? partsOf(part) : part));
}

class PipeReader {
  readonly builder = new ForeignBuilder();
  private readonly parts: XmlElement[];
  private readonly places = new Map<string, Place>();

  /** The inputs and outputs of coloured places with a capacity, with the count of each token class. */
  private readonly limited: { kind: ArcKind; place: Place; transition: Transition; counts: Syntax[] }[] = [];
  private readonly expressions: PipeExpressions;
  private readonly classes: TokenClasses;

  constructor(private readonly net: XmlElement) {
    this.parts = partsOf(net);
    const counts = this.parts.flatMap(
      (part) => labelText(part, 'initialMarking') ?? labelText(part, 'inscription') ?? [],
    );
    const rates = this.parts.filter(({ name }) => name === 'definition').map((each) => attribute(each, 'name') ?? '');
    this.classes = new TokenClasses(counts, rates, this.builder);
    this.expressions = new PipeExpressions(this.builder, this.places, this.classes);
  }

  read(): Draft {
    const { builder, expressions } = this;
    builder.net.name = labelText(this.net, 'name') ?? '';
    this.each('place', (element) => this.place(element));
    // Expressions name places, so their names must be final.
    builder.makeNamesUnique();
    this.each('definition', (element) => {
      expressions.define(element);
      return builder.net;
    });
    this.each('transition', (element) => this.transition(element));
    this.each('arc', (element) => this.arc(element));
    for (const element of this.parts.filter(({ name }) => name === 'place')) this.markingParameter(element);
    this.guardCapacities();
    expressions.reportUnused();
    this.reportTimedPriorities();
    for (const part of this.parts) {
      const [at, text] = [pointOf(part), child(part, 'text')?.text.trim()];
      if (part.name === 'labels' && at && text) builder.note(builder.currentPage, { ...at, text });
      else if (part.name === 'labels' && text) builder.warn('notes without a position were left out', text, 'dropped');
      else if (part.name === 'stategroup') builder.warn('state groups were left out', netName(part, 0), 'dropped');
      else if (!PARTS.has(part.name)) builder.caveat(builder.net, 'structure', LEFT_OUT, `<${part.name}>`);
    }
    return builder.finish();
  }

  private reportTimedPriorities(): void {
    const timed = this.parts.filter((part) => part.name === 'transition' && isSet(part, 'timed'));
    if (new Set(timed.map((each) => labelText(each, 'priority') ?? '1')).size > 1)
      this.builder.warn('timed transitions race whatever their priorities, as in PIPE', undefined, 'assumed');
  }

  private each(kind: string, read: (element: XmlElement) => CaveatHolder): void {
    for (const element of this.parts.filter(({ name }) => name === kind)) {
      const where = `${kind} ${attribute(element, 'id') ?? attribute(element, 'name') ?? ''}`.trim();
      const owner = within(element, where, () => read(element));
      for (const label of element.children) {
        if (LABELS.has(label.name) || attribute(label, 'tool') === 'PIPE') continue;
        this.builder.caveat(owner, 'structure', LEFT_OUT, `<${label.name}>`);
      }
    }
  }

  private place(element: XmlElement): Place {
    const [{ builder }, id] = [this, required(element, 'id')];
    const name = labelText(element, 'name') ?? id;
    const tokens = this.classes.tokens(labelText(element, 'initialMarking') ?? '0', (count) =>
      parseExpression(wholeNumber(count, 'initialMarking')),
    );
    const written = labelText(element, 'capacity') ?? '0';
    // Storm names the class, and writes -1 where PIPE writes 0.
    const limit = wholeNumber(written.replace(/^Default\s*,\s*/, '').replace(/^-1$/, '0'), 'capacity');
    const { domain } = this.classes;
    const place = builder.place(
      { name, ...(domain !== undefined && { domain }), tokens, ...(limit !== '0' && { capacity: limit }) },
      element,
    );
    if (limit !== '0' && written.startsWith('Default'))
      builder.warn('a capacity disables what would exceed it, where Storm takes it as a promise', place, 'assumed');
    this.places.set(id, place);
    builder.node(place, id, centreOf(element));

    return place;
  }

  /** PIPE 2 writes the parameter's value as the marking, and its name beside that. */
  private markingParameter(element: XmlElement): void {
    const [name, place] = [labelText(element, 'parameter'), this.places.get(required(element, 'id'))];
    const parameter = this.builder.net.parameters.find((each) => each.name === name);
    if (name === undefined || !place) return;
    if (parameter?.value === place.tokens) place.tokens = quoteName(name);
    else this.builder.warn('markings no longer follow their parameter', quoteName(place.name), 'dropped');
  }

  private transition(element: XmlElement): Transition {
    const key = required(element, 'id');
    const transition = this.builder.untimed(labelText(element, 'name') ?? key, element);
    transition.timing = this.timing(element, transition);
    this.builder.node(transition, key, centreOf(element), Number(labelText(element, 'orientation')) || 0);

    return transition;
  }

  private timing(element: XmlElement, owner: Transition): Timing {
    const named = attribute(toolData(element, 'PIPE'), 'rateDefinition') ?? labelText(element, 'parameter');
    const { expressions, builder } = this;
    const rate = named === undefined ? expressions.read(labelText(element, 'rate') ?? '1') : expressions.named(named);
    if (isSet(element, 'timed')) return exponential(rate, isSet(element, 'infiniteServer') ? 'inf' : '1');
    if (labelText(element, 'timed') === undefined)
      builder.warn('without <timed>, a transition is immediate', owner, 'assumed');
    return weighted(rate, String(numberIn(labelText(element, 'priority') ?? '0', 'its priority')), builder, owner);
  }

  private arc(element: XmlElement): Transition {
    const { builder } = this;
    const [from, to, kind] = [required(element, 'source'), required(element, 'target'), markedKind(element)];
    if (kind !== undefined && kind !== 'inhibitor') throw new InputError(`PIPE has no ${kind} arcs`);
    const counts: Syntax[] = [];
    const weight = this.classes.tokens(labelText(element, 'inscription') ?? '1', (count) => {
      counts.push(this.expressions.parse(/^[\d.,\s]+$/.test(count) ? wholeNumber(count, 'inscription') : count));
      return counts[counts.length - 1];
    });
    if (kind === 'inhibitor' && weight !== '1') {
      const message = "an inhibitor's weight is a threshold, as in PIPE 4 and Storm; PIPE 5 ignores it";
      builder.warn(message, `${from} to ${to}`, 'assumed');
    }
    const bends = children(element, 'arcpath')
      .slice(1, -1)
      .flatMap((each) => pointOf(each) ?? []);
    const arc = builder.connect({ from, to, inhibits: kind === 'inhibitor', weight, bends }, element);
    const { place, transition } = arc;
    // In PIPE an empty input place disables, even where the weight is 0.
    if (arc.kind === 'input' && counts.some(readsMarking))
      addGuard(transition, operation(tokensIn(place), '>', number(0)));
    if (arc.kind !== 'inhibitor' && place.domain !== undefined && place.capacity !== undefined)
      this.limited.push({ ...arc, counts });
    return transition;
  }

  /** PIPE's capacity is for all token classes together, and ours for each. */
  private guardCapacities(): void {
    for (const [transition, own] of groupBy(this.limited, (arc) => arc.transition)) {
      for (const [place, arcs] of groupBy(own, (arc) => arc.place)) {
        const [put, taken] = ['output', 'input'].map((kind) =>
          arcs.flatMap((arc) => (arc.kind === kind ? arc.counts : [])),
        );
        if (put.length === 0) continue;
        const room = sumOf([number(Number(place.capacity)), ...taken]);
        addGuard(transition, operation(sumOf([tokensIn(place), ...put]), '<=', room));
        this.builder.warn('capacities over all token classes became guards', transition);
      }
    }
  }
}

function addGuard(transition: Transition, condition: Syntax): void {
  transition.guard = [transition.guard ?? [], printSyntax(condition)].flat().join(' AND ');
}

function centreOf(node: XmlElement): Point | undefined {
  return pointOf(child(child(node, 'graphics'), 'position'), 1, TO_CENTRE);
}

function isSet(element: XmlElement, label: string): boolean {
  const text = labelText(element, label)?.toLowerCase() ?? 'false';
  if (!['true', 'false', '1', '0'].includes(text))
    throw new InputError(`<${label}> must be true or false, but is "${text.slice(0, 40)}"`);
  return text === 'true' || text === '1';
}
