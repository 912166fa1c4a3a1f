import { claimName } from '../../net/edit/fresh';
import { byId, describeElement } from '../../net/elements';
import { unlessInvalid } from '../../net/errors';
import type { FieldContext } from '../../net/fields';
import { groupBy } from '../../net/groups';
import { Scope } from '../../net/scope';
import { checkField } from '../../net/typed/field';
import type { Arc, Id, Knowing, Net, NodeLayout, Page, Place, Point, Source, Transition } from '../../net/types';
import { listOf } from '../../net/words';
import type { Written } from '../written';
import { block, tag, textTag, xmlDocument } from '../xml/write';
import { writeOwnData } from './own-data';
import { wholeData } from './whole';

const GRAMMAR = 'http://www.pnml.org/version-2009/grammar';
/** How far below a transition the copy for its next output bag is drawn. */
const BAG_SPACING = 60;

/** A standard place/transition net, with all the rest in toolspecific elements. `whole` is what a flat net stands for. */
export function writePnml(net: Net, whole?: Net): Written<string> {
  return new PnmlWriter(net).write(whole);
}

class PnmlWriter {
  private readonly scope: Scope;
  private readonly taken = new Set<string>();
  private readonly xmlIds = new Map<Id, string>();
  private readonly indexes = new Map<Id, number>();
  private readonly arcsOf: Map<Id, Arc[]>;
  /** What other tools will not see, although it changes the markings that can be reached. */
  private readonly unseen: Id[] = [];

  constructor(private readonly net: Net) {
    this.scope = new Scope(net);
    for (const list of [net.places, net.transitions, net.arcs])
      list.forEach(({ id }, index) => this.indexes.set(id, index));
    // Many tools show the id, so the name serves where XML allows it.
    for (const { id, name } of [...net.places, ...net.transitions]) {
      this.xmlIds.set(id, this.claim(/^[A-Za-z_][\w-]*$/.test(name) ? name : `node${this.taken.size + 1}`));
    }
    this.arcsOf = groupBy(net.arcs, ({ transition }) => transition);
  }

  write(whole?: Net): Written<string> {
    const { net, unseen } = this;
    const { name, description, caveats, comments, experiments, facts } = net;
    const [defines, schedules] = [net.defines?.map(withoutId), net.schedules?.map(withoutId)];
    const [parameters, measures] = [net.parameters.map(withoutId), net.measures.map(withoutId)];
    const body = block('net', { id: this.claim('net'), type: `${GRAMMAR}/ptnet` }, [
      label('name', name),
      writeOwnData('net', {
        name,
        description,
        caveats,
        comments,
        parameters,
        colours: net.colours?.map(withoutId),
        defines,
        schedules,
        measures,
        experiments,
        facts,
        whole: whole && wholeData(net, whole),
      }),
      ...net.pages.flatMap((page) => this.page(page)),
    ]);
    const content = xmlDocument(block('pnml', { xmlns: `${GRAMMAR}/pnml` }, body));
    if (unseen.length === 0) return { content, warnings: [] };
    const listed = unseen.map((id) => describeElement(net, id));
    return { content, warnings: [`${UNSEEN}: ${listOf(listed, 3)}`] };
  }

  private page(page: Page): string[] {
    const { net } = this;
    const livesHere = ({ id }: { id: Id }): boolean =>
      (net.pages.find(({ nodes }) => id in nodes) ?? net.pages[0]) === page;
    const transitions = net.transitions.filter(livesHere);
    const needed = new Set(transitions.flatMap(({ id }) => this.arcsOf.get(id) ?? []).map(({ place }) => place));
    // An arc may join only nodes of one page, so a place from another is there by reference.
    const visitors = net.places.filter(
      (place) => !livesHere(place) && (place.id in page.nodes || needed.has(place.id)),
    );
    const references = new Map(visitors.map(({ id }) => [id, this.claim(`${this.xmlId(id)}_ref`)]));
    return block('page', { id: this.claim('page') }, [
      label('name', page.name),
      writeOwnData('page', { name: page.name, comment: page.comment, notes: page.notes.map(withoutId) }),
      ...net.places.filter(livesHere).flatMap((place) => this.place(place, layoutOf(page, place.id))),
      ...visitors.flatMap(({ id, name }) =>
        block('referencePlace', { id: references.get(id), ref: this.xmlId(id) }, [
          label('name', name),
          graphics(layoutOf(page, id)),
          writeOwnData('referencePlace', { style: styleOf(layoutOf(page, id)) }),
        ]),
      ),
      ...transitions.flatMap((each) => this.transition(each, page, (id) => references.get(id) ?? this.xmlId(id))),
    ]);
  }

  private place(
    { id, ...place }: Knowing<Place, 'port' | 'row' | 'domain' | 'tokens' | 'capacity' | 'order'>,
    at: NodeLayout | undefined,
  ): string[] {
    const written = this.count(place.tokens, { domain: place.domain }) ?? '0';
    if ((place.capacity ?? place.domain) !== undefined) this.unseen.push(id);
    return block('place', { id: this.xmlId(id) }, [
      label('name', place.name),
      graphics(at),
      written === '0' ? '' : label('initialMarking', written),
      writeOwnData('place', { index: this.index(id), place, written, style: styleOf(at) }),
    ]);
  }

  private transition({ id, ...transition }: Transition, page: Page, placeId: (id: Id) => string): string[] {
    const [main, at] = [this.xmlId(id), layoutOf(page, id)];
    const bags = (transition.shares ?? ['1']).map((_, bag) => (bag === 0 ? main : this.claim(`${main}_bag${bag + 1}`)));
    const arcs = (this.arcsOf.get(id) ?? []).map((arc) => ({ arc, written: this.standardWeight(arc, bags.length) }));
    const hidden = arcs.filter(({ written }) => written === undefined).map(({ arc }) => arc);
    if (transition.guard !== undefined) this.unseen.push(id);
    for (const arc of hidden) this.unseen.push(arc.id);
    const ownArcs = hidden.map(({ id, kind, weight, bag, place }) => {
      return { index: this.index(id), place: this.xmlId(place), arc: { kind, weight, bag }, layout: page.arcs[id] };
    });
    return [
      ...block('transition', { id: main }, [
        label('name', transition.name),
        graphics(at),
        writeOwnData('transition', {
          index: this.index(id),
          transition,
          arcs: ownArcs.length > 0 ? ownArcs : undefined,
          style: styleOf(at),
        }),
      ]),
      ...bags
        .slice(1)
        .flatMap((copy, before) =>
          block('transition', { id: copy }, [
            label('name', `${transition.name} (bag ${before + 2})`),
            graphics(at && { x: at.x, y: at.y + BAG_SPACING * (before + 1) }),
            writeOwnData('transition', { bagOf: main, bag: before + 1 }),
          ]),
        ),
      ...arcs.flatMap(({ arc, written }) => (written ? this.arc(arc, written, page, placeId(arc.place), bags) : [])),
    ];
  }

  /** `bags` are the ids of the transitions that stand for the output bags. */
  private arc({ id, kind, weight, bag }: Arc, written: string, page: Page, place: string, bags: string[]): string[] {
    const inwards = bags.map((target) => ({ source: place, target }));
    const outwards = bags.map((source) => ({ source, target: place }));
    const [first, ...twins] =
      kind === 'output' ? [outwards[bag ?? 0]] : kind === 'read' ? [...inwards, ...outwards] : inwards;
    const { bends = [], ...layout } = id in page.arcs ? page.arcs[id] : {};
    const main = this.claim(`arc${this.index(id) + 1}`);
    const inscription = written === '1' ? '' : label('inscription', written);
    const own = writeOwnData('arc', {
      index: this.index(id),
      arc: { kind, weight },
      written,
      twins: twins.length || undefined,
      layout: Object.keys(layout).length > 0 ? layout : undefined,
    });
    return [
      ...block('arc', { id: main, ...first }, [
        bends.length > 0 ? tag('graphics', {}, bends.map(position).join('')) : '',
        inscription,
        own,
      ]),
      ...twins.flatMap((ends) =>
        block('arc', { id: this.claim(`${main}_twin`), ...ends }, [inscription, writeOwnData('arc', { twinOf: main })]),
      ),
    ];
  }

  /** Undefined for an arc that has no place/transition form. */
  private standardWeight({ kind, place, weight, bag = 0 }: Arc, bags: number): string | undefined {
    const context = { domain: byId(this.net.places).get(place)?.domain };
    const count = ['input', 'output', 'read'].includes(kind) && bag < bags ? this.count(weight, context) : undefined;
    return count === '0' ? undefined : count;
  }

  /** Undefined when it depends on the marking, or has a mistake. */
  private count(source: Source, context: FieldContext): string | undefined {
    return unlessInvalid(() => checkField(this.scope, 'multiplicity', source, context))?.toString();
  }

  private claim(wanted: string): string {
    return claimName(wanted, this.taken);
  }

  private xmlId(id: Id): string {
    return this.xmlIds.get(id) ?? id;
  }

  private index(id: Id): number {
    return this.indexes.get(id) ?? 0;
  }
}

const UNSEEN =
  'standard PNML has no capacities, records, guards, inhibitors or weights that vary, so Sojourn will read these back and other tools will not';

function layoutOf(page: Page, id: Id): NodeLayout | undefined {
  return id in page.nodes ? page.nodes[id] : undefined;
}

function styleOf(layout: NodeLayout | undefined): Omit<NodeLayout, 'x' | 'y'> | undefined {
  const { rotation, label, comment } = layout ?? {};
  return rotation || label || comment ? { rotation, label, comment } : undefined;
}

function withoutId<Item extends { id: Id }>(item: Item): Omit<Item, 'id'> {
  // JSON leaves out what is undefined.
  return { ...item, id: undefined };
}

function label(name: string, text: string): string {
  return tag(name, {}, textTag('text', {}, text));
}

function graphics(at: Point | undefined): string {
  return at ? tag('graphics', {}, position(at)) : '';
}

function position({ x, y }: Point): string {
  // A coordinate is an xs:decimal, which has no exponent.
  const [left, top] = [x, y].map((value) => (Math.abs(value) < 1e-6 ? 0 : value));
  return tag('position', { x: left, y: top });
}
