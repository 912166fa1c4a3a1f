import type { Id, Point } from '../../net/types';
import { directionTo, distance, minus, ORIGIN, plus, turned } from '../geometry';
import { isBox, isTransition } from '../nodes';
import { endsOf } from '../routes';
import { runElk } from './elk';
import { onGrid, roomWithLabelBelow, type Arrangement, type Graph } from './graph';

/** The least distance between the centres of two nodes, for short labels. */
const APART = 80;

/** A drawing whose distances follow those along the arcs, so that a cycle becomes a ring. Arcs are straight. */
export async function arrangeByStress(graph: Graph, seed: number): Promise<Arrangement> {
  const widths = graph.nodes.map((node) => roomWithLabelBelow(node).width).sort((a, b) => a - b);
  const boxes = graph.nodes.filter(isBox).map(roomWithLabelBelow);
  const usual = Math.max(APART, widths[Math.floor(0.8 * widths.length)] + 10);
  const apart = boxes.reduce((most, { width, height }) => Math.max(most, width + APART / 2, height), usual);
  // Where many arcs meet, nodes need more room than in a chain.
  const length = apart * Math.max(1.1, (1.05 * graph.arcs.length) / graph.nodes.length);
  const options = {
    'elk.algorithm': 'stress',
    'elk.randomSeed': String(seed),
    'elk.stress.desiredEdgeLength': String(length),
    'elk.stress.iterationLimit': '200',
    'elk.force.iterations': '60',
    'elk.spacing.componentComponent': String(apart),
  };
  const { centres } = await runElk(graph, options, () => ({ width: apart / 2, height: apart / 2 }));
  const nodes = spreadApart(levelled(centres, graph), apart);
  turnTransitions(graph, nodes);
  return { nodes, arcs: {} };
}

/** Turned so that as many arcs as can be are level or upright. */
function levelled(centres: Map<Id, Point>, { arcs }: Graph): Map<Id, Point> {
  let sum = ORIGIN;
  for (const { place, transition } of arcs) {
    const { x, y } = minus(centres.get(place) ?? ORIGIN, centres.get(transition) ?? ORIGIN);
    // Four times the angle makes directions a quarter turn apart the same.
    sum = plus(sum, { x: Math.cos(4 * Math.atan2(y, x)), y: Math.sin(4 * Math.atan2(y, x)) });
  }
  const degrees = (Math.atan2(sum.y, sum.x) * 180) / Math.PI / 4;
  return new Map([...centres].map(([id, centre]) => [id, turned(centre, -degrees)]));
}

/** Each node takes the nearest spot on the grid that is clear of those before it. */
function spreadApart(centres: Map<Id, Point>, apart: number): Arrangement['nodes'] {
  const nodes: Arrangement['nodes'] = {};
  const taken: Point[] = [];
  for (const [id, centre] of centres) {
    for (let step = 0; !(id in nodes); step++) {
      // A sunflower's spiral, which covers the plane evenly.
      const { x, y } = plus(centre, turned({ x: (apart / 8) * Math.sqrt(step), y: 0 }, 137.5 * step));
      const spot = { x: onGrid(x), y: onGrid(y) };
      if (taken.every((other) => distance(other, spot) >= apart)) taken.push((nodes[id] = spot));
    }
  }
  return nodes;
}

/** A bar lies across the flow through it. */
function turnTransitions(graph: Graph, nodes: Arrangement['nodes']): void {
  const steepness = new Map<Id, number>();
  for (const arc of graph.arcs) {
    const [from, to] = endsOf(arc);
    const { x, y } = directionTo(nodes[from], nodes[to]);
    steepness.set(arc.transition, (steepness.get(arc.transition) ?? 0) + Math.abs(y) - Math.abs(x));
  }
  for (const node of graph.nodes)
    if (isTransition(node) && (steepness.get(node.id) ?? 0) > 0) nodes[node.id].rotation = 90;
}
