import type { Arc, ArcLayout, Id, Point } from '../net/types';
import { boxSize, PORT_RADIUS, portSpot, type Flow, type InstanceBox, type PortSpot } from './boxes';
import { along, between, directionTo, distance, distanceToLine, leftOf, minus, plus, times } from './geometry';
import { portTowards, type Placed } from './nodes';
import { circle, polygon, type Path, type Segment, type Shape } from './shapes';

/** The way of an arc, in its own direction, from the edge of one node to the edge of the other. */
export interface Route {
  points: Point[];
  curved: boolean;
  /** For an arc that gives way to another between the same nodes, the side to which it does. */
  outwards?: Point;
}

export const ARROW = { length: 9, halfWidth: 3.4 };
const INHIBITOR_RADIUS = 4;
/** Arcs between the same nodes are set this far apart when they would run closer than `TOO_CLOSE`. */
const SPACING = 22;
const TOO_CLOSE = 6;

export function endsOf({ kind, place, transition }: Arc): [source: Id, target: Id] {
  return kind === 'output' ? [transition, place] : [place, transition];
}

/** Routes all the arcs between one place and one transition, so that no two overlap. */
export function routeArcs(place: Placed, transition: Placed, arcs: Arc[], layouts: Record<Id, ArcLayout>): Route[] {
  const layoutOf = (arc: Arc): ArcLayout => (arc.id in layouts ? layouts[arc.id] : {});
  const lines = arcs.map((arc) => [place.at, ...inPlaceOrder(arc, layoutOf(arc).bends ?? []), transition.at]);
  const bundles = lines.map((line) => lines.findIndex((other) => runTogether(line, other)));
  return arcs.map((arc, index) => {
    const size = bundles.filter((bundle) => bundle === bundles[index]).length;
    const rank = bundles.slice(0, index).filter((bundle) => bundle === bundles[index]).length;
    const shift = ((size - 1) / 2 - rank) * SPACING;
    const bends = bendsAside(lines[index], shift);
    const ends = [portTowards(place, bends[0] ?? transition.at), portTowards(transition, bends.at(-1) ?? place.at)];
    const outwards = times(leftOf(directionTo(place.at, transition.at)), Math.sign(shift));
    return {
      points: inPlaceOrder(arc, [ends[0], ...bends, ends[1]]),
      curved: lines[index].length === 2 || layoutOf(arc).curved === true,
      outwards: shift === 0 ? undefined : outwards,
    };
  });
}

/** The way of a binding, from its place to its port. Without bends of its own, it goes round the box if it must. */
export function routeBinding(
  place: Placed,
  box: InstanceBox,
  at: Point,
  port: string,
  { bends = [], curved }: ArcLayout = {},
): Route & { port: PortSpot } {
  const spot = portSpot(box, at, port, bends.at(-1) ?? place.at);
  const out = { x: spot.side, y: 0 };
  const isBehind = bends.length === 0 && (place.at.x - spot.x) * spot.side < SPACING;
  const beside = along(spot, out, SPACING);
  const reach = boxSize(box).height / 2 + SPACING / 2;
  const corner = { ...beside, y: Math.max(at.y - reach, Math.min(at.y + reach, place.at.y)) };
  const way = isBehind ? [corner, beside] : bends;
  const tip = along(spot, directionTo(spot, way.at(-1) ?? place.at), PORT_RADIUS);
  return { points: [portTowards(place, way[0] ?? spot), ...way, tip], curved: curved === true, port: spot };
}

/** It is paler than an arc, and its heads show which way the module moves tokens. */
export function bindingShapes(flow: Flow, route: Route): [Path, ...Shape[]] {
  const [line, ...heads] = arcShapes('read', route);
  const shown = heads.filter((_, end) => flow !== (end === 0 ? 'out' : 'in'));
  const segments = flow === 'out' ? segmentsOf(route) : line.segments;
  return [
    { ...line, start: flow === 'in' ? route.points[0] : line.start, segments, stroke: 'muted' },
    ...shown.map((head): Shape => ({ ...head, fill: 'muted' })),
  ];
}

/** Turns points in the arc's direction into points from the place to the transition, and back. */
function inPlaceOrder(arc: Arc, points: Point[]): Point[] {
  return arc.kind === 'output' ? points.toReversed() : points;
}

function runTogether(a: Point[], b: Point[]): boolean {
  const near = (line: Point[], other: Point[]): boolean =>
    line.slice(1, -1).every((bend) => distanceToLine(bend, other) < TOO_CLOSE);
  return a === b || (near(a, b) && near(b, a));
}

/** The line's bends, moved to its left. A straight line gains one in the middle. */
function bendsAside(line: Point[], shift: number): Point[] {
  if (shift === 0) return line.slice(1, -1);
  const points = line.length === 2 ? [line[0], between(line[0], line[1]), line[1]] : line;
  return points.slice(1, -1).map((bend, i) => along(bend, leftOf(directionTo(points[i], points[i + 2])), shift));
}

function segmentsOf({ points, curved }: Route): Segment[] {
  if (!curved || points.length === 2) return points.slice(1).map((to) => ({ to }));
  const tangents = points.map((point, i) => directionTo(points[i - 1] ?? point, points[i + 1] ?? point));
  return points.slice(1).map((to, i): Segment => {
    const reach = distance(points[i], to) / 3;
    const [out, into] = [along(points[i], tangents[i], reach), along(to, tangents[i + 1], -reach)];
    // The first and last pieces bend one way only, as a bow does.
    return {
      to,
      controls: [i === 0 ? between(points[0], into) : out, i === points.length - 2 ? between(to, out) : into],
    };
  });
}

/** The line first. An inhibitor ends in a ring, a reset arc in two heads, and a read arc has a head at each end. */
export function arcShapes(kind: Arc['kind'], route: Route): [Path, ...Shape[]] {
  const [start, segments] = [route.points[0], segmentsOf(route)];
  const last = segments[segments.length - 1];
  const tip = last.to;
  const back = directionTo(tip, last.controls?.[1] ?? route.points[route.points.length - 2]);
  const forward = directionTo(start, segments[0].controls?.[0] ?? segments[0].to);
  // The line stops inside a head, so that it does not blunt the point.
  const inset = ARROW.length / 2;
  const line: Path = {
    kind: 'path',
    start: kind === 'read' ? along(start, forward, inset) : start,
    segments: segments.with(-1, { ...last, to: along(tip, back, inset) }),
    closed: false,
    stroke: 'ink',
  };
  if (kind === 'inhibitor') {
    return [line, circle(along(tip, back, INHIBITOR_RADIUS + 1), INHIBITOR_RADIUS, { fill: 'paper', stroke: 'ink' })];
  }
  if (kind === 'reset') return [line, arrowHead(tip, back), arrowHead(along(tip, back, ARROW.length - 1), back)];
  return kind === 'read' ? [line, arrowHead(tip, back), arrowHead(start, forward)] : [line, arrowHead(tip, back)];
}

function arrowHead(tip: Point, back: Point): Path {
  const [base, side] = [along(tip, back, ARROW.length), times(leftOf(back), ARROW.halfWidth)];
  return polygon([tip, plus(base, side), minus(base, side)], { fill: 'ink' });
}
