import { identity } from '../../graph/arrays';
import { reachableFrom, type Graph } from '../../graph/components';
import { sizeOf } from '../matrix';

/** A chain's edges in both directions. */
export type Neighbours = readonly [from: Graph, into: Graph];

const SMALLEST_PART = 8;

/**
 * The states from the farthest to state 0, by the length of their way to it. Each then has an edge to a later one, so
 * no pivot can underflow. It suits queues, rings and trees.
 */
export function farthestFirst(into: Graph): Int32Array {
  return reachableFrom(into, [0]).reverse();
}

/** The states by falling distance from state 0, along edges in either direction. */
export function levelOrder(neighbours: Neighbours): Int32Array {
  const search = new LevelSearch(neighbours, Infinity);
  search.sortByLevel(0, search.order.length);
  return search.order.reverse();
}

/** A bound on the multiplications that elimination in this order takes, or Infinity once it passes `limit`. */
export function eliminationWork(neighbours: Neighbours, order: Int32Array, limit: number): number {
  const position = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) position[order[at]] = at;
  // The entries of a row lie on the paths of the elimination tree that lead from its neighbours up to it.
  const parent = new Int32Array(order.length);
  const visited = new Int32Array(order.length);
  const entries = new Int32Array(order.length);
  let work = 0;
  for (let at = 1; at < order.length; at++) {
    for (const { start, target } of neighbours) {
      for (let k = start[order[at]]; k < start[order[at] + 1]; k++) {
        for (let j = position[target[k]]; j < at && visited[j] !== at; j = parent[j]) {
          visited[j] = at;
          work += 2 * entries[j]++ + 1;
          if (parent[j] === 0) parent[j] = at;
        }
      }
    }
    if (work > limit) return Infinity;
  }
  return work;
}

/**
 * Nested dissection: a level of a breadth-first search cuts the states in two, and comes after both halves. It suits
 * grids, such as two long queues. Undefined when some level is wider than `widest`.
 */
export function dissection(neighbours: Neighbours, widest: number): Int32Array | undefined {
  const search = new LevelSearch(neighbours, widest);
  const parts = [{ from: 0, to: search.moveHubsLast() }];
  for (let part = parts.pop(); part; part = parts.pop()) {
    const { from, to } = part;
    if (to - from <= SMALLEST_PART) continue;
    const end = search.sortByLevel(from, to)?.at(-1);
    if (end === undefined) return undefined;
    // A second search, from the far end of the first, gives more and narrower levels.
    search.swap(from, end - 1);
    const levels = search.sortByLevel(from, end);
    if (!levels) return undefined;
    const middle = levels.findIndex((start) => start > (from + end) / 2);
    const [first, width] = [levels[middle - 1], levels[middle] - levels[middle - 1]];

    for (let k = 1; k <= width; k++) search.swap(first + width - k, end - k);
    parts.push({ from: end, to }, { from, to: first }, { from: first, to: end - width });
  }
  return search.order;
}

class LevelSearch {
  readonly order: Int32Array;
  private readonly position: Int32Array;

  constructor(
    private readonly neighbours: Neighbours,
    private readonly widest: number,
  ) {
    this.order = identity(sizeOf(neighbours[0]));
    this.position = this.order.slice();
  }

  swap(a: number, b: number): void {
    const { order, position } = this;
    const state = order[a];
    position[(order[a] = order[b])] = a;
    position[(order[b] = state)] = b;
  }

  /** A state with very many neighbours would make every level wide. Returns how many other states there are. */
  moveHubsLast(): number {
    const [from, into] = this.neighbours.map(({ start }) => start);
    const many = 50 + Math.sqrt(this.order.length) / 2;
    let end = this.order.length;
    for (let i = end - 1; i >= 0; i--) if (from[i + 1] - from[i] + into[i + 1] - into[i] > many) this.swap(i, --end);
    return end;
  }

  /** Sorts a part by distance from its first state, the unreached last. Returns where the levels start, and their end. */
  sortByLevel(from: number, to: number): number[] | undefined {
    const { order, position } = this;
    const levels = [from];
    for (let head = from, tail = from + 1; head < tail; head++) {
      if (head === levels[levels.length - 1]) levels.push(tail);
      if (tail - head > this.widest) return undefined;
      for (const { start, target } of this.neighbours) {
        for (let k = start[order[head]], end = start[order[head] + 1]; k < end; k++) {
          const at = position[target[k]];
          if (at >= tail && at < to) this.swap(at, tail++);
        }
      }
    }
    return levels;
  }
}
