import { scramble } from '../../stats/random';
import { allocate, giveBack, type Arena, type ArenaPlan, type Block } from './arena';
import {
  copyRank,
  COUNT,
  enter,
  FIRST,
  leave,
  LINE,
  LINE_WORDS,
  NEXT,
  nodeWords,
  reweigh,
  SEQUENCE,
  SORTED,
  WEIGHED,
  WEIGHT,
  type Mode,
} from './lines';

// The words of a group. Its keys follow, then a line for each part, and last its node among the ready groups.
const SAME_BUCKET = 0;
const HASH = 1;
const JOIN = 2;
const KEYS = 4;

/** The tokens that may stand for a variable of a join. Variables that ask the same of one place share them. */
export interface Part {
  place: number;
  /** Where its line lies in a group, and its node in a token. */
  line: number;
  offset: number;
}

const bits = new Float64Array(1);
const words = new Int32Array(bits.buffer);

/** Mixes a number into a hash. Adding 0 turns -0 into 0, which it equals. */
export function hashed(hash: number, value: number): number {
  bits[0] = value + 0;
  return scramble(scramble(hash ^ words[1]) ^ words[0]);
}

/** Tokens in groups of equal keys, and the groups that have a token for each variable, by their best first token. */
export class Join {
  /** What `find` and `obtain` look for. */
  readonly key: Float64Array;
  readonly ready: number;
  readonly readyNode: number;
  /** By variable. There are none if the groups are only looked up. */
  readonly members: Part[] = [];
  private readonly block: Block;
  private readonly mode: Mode;
  private readonly chosen: number[] = [];

  /** A `random` first variable weighs each group by its tokens. */
  constructor(plan: ArenaPlan, keys: number, parts: number, random: boolean) {
    this.key = new Float64Array(keys);
    this.ready = plan.reserve(LINE_WORDS);
    this.mode = random ? WEIGHED : SORTED;
    this.readyNode = this.lineOf(parts);
    this.block = plan.block(this.readyNode + nodeWords(this.mode));
  }

  lineOf(part: number): number {
    return KEYS + 2 * this.key.length + LINE_WORDS * part;
  }

  /** The group with the key, or 0. */
  find({ ints, reals, buckets }: Arena): number {
    const { key, ready } = this;
    const hash = this.hash();
    for (let group = buckets[hash & (buckets.length - 1)]; group !== 0; group = ints[group + SAME_BUCKET]) {
      if (ints[group + HASH] !== hash || ints[group + JOIN] !== ready) continue;
      let same = 0;
      while (same < key.length && reals[((group + KEYS) >> 1) + same] === key[same]) same++;
      if (same === key.length) return group;
    }
    return 0;
  }

  obtain(arena: Arena): number {
    const found = this.find(arena);
    if (found !== 0) return found;
    const group = allocate(arena, this.block);
    const { ints, reals } = arena;
    ints[group + HASH] = this.hash();
    ints[group + JOIN] = this.ready;
    for (let at = 0; at < this.key.length; at++) reals[((group + KEYS) >> 1) + at] = this.key[at];
    if (2 * ++arena.groups > arena.buckets.length) spread(arena);
    chain(arena, group);
    return group;
  }

  /** Call it when a token has entered or left a line of the group. */
  changed(arena: Arena, group: number): void {
    const { ints, reals } = arena;
    const { members, mode } = this;
    const node = group + this.readyNode;
    const isReady = members.length > 0 && this.isComplete(ints, group, 0);
    const line = isReady ? group + members[0].line : 0;
    const best = isReady ? ints[line + FIRST] - members[0].offset : 0;
    const stays = isReady && reals[(node >> 1) + SEQUENCE] === reals[(best >> 1) + SEQUENCE];
    if (ints[node + LINE] !== 0 && !stays) leave(arena, node, mode);
    if (!isReady) {
      this.dropIfEmpty(arena, group);
      return;
    }
    copyRank(reals, best, node);
    if (mode === WEIGHED) reals[(node >> 1) + WEIGHT] = ints[line + COUNT];
    if (ints[node + LINE] === 0) enter(arena, this.ready, node, mode);
    else if (mode === WEIGHED) reweigh(arena, node);
  }

  /** Whether the variables from one on can each have a token of their own. No more tokens than variables need be tried. */
  private isComplete(ints: Int32Array, group: number, from: number): boolean {
    const { members, chosen } = this;
    if (from === members.length) return true;
    const { line, offset } = members[from];
    let tries = 0;
    for (let at = from; at < members.length; at++) {
      if (ints[group + members[at].line + COUNT] === 0) return false;
      if (members[at].place === members[from].place) tries++;
    }
    for (let node = ints[group + line + FIRST]; node !== 0 && tries > 0; node = ints[node + NEXT]) {
      chosen[from] = node - offset;
      if (chosen.indexOf(node - offset) < from) continue;
      if (this.isComplete(ints, group, from + 1)) return true;
      tries--;
    }
    return false;
  }

  private dropIfEmpty(arena: Arena, group: number): void {
    const { ints, buckets } = arena;
    for (let line = this.lineOf(0); line < this.readyNode; line += LINE_WORDS)
      if (ints[group + line + COUNT] > 0) return;
    const bucket = ints[group + HASH] & (buckets.length - 1);
    let before = buckets[bucket];
    if (before === group) buckets[bucket] = ints[group + SAME_BUCKET];
    else {
      while (ints[before + SAME_BUCKET] !== group) before = ints[before + SAME_BUCKET];
      ints[before + SAME_BUCKET] = ints[group + SAME_BUCKET];
    }
    arena.groups--;
    giveBack(arena, this.block, group);
  }

  private hash(): number {
    let hash = this.ready;
    for (let at = 0; at < this.key.length; at++) hash = hashed(hash, this.key[at]);
    return hash;
  }
}

function chain({ ints, buckets }: Arena, group: number): void {
  const bucket = ints[group + HASH] & (buckets.length - 1);
  ints[group + SAME_BUCKET] = buckets[bucket];
  buckets[bucket] = group;
}

function spread(arena: Arena): void {
  const { ints, buckets } = arena;
  arena.buckets = new Int32Array(2 * buckets.length);
  for (const first of buckets) {
    for (let group = first; group !== 0;) {
      const next = ints[group + SAME_BUCKET];
      chain(arena, group);
      group = next;
    }
  }
}
