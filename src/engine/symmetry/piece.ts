import { groupBy } from '../../net/groups';
import { identity } from '../graph/arrays';
import { Refinement, type Effort } from './refinement';
import { ROLE } from './terms';

/** By node: its label as a number, its edges in both directions in rising order, and its refined colour. */
export interface Graph {
  labels: Int32Array;
  adjacent: number[][];
  colours: Int32Array;
}

/** Connected nodes of a graph, whose other neighbours no symmetry moves. Its own numbers for them count from 0. */
export class Piece {
  readonly colours: Int32Array;
  private made?: Refinement;

  /** The nodes are in rising order, and so its places come first. */
  constructor(
    private readonly graph: Graph,
    readonly nodes: number[],
  ) {
    this.colours = new Int32Array(nodes.map((node) => graph.colours[node]));
  }

  get refinement(): Refinement {
    if (this.made) return this.made;
    const own = new Map(this.nodes.map((node, at) => [node, at]));
    const inside = (edge: number): number | [] => {
      const at = own.get(edge % ROLE);
      return at === undefined ? [] : edge - (edge % ROLE) + at;
    };
    return (this.made = new Refinement(this.nodes.map((node) => this.graph.adjacent[node].flatMap(inside))));
  }

  /**
   * A map of its nodes onto those of a piece, perhaps itself, that keeps the colours given and is proved to keep every
   * label and edge. Undefined if there is none, or if the effort is spent.
   */
  mapOnto(other: Piece, effort: Effort, mine = this.colours, theirs = other.colours): Int32Array | undefined {
    const [from, to] = [mine, theirs].map((colours) =>
      identity(colours.length).sort((a, b) => colours[a] - colours[b] || a - b),
    );
    if (from.length !== to.length || from.some((node, at) => mine[node] !== theirs[to[at]])) return undefined;
    const image = new Int32Array(from.length);
    for (const [at, node] of from.entries()) image[node] = to[at];
    if (this.isKeptBy(image, other)) return image;
    effort.left -= 50 * from.length;
    const cell = smallestCell(mine, mine.length);
    if (!cell) return undefined;
    const singled = this.refinement.singling(mine, cell[0], effort);
    for (const node of cell.map((each) => image[each])) {
      if (effort.left <= 0) break;
      const found = this.mapOnto(other, effort, singled, other.refinement.singling(theirs, node, effort));
      if (found) return found;
    }
    return undefined;
  }

  /** This is the proof of every symmetry that is used. */
  private isKeptBy(image: Int32Array, other: Piece): boolean {
    const { labels, adjacent } = this.graph;
    const moved = new Map(this.nodes.map((node, at) => [node, other.nodes[image[at]]]));
    const mapped = (edge: number): number => edge - (edge % ROLE) + (moved.get(edge % ROLE) ?? edge % ROLE);
    for (const [node, to] of moved) {
      if (labels[node] !== labels[to] || adjacent[node].length !== adjacent[to].length) return false;
      const edges = adjacent[node].map(mapped).sort((a, b) => a - b);
      if (edges.some((edge, at) => edge !== adjacent[to][at])) return false;
    }
    return true;
  }
}

/** The fewest of the first `count` nodes that share a colour, if any two do. */
export function smallestCell(colours: Int32Array, count: number): number[] | undefined {
  const cells = [...groupBy(identity(count), (node) => colours[node]).values()].filter(({ length }) => length > 1);
  return cells.length > 0 ? cells.reduce((best, cell) => (cell.length < best.length ? cell : best)) : undefined;
}
