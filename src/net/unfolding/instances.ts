import { labelOf, spellColour, type ColourClass } from '../colours/classes';
import type { Id } from '../types';
import type { Family } from './folding';

interface Instances {
  /** The classes of a place's domain, or the variables of a transition. */
  positions: { name: string; of: ColourClass }[];
  tuples: number[][];
}

/** Names the instances of places, or of transitions. */
export function familiesOf<Node extends { id: Id; name: string }>(
  nodes: Node[],
  instancesOf: (node: Node, index: number) => Instances,
): Family[] {
  // Plain nodes keep their names, and results give totals under those of the others, so no instance may have one.
  const taken = new Set(nodes.map(({ name }) => name));
  let count = 0;
  return nodes.map((node, index) => {
    const { positions, tuples } = instancesOf(node, index);
    const claim = (tuple: number[]): string => {
      const parts = tuple.map((colour, at) => (colour < 0 ? `m${-colour}` : labelOf(positions[at].of, colour)));
      let name = [node.name, ...parts].join('_');
      // A number at the end would read as another colour.
      while (taken.has(name)) name += '_';
      taken.add(name);
      return name;
    };
    count += tuples.length;
    return {
      id: node.id,
      name: node.name,
      first: count - tuples.length,
      positions: positions.map(({ name }) => name),
      colours: tuples.map((tuple) => tuple.map((colour, at) => spellColour(positions[at].of, colour))),
      names: positions.length === 0 ? [node.name] : tuples.map(claim),
    };
  });
}
