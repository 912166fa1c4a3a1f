import { identity } from '../graph/arrays';
import { closure } from '../graph/sets';
import { smallestCell, type Piece } from './piece';
import type { Effort } from './refinement';

/** One more place is held still at each level. */
export interface Level {
  /** For each place that can still be moved to that one, a symmetry that does so: by place, where it goes. */
  moves: Int32Array[];
  /** By place. The symmetries of the later levels keep them. */
  colours: Int32Array;
}

/** All the symmetries of a piece. Each is, in just one way, a move of each level in turn. */
export interface StabiliserChain {
  levels: Level[];
  /** They give all the others, and map all the nodes of the piece. */
  generators: Int32Array[];
}

/** Undefined if no symmetry moves one of the piece's places, or if the effort does not suffice to find them all. */
export function stabiliserChain(piece: Piece, places: number, effort: Effort): StabiliserChain | undefined {
  const path: { cell: number[]; before: Int32Array; after: Int32Array }[] = [];
  let before = piece.colours;
  for (let cell = smallestCell(before, places); cell; cell = smallestCell(before, places)) {
    if (effort.left <= 0) return undefined;
    const after = piece.refinement.singling(before, cell[0], effort);
    path.push({ cell, before, after });
    before = after;
  }
  const generators: Int32Array[] = [];
  const levels: Level[] = [];
  for (const { cell, before, after } of path.toReversed()) {
    const orbit = (): Set<number> => closure([cell[0]], (place) => generators.map((each) => each[place]));
    let reached = orbit();
    for (const place of cell) {
      if (reached.has(place)) continue;
      const found = piece.mapOnto(piece, effort, after, piece.refinement.singling(before, place, effort));
      if (effort.left <= 0) return undefined;
      if (!found) continue;
      generators.push(found);
      reached = orbit();
    }
    effort.left -= 4 * reached.size * places;
    if (effort.left <= 0) return undefined;
    if (reached.size > 1)
      levels.unshift({ moves: movesTo(cell[0], generators, places), colours: after.slice(0, places) });
  }
  return levels.length > 0 ? { levels, generators } : undefined;
}

/** The first changes nothing. */
function movesTo(base: number, generators: Int32Array[], places: number): Int32Array[] {
  const moves = new Map([[base, identity(places)]]);
  for (const [place, move] of moves) {
    for (const generator of generators) {
      if (moves.has(generator[place])) continue;
      const next = new Int32Array(places);
      for (let each = 0; each < places; each++) next[generator[each]] = move[each];
      moves.set(generator[place], next);
    }
  }
  return [...moves.values()];
}
