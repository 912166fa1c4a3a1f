import { holdersOf } from '../graph/sets';

/** A set obeys the rule if, holding one of `ifAny`, it also holds one of `thenAny`. */
export interface Rule {
  ifAny: number[];
  thenAny: number[];
}

const NONE: ReadonlySet<number> = new Set();

/** A set of places that obeys every rule: a siphon or a trap. Changes cost only what they touch. */
export class ClosedSet {
  /** Steps taken so far. */
  work = 0;
  private size = 0;
  private filledWith: number[] = [];
  private readonly members: Uint8Array;
  /** By rule: how many of its `thenAny` are members. */
  private readonly support: Int32Array;
  /** By place: the rules that it sets off, and those that it satisfies. */
  private readonly demands: number[][];
  private readonly meets: number[][];

  constructor(
    placeCount: number,
    private readonly rules: Rule[],
  ) {
    this.members = new Uint8Array(placeCount);
    this.support = new Int32Array(rules.length);
    this.demands = holdersOf(rules, placeCount, ({ ifAny }) => ifAny);
    this.meets = holdersOf(rules, placeCount, ({ thenAny }) => thenAny);
  }

  has(place: number): boolean {
    return this.members[place] === 1;
  }

  /** Becomes the largest closed set within these places. */
  fill(places: number[]): void {
    for (const place of this.filledWith) if (this.has(place)) this.mark(place, -1);
    this.filledWith = places;
    this.restore(places);
    for (const place of places) {
      if (this.has(place) && this.demands[place].some((rule) => this.support[rule] === 0)) this.remove(place, NONE);
    }
  }

  /**
   * Takes out a member and all that cannot stay without it, and returns them. If that would take one of `kept`, or
   * leave fewer than `leastSize`, nothing changes and the result is undefined.
   */
  remove(place: number, kept: ReadonlySet<number>, leastSize = 0): number[] | undefined {
    const removed: number[] = [];
    const doomed = [place];
    for (const next of doomed) {
      if (!this.has(next)) continue;
      if (kept.has(next) || this.size === leastSize) {
        this.restore(removed);
        return undefined;
      }
      this.mark(next, -1);
      removed.push(next);
      for (const rule of this.meets[next]) {
        if (this.support[rule] === 0) for (const other of this.rules[rule].ifAny) doomed.push(other);
      }
    }
    return removed;
  }

  restore(places: number[]): void {
    for (const place of places) this.mark(place, 1);
  }

  /** A small closed subset that holds these members. */
  grow(seeds: Iterable<number>): number[] {
    const grown = new Set(seeds);
    for (const place of grown) {
      for (const rule of this.demands[place]) {
        const { thenAny } = this.rules[rule];
        this.work += thenAny.length;
        const added = thenAny.some((other) => grown.has(other)) ? undefined : thenAny.find((other) => this.has(other));
        if (added !== undefined) grown.add(added);
      }
    }
    return [...grown];
  }

  private mark(place: number, step: 1 | -1): void {
    this.members[place] += step;
    this.size += step;
    this.work += 1 + this.meets[place].length;
    for (const rule of this.meets[place]) this.support[rule] += step;
  }
}
