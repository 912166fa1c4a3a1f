import { groupBy, remembered } from '../../net/groups';
import { mix } from './refinement';
import type { Image } from './rows';
import type { Level } from './stabilisers';

/** The marked places of a marking, in an order that its symmetric images keep. */
type Marked = number[];

interface Least {
  marked: Marked;
  /** The symmetries that lead to it. */
  ways: bigint;
}

/** In places of all the markings whose image is kept. */
const MOST_REMEMBERED = 5e6;

/** For any symmetries, along their chain of stabilisers. */
export class LeastImage implements Image {
  readonly order: bigint;
  private readonly known = new Map<string, Least>();
  /** Of the marking in hand, by marked place. */
  private tokens: number[] = [];
  private salts: number[] = [];

  constructor(private readonly levels: Level[]) {
    this.order = levels.reduce((product, { moves }) => product * BigInt(moves.length), 1n);
  }

  choose(marking: Float64Array, places: number[]): bigint {
    const marked: Marked = [];
    [this.tokens, this.salts] = [[], []];
    for (let at = 0; at < places.length; at++) {
      const tokens = marking[places[at]];
      if (tokens === 0) continue;
      marked.push(at);
      this.tokens.push(tokens);
      this.salts.push(mix(tokens | 0) | 1);
      marking[places[at]] = 0;
    }
    if (this.known.size * places.length > MOST_REMEMBERED) this.known.clear();
    const least = remembered(this.known, this.keyOf(marked), () => {
      const first = this.firstChoice(marked, 0);
      if (!first.hadTies) return this.ordered({ marked: first.marked, ways: 1n });
      return remembered(this.known, this.keyOf(first.marked), () => this.ordered(this.search(first.marked, 0)));
    });
    this.tokens.sort((a, b) => a - b);
    for (const [k, at] of least.marked.entries()) marking[places[at]] = this.tokens[k];
    return least.ways;
  }

  /** With its places in the order of rising tokens, which any marking of the same key can read. */
  private ordered({ marked, ways }: Least): Least {
    const order = [...marked.keys()].sort((a, b) => this.tokens[a] - this.tokens[b]);
    return { marked: order.map((k) => marked[k]), ways };
  }

  /** The moves of a level whose images have the least score. Later levels do not change a score. */
  private best(marked: Marked, { moves, colours }: Level): Int32Array[] {
    const { salts } = this;
    let [least, found]: [number, Int32Array[]] = [Infinity, []];
    for (const move of moves) {
      let score = 0;
      for (let k = 0; k < marked.length; k++) score = (score + Math.imul(colours[move[marked[k]]], salts[k])) | 0;
      if (score < least) [least, found] = [score, [move]];
      else if (score === least) found.push(move);
    }
    return found;
  }

  /** Takes the first of equal moves, and so may give different images for symmetric markings. */
  private firstChoice(given: Marked, from: number): { marked: Marked; hadTies: boolean } {
    let [marked, hadTies] = [given, false];
    for (let level = from; level < this.levels.length; level++) {
      const moves = this.best(marked, this.levels[level]);
      hadTies ||= moves.length > 1;
      if (moves[0] !== this.levels[level].moves[0]) marked = marked.map((at) => moves[0][at]);
    }
    return { marked, hadTies };
  }

  /** Tries all equal moves, but only one of those that are seen to lead to the same image. */
  private search(marked: Marked, level: number): Least & { key: string } {
    if (level === this.levels.length) return { marked, key: this.keyOf(marked), ways: 1n };
    const images = this.best(marked, this.levels[level]).map((move) => marked.map((at) => move[at]));
    const equal = [...groupBy(images, (image) => this.keyOf(image)).values()];
    const alike =
      equal.length === 1
        ? [equal]
        : groupBy(equal, ([image]) => this.keyOf(this.firstChoice(image, level + 1).marked)).values();
    const found = Array.from(alike, (groups) => {
      const least = this.search(groups[0][0], level + 1);
      return { ...least, ways: least.ways * BigInt(groups.flat().length) };
    });
    return found.reduce((a, b) => (a.key === b.key ? { ...a, ways: a.ways + b.ways } : a.key < b.key ? a : b));
  }

  private keyOf(marked: Marked): string {
    const tokens = Array<number>(this.levels[0].colours.length).fill(0);
    for (const [k, at] of marked.entries()) tokens[at] = this.tokens[k];
    return tokens.join();
  }
}
