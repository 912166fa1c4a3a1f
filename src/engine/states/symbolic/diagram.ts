/**
 * A set of markings as plain data. Each level tests one place, from the root down, and no path skips a level. The
 * root is node 0 of the first level, and the last level leads to node 0 of none. No node is a dead end.
 */
export interface Diagram {
  levels: DiagramLevel[];
  empty: boolean;
}

/** Node `n` has the edges from `start[n]` to `start[n + 1]`, by rising tokens. */
export interface DiagramLevel {
  place: number;
  start: Int32Array;
  tokens: Float64Array;
  child: Int32Array;
}

/** The root's value, where each node's comes from those of its children. The terminal's is given. */
function foldUp(
  { levels }: Diagram,
  terminal: bigint,
  add: (sofar: bigint, below: bigint, tokens: number, place: number) => bigint,
): bigint {
  let below = [terminal];
  for (const { place, start, tokens, child } of [...levels].reverse()) {
    const row = Array<bigint>(start.length - 1).fill(0n);
    for (let node = 0; node < row.length; node++) {
      for (let edge = start[node]; edge < start[node + 1]; edge++)
        row[node] = add(row[node], below[child[edge]], tokens[edge], place);
    }
    below = row;
  }
  return below[0];
}

export function countMarkings(diagram: Diagram): bigint {
  return diagram.empty ? 0n : foldUp(diagram, 1n, (sum, below) => sum + below);
}

/** In the places from `first` up to but without `end`. */
export function mostTokensInMarking(diagram: Diagram, first = 0, end = Infinity): bigint {
  return foldUp(diagram, 0n, (most, below, tokens, place) => {
    const total = place >= first && place < end ? below + BigInt(tokens) : below;
    return total > most ? total : most;
  });
}

export function tokenRange({ tokens }: DiagramLevel): [least: number, most: number] {
  return [tokens.reduce((a, b) => Math.min(a, b), Infinity), tokens.reduce((a, b) => Math.max(a, b), 0)];
}

/** Looks only at the diagram's own places. */
export function hasMarking({ levels, empty }: Diagram, marking: ArrayLike<number>): boolean {
  let node = 0;
  for (const { place, start, tokens, child } of empty ? [] : levels) {
    const at = tokens.subarray(start[node], start[node + 1]).indexOf(marking[place]);
    if (at < 0) return false;
    node = child[start[node] + at];
  }
  return !empty;
}

/** The first markings of a diagram over all places. */
export function firstMarkings({ levels, empty }: Diagram, limit: number): Float64Array[] {
  let paths = empty ? [] : [{ node: 0, marking: new Float64Array(levels.length) }];
  for (const { place, start, tokens, child } of levels) {
    const longer: typeof paths = [];
    for (const { node, marking } of paths) {
      for (let edge = start[node]; edge < start[node + 1] && longer.length < limit; edge++) {
        const own = edge === start[node] ? marking : marking.slice();
        own[place] = tokens[edge];
        longer.push({ node: child[edge], marking: own });
      }
    }
    paths = longer;
  }
  return paths.map(({ marking }) => marking);
}
