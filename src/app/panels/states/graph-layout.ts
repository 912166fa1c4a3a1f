import { distance } from '../../../drawing/geometry';
import type { GraphNode } from '../../../engine/states/graph-view';
import type { Point } from '../../../net/types';

export const NODE_RADIUS = 13;
export const WIDTH = 420;
const ROW_HEIGHT = 76;
const MARGIN = 34;
const WIDEST_SPACING = 170;
/** A row with more nodes is split. */
const ROW_LENGTH = 8;
/** A graph that is one long chain would be a tall column, so it winds along rows of this many. */
const CHAIN_ROW = 4;
const SLIGHT_BOW = 16;
/** How far along its edge a label stands. Edges tend to cross at their middles. */
const LABEL_SHARE = 0.36;

/** A row for each distance from node 0. Nodes come breadth first, so children stand in their parents' order. */
export function layOutGraph(nodes: GraphNode[]): { points: Point[]; height: number } {
  const levels = byDistance(nodes);
  const chain = levels.every(({ length }) => length === 1);
  const rows = chain ? wound(nodes.length) : levels.flatMap(split);
  const points: Point[] = [];
  for (const [depth, row] of rows.entries()) {
    const spacing = Math.min(WIDEST_SPACING, WIDTH / row.length);
    for (const [at, node] of row.entries()) {
      points[node] = { x: WIDTH / 2 + (at - (row.length - 1) / 2) * spacing, y: MARGIN + depth * ROW_HEIGHT };
    }
  }
  return { points, height: (rows.length - 1) * ROW_HEIGHT + 2 * MARGIN };
}

function byDistance(nodes: GraphNode[]): number[][] {
  const depths = [0];
  const levels: number[][] = [];
  for (const [node, { edges }] of nodes.entries()) {
    (levels[depths[node]] ??= []).push(node);
    for (const { target } of edges) depths[target] ??= depths[node] + 1;
  }
  return levels;
}

/** Dealt out in turn, so that each node stays below its parent. */
function split(level: number[]): number[][] {
  const count = Math.ceil(level.length / ROW_LENGTH);
  return Array.from({ length: count }, (_, row) => level.filter((_node, at) => at % count === row));
}

/** The last row is filled up with numbers that no node has, so that its columns line up. */
function wound(count: number): number[][] {
  const length = Math.min(count, CHAIN_ROW);
  return Array.from({ length: Math.ceil(count / length) }, (_, row) => {
    const nodes = Array.from({ length }, (_node, at) => row * length + at);
    return row % 2 === 0 ? nodes : nodes.reverse();
  });
}

/** An arrow from rim to rim, and where its label goes. It bows to miss its opposite, and further to miss a node. */
export function edgeShape(from: Point, to: Point, others: Point[]): { path: string; label: Point } {
  if (from === to) {
    const rim = from.x + NODE_RADIUS - 2;
    return { path: `M${rim} ${from.y - 7}c26 -16 26 30 2 14`, label: { x: rim + 20, y: from.y - 16 } };
  }
  const [dx, dy, length] = [to.x - from.x, to.y - from.y, distance(from, to)];
  const controls = [1, 3, -3, 5, -5, 7, -7].map((times) => ({
    x: from.x + dx / 2 + (dy / length) * times * SLIGHT_BOW,
    y: from.y + dy / 2 - (dx / length) * times * SLIGHT_BOW,
  }));
  const along = (control: Point, t: number): Point => {
    const mix = (axis: keyof Point): number =>
      (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t * t * to[axis];
    return { x: mix('x'), y: mix('y') };
  };
  const obstacles = others.filter((point) => point !== from && point !== to);
  const isClear = (control: Point): boolean =>
    Array.from({ length: 20 }, (_, step) => along(control, step / 20)).every((point) =>
      obstacles.every((node) => distance(node, point) > NODE_RADIUS + 5),
    );
  const control = controls.find(isClear) ?? controls[0];
  const rim = (end: Point): string => {
    const share = (NODE_RADIUS + 1) / distance(control, end);
    return `${end.x + (control.x - end.x) * share} ${end.y + (control.y - end.y) * share}`;
  };
  return { path: `M${rim(from)}Q${control.x} ${control.y} ${rim(to)}`, label: along(control, LABEL_SHARE) };
}
