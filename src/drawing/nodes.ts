import type { NodeLayout, Place, Point, Source, Transition } from '../net/types';
import { boxShapes, boxSize, type InstanceBox } from './boxes';
import type { ColouredTokens } from './coloured-tokens';
import { along, boxAt, directionTo, minus, ORIGIN, plus, turned, type Size } from './geometry';
import { circle, cornersOf, polygon, textWidth, type Colour, type Shape } from './shapes';

export type NetNode = Place | Transition | InstanceBox;

/** A node where it stands on a page. */
export interface Placed {
  node: NetNode;
  at: NodeLayout;
}

export const PLACE_RADIUS = 18;
export const TOKEN_RADIUS = 3.6;
const SHARED_RING = 3.5;
const MOST_DOTS = 5;
const TOKEN_TEXT = { largest: 14, smallest: 8, width: 30 };

const CLOCK_RADIUS = 6.5;

const BARS: Record<Transition['timing']['kind'], { fill: Colour; width: number; hasClock?: true }> = {
  exponential: { fill: 'paper', width: 16 },
  immediate: { fill: 'ink', width: 4 },
  general: { fill: 'shade', width: 16 },
  calendar: { fill: 'shade', width: 18, hasClock: true },
};

export function isPlace(node: NetNode): node is Place {
  return 'tokens' in node;
}

export function isBox(node: NetNode): node is InstanceBox {
  return 'instance' in node;
}

export function isTransition(node: NetNode): node is Transition {
  return 'timing' in node;
}

/** Before any rotation, and without the label. */
export function nodeSize(node: NetNode): Size {
  if (isPlace(node)) return { width: 2 * PLACE_RADIUS, height: 2 * PLACE_RADIUS };
  if (isBox(node)) return boxSize(node);
  return { width: BARS[node.timing.kind].width, height: 2 * PLACE_RADIUS };
}

/** Where a line from the node's centre towards a point leaves the node. */
export function edgeTowards({ node, at }: Placed, point: Point): Point {
  const direction = directionTo(at, point);
  if (isPlace(node)) return along(at, direction, PLACE_RADIUS);
  const { width, height } = nodeSize(node);
  const { x, y } = turned(direction, isBox(node) ? 0 : -(at.rotation ?? 0));
  return along(at, direction, Math.min(width / 2 / Math.abs(x), height / 2 / Math.abs(y)));
}

/** Where an arc from that point meets the node. Arcs spread along a transition, so that their heads stay apart. */
export function portTowards(placed: Placed, point: Point): Point {
  const { node, at } = placed;
  if (!isTransition(node)) return edgeTowards(placed, point);
  const { width, height } = nodeSize(node);
  const far = turned(minus(point, at), -(at.rotation ?? 0));
  const spread = (0.8 * height - 0.7 * width) / 2;
  const slide = Math.min(Math.abs(far.y), spread * Math.sqrt(Math.abs(directionTo(ORIGIN, far).y)));
  const aim = { x: 0, y: Math.sign(far.y) * slide };
  const out = directionTo(aim, far);
  const port = along(aim, out, Math.min(width / 2 / Math.abs(out.x), (height / 2 - slide) / Math.abs(out.y)));
  return plus(at, turned(port, at.rotation ?? 0));
}

/** A place that stands on several pages has a second ring, a port is tinted, and a calendar transition has a clock face. */
export function nodeShapes({ node, at }: Placed, shared: boolean): Shape[] {
  if (isPlace(node)) {
    const body = circle(at, PLACE_RADIUS, { fill: node.port ? 'note' : 'paper', stroke: 'ink' });
    const ring = shared ? [circle(at, PLACE_RADIUS - SHARED_RING, { stroke: 'muted' })] : [];
    return node.row === undefined ? [body, ...ring] : [body, ...ring, pileShape(at)];
  }
  if (isBox(node)) return boxShapes(node, at);
  const corners = cornersOf(boxAt(ORIGIN, nodeSize(node))).map((corner) => plus(at, turned(corner, at.rotation ?? 0)));
  const { fill, hasClock } = BARS[node.timing.kind];
  return [polygon(corners, { fill, stroke: 'ink' }), ...(hasClock ? clockShapes(at) : [])];
}

/** The rim of a second place behind the first, which marks a row. */
function pileShape(at: Point): Shape {
  const centre = plus(at, { x: 3.5, y: -3.5 });
  const rim = Array.from({ length: 17 }, (_, step) => turned({ x: 0, y: -PLACE_RADIUS }, -52 + (194 * step) / 16));
  return {
    ...polygon(
      rim.map((point) => plus(centre, point)),
      { stroke: 'ink' },
    ),
    closed: false,
  };
}

/** It stays upright when its bar is turned. */
function clockShapes({ x, y }: Point): Shape[] {
  const hands = polygon(
    [
      { x, y: y - 4.5 },
      { x, y },
      { x: x + 3.5, y },
    ],
    { stroke: 'ink' },
  );
  return [circle({ x, y }, CLOCK_RADIUS, { fill: 'paper' }), { ...hands, closed: false }];
}

export function fitsInPlace(tokens: Source): boolean {
  return textWidth(tokens.trim(), TOKEN_TEXT.smallest) <= TOKEN_TEXT.width;
}

/** A count without bound is ω, and one too long for its place is rounded, as in ~12M. */
export function countInPlace(tokens: number): string {
  if (tokens === Infinity) return 'ω';
  return fitsInPlace(String(tokens)) ? String(tokens) : `~${tokens.toLocaleString('en-US', { notation: 'compact' })}`;
}

/** Dots for a few tokens, and otherwise the number or the expression. */
export function tokenShapes(centre: Point, tokens: Source): Shape[] {
  const count = /^\s*\d*\s*$/.test(tokens) ? Number(tokens) : Infinity;
  if (count <= MOST_DOTS) return dotOffsets(count).map((at) => circle(plus(centre, at), TOKEN_RADIUS, { fill: 'ink' }));
  const text = fitsInPlace(tokens) ? tokens.trim() : '…';
  const size = Math.min(TOKEN_TEXT.largest, Math.floor(TOKEN_TEXT.width / textWidth(text, 1)));
  return [{ kind: 'text', x: centre.x, y: centre.y + 0.36 * size, text, size, anchor: 'middle', fill: 'ink' }];
}

/** The tokens of a marking: plain ones, or coloured dots, or their number when they are many. */
export function heldShapes(centre: Point, held: number | ColouredTokens): Shape[] {
  const { total, hues } = typeof held === 'number' ? { total: held, hues: undefined } : held;
  if (!hues) return tokenShapes(centre, countInPlace(total));
  return dotOffsets(total).map((at, index) => circle(plus(centre, at), TOKEN_RADIUS + 0.4, { fill: hues[index] }));
}

function dotOffsets(count: number): Point[] {
  if (count > MOST_DOTS) return [ORIGIN, ...ringOffsets(count - 1, 11.5, 0)];
  if (count === 1) return [ORIGIN];
  if (count === 5) return [ORIGIN, ...ringOffsets(4, 9.2, 45)];
  return ringOffsets(count, 3.5 + count, count === 3 ? 0 : 180 / count);
}

function ringOffsets(count: number, radius: number, firstAngle: number): Point[] {
  return Array.from({ length: count }, (_, index) => turned({ x: 0, y: -radius }, firstAngle + (360 * index) / count));
}
