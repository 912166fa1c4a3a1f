import type { Point } from '../../net/types';
import { distanceToSegment, type Size } from '../geometry';
import { labelSize } from '../labels';
import { isTransition, nodeSize, type NetNode } from '../nodes';
import { runElk } from './elk';
import { CLEARANCE, onGrid, roomWithLabelBelow, type Arrangement, type Graph } from './graph';

/** A drawing in which tokens flow one way, as far as cycles allow. */
export async function arrangeInLayers(graph: Graph, direction: 'RIGHT' | 'DOWN'): Promise<Arrangement> {
  const options = {
    'elk.algorithm': 'layered',
    'elk.direction': direction,
    'elk.edgeRouting': 'POLYLINE',
    'elk.aspectRatio': '1.2',
    'elk.spacing.nodeNode': '16',
    'elk.spacing.edgeNode': '12',
    'elk.spacing.edgeEdge': '20',
    'elk.spacing.componentComponent': '50',
    'elk.layered.spacing.nodeNodeBetweenLayers': '50',
    'elk.layered.spacing.edgeEdgeBetweenLayers': '2',
    'elk.layered.nodePlacement.bk.fixedAlignment': 'BALANCED',
  };
  const { centres, bendsOf } = await runElk(
    graph,
    options,
    direction === 'RIGHT' ? roomWithLabelBelow : roomWithLabelBeside,
  );
  const { nodes, arcs }: Arrangement = { nodes: {}, arcs: {} };
  for (const [id, { x, y }] of centres) nodes[id] = { x: onGrid(x), y: onGrid(y) };
  if (direction === 'DOWN') for (const node of graph.nodes) if (isTransition(node)) nodes[node.id].rotation = 90;
  for (const arc of graph.arcs) {
    const [place, transition] = [nodes[arc.place], nodes[arc.transition]];
    const others = Object.values(nodes).filter((node) => node !== place && node !== transition);
    const bends = neededBends([place, ...bendsOf(arc), transition], others);
    if (bends.length > 0) arcs[arc.id] = { bends: arc.kind === 'output' ? bends.reverse() : bends };
  }
  return { nodes, arcs };
}

function roomWithLabelBeside(node: NetNode): Size {
  const [body, label] = [nodeSize(node), labelSize(node)];
  const [across, down] = isTransition(node) ? [body.height, body.width] : [body.width, body.height];
  return { width: across + 2 * label.width, height: Math.max(down, label.height) };
}

/** ELK bends a line at every layer. These are the bends that keep it clear of other nodes and their labels. */
function neededBends(line: Point[], obstacles: Point[]): Point[] {
  const kept = [line[0]];
  for (let i = 1; i < line.length - 1; i++) {
    const [from, to] = [kept[kept.length - 1], line[i + 1]];
    if (obstacles.some((node) => distanceToSegment(node, from, to) < 2 * CLEARANCE)) kept.push(line[i]);
  }
  return kept.slice(1).map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) }));
}
