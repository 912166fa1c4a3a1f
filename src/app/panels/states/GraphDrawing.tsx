import type { KeyboardEvent, ReactNode } from 'react';
import type { GraphNode } from '../../../engine/states/graph-view';
import { firingText, markingText } from '../../../engine/states/as-text';
import { NodeShape, StateGraph } from './StateGraph';
import { edgeShape, layOutGraph, WIDTH } from './graph-layout';

interface GraphDrawingProps {
  nodes: GraphNode[];
  /** -1 for none. */
  chosen: number;
  onChoose: (node: number) => void;
  onCentre: (node: number) => void;
}

/** With more edges, only those of the chosen marking are named. */
const EDGES_NAMED = 12;

export function GraphDrawing({ nodes, chosen, onChoose, onCentre }: GraphDrawingProps): ReactNode {
  const { points, height } = layOutGraph(nodes);
  const edges = nodes.flatMap(({ edges: out }, from) =>
    [...new Set(out.map(({ target }) => target))].map((to) => ({
      from,
      name: out.flatMap((edge) => (edge.target === to ? [firingText(edge)] : [])).join(', '),
      ...edgeShape(points[from], points[to], points),
    })),
  );
  const onKey = (node: number) => (event: KeyboardEvent) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    event.stopPropagation();
    onChoose(node);
  };
  return (
    <StateGraph
      viewBox={`0 0 ${WIDTH} ${height}`}

      role="group"
      aria-label="Graph of markings"
      edges={edges}
      chosen={chosen}
      mostNamed={EDGES_NAMED}
    >
      {nodes.map(({ marking, kind, open }, node) => (
        <g
          key={node}
          className={`node ${kind}`}
          transform={`translate(${points[node].x} ${points[node].y})`}
          role="button"
          tabIndex={0}
          aria-pressed={node === chosen}
          aria-label={`${markingText(marking)}, ${kind}`}
          onClick={() => onChoose(node)}
          onDoubleClick={() => onCentre(node)}
          onKeyDown={onKey(node)}
        >
          <title>{markingText(marking)}</title>
          <NodeShape kind={kind} />
          <text>{open ? `${node}+` : node}</text>
        </g>
      ))}
    </StateGraph>
  );
}
