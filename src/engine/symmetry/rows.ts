import { groupBy, remembered } from '../../net/groups';
import type { Query } from '../../net/query';
import { closure } from '../graph/sets';
import type { Marking, Model } from '../model/model';
import { LeastImage } from './least-image';
import { Piece, type Graph } from './piece';
import { mix, Refinement, type Effort } from './refinement';
import { stabiliserChain } from './stabilisers';
import { ROLE, Terms, type Permutation } from './terms';

/** Its places and transitions, by index, in the order in which they match those of the other members. */
export interface Member {
  places: number[];
  transitions: number[];
}

/** Members that may change places in any way without changing the model. One alone has symmetries within it. */
export interface Row {
  members: Member[];
  /** The symmetries within a member. Its generators move the first. */
  inner?: { image: LeastImage; generators: Permutation[] };
}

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
  const pieces = piecesOf(graph, places);
  const candidates = groupBy(pieces, ({ colours }) => colours.reduce((sum, colour) => (sum + mix(colour)) | 0, 0));
  return [...candidates.values()].flatMap((alike) =>
    matched(alike, effort).flatMap(({ first, lists }): Row[] => {
      const members = lists.map(memberOf);
      const own = first.nodes.filter((node) => node < elements);
      const chain = stabiliserChain(first, members[0].places.length, effort);
      const inner = chain && {
        image: new LeastImage(chain.levels),
        generators: chain.generators.map((image) => new Map(own.map((node, at) => [node, first.nodes[image[at]]]))),
      };
      return inner || members.length > 1 ? [{ members, inner }] : [];
    }),
  );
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

/** What hangs together once every node with a colour of its own is taken out. Each has a place. */
function piecesOf(graph: Graph, places: number): Piece[] {
  const { colours, adjacent } = graph;
  const sizes = new Map<number, number>();
  for (const colour of colours) sizes.set(colour, (sizes.get(colour) ?? 0) + 1);
  const isFree = Array.from(colours, (colour) => sizes.get(colour) !== 1);
  const pieces: Piece[] = [];
  for (let place = 0; place < places; place++) {
    if (!isFree[place]) continue;
    const nodes = closure([place], (node) => adjacent[node].map((edge) => edge % ROLE).filter((to) => isFree[to]));
    for (const node of nodes) isFree[node] = false;
    pieces.push(
      new Piece(
        graph,
        [...nodes].sort((a, b) => a - b),
      ),
    );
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

/** Changes a marking into the one that stands for all its images under the symmetries of a row. */
export function arrange({ members, inner }: Row, marking: Marking): void {
  if (inner) for (const { places } of members) inner.image.choose(marking, places);
  // A firing changes few members, so the others are in order.
  for (let next = 1; next < members.length; next++) {
    for (let at = next; at > 0 && compare(members[at - 1], members[at], marking) < 0; at--) {
      const [left, right] = [members[at - 1].places, members[at].places];
      for (let k = 0; k < left.length; k++) {
        const tokens = marking[left[k]];
        marking[left[k]] = marking[right[k]];
        marking[right[k]] = tokens;
      }
    }
  }
}

export function compare({ places: left }: Member, { places: right }: Member, marking: Marking): number {
  for (let k = 0; k < left.length; k++) {
    if (marking[left[k]] !== marking[right[k]]) return marking[left[k]] - marking[right[k]];
  }
  return 0;
}
