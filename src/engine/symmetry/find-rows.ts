import { groupBy, remembered } from '../../net/groups';
import type { Query } from '../../net/query';
import { closure } from '../graph/sets';
import type { Model } from '../model/model';
import { LeastImage } from './least-image';
import { Piece, type Graph } from './piece';
import { mix, Refinement, type Effort } from './refinement';
import { generatorsOf, type Member, type Row } from './rows';
import { SortedImage } from './sorted-image';
import { stabiliserChain } from './stabilisers';
import { ROLE, Terms } from './terms';

/** Larger nets are not searched. */
const MOST_NODES = 500_000;
/** In edges looked at: for telling nodes apart, and for the symmetries within members. */
const FIRST_EFFORT = 2e6;
const FIRST_ROUNDS = 100;
const SEARCH_EFFORT = 6e7;

/** The symmetries of a model that also keep these queries. Names, origins and colours play no part in finding them. */
export function rowsOf(model: Model, kept: Query[] = []): Row[] {
  const [places, elements] = [model.places.length, model.places.length + model.transitions.length];
  if (elements > MOST_NODES) return [];
  const terms = new Terms(model);
  terms.addTransitions();
  // Each is kept on its own: two must not change places.
  for (const [at, query] of kept.entries()) terms.labels[terms.ofQuery(query)] += ` ${at}`;
  const { graph, isStable } = graphOf(terms);
  const effort: Effort = { left: isStable ? SEARCH_EFFORT : 0 };
  const memberOf = (nodes: number[]): Member => ({
    places: nodes.filter((node) => node < places),
    transitions: nodes.filter((node) => node >= places && node < elements).map((node) => node - places),
  });
  const rowsAmong = (free: Set<number>): Row[] => {
    const pieces = piecesOf(graph, free, places);
    const candidates = groupBy(pieces, ({ colours }) => colours.reduce((sum, colour) => (sum + mix(colour)) | 0, 0));
    return [...candidates.values()].flatMap((alike) =>
      matched(alike, effort).flatMap(({ first, lists }): Row[] => {
        const [members, inner] = [lists.map(memberOf), within(first)];
        return inner || members.length > 1 ? [{ members, inner }] : [];
      }),
    );
  };
  /** A member may fall apart into rows as the net does, and those need only be sorted. */
  const within = (piece: Piece): Row['inner'] => {
    const [free, own] = [freeAmong(graph, piece.nodes), memberOf(piece.nodes).places];
    if (free.size < piece.nodes.length) {
      const rows = rowsAmong(free);
      const generators = rows.flatMap((row) => generatorsOf(row, places));
      return rows.length > 0 ? { image: new SortedImage(rows, own), generators } : undefined;
    }
    const chain = stabiliserChain(piece, own.length, effort);
    const moved = piece.nodes.filter((node) => node < elements);
    return (
      chain && {
        image: new LeastImage(chain.levels),
        generators: chain.generators.map((image) => new Map(moved.map((node, at) => [node, piece.nodes[image[at]]]))),
      }
    );
  };
  return rowsAmong(freeAmong(graph, [...graph.colours.keys()]));
}

function graphOf({ labels: texts, edges }: Terms): { graph: Graph; isStable: boolean } {
  const numbers = new Map<string, number>();
  const labels = new Int32Array(texts.map((text) => remembered(numbers, text, () => numbers.size + 1)));
  const adjacent = edges.map((): number[] => []);
  let size = 0;
  for (const [node, own] of edges.entries()) {
    for (const edge of own) {
      const to = edge % ROLE;
      adjacent[node].push(2 * (edge - to) + to);
      adjacent[to].push(2 * (edge - to) + ROLE + node);
    }
    size += 1 + own.length;
  }
  for (const own of adjacent) own.sort((a, b) => a - b);
  const effort = { left: FIRST_EFFORT + FIRST_ROUNDS * size };
  const colours = new Refinement(adjacent).refined(labels.map(mix), effort);
  return { graph: { labels, adjacent, colours }, isStable: effort.left > 0 };
}

/** The nodes that share their colour with another of these, in the same order. No symmetry of them moves the rest. */
function freeAmong({ colours }: Graph, nodes: number[]): Set<number> {
  const sizes = new Map<number, number>();
  for (const node of nodes) sizes.set(colours[node], (sizes.get(colours[node]) ?? 0) + 1);
  return new Set(nodes.filter((node) => sizes.get(colours[node]) !== 1));
}

/** What hangs together among the free nodes, which it uses up. Each has a place. */
function piecesOf(graph: Graph, free: Set<number>, places: number): Piece[] {
  const pieces: Piece[] = [];
  for (const place of free) {
    if (place >= places) break;
    const next = (node: number): number[] =>
      graph.adjacent[node].map((edge) => edge % ROLE).filter((to) => free.has(to));
    const nodes = [...closure([place], next)].sort((a, b) => a - b);
    for (const node of nodes) free.delete(node);
    pieces.push(new Piece(graph, nodes));
  }
  return pieces;
}

/** Sorts pieces into those that are proved alike. Each is listed in the order of the nodes of the first. */
function matched(pieces: Piece[], effort: Effort): { first: Piece; lists: number[][] }[] {
  const rows: { first: Piece; lists: number[][] }[] = [];
  for (const piece of pieces) {
    const isTaken = rows.some(({ first, lists }) => {
      const image = first.mapOnto(piece, effort);
      return image && lists.push(Array.from(image, (at) => piece.nodes[at]));
    });
    if (!isTaken) rows.push({ first: piece, lists: [piece.nodes] });
  }
  return rows;
}
