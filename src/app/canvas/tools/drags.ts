import { boxAround, distanceToSegment, minus, plus } from '../../../drawing/geometry';
import { nodeShapes } from '../../../drawing/nodes';
import type { ArcItem, Item, LabelItem } from '../../../drawing/items';
import { endsOf } from '../../../drawing/routes';
import { nearest } from '../../../drawing/scene-index';
import { newNode, type NodeKind } from '../../../net/edit/add';
import { moveElements, placeLabels, shapeArcs } from '../../../net/edit/arrange';
import { linksOf } from '../../../net/links';
import type { Id, Net, Point } from '../../../net/types';
import { currentLevel, currentPage, edit, select, useEditor } from '../../store/editor';
import { placeNode } from '../actions';
import { panBy, pixels } from '../camera';
import { currentScene } from '../scene';
import { preview, useCanvas } from '../state';
import { excerptOf } from './excerpt';
import type { Drag, Dropping, Pointer } from './gesture';
import { anchorsInView, snap, type Snapped } from './snap';

/** In pixels: a bend dropped this close to the straight line between its neighbours goes away. */
const STRAIGHT_ENOUGH = 5;

function commit(label: string, change: (net: Net, page: Id) => Net): void {
  edit(label, (net) => change(net, currentPage().id));
}

export function panView(start: Pointer): Drag {
  let last = start.screen;
  return {
    pans: true,
    move({ screen }) {
      const by = minus(screen, last);
      last = screen;
      panBy(by);
    },
  };
}

export function selectBox(start: Pointer): Drag {
  const kept = start.shift ? [...useEditor.getState().selection] : [];
  return {
    move({ at }) {
      const box = boxAround([start.at, at]);
      const caught = new Set([...kept, ...currentScene().elementsIn(box)]);
      const { selection } = useEditor.getState();
      if (caught.size !== selection.size || [...caught].some((id) => !selection.has(id))) select(caught);
      preview({ box });
    },
  };
}

/** Moves the selection. `grip` is the position of the element that was grabbed, which is the one to snap. */
export function moveSelection(start: Pointer, grip: Point): Drag {
  const { selection } = useEditor.getState();
  const scene = currentScene();
  const moving = new Set([...selection].filter((id) => !scene.part(id, 'arc')));
  const inner = linksOf(currentLevel()).filter((arc) => moving.has(arc.place) && moving.has(arc.transition));
  const items = [...inner.map(({ id }) => id), ...moving].flatMap((id) => scene.partsOf(id));
  const stretched = excerptOf((arc) => moving.has(arc.place) !== moving.has(arc.transition));
  const anchors = anchorsInView(moving);
  useCanvas.setState({ lifted: new Set([...items, ...stretched.items]) });

  const target = ({ at, shift, free }: Pointer): Snapped => {
    const by = minus(at, start.at);
    const snapped = snap(plus(grip, by), anchors, free);
    if (shift) Object.assign(snapped.at, Math.abs(by.x) > Math.abs(by.y) ? { y: grip.y } : { x: grip.x });
    return snapped;
  };
  return {
    move(pointer) {
      const { at, guides } = target(pointer);
      const by = minus(at, grip);
      const redrawn = stretched.redraw((net, page) => moveElements(net, page, moving, by));
      preview({ carried: { items, by }, redrawn, guides });
    },
    drop: (pointer) => commit('Move', (net, page) => moveElements(net, page, moving, minus(target(pointer).at, grip))),
  };
}

export function moveLabel(start: Pointer, label: LabelItem): Drag {
  useCanvas.setState({ lifted: new Set<Item>([label]) });
  return {
    move: ({ at }) => preview({ carried: { items: [label], by: minus(at, start.at) } }),
    drop({ at }) {
      const offset = snap(plus(label.offset, minus(at, start.at)), [], true).at;
      commit('Move a label', (net, page) => placeLabels(net, page, [label.id], offset));
    },
  };
}

/** Drags the arc's bend of this index, or without one a new bend where the arc was grabbed. */
export function bendArc(start: Pointer, { id, arc }: ArcItem, index?: number): Drag {
  const page = currentPage();
  const [from, to] = endsOf(arc).map((end) => page.nodes[end]);
  const others = (id in page.arcs ? (page.arcs[id].bends ?? []) : []).filter((_, each) => each !== index);
  const line = [from, ...others, to];
  const gap = (point: Point, piece: number): number => distanceToSegment(point, line[piece], line[piece + 1]);
  const piece = index ?? nearest([...others.keys(), others.length], Infinity, (each) => gap(start.at, each)) ?? 0;
  // Arcs between the same nodes give way to each other, so they are all redrawn.
  const twins = excerptOf((other) => other.place === arc.place && other.transition === arc.transition);
  useCanvas.setState({ lifted: new Set(twins.items) });

  const target = ({ at, free }: Pointer): Snapped => snap(at, line.slice(piece, piece + 2), free);
  const bent = (pointer: Pointer) => (net: Net, pageId: Id) => {
    const { at } = target(pointer);
    const bends = gap(at, piece) < pixels(STRAIGHT_ENOUGH) ? others : others.toSpliced(piece, 0, at);
    return shapeArcs(net, pageId, [id], { bends });
  };
  return {
    move: (pointer) => preview({ redrawn: twins.redraw(bent(pointer)), guides: target(pointer).guides }),
    drop: (pointer) => commit('Bend an arc', bent(pointer)),
  };
}

/** Shows where a new node would stand, and puts it there on the drop. */
export function dropNode(kind: NodeKind): Dropping {
  const target = ({ at, free }: Pointer): Snapped => snap(at, anchorsInView(), free);
  return {
    move(pointer) {
      const { at, guides } = target(pointer);
      preview({ ghost: nodeShapes({ node: newNode(kind, '', ''), at }, false), guides });
    },
    drop: (pointer) => placeNode(kind, target(pointer).at),
  };
}
