import type { Arc, ArcLayout, Id, NodeLayout } from '../../net/types';
import type { Size } from '../geometry';
import { labelSize } from '../labels';
import { isBox, nodeSize, type NetNode } from '../nodes';

/** What is to be laid out. Every arc has both its ends among the nodes. */
export interface Graph {
  nodes: NetNode[];
  arcs: Arc[];
}

export interface Arrangement {
  nodes: Record<Id, NodeLayout>;
  arcs: Record<Id, ArcLayout>;
}

const GRID = 10;
/** An arc that passes nearer than this to a node's centre seems to touch it. */
export const CLEARANCE = 24;

export function onGrid(value: number): number {
  return Math.round(value / GRID) * GRID || 0;
}

/** The room for a node in the middle, with its label below or above it. */
export function roomWithLabelBelow(node: NetNode): Size {
  const [body, label] = [nodeSize(node), labelSize(node)];
  return {
    width: Math.max(body.width, isBox(node) ? 0 : body.height, label.width),
    height: body.height + 2 * label.height,
  };
}
