import type { Marking, Model } from '../../model/model';
import type { IndexArray } from '../../graph/arrays';
import { DEAD, VANISHING } from './batch';
import type { Graph } from '../../graph/components';
import type { MarkingSet } from './marking-set';
import type { Packing } from './packing';
import type { Rates } from '../../numerics/matrix';
import { inBlocks, specialised, type Range } from '../../numerics/specialise';

/** One entry for each enabled transition and each of its output bags of positive share. */
export interface Edges extends Graph {
  transition: IndexArray;
  /** The transition's intensity times the bag's share. Kept only under the option `rates`. */
  rates?: Rates;
}

/** The reachable markings, numbered breadth first from the initial one, which is 0. */
export class StateSpace {
  /** Tangible and vanishing. */
  readonly count: number;
  /** Dead markings included. */
  readonly tangible: number;
  readonly dead: number;

  constructor(
    readonly model: Model,
    readonly markings: MarkingSet,
    /** By marking: TANGIBLE, VANISHING or DEAD. */
    readonly kinds: Uint8Array,
    /** Pairs of a marking and a transition that it enables. */
    readonly edgeCount: number,
    /** False when the exploration stopped at its limit. Edges may then lead to numbers from `count` on. */
    readonly complete: boolean,
    readonly edges?: Edges,
  ) {
    const counts = new Int32Array(3);
    this.count = kinds.length;
    for (let i = 0; i < this.count; i++) counts[kinds[i]]++;
    this.tangible = this.count - counts[VANISHING];
    this.dead = counts[DEAD];
  }

  /** Pass `into` in a loop, so that nothing is allocated. */
  marking(index: number, into: Marking = new Float64Array(this.model.places.length)): Marking {
    return this.markings.get(index, into);
  }

  /** -1 when the marking was not reached. */
  indexOf(marking: ArrayLike<number>): number {
    return this.markings.indexOf(marking);
  }

  isVanishing(index: number): boolean {
    return this.kinds[index] === VANISHING;
  }

  isDead(index: number): boolean {
    return this.kinds[index] === DEAD;
  }

  /** The most tokens in each place, and in a whole marking, where the sum may pass 2^53. */
  maxima(): { places: Float64Array; marking: bigint } {
    const { packed, packing } = this.markings;
    const places = new Float64Array(this.model.places.length);
    if (!packing.hasWideFields) {
      const most = new Float64Array(1);
      inBlocks(this.count, specialised(this.count, narrowMaxima, packed, packing, places, most));
      return { places, marking: BigInt(most[0]) };
    }
    const marking = places.slice();
    let most = 0n;
    for (let i = 0; i < this.count; i++) {
      let sum = 0n;
      for (const [place, tokens] of this.marking(i, marking).entries()) {
        places[place] = Math.max(places[place], tokens);
        sum += BigInt(tokens);
      }
      if (sum > most) most = sum;
    }
    return { places, marking: most };
  }
}

function narrowMaxima(packed: Int32Array, packing: Packing, places: Float64Array, most: Float64Array): Range {
  const { words, word, shift, mask } = packing;
  return (from, to) => {
    for (let i = from; i < to; i++) {
      let sum = 0;
      for (let place = 0; place < places.length; place++) {
        const tokens = (packed[i * words + word[place]] >> shift[place]) & mask[place];
        sum += tokens;
        if (tokens > places[place]) places[place] = tokens;
      }
      if (sum > most[0]) most[0] = sum;
    }
  };
}

export type StateGraph = StateSpace & { edges: Edges };
