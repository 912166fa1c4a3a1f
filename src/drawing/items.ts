import type { Link } from '../net/links';
import type { Id, Note, Page, Point } from '../net/types';
import { boxShapes, flowOf, portSpot, type PortSpot } from './boxes';
import type { ColouredTokens } from './coloured-tokens';
import {
  along,
  boxAround,
  centreOf,
  directionTo,
  distance,
  leftOf,
  minus,
  moved,
  ORIGIN,
  pointAlong,
  times,
  type Box,
} from './geometry';
import {
  anchorFor,
  arcLines,
  BELOW,
  boxBeside,
  clearSide,
  givesFields,
  nodeLines,
  sizeOfLines,
  textShapes,
  type TextLine,
} from './labels';
import {
  heldShapes,
  isBox,
  isPlace,
  isTransition,
  nodeShapes,
  PLACE_RADIUS,
  tokenShapes,
  type NetNode,
  type Placed,
} from './nodes';
import { noteShapes } from './notes';
import { arcShapes, bindingShapes, routeArcs, routeBinding, type Route } from './routes';
import { boundsOf, flatten, type Shape } from './shapes';

interface Drawn {
  /** The element that this draws, or draws a part of. */
  id: Id;
  shapes: Shape[];
  bounds: Box;
}

export interface NodeItem extends Drawn, Placed {
  kind: 'node';
  /** The directions in which arcs leave the node. */
  taken: Point[];
  /** Of an instance. */
  ports?: PortSpot[];
}

export interface ArcItem extends Drawn {
  kind: 'arc';
  arc: Link;
  route: Route & { port?: PortSpot };
  /** The route as a polyline. */
  line: Point[];
}

export interface LabelItem extends Drawn {
  kind: 'label';
  /** The offset that, stored in the layout, would keep the label where it is now. */
  offset: Point;
}

export type Item = NodeItem | ArcItem | LabelItem | (Drawn & { kind: 'tokens' | 'note' });

function drawn(id: Id, shapes: Shape[]): Drawn {
  return { id, shapes, bounds: shapes.length === 1 ? boundsOf(shapes[0]) : boxAround(shapes.map(boundsOf)) };
}

/** Halfway along an arc, or the centre of anything else. */
export function middleOf(item: Item): Point {
  return item.kind === 'arc' ? pointAlong(item.line, 0.5).at : centreOf(item.bounds);
}

export function noteItem(note: Note): Item {
  return { kind: 'note', ...drawn(note.id, noteShapes(note)) };
}

/** The node, then its tokens and its label. `arcs` are all that it has on the page. */
export function nodeItems(
  placed: Placed,
  shared: boolean,
  arcs: ArcItem[],
  held?: ColouredTokens,
): [NodeItem, ...Item[]] {
  const { node, at } = placed;
  const taken = arcs.map(({ arc, route: { points } }) => {
    const [port, next] = (arc.kind === 'output') === isPlace(node) ? points.toReversed() : points;
    return leaving(placed, port, next);
  });
  if (isBox(node)) {
    const ports = node.ports.map(
      ({ name }) => arcs.find(({ arc }) => arc.port === name)?.route.port ?? portSpot(node, at, name),
    );
    // Bindings come from the sides, so only those that pass above or below are in a label's way.
    const passing = arcs.map(({ route }) => directionTo(at, route.points[0]));
    const box: NodeItem = {
      kind: 'node',
      ...drawn(node.id, boxShapes(node, at, ports)),
      node,
      at,
      taken: passing,
      ports,
    };
    return [box, nodeLabel(box)];
  }
  const item: NodeItem = { kind: 'node', ...drawn(node.id, nodeShapes(placed, shared)), node, at, taken };
  const shapes = held
    ? heldShapes(at, held)
    : isPlace(node) && node.domain === undefined
      ? tokenShapes(at, node.tokens)
      : [];
  if (shapes.length === 0) return [item, nodeLabel(item)];
  return [item, { kind: 'tokens', id: node.id, shapes, bounds: item.bounds }, nodeLabel(item)];
}

/** All the arcs between one place and one transition, or the bindings of one instance to it. */
export function arcItems(place: Placed, transition: Placed, arcs: Link[], page: Page): ArcItem[] {
  const { node, at } = transition;
  if (isBox(node)) {
    const lineOf = ({ port }: Link): number => node.ports.findIndex(({ name }) => name === port);
    return arcs.map((arc) => {
      const route = routeBinding(place, node, at, arc.port ?? '', arc.id in page.arcs ? page.arcs[arc.id] : undefined);
      // Of bindings that run side by side, the last has its label below.
      const normal = leftOf(directionTo(place.at, route.port));
      if (arcs.length > 1 && arcs.every((other) => lineOf(other) <= lineOf(arc)))
        route.outwards = times(normal, Math.sign(normal.y) || -1);
      const shapes = bindingShapes(flowOf(node, arc.port), route);
      return { kind: 'arc', ...drawn(arc.id, shapes), arc, route, line: flatten(shapes[0]) };
    });
  }
  return routeArcs(place, transition, arcs, page.arcs).map((route, index) => {
    const arc = arcs[index];
    const shapes = arcShapes(arc.kind, route);
    return { kind: 'arc', ...drawn(arc.id, shapes), arc, route, line: flatten(shapes[0]) };
  });
}

/** The direction in which an arc is seen from a node's centre, as far out as a label would stand. */
function leaving({ at }: Placed, port: Point, next: Point): Point {
  return directionTo(at, along(port, directionTo(port, next), PLACE_RADIUS));
}

/** A label keeps clear of the arcs until the user moves it, and from then on stays where it was put. */
function nodeLabel({ id, node, at, bounds, taken }: NodeItem): LabelItem {
  const lines = nodeLines(node);
  const size = sizeOfLines(lines);
  const usual = boxBeside(bounds, BELOW, size);
  if (at.label) return label(id, lines, usual, at.label, BELOW);
  const side = clearSide(taken);
  return label(id, lines, usual, minus(boxBeside(bounds, side, size), usual), side);
}

/** The labels of all the arcs of a transition, or bindings of an instance. */
export function arcLabels(owner: NetNode, items: ArcItem[], page: Page): LabelItem[] {
  const siblings = items.map(({ arc }) => arc);
  return items.flatMap(({ id, arc, route, line }) => {
    const lines = arcLines(arc, isTransition(owner) ? owner.shares : undefined, siblings);
    if (lines.length === 0) return [];
    const piece = route.curved ? line : longestPiece(line);
    const { at, direction } = pointAlong(piece, 0.5);
    const left = leftOf(direction);
    const side = route.outwards ?? (left.y < 0 || (left.y === 0 && left.x > 0) ? left : times(left, -1));
    const usual = boxBeside({ ...at, width: 0, height: 0 }, side, sizeOfLines(lines));
    const offset = id in page.arcs ? page.arcs[id].label : undefined;
    const span = Math.abs(direction.x) * usual.width + Math.abs(direction.y) * usual.height;
    // Fields make a label that may be longer than its arc, and it then stands clear of the nodes.
    const isCramped = givesFields(arc.weight) && span > distance(piece[0], piece[piece.length - 1]);
    return [label(id, lines, usual, offset ?? (isCramped ? times(side, PLACE_RADIUS) : ORIGIN), side)];
  });
}

/** A label at a corner would lie across the arc. */
function longestPiece(line: Point[]): Point[] {
  const pieces = line.slice(1).map((end, index) => [line[index], end]);
  return pieces.reduce((best, piece) => (distance(piece[0], piece[1]) > distance(best[0], best[1]) ? piece : best));
}

function label(id: Id, lines: TextLine[], usual: Box, offset: Point, side: Point): LabelItem {
  const bounds = moved(usual, offset);
  return { kind: 'label', id, shapes: textShapes(lines, bounds, anchorFor(side)), bounds, offset };
}
