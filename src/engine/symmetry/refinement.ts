import { rowStarts } from '../graph/arrays';
import { ROLE } from './terms';

/** Spreads the bits of a whole number. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/** The edges that may still be looked at. */
export interface Effort {
  left: number;
}

/**
 * Colour refinement: nodes keep one colour while their neighbours, role by role, have the same colours. No symmetry maps
 * a node to one of another colour. Colours are hashes, so they only propose symmetries, and never prove one.
 */
export class Refinement {
  private readonly start: Int32Array;
  private readonly target: Int32Array;
  private readonly salt: Int32Array;

  /** By node: its edges, in both directions. */
  constructor(adjacent: number[][]) {
    this.start = rowStarts(adjacent.map(({ length }) => length));
    this.target = new Int32Array(this.start[adjacent.length]);
    this.salt = this.target.slice();
    let k = 0;
    for (const edges of adjacent) {
      for (const edge of edges) {
        this.target[k] = edge % ROLE;
        this.salt[k++] = mix(Math.floor(edge / ROLE) + 1);
      }
    }
  }

  /** It stops early once the effort is spent. */
  refined(given: Int32Array, effort: Effort): Int32Array {
    const { start, target, salt } = this;
    let [colours, count] = [given, distinctIn(given)];
    while (count < colours.length && effort.left > 0) {
      effort.left -= target.length + 8 * colours.length;
      const next = new Int32Array(colours.length);
      for (let node = 0; node < next.length; node++) {
        let sum = mix(colours[node]);
        for (let k = start[node]; k < start[node + 1]; k++) sum = (sum + mix(colours[target[k]] ^ salt[k])) | 0;
        next[node] = sum;
      }
      const found = distinctIn(next);
      if (found <= count) break;
      [colours, count] = [next, found];
    }
    return colours;
  }

  /** With one node in a colour of its own. */
  singling(colours: Int32Array, node: number, effort: Effort): Int32Array {
    return this.refined(colours.with(node, mix(colours[node] + 0x3c6ef372)), effort);
  }
}

function distinctIn(colours: Int32Array): number {
  const sorted = colours.toSorted();
  let count = 0;
  for (let at = 0; at < sorted.length; at++) if (at === 0 || sorted[at] !== sorted[at - 1]) count++;
  return count;
}
