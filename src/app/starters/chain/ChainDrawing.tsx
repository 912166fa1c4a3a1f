import { useState, type ReactNode } from 'react';
import type { ChainResult } from '../../../generators/chains/types';
import { formatNumber } from '../../../net/numbers';
import type { Point } from '../../../net/types';
import { GraphLegend, NodeShape, StateGraph, type DrawnEdge } from '../../panels/states/StateGraph';
import { edgeShape, NODE_RADIUS } from '../../panels/states/graph-layout';

import './chain.css';

const SHAPES = { recurrent: 'tangible', transient: 'vanishing', absorbing: 'dead' } as const;
/** With more arrows, only those of the state under the pointer have their numbers. */
const EDGES_NAMED = 16;
const MARGIN = { x: 110, y: 52 };
const LONGEST_NAME = 14;

/** The states stand on a ring, class by class, with their loops and names outside it. */
export function ChainDrawing({ result: { states, matrix, kind } }: { result: ChainResult }): ReactNode {
  const [chosen, setChosen] = useState<number>();
  if (!matrix) return <p className="hint">This chain has too many states to draw.</p>;
  const short = states.every(({ name }) => name.length <= 3);
  const order = [...states.keys()].sort((a, b) => states[a].class - states[b].class);
  const height = Math.max(states.length > 2 ? 60 : 0, 7 * states.length);
  const width = Math.max(150, 1.5 * height);
  const angles = states.map((_, state) => Math.PI * (1 + (2 * order.indexOf(state)) / states.length));
  const beyond = (state: number, gap: number): Point => ({
    x: (width + gap) * Math.cos(angles[state]),
    y: (height + gap) * Math.sin(angles[state]),
  });
  const points = states.map((_, state) => beyond(state, 0));
  const edgeOf = (from: number, to: number, value: number): DrawnEdge => {
    const edge = { from, name: formatNumber(value, 3), ...edgeShape(points[from], points[to], points) };
    const transform = `rotate(${(angles[from] * 180) / Math.PI} ${points[from].x} ${points[from].y})`;
    return from === to ? { ...edge, transform, label: beyond(from, NODE_RADIUS + 30) } : edge;
  };
  const edges = matrix.flatMap((row, from) => row.flatMap((value, to) => (value > 0 ? edgeOf(from, to, value) : [])));
  const [right, bottom] = [width + MARGIN.x, height + MARGIN.y];
  return (
    <>
      <StateGraph
        className="chain-graph"
        viewBox={`${-right} ${-bottom} ${2 * right} ${2 * bottom}`}
        role="img"
        aria-label={`The chain, with its ${kind}`}
        edges={edges}
        chosen={chosen}
        mostNamed={EDGES_NAMED}
      >
        {states.map(({ name, kind: own }, state) => (
          <g
            key={state}
            className={`node ${SHAPES[own]}`}
            transform={`translate(${points[state].x} ${points[state].y})`}
            onPointerEnter={() => setChosen(state)}
            onPointerLeave={() => setChosen(undefined)}
          >
            <title>{name}</title>
            <NodeShape kind={SHAPES[own]} />
            {short ? <text>{name}</text> : <Name name={name} angle={angles[state]} />}
          </g>
        ))}
      </StateGraph>
      <GraphLegend shapes={SHAPES}>
        {edges.length > EDGES_NAMED && <span>Point at a state to see its {kind}</span>}
      </GraphLegend>
    </>
  );
}

/** Beside its node, clear of the loop. */
function Name({ name, angle }: { name: string; angle: number }): ReactNode {
  const side = Math.cos(angle) < -0.01 ? -1 : 1;
  const level = Math.abs(Math.sin(angle)) < 0.5;
  return (
    <text
      className="edge-name state-name"
      x={side * (level ? 4 : 20)}
      y={level ? 25 : -4 * Math.sin(angle)}
      style={{ textAnchor: side < 0 ? 'end' : 'start' }}
    >
      {name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name}
    </text>
  );
}
