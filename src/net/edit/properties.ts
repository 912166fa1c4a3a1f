import { produce } from 'immer';
import { findElement, LIST_NAMES, NAMED_LISTS, type Element, type ListName } from '../elements';
import { clausesOf, TIMING_CLAUSES, type TimingClause } from '../timing-clauses';
import type { Arc, ArcKind, Comment, Commented, Id, Net, Source, Transition } from '../types';
import { usualWeight } from './colours';
import { inscribe } from './record-arcs';

/** An element's expressions and clauses, by their keys in `fields.ts`. Arcs and immediate transitions both have a `weight`. */
export type Property =
  | TimingClause
  | 'tokens'
  | 'capacity'
  | 'order'
  | 'guard'
  | 'restarts'
  | 'value'
  | 'expression'
  | 'definition'
  | 'arguments'
  | 'row'
  | 'index';

type Holder = Partial<Record<Property, Source>>;

const OPTIONAL: Partial<Record<Property, ListName[]>> = {
  capacity: ['places'],
  order: ['places'],
  guard: ['transitions'],
  restarts: ['transitions'],
  arguments: ['defines'],
  row: ['places', 'instances'],
  index: ['arcs', 'bindings'],
};

function isClauseOf(element: Element['value'], property: Property): element is Transition {
  return 'timing' in element && clausesOf(element.timing.kind).some((name) => name === property);
}

function holderOf(element: Element['value'], property: Property): Holder {
  return (isClauseOf(element, property) ? element.timing : element) as Holder;
}

/** The property's text; empty when the element has none. */
export function getProperty(net: Net, id: Id, property: Property): Source {
  const element = findElement(net, id);
  return (element && holderOf(element.value, property)[property]) ?? '';
}

/** Sets the property on those of the elements that can have it. Blank text removes one that may be absent. */
export function setProperty(net: Net, ids: Iterable<Id>, property: Property, source: Source): Net {
  const chosen = new Set(ids);
  return produce(net, (draft) => {
    for (const list of LIST_NAMES) {
      net[list]?.forEach((element, index) => {
        if (!chosen.has(element.id)) return;
        const holder = holderOf((draft[list] ?? [])[index], property);
        const isOptional = isClauseOf(element, property)
          ? TIMING_CLAUSES[property as TimingClause].standard === undefined
          : OPTIONAL[property]?.includes(list);
        if (isOptional && source.trim() === '') delete holder[property];
        else if (isOptional || typeof holder[property] === 'string') holder[property] = source;
      });
    }
  });
}

/** Sets the comment of an element other than an arc, or of the `title`. An empty part is left out. */
export function setComment(net: Net, id: Id, { above, end }: Comment): Net {
  const comment = above || end ? { ...(above && { above }), ...(end && { end }) } : undefined;
  const list = NAMED_LISTS.find((each) => net[each]?.some((element) => element.id === id));
  return produce(net, (draft) => {
    if (list) {
      const element = draft[list]?.[net[list]?.findIndex((each) => each.id === id) ?? 0] as Commented;
      if (comment) element.comment = comment;
      else delete element.comment;
    } else if (id === 'title') {
      draft.comments ??= {};
      if (comment) draft.comments.title = comment;
      else delete draft.comments.title;
      if (Object.keys(draft.comments).length === 0) delete draft.comments;
    }
  });
}

export function setAbout(net: Net, about: Partial<Pick<Net, 'name' | 'description'>>): Net {
  return produce(net, (draft) => void Object.assign(draft, about));
}

/** Two arcs with the same key would say the same thing twice. */
export function arcKey({ kind, place, transition, index, bag = 0 }: Omit<Arc, 'id' | 'weight'>): string {
  return [kind, place, transition, kind === 'output' ? bag : 0, index?.replace(/\s/g, '')].join(' ');
}

/** Changes the kind of arcs, but for those that would then double another arc. */
export function setArcKind(net: Net, ids: Iterable<Id>, kind: ArcKind): Net {
  const chosen = new Set(ids);
  const taken = new Set(net.arcs.map(arcKey));
  const changed = produce(net, (draft) => {
    net.arcs.forEach((arc, index) => {
      if (!chosen.has(arc.id) || taken.has(arcKey({ ...arc, kind }))) return;
      taken.add(arcKey({ ...arc, kind }));
      draft.arcs[index].kind = kind;
      delete draft.arcs[index].bag;
      if (kind === 'reset') draft.arcs[index].weight = '1';
      else if (arc.kind === 'reset') draft.arcs[index].weight = usualWeight(net, { ...arc, kind });
      const turnsRound = (kind === 'output') !== (arc.kind === 'output');
      if (turnsRound) for (const page of draft.pages) if (arc.id in page.arcs) page.arcs[arc.id].bends?.reverse();
    });
  });
  // Tokens with data are written otherwise on each kind of arc, but alike on inputs and read arcs.
  const formOf = (of: ArcKind): ArcKind => (of === 'read' ? 'input' : of);
  return net.arcs
    .filter((arc, at) => formOf(arc.kind) !== formOf(changed.arcs[at].kind))
    .reduce((next, { id }) => inscribe(next, id), changed);
}
