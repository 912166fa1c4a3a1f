import { useId, type ComponentProps, type ReactNode } from 'react';
import type { GraphNode } from '../../../engine/states/graph-view';
import type { Point } from '../../../net/types';
import { NODE_RADIUS } from './graph-layout';
import './states.css';

export interface DrawnEdge {
  from: number;
  name: string;
  path: string;
  transform?: string;
  label: Point;
}

interface StateGraphProps extends ComponentProps<'svg'> {
  edges: DrawnEdge[];
  /** Its edges stand out, and are always named. */
  chosen: number | undefined;
  /** With more edges than this, the others are not named. */
  mostNamed: number;
}

/** Markings, or the states of a chain. `children` are the nodes. */
export function StateGraph({ edges, chosen, mostNamed, children, className = '', ...svg }: StateGraphProps): ReactNode {
  const arrow = useId();
  const named = edges.filter(({ from }) => from === chosen || edges.length <= mostNamed);
  return (
    <div className={`state-graph ${className}`}>
      <svg {...svg}>
        <marker
          id={arrow}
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
        {edges.map(({ from, name, path, transform }, at) => (
          <path
            key={at}
            className={from === chosen ? 'edge chosen' : 'edge'}
            d={path}
            transform={transform}
            markerEnd={`url(#${arrow})`}
          >
            <title>{name}</title>
          </path>
        ))}
        {children}
        {named.map(({ name, label }, at) => (
          <text key={at} className="edge-name" {...label}>
            {name}
          </text>
        ))}
      </svg>
    </div>
  );
}

export function NodeShape({ kind }: Pick<GraphNode, 'kind'>): ReactNode {
  const half = NODE_RADIUS - 2;
  return kind === 'dead' ? <rect x={-half} y={-half} width={2 * half} height={2 * half} /> : <circle r={NODE_RADIUS} />;
}

interface LegendProps {
  /** The kind of node that stands for each word. */
  shapes: Record<string, GraphNode['kind']>;
  children: ReactNode;
}

export function GraphLegend({ shapes, children }: LegendProps): ReactNode {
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
