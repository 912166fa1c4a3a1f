import { groupBy } from '../../net/groups';
import type { Id } from '../../net/types';
import { boxAround, ORIGIN } from '../geometry';
import { nodeSize } from '../nodes';
import { endsOf } from '../routes';
import { onGrid, roomWithLabelBelow, type Arrangement, type Graph } from './graph';

const GAP = { across: 50, down: 10 };
/** A longer label may overlap its neighbour, so that one name does not stretch the whole drawing. */
const WIDEST = 160;

/** For nets too large for a layered drawing: a square of rows, in the order in which tokens flow. Linear time. */
export function arrangeInRows(graph: Graph): Arrangement {
  const rooms = graph.nodes.map(roomWithLabelBelow);
  const largest = boxAround(rooms.map((room) => ({ ...ORIGIN, ...room })));
  const widest = graph.nodes.reduce((most, node) => Math.max(most, nodeSize(node).width), WIDEST);
  const width = onGrid(Math.min(widest, largest.width) + GAP.across);
  const height = onGrid(largest.height + GAP.down);
  const columns = Math.ceil(Math.sqrt((graph.nodes.length * height) / width));
  const nodes: Arrangement['nodes'] = {};
  for (const [index, id] of flowOrder(graph).entries()) {
    const [row, step] = [Math.floor(index / columns), index % columns];
    // Every other row runs backwards, so that a chain does not jump across the page.
    nodes[id] = { x: width * (row % 2 === 0 ? step : columns - 1 - step), y: height * row };
  }
  const arcs: Arrangement['arcs'] = {};
  for (const arc of graph.arcs) {
    const [from, to] = endsOf(arc).map((end) => nodes[end]);
    if (from.y !== to.y || Math.abs(from.x - to.x) <= width) continue;
    // Along its row it would be hidden among the nodes that it passes.
    const lift = height * (from.x < to.x ? 0.3 : 0.45);
    arcs[arc.id] = { bends: [{ x: (from.x + to.x) / 2, y: Math.round(from.y - lift) }], curved: true };
  }
  return { nodes, arcs };
}

/** Depth first along the arcs, which keeps the nodes of a chain or a small cycle together. */
function flowOrder({ nodes, arcs }: Graph): Id[] {
  const leaving = groupBy(arcs.map(endsOf), ([source]) => source);
  const order = new Set<Id>();
  const waiting = nodes.map(({ id }) => id).reverse();
  for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
    if (order.has(id)) continue;
    order.add(id);
    for (const [, next] of leaving.get(id)?.toReversed() ?? []) waiting.push(next);
  }
  return [...order];
}
