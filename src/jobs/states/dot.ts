import { type GraphNode } from '../../engine/states/graph-view';
import { firingText, markingText } from '../../engine/states/as-text';
import { stateGraph, type GraphInput } from './states';

const LOOKS: Record<GraphNode['kind'], string> = {
  tangible: 'shape=ellipse',
  vanishing: 'shape=ellipse, style=dashed',
  dead: 'shape=box, style=filled, fillcolor="#f4b6b0"',
};

/** The graph in Graphviz's language. The first marking has a double outline, and one with hidden successors is grey. */
export function stateGraphDot(input: GraphInput): { text: string; nodes: number; complete: boolean } {
  const { kind, nodes, complete } = stateGraph(input);
  const title = `${complete ? '' : 'Part of the '}${kind} graph of ${input.net.name}`;
  const lines = nodes.flatMap((node, at) => {
    const extras = (at === 0 ? ', peripheries=2' : '') + (node.open ? ', color=gray' : '');
    return [
      `  m${at} [label=${quoted(markingText(node.marking))}, ${LOOKS[node.kind]}${extras}];`,
      ...node.edges.map((edge) => `  m${at} -> m${edge.target} [label=${quoted(firingText(edge))}];`),
    ];
  });
  return { text: `digraph {\n  label=${quoted(title)};\n${lines.join('\n')}\n}\n`, nodes: nodes.length, complete };
}

/** Graphviz reads escapes after a backslash, and entities after an ampersand. */
function quoted(text: string): string {
  return `"${text
    .replace(/["\\]/g, '\\$&')
    .replace(/&/g, '&amp;')
    .replace(/\p{Cc}/gu, ' ')}"`;
}
