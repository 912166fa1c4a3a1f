import { produce } from 'immer';
import { byId } from '../elements';
import { timingOf } from '../timing-clauses';
import type { Arc, ArcKind, Id, Net, NodeLayout, Place, Timing, Transition } from '../types';
import { usualWeight } from './colours';
import { freshName } from './fresh';
import { firstIndex } from './instances';
import { pageOf } from './pages';
import { arcKey } from './properties';
import { inscribe } from './record-arcs';

export type NodeKind = 'place' | Timing['kind'];
/** A plain arc is an input or an output, by its direction. */
export type ArcStyle = 'plain' | Exclude<ArcKind, 'input' | 'output'>;

/** The caller picks the id, so that it can select what it added. */
export interface Spot {
  id: Id;
  page: Id;
  at: NodeLayout;
}

const DEFAULT_TIMING: Record<Timing['kind'], Timing> = {
  exponential: timingOf({ kind: 'exponential' }),
  immediate: timingOf({ kind: 'immediate' }),
  general: timingOf({ kind: 'general', distribution: 'det', arguments: ['1'] }),
  calendar: timingOf({ kind: 'calendar' }),
};

export const NODE_KINDS = ['place', ...Object.keys(DEFAULT_TIMING)] as NodeKind[];

export function newNode(kind: NodeKind, id: Id, name: string): Place | Transition {
  return kind === 'place' ? { id, name, tokens: '0' } : { id, name, timing: DEFAULT_TIMING[kind] };
}

/** The node is named `p1`, `p2`, … or `t1`, `t2`, … unless a name is given. A name in use gets a number. */
export function addNode(net: Net, kind: NodeKind, { id, page, at }: Spot, wanted?: string): Net {
  const siblings = kind === 'place' ? net.places : net.transitions;
  const name = freshName(wanted ?? (kind === 'place' ? 'p1' : 't1'), new Set(siblings.map((node) => node.name)));
  return produce(net, (draft) => {
    const node = newNode(kind, id, name);
    if ('tokens' in node) draft.places.push(node);
    else draft.transitions.push(node);
    pageOf(draft, page).nodes[id] = { ...at };
  });
}

/**
 * The arc that would join two nodes. There is none between nodes of one kind, and none that the net has already.
 * An output goes into the first bag that lacks the place.
 */
export function arcBetween(net: Net, from: Id, to: Id, style: ArcStyle = 'plain'): Omit<Arc, 'id'> | undefined {
  const fromPlace = byId(net.places).has(from);
  const [place, transition] = fromPlace ? [from, to] : [to, from];
  const owner = byId(net.transitions).get(transition);
  if (!owner || !byId(net.places).has(place)) return undefined;
  const kind = style !== 'plain' ? style : fromPlace ? 'input' : 'output';
  const row = byId(net.places).get(place)?.row;
  const member = row === undefined ? undefined : firstIndex(net, row);
  const twins = net.arcs.filter(
    (arc) => arc.place === place && arc.transition === transition && arc.kind === kind && arc.index === member,
  );
  const bags = kind === 'output' ? (owner.shares ?? ['1']) : ['1'];
  const bag = bags.findIndex((_, index) => !twins.some((twin) => (twin.bag ?? 0) === index));
  const weight = kind === 'reset' ? '1' : usualWeight(net, { kind, place, transition, bag });
  return bag < 0
    ? undefined
    : { kind, place, transition, weight, ...(member && { index: member }), ...(bag > 0 && { bag }) };
}

/** Leaves the net as it is if the arc is illegal. A place from another page comes to stand beside the transition. */
export function connect(net: Net, id: Id, from: Id, to: Id, style: ArcStyle = 'plain'): Net {
  const arc = arcBetween(net, from, to, style);
  if (!arc) return net;
  const joined = produce(net, (draft) => {
    draft.arcs.push({ id, ...arc });
    const page = draft.pages.find(({ nodes }) => arc.transition in nodes);
    if (!page || arc.place in page.nodes) return;
    const { x, y } = page.nodes[arc.transition];
    page.nodes[arc.place] = { x: x + (arc.kind === 'output' ? 80 : -80), y: y - 60 };
  });
  return inscribe(joined, id);
}

/** Moves one end of an arc to another node of the same kind and page, unless that would double an arc. */
export function reattach(net: Net, id: Id, node: Id): Net {
  const arc = byId(net.arcs).get(id);
  if (!arc || !net.pages.some(({ nodes }) => arc.transition in nodes && node in nodes)) return net;
  const { place, transition } = byId(net.places).has(node) ? { ...arc, place: node } : { ...arc, transition: node };
  const bag = transition === arc.transition ? arc.bag : undefined;
  const row = byId(net.places).get(place)?.row;
  const index = row && (arc.index ?? firstIndex(net, row));
  const moved: Arc = {
    id,
    kind: arc.kind,
    place,
    transition,
    weight: arc.weight,
    ...(index && { index }),
    ...(bag && { bag }),
  };
  if (net.arcs.some((other) => arcKey(other) === arcKey(moved))) return net;
  return produce(net, (draft) => {
    draft.arcs[net.arcs.indexOf(arc)] = moved;
  });
}

export function addNote(net: Net, { id, page, at }: Spot, text: string): Net {
  return produce(net, (draft) => {
    pageOf(draft, page).notes.push({ id, x: at.x, y: at.y, text });
  });
}

export function setNoteText(net: Net, id: Id, text: string): Net {
  return produce(net, (draft) => {
    const note = draft.pages.flatMap(({ notes }) => notes).find((each) => each.id === id);
    if (note) note.text = text;
  });
}
