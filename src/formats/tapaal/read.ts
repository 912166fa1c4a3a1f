import { ORIGIN } from '../../drawing/geometry';
import { fitForeignDrawing } from '../../drawing/layout/foreign';
import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import type { ArcKind, Id, Page, Place, Source, Transition } from '../../net/types';
import { NetBuilder, type Draft } from '../builder';
import { markSharedServers } from '../foreign/clocks';
import { drawingNumber, pointOf, within } from '../foreign/reading';
import { markRankedTies, numberIn } from '../foreign/timings';
import { required, wholeNumber } from '../pnml/labels';
import { attribute, child, children, parseXml, type XmlElement } from '../xml/read';
import { timingOf, USUAL_WEIGHT } from './timing';

/** From the corner that TAPAAL keeps to the centre of a node. */
const TO_CENTRE = 15;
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

interface End {
  kind: 'place' | 'transition';
  id: Id;
  node: Place | Transition;
}

/** A .tapn file. Each active component becomes a page, and what they share is joined. */
export function readTapaal(text: string): Draft {
  return new TapaalReader(parseXml(text)).read();
}

class TapaalReader {
  private readonly builder = new NetBuilder();
  /** By kind and name. */
  private readonly declarations = new Map<string, XmlElement>();
  private readonly shared = new Map<string, End>();
  private readonly weights = new Map<Transition, string>();
  private readonly pageOf = new Map<Id, Page>();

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
      else this.component(net, builder.page(name));
    }
    markRankedTies(this.weights, USUAL_WEIGHT, builder);
    markSharedServers(builder);
    builder.makeNamesUnique();
    const draft = builder.finish();
    return { ...draft, net: fitForeignDrawing(draft.net) };
  }

  private component(net: XmlElement, page: Page): void {
    const { builder } = this;
    const ends = new Map<string, End>();
    const at = (element: XmlElement, read: () => void): void =>
      within(element, `${element.name} ${attribute(element, 'id') ?? ''}`.trim(), read);
    for (const element of net.children) {
      const { name: kind, text } = element;
      const corner = pointOf(element, 1, ORIGIN, ['positionX', 'positionY']);
      if (kind === 'labels' && corner) builder.note(page, { ...corner, text: text.trim() });
      if (!PARTS.includes(kind))
        throw new InputError({
          line: element.line,
          message: `<${kind}> is not part of a TAPAAL net that Sojourn reads`,
        });
      if (kind !== 'place' && kind !== 'transition') continue;
      at(element, () => {
        const [key, end] = [required(element, 'id'), this.node(kind, element)];
        if (ends.has(key)) throw new InputError('its component has this id twice');
        ends.set(key, end);
        // A transition stands on one page, even one that components share.
        if (kind === 'transition' && this.pageOf.has(end.id)) return;
        this.pageOf.set(end.id, page);
        const rotation = (drawingNumber(element, 'angle') || 0) % 180;
        if (corner)
          page.nodes[end.id] = { x: corner.x + TO_CENTRE, y: corner.y + TO_CENTRE, ...(rotation > 0 && { rotation }) };
      });
    }
    for (const arc of net.children.filter(({ name }) => ARCS.has(name)).flatMap(halvesOf))
      at(arc, () => this.arc(arc, ends, page));
  }

  private node(kind: End['kind'], element: XmlElement): End {
    const { builder } = this;
    const name = attribute(element, 'name') ?? required(element, 'id');
    const declared = this.declarations.get(`shared-${kind} ${name}`);
    const known = this.shared.get(`${kind} ${name}`);
    if (known) return known;
    const data = { ...element, attributes: { ...element.attributes, ...declared?.attributes } };
    const node =
      kind === 'place'
        ? builder.place(
            { name, tokens: this.count(attribute(data, 'initialMarking') ?? '0', 'initialMarking') },
            element,
          )
        : builder.untimed(name, element);
    const isStochastic = attribute(child(this.root, 'feature'), 'isStochastic');
    if ('timing' in node) node.timing = timingOf(data, isStochastic, builder, node, this.weights);
    const invariant = attribute(data, 'invariant') ?? '< inf';
    if (!/^<\s*inf$/.test(invariant))
      builder.caveat(node, 'markings', 'a limit on the age of tokens was left out', invariant);
    const end = { kind, id: node.id, node };
    if (declared) this.shared.set(`${kind} ${name}`, end);
    return end;
  }

  private arc(element: XmlElement, ends: Map<string, End>, page: Page): void {
    const { builder } = this;
    const [source, target] = ['source', 'target'].map((side) => {
      const end = ends.get(required(element, side));
      if (!end)
        throw new InputError(`its ${side} is ${required(element, side)}, and no place or transition has that id`);
      return end;
    });
    if (source.kind === target.kind) throw new InputError(`it joins two ${source.kind}s`);
    const type = attribute(element, 'type') ?? ARCS.get(element.name) ?? '';
    if (!ARC_TYPES.includes(type)) throw new InputError(`Sojourn has no arcs of the type "${type}"`);
    const [place, transition] = source.kind === 'place' ? [source, target] : [target, source];
    const kind: ArcKind = INHIBITORS.includes(type) ? 'inhibitor' : source === place ? 'input' : 'output';
    // The inscription is an interval of ages, and never the weight.
    const ages = /^[[(][^:]*/.exec(attribute(element, 'inscription')?.replace(/\s/g, '') ?? '')?.[0] ?? '[0,inf)';
    if (kind !== 'output' && ages !== '[0,inf)')
      builder.caveat(
        transition.node,
        'markings',
        'an arc takes tokens of any age here',
        `${ages} from ${place.node.name}`,
      );
    const weight = this.count(attribute(element, 'weight') ?? '1', 'weight');
    const { id } = builder.arc({ kind, place: place.id, transition: transition.id, weight }, element);
    const bends = children(element, 'arcpath')
      .slice(1, -1)
      .flatMap((point) => pointOf(point, 1, ORIGIN, ['xCoord', 'yCoord']) ?? []);
    if (bends.length > 0 && this.pageOf.get(transition.id) === page) page.arcs[id] = { bends };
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
    throw new InputError({
      line: cause.line,
      message: 'this is a coloured net of TAPAAL; export it from TAPAAL as PNML, which Sojourn reads',
    });
}
