import { useId, type KeyboardEvent, type ReactNode } from 'react';
import type { GraphNode } from '../../../engine/states/graph-view';
import { firingText, markingText } from '../../../engine/states/as-text';
import { edgeShape, layOutGraph, NODE_RADIUS, WIDTH } from './graph-layout';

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
  const arrow = useId();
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
    <div className="state-graph">
      <svg
        viewBox={`0 0 ${WIDTH} ${height}`}

        role="group"
        aria-label="Graph of markings"
      >
        <ArrowHead id={arrow} />
        {edges.map(({ from, name, path }, at) => (
          <path key={at} className={from === chosen ? 'edge chosen' : 'edge'} d={path} markerEnd={`url(#${arrow})`}>
            <title>{name}</title>
          </path>
        ))}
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
        {edges.map(
          ({ from, name, label }, at) =>
            (from === chosen || edges.length <= EDGES_NAMED) && (
              <text key={at} className="edge-name" {...label}>
                {name}
              </text>
            ),
        )}
      </svg>
    </div>
  );
}

export function NodeShape({ kind }: Pick<GraphNode, 'kind'>): ReactNode {
  const half = NODE_RADIUS - 2;
  return kind === 'dead' ? <rect x={-half} y={-half} width={2 * half} height={2 * half} /> : <circle r={NODE_RADIUS} />;
}

export function ArrowHead({ id }: { id: string }): ReactNode {
  return (
    <marker
      id={id}
      viewBox="0 0 8 8"
      refX="7"
      refY="4"
      markerWidth="8"
      markerHeight="8"
      markerUnits="userSpaceOnUse"
      orient="auto"
    >
      <path d="M0 1L8 4L0 7z" />
    </marker>
  );
}

/** `shapes` gives the kind of node that stands for each word. */
export function GraphLegend({
  shapes,
  children,
}: {
  shapes: Record<string, GraphNode['kind']>;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="row hint graph-legend">
      {Object.entries(shapes).map(([word, kind]) => (
        <span key={word}>
          <svg viewBox="-15 -15 30 30" className={`node ${kind}`} aria-hidden>
            <NodeShape kind={kind} />
          </svg>
          {word}
        </span>
      ))}
      {children}
    </div>
  );
}
