import { rowStarts } from '../graph/arrays';
import { inBlocks, RUN_ONCE, specialised, type Range } from '../numerics/specialise';
import type { MarkingSet } from '../states/explicit/marking-set';
import { StateSpace } from '../states/explicit/state-space';
import type { StateDistribution } from './distribution';

/** Bar k is the probability of `least + k * width` tokens or more, and fewer than the next bar starts with. */
export interface Histogram {
  least: number;
  width: number;
  probabilities: number[];
}

const MAX_BARS = 1000;

/** From the probabilities of rising token counts. */
export function histogramOf({ tokens, probabilities }: { tokens: number[]; probabilities: number[] }): Histogram {
  const histogram = emptyHistogram(tokens[0], tokens[tokens.length - 1]);
  for (const [at, count] of tokens.entries()) add(histogram, count, probabilities[at]);
  return histogram;
}

/** From the probability of each token count. */
export function histogramOfShares(shares: Map<number, number>): Histogram {
  const tokens = [...shares.keys()].sort((a, b) => a - b);
  return histogramOf({ tokens, probabilities: tokens.map((count) => shares.get(count) ?? 0) });
}

/** By place. Counts whose probability is 0 are left out at both ends. */
export function tokenHistograms({ space, markings, probabilities }: StateDistribution): Histogram[] {
  if (space instanceof StateSpace && space.markings.packing.most.every((most) => most < MAX_BARS)) {
    return narrowHistograms(space.markings, markings, probabilities);
  }
  const marking = new Float64Array(space.model.places.length);
  const [least, most] = [marking.slice().fill(Infinity), marking.slice()];
  for (let i = 0; i < markings.length; i++) {
    if (probabilities[i] === 0) continue;
    space.marking(markings[i], marking);
    for (let place = 0; place < marking.length; place++) {
      if (marking[place] < least[place]) least[place] = marking[place];
      if (marking[place] > most[place]) most[place] = marking[place];
    }
  }
  const histograms = Array.from(most, (tokens, place) => emptyHistogram(least[place], tokens));
  for (let i = 0; i < markings.length; i++) {
    if (probabilities[i] === 0) continue;
    space.marking(markings[i], marking);
    for (let place = 0; place < marking.length; place++) add(histograms[place], marking[place], probabilities[i]);
  }
  return histograms;
}

/** When each count has a bar of its own, one pass over the packed markings is enough. */
function narrowHistograms(set: MarkingSet, markings: Int32Array, probabilities: Float64Array): Histogram[] {
  const { most } = set.packing;
  const first = rowStarts(Array.from(most, (tokens) => tokens + 1));
  const bars = new Float64Array(first[most.length]);
  const work = (markings.length * most.length) / RUN_ONCE;
  inBlocks(markings.length, specialised(work, barAdder, set, markings, probabilities, first, bars));
  return Array.from(most, (_, place) => {
    const own = [...bars.subarray(first[place], first[place + 1])];
    const [least, last] = [own.findIndex((bar) => bar !== 0), own.findLastIndex((bar) => bar !== 0)];
    return { least, width: 1, probabilities: own.slice(least, last + 1) };
  });
}

function barAdder(
  { packed, packing: { words, word, shift, mask } }: MarkingSet,
  markings: Int32Array,
  probabilities: Float64Array,
  first: Int32Array,
  bars: Float64Array,
): Range {
  return (from, to) => {
    for (let i = from; i < to; i++) {
      const at = markings[i] * words;
      const probability = probabilities[i];
      for (let place = 0; place < word.length; place++) {
        bars[first[place] + ((packed[at + word[place]] >> shift[place]) & mask[place])] += probability;
      }
    }
  };
}

function emptyHistogram(least: number, most: number): Histogram {
  const width = Math.ceil((most - least + 1) / MAX_BARS);
  return { least, width, probabilities: Array<number>(Math.floor((most - least) / width) + 1).fill(0) };
}

function add({ least, width, probabilities }: Histogram, tokens: number, probability: number): void {
  probabilities[Math.floor((tokens - least) / width)] += probability;
}
