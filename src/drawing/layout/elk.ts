import type { ELK, ElkNode, LayoutOptions } from 'elkjs/lib/elk-api';
import { append } from '../../net/groups';
import type { Arc, Id, Point } from '../../net/types';
import type { Size } from '../geometry';
import { arcLines, givesFields, sizeOfLines } from '../labels';
import { PLACE_RADIUS, type NetNode } from '../nodes';
import { endsOf } from '../routes';
import type { Graph } from './graph';

let engine: Promise<ELK> | undefined;

async function loadEngine(): Promise<ELK> {
  const { default: Elk } = await import('elkjs/lib/elk.bundled.js');
  const elk = new Elk();
  // In a worker ELK takes the worker to be its own, and listens for orders that are not meant for it.
  if ('WorkerGlobalScope' in globalThis) globalThis.onmessage = null;
  return elk;
}

/** The centre of each node, and the bends of each arc from its place to its transition. */
export async function runElk(
  graph: Graph,
  layoutOptions: LayoutOptions,
  room: (node: NetNode) => Size,
): Promise<{ centres: Map<Id, Point>; bendsOf: (arc: Arc) => Point[] }> {
  const elk = await (engine ??= loadEngine());
  // One edge for each pair of nodes. The other arcs take the same way, and the scene draws them side by side.
  const links = new Map(graph.arcs.toReversed().map((arc) => [pairOf(arc), arc]));
  // An arc whose label lists fields is given room by the nodes at its ends.
  const labels = new Map<Id, Size[]>();
  for (const arc of graph.arcs.filter(({ weight }) => givesFields(weight))) {
    for (const id of endsOf(arc)) append(labels, id, sizeOfLines(arcLines(arc, undefined, [])));
  }
  const roomOf = (node: NetNode): Size => {
    const sizes = [
      room(node),
      ...(labels.get(node.id) ?? []).map(({ width, height }) => ({ width, height: height + 2 * PLACE_RADIUS })),
    ];
    return {
      width: Math.max(...sizes.map(({ width }) => width)),
      height: Math.max(...sizes.map(({ height }) => height)),
    };
  };
  const { children = [], edges = [] } = await elk.layout<ElkNode>({
    id: 'the root',
    layoutOptions,
    children: graph.nodes.map((node) => ({
      id: node.id,
      ...roomOf(node),
      layoutOptions: { 'elk.alignment': 'CENTER' },
    })),
    edges: [...links].reverse().map(([id, arc]) => ({ id, sources: [endsOf(arc)[0]], targets: [endsOf(arc)[1]] })),
  });
  const routes = new Map(edges.map(({ id, sections }) => [id, sections?.[0].bendPoints ?? []]));
  return {
    centres: new Map(
      children.map(({ id, x = 0, y = 0, width = 0, height = 0 }) => [id, { x: x + width / 2, y: y + height / 2 }]),
    ),
    bendsOf(arc) {
      const bends = routes.get(pairOf(arc)) ?? [];
      return links.get(pairOf(arc))?.kind === 'output' ? bends.toReversed() : bends;
    },
  };
}

function pairOf({ place, transition }: Arc): string {
  return `${place} ${transition}`;
}
