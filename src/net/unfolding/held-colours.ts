import type { ColourClass } from '../colours/classes';
import { append, remembered } from '../groups';
import { coloursAt, domainSize } from './tuples';

const NONE: number[][] = [];

/** The tuples that one place may come to hold, to be looked up by any of their positions. */
export class HeldColours {
  /** By their numbers. Those that arcs only ask for are kept too, and never held. */
  readonly kept = new Set<number>();
  readonly held = new Set<number>();
  private readonly tuples: number[][] = [];
  /** By which positions are known, and then by their colours. */
  private readonly indexes = new Map<string, { known: number[]; lists: Map<number, number[][]> }>();

  constructor(readonly domain: ColourClass[]) {}

  get isFull(): boolean {
    return this.held.size === domainSize(this.domain);
  }

  /** From now on `matching` finds it. */
  enter(instance: number): number[] {
    const tuple = coloursAt(this.domain, instance);
    this.tuples.push(tuple);
    for (const { known, lists } of this.indexes.values()) append(lists, this.keyOf(known, tuple), tuple);
    return tuple;
  }

  /** Those with these colours, where NaN stands for any. */
  matching(colours: number[]): number[][] {
    const known = [...colours.keys()].filter((at) => !Number.isNaN(colours[at]));
    const { lists } = remembered(this.indexes, known.join(), () => {
      const made = new Map<number, number[][]>();
      for (const tuple of this.tuples) append(made, this.keyOf(known, tuple), tuple);
      return { known, lists: made };
    });
    return lists.get(this.keyOf(known, colours)) ?? NONE;
  }

  /** NaN for what is no colour. */
  private keyOf(known: number[], colours: number[]): number {
    return known.reduce((key, at) => {
      const { first, size } = this.domain[at];
      const position = colours[at] - first;
      return Number.isInteger(position) && position >= 0 && position < size ? key * size + position : NaN;
    }, 0);
  }
}
