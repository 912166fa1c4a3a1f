import { produce } from 'immer';
import { byId } from '../elements';
import { linksOf } from '../links';
import type { ArcLayout, Id, Net, Page, Point } from '../types';
import { pageOf } from './pages';

export type Axis = 'x' | 'y';

function shifted(point: Point, by: Point): Point {
  return { x: point.x + by.x, y: point.y + by.y };
}

/** Moves nodes and notes. The bends of an arc go along when both its ends do. */
export function moveElements(net: Net, page: Id, ids: Iterable<Id>, by: Point): Net {
  const [chosen, before] = [new Set(ids), pageOf(net, page)];
  return produce(net, (draft) => {
    const { nodes, notes, arcs } = pageOf(draft, page);
    for (const id of chosen) if (id in before.nodes) Object.assign(nodes[id], shifted(before.nodes[id], by));
    for (const note of notes) if (chosen.has(note.id)) Object.assign(note, shifted(note, by));
    for (const { id, place, transition } of linksOf(net)) {
      if (!chosen.has(place) || !chosen.has(transition) || !(id in before.arcs)) continue;
      for (const bend of arcs[id].bends ?? []) Object.assign(bend, shifted(bend, by));
    }
  });
}

/** Puts the nodes' centres in line with the first of them along the axis, the last, or halfway between. */
export function alignNodes(net: Net, page: Id, ids: Iterable<Id>, axis: Axis, to: 'start' | 'middle' | 'end'): Net {
  const share = { start: 0, middle: 0.5, end: 1 }[to];
  return spread(net, page, ids, axis, () => share);
}

/** Spaces the nodes evenly between the outermost two. */
export function distributeNodes(net: Net, page: Id, ids: Iterable<Id>, axis: Axis): Net {
  return spread(net, page, ids, axis, (rank, count) => rank / (count - 1));
}

function spread(net: Net, page: Id, ids: Iterable<Id>, axis: Axis, share: (rank: number, of: number) => number): Net {
  const { nodes } = pageOf(net, page);
  const ordered = [...ids].filter((id) => id in nodes).sort((a, b) => nodes[a][axis] - nodes[b][axis]);
  if (ordered.length < 2) return net;
  const [first, last] = [nodes[ordered[0]][axis], nodes[ordered[ordered.length - 1]][axis]];
  return produce(net, (draft) => {
    const layouts = pageOf(draft, page).nodes;
    ordered.forEach((id, rank) => (layouts[id][axis] = first + (last - first) * share(rank, ordered.length)));
  });
}

/** A bar looks the same after half a turn, so rotations run from 0 up to 180. */
export function rotateTransitions(net: Net, page: Id, ids: Iterable<Id>, degrees: number): Net {
  const chosen = [...ids].filter((id) => byId(net.transitions).has(id) && id in pageOf(net, page).nodes);
  return produce(net, (draft) => {
    const { nodes } = pageOf(draft, page);
    for (const id of chosen) {
      const rotation = ((((nodes[id].rotation ?? 0) + degrees) % 180) + 180) % 180;
      if (rotation === 0) delete nodes[id].rotation;
      else nodes[id].rotation = rotation;
    }
  });
}

/** Changes the given parts of the layout of the arcs among `ids`. */
export function shapeArcs(net: Net, page: Id, ids: Iterable<Id>, change: ArcLayout): Net {
  const before = pageOf(net, page);
  const arcs = [...ids].filter((id) => isArcOn(net, before, id));
  return produce(net, (draft) => {
    const layouts = pageOf(draft, page).arcs;
    for (const id of arcs) {
      const { bends = [], curved, label, comment } = { ...before.arcs[id], ...change };
      const layout = {
        ...(bends.length > 0 && { bends }),
        ...(curved && { curved }),
        ...(label && { label }),
        ...(comment && { comment }),
      };
      if (Object.keys(layout).length === 0) delete layouts[id];
      else layouts[id] = layout;
    }
  });
}

function isArcOn(net: Net, page: Page, id: Id): boolean {
  const arc = byId(linksOf(net)).get(id);
  return arc !== undefined && arc.transition in page.nodes;
}

/** Sets how far the labels of nodes and arcs stand from their usual spots. Without an offset they place themselves. */
export function placeLabels(net: Net, page: Id, ids: Id[], offset?: Point): Net {
  return produce(shapeArcs(net, page, ids, { label: offset }), (draft) => {
    const { nodes } = pageOf(draft, page);
    for (const id of ids.filter((each) => each in nodes)) {
      if (offset) nodes[id].label = offset;
      else delete nodes[id].label;
    }
  });
}
