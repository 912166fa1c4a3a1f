import { remembered } from '../../../net/groups';
import { packedIndices } from '../general/packed';

/**
 * The tokens with data of a run, with their indexes and bindings: blocks in one buffer, and so plain data. An address
 * counts words of 4 bytes and is even, so the double at `address` is `reals[address >> 1]`. Address 0 is none.
 */
export interface Arena {
  /** Both are replaced when the buffer grows, which only `allocate` makes it do. */
  ints: Int32Array;
  reals: Float64Array;
  /** The words in use. */
  top: number;
  /** The hash table of the joins' groups, and their number. */
  buckets: Int32Array;
  groups: number;
  /** By clock. */
  bindingOf: number[];
  /** The tokens before anything fired at the latest date, kept only for measures that go through them. */
  before?: Arena;
}

// Counters, as indices of `reals`.
export const IDS = 1;
export const SERIALS = 2;
/** It orders tokens by age. */
export const ARRIVALS = 3;
export const TOKENS = 4;

/** 256 MB. */
export const MOST_WORDS = 0x400_0000;
const SPARE_WORDS = 256;

export interface Block {
  size: number;
  /** The address of the first of its free blocks. */
  free: number;
}

/** The words at the start of every arena of a net. */
export class ArenaPlan {
  private size = 2 * (TOKENS + 1);
  private readonly blocks = new Map<number, Block>();

  reserve(words: number): number {
    return (this.size += words) - words;
  }

  block(size: number): Block {
    return remembered(this.blocks, size, () => ({ size, free: this.reserve(2) }));
  }

  newArena(): Arena {
    const ints = new Int32Array(this.size + SPARE_WORDS);
    return arenaOn(ints, { top: this.size, buckets: new Int32Array(8), groups: 0, bindingOf: [] });
  }
}

function arenaOn(ints: Int32Array, { top, buckets, groups, bindingOf, before }: Omit<Arena, 'ints' | 'reals'>): Arena {
  return { ints, reals: new Float64Array(ints.buffer), top, buckets, groups, bindingOf, before };
}

export function copyArena(arena: Arena): Arena {
  const { ints, top, buckets, groups, bindingOf, before } = arena;
  const rest = { top, buckets: buckets.slice(), groups, bindingOf: packedIndices(bindingOf), before };
  return arenaOn(ints.slice(0, top + SPARE_WORDS), rest);
}

/** A block of zeros. */
export function allocate(arena: Arena, { size, free }: Block): number {
  const { ints } = arena;
  const used = ints[free];
  if (used === 0) return extend(arena, size);
  ints[free] = ints[used];
  for (let at = 0; at < size; at++) ints[used + at] = 0;
  return used;
}

function extend(arena: Arena, size: number): number {
  const { ints, top } = arena;
  arena.top += size;
  if (arena.top <= ints.length) return top;
  arena.ints = new Int32Array(arena.top + 2 * (arena.top >> 2));
  arena.ints.set(ints);
  arena.reals = new Float64Array(arena.ints.buffer);
  return top;
}

export function giveBack({ ints }: Arena, { free }: Block, address: number): void {
  ints[address] = ints[free];
  ints[free] = address;
}
