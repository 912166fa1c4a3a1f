import { ORIGIN, plus } from '../../drawing/geometry';
import { isPlace } from '../../drawing/nodes';
import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { Place, Point, Source, Transition } from '../../net/types';
import { faultAt, type Draft } from '../builder';
import { markSharedServers } from '../foreign/clocks';
import { drawingNumber, ForeignBuilder, pointOf, within } from '../foreign/reading';
import { markRankedTies, numberIn } from '../foreign/timings';
import { required, wholeNumber, withinElement } from '../pnml/labels';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { timingOf, USUAL_WEIGHT } from './timing';

/** From the corner that TAPAAL keeps to the centre of a node. */
const TO_CENTRE = { x: 15, y: 15 };
const INHIBITORS = ['tapnInhibitor', 'inhibitor'];
const ARC_TYPES = ['normal', 'timed', 'transport', ...INHIBITORS];
/** The files that TAPAAL hands to its engines have an element for each type of arc. */
const ARCS = new Map([
  ['arc', 'normal'],
  ['inputArc', 'timed'],
  ['outputArc', 'normal'],
  ['inhibitorArc', 'inhibitor'],
  ['transportArc', 'transport'],
]);
const PARTS = ['place', 'transition', 'labels', 'name', ...ARCS.keys()];

/** A .tapn file. Each active component becomes a page, and what they share is joined. */
export function readTapaal(text: string): Draft {
  return new TapaalReader(parseXml(text)).read();
}

class TapaalReader {
  private readonly builder = new ForeignBuilder();
  /** By kind and name. */
  private readonly declarations = new Map<string, XmlElement>();
  private readonly shared = new Map<string, Place | Transition>();
  private readonly weights = new Map<Transition, string>();

  constructor(private readonly root: XmlElement) {}

  read(): Draft {
    const { builder, root } = this;
    refuseColours(root);
    for (const element of root.children) {
      const name = attribute(element, 'name') ?? '';
      if (element.name.startsWith('shared-')) this.declarations.set(`${element.name} ${name}`, element);
      if (element.name === 'query') builder.warn('queries were left out', quoteName(name), 'dropped');
      if (element.name !== 'constant') continue;
      const value = within(element, `constant ${name}`, () => numberIn(attribute(element, 'value'), 'its value'));
      builder.parameter({ name, value: String(value) }, element);
    }
    for (const net of children(root, 'net')) {
      const name = attribute(net, 'id') ?? 'Main';
      if (attribute(net, 'active') === 'false')
        builder.warn('inactive components were left out', quoteName(name), 'dropped');
      else this.component(net, name);
    }
    markRankedTies(this.weights, USUAL_WEIGHT, builder);
    markSharedServers(builder);
    return builder.finish();
  }

  private component(net: XmlElement, name: string): void {
    const { builder } = this;
    builder.startPage(name);
    for (const element of net.children) {
      const { name: kind, text } = element;
      const corner = pointOf(element, 1, ORIGIN, ['positionX', 'positionY']);
      if (!PARTS.includes(kind)) throw faultAt(element, `<${kind}> is not part of a TAPAAL net that Sojourn reads`);
      if (kind === 'labels' && corner) builder.note(builder.currentPage, { ...corner, text: text.trim() });
      if (kind === 'place' || kind === 'transition') withinElement(element, () => this.node(element, corner));
    }
    for (const arc of net.children.filter(({ name }) => ARCS.has(name)).flatMap(halvesOf))
      withinElement(arc, () => this.arc(arc));
  }

  private node(element: XmlElement, corner?: Point): void {
    const key = required(element, 'id');
    if (this.builder.hasNode(key)) throw new InputError('its component has this id twice');
    const name = attribute(element, 'name') ?? key;
    const sharedName = `shared-${element.name} ${name}`;
    const [declared, known] = [this.declarations.get(sharedName), this.shared.get(sharedName)];
    const node =
      known ?? this.newNode(name, { ...element, attributes: { ...element.attributes, ...declared?.attributes } });
    if (declared) this.shared.set(sharedName, node);
    // A transition stands on one page, even one that components share.
    const at = corner && (!known || isPlace(known)) ? plus(corner, TO_CENTRE) : undefined;
    this.builder.node(node, key, at, drawingNumber(element, 'angle'));
  }

  private newNode(name: string, element: XmlElement): Place | Transition {
    const { builder } = this;
    const tokens = (): Source => this.count(attribute(element, 'initialMarking') ?? '0', 'initialMarking');
    const node =
      element.name === 'place' ? builder.place({ name, tokens: tokens() }, element) : builder.untimed(name, element);
    const isStochastic = attribute(child(this.root, 'feature'), 'isStochastic');
    if (!isPlace(node)) node.timing = timingOf(element, isStochastic, builder, node, this.weights);
    const invariant = attribute(element, 'invariant') ?? '< inf';
    if (!/^<\s*inf$/.test(invariant))
      builder.caveat(node, 'markings', 'a limit on the age of tokens was left out', invariant);
    return node;
  }

  private arc(element: XmlElement): void {
    const [from, to] = [required(element, 'source'), required(element, 'target')];
    const type = attribute(element, 'type') ?? ARCS.get(element.name) ?? '';
    if (!ARC_TYPES.includes(type)) throw new InputError(`Sojourn has no arcs of the type "${type}"`);
    const weight = this.count(attribute(element, 'weight') ?? '1', 'weight');
    const path = children(element, 'arcpath').slice(1, -1);
    const bends = path.flatMap((point) => pointOf(point, 1, ORIGIN, ['xCoord', 'yCoord']) ?? []);
    const inhibits = INHIBITORS.includes(type);
    const { kind, place, transition } = this.builder.connect({ from, to, inhibits, weight, bends }, element);
    // The inscription is an interval of ages, and never the weight.
    const ages = /^[[(][^:]*/.exec(attribute(element, 'inscription')?.replace(/\s/g, '') ?? '')?.[0] ?? '[0,inf)';
    if (kind !== 'output' && ages !== '[0,inf)')
      this.builder.caveat(transition, 'markings', 'an arc takes tokens of any age here', `${ages} from ${place.name}`);
  }

  private count(text: string, what: string): Source {
    return this.builder.net.parameters.some(({ name }) => name === text) ? quoteName(text) : wholeNumber(text, what);
  }
}

/** A `<transportArc>` runs from a place through a transition to a place. */
function halvesOf(arc: XmlElement): XmlElement[] {
  if (arc.name !== 'transportArc') return [arc];
  return ['target', 'source'].map((end) => ({
    ...arc,
    attributes: { ...arc.attributes, [end]: attribute(arc, 'transition') },
  }));
}

/** TAPAAL declares the sort `dot` in nets without colours too. */
function refuseColours(root: XmlElement): void {
  const sorts = children(child(child(child(root, 'declaration'), 'structure'), 'declarations'), 'namedsort');
  const feature = child(root, 'feature');
  const cause = attribute(feature, 'isColored') === 'true' ? feature : sorts.find((sort) => !child(sort, 'dot'));
  if (cause)
    throw faultAt(cause, 'this is a coloured net of TAPAAL; export it from TAPAAL as PNML, which Sojourn reads');
}
