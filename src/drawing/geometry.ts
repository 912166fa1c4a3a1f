import type { Point } from '../net/types';

export interface Size {
  width: number;
  height: number;
}

/** The point is the top left corner. */
export interface Box extends Point, Size {}

export const ORIGIN: Point = { x: 0, y: 0 };

export function plus(a: Point, b: Point): Point {
  return { x: a.x + b.x, y: a.y + b.y };
}

/** Keeps all else that it has. */
export function moved<Spot extends Point>(spot: Spot, by: Point): Spot {
  return { ...spot, ...plus(spot, by) };
}

export function minus(a: Point, b: Point): Point {
  return { x: a.x - b.x, y: a.y - b.y };
}

export function times({ x, y }: Point, factor: number): Point {
  return { x: x * factor, y: y * factor };
}

/** The point reached by going `length` along a unit direction. */
export function along(from: Point, direction: Point, length: number): Point {
  return { x: from.x + direction.x * length, y: from.y + direction.y * length };
}

export function between(a: Point, b: Point, share = 0.5): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function dot(a: Point, b: Point): number {
  return a.x * b.x + a.y * b.y;
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** The unit direction from one point to another; to the right if they are the same. */
export function directionTo(from: Point, to: Point): Point {
  const length = distance(from, to);
  return length === 0 ? { x: 1, y: 0 } : { x: (to.x - from.x) / length, y: (to.y - from.y) / length };
}

/** A quarter turn to the left, as seen on the screen. */
export function leftOf({ x, y }: Point): Point {
  return { x: y, y: -x };
}

/** Clockwise on the screen. */
export function turned(point: Point, degrees: number): Point {
  if (degrees === 0) return point;
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return { x: point.x * cos - point.y * sin, y: point.x * sin + point.y * cos };
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const side = minus(b, a);
  const share = dot(minus(point, a), side) / (dot(side, side) || 1);
  return distance(point, between(a, b, Math.min(1, Math.max(0, share))));
}

export function distanceToLine(point: Point, line: Point[]): number {
  let least = Infinity;
  for (let i = 1; i < line.length; i++) least = Math.min(least, distanceToSegment(point, line[i - 1], line[i]));
  return least;
}

/** The point at this share of a polyline's length, and the direction there. */
export function pointAlong(line: Point[], share: number): { at: Point; direction: Point } {
  const lengths = line.slice(1).map((point, index) => distance(line[index], point));
  let left = share * lengths.reduce((a, b) => a + b, 0);
  let piece = 0;
  while (piece < lengths.length - 1 && left > lengths[piece]) left -= lengths[piece++];
  const direction = directionTo(line[piece], line[piece + 1]);
  return { at: along(line[piece], direction, left), direction };
}

export function boxAt(centre: Point, { width, height }: Size): Box {
  return { x: centre.x - width / 2, y: centre.y - height / 2, width, height };
}

export function centreOf({ x, y, width, height }: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** The least box that holds the points or boxes; an empty one at the origin if there are none. */
export function boxAround(parts: readonly (Point & Partial<Size>)[]): Box {
  if (parts.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width = 0, height = 0 } of parts) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function grown({ x, y, width, height }: Box, margin: number): Box {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

export function holds(box: Box, { x, y, width = 0, height = 0 }: Point & Partial<Size>): boolean {
  return x >= box.x && y >= box.y && x + width <= box.x + box.width && y + height <= box.y + box.height;
}
