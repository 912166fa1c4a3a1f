import { scramble } from '../../stats/random';
import type { Arena } from './arena';

// A line is a doubly linked list of nodes in an arena. A sorted one is also a treap, which is entered from its ends: a
// node that comes last or first, and any that leaves, costs a constant on average, and the others a logarithm.

/** Nodes join at the back or at the front; or by `KEY` and then `SEQUENCE`; or likewise, with sizes and sums kept. */
export const BACK = 0;
export const FRONT = 1;
export const SORTED = 2;
export const WEIGHED = 3;
export type Mode = typeof BACK | typeof FRONT | typeof SORTED | typeof WEIGHED;

// The words of a line.
export const FIRST = 0;
export const LAST = 1;
const ROOT = 2;
export const COUNT = 3;
export const LINE_WORDS = 4;

// The words of a node. `LINE` is 0 while it is in none.
export const PREVIOUS = 0;
export const NEXT = 1;
export const LINE = 2;
const PRIORITY = 3;
const LEFT = 4;
const RIGHT = 5;
const PARENT = 6;
const SIZE = 7;
// Its doubles, counted from `node >> 1`.
export const KEY = 4;
export const SEQUENCE = 5;
export const WEIGHT = 6;
const SUM = 7;

export function nodeWords(mode: Mode): number {
  return mode < SORTED ? 4 : mode === SORTED ? 12 : 16;
}

/** Puts a node between two neighbours, either of which may be none. */
export function splice(ints: Int32Array, line: number, node: number, previous: number, next: number): void {
  ints[node + PREVIOUS] = previous;
  ints[node + NEXT] = next;
  ints[node + LINE] = line;
  ints[previous === 0 ? line + FIRST : previous + NEXT] = node;
  ints[next === 0 ? line + LAST : next + PREVIOUS] = node;
  ints[line + COUNT]++;
}

/** For a line that is not sorted. */
export function unsplice(ints: Int32Array, node: number): void {
  const line = ints[node + LINE];
  const previous = ints[node + PREVIOUS];
  const next = ints[node + NEXT];
  ints[previous === 0 ? line + FIRST : previous + NEXT] = next;
  ints[next === 0 ? line + LAST : next + PREVIOUS] = previous;
  ints[line + COUNT]--;
  ints[node + LINE] = 0;
}

/** The node of a sorted line must have its key and sequence, and that of a weighed one its weight. */
export function enter(arena: Arena, line: number, node: number, mode: Mode): void {
  const { ints } = arena;
  if (mode === BACK) splice(ints, line, node, ints[line + LAST], 0);
  else if (mode === FRONT) splice(ints, line, node, 0, ints[line + FIRST]);
  else enterSorted(arena, line, node, mode === WEIGHED);
}

export function leave(arena: Arena, node: number, mode: Mode): void {
  if (mode >= SORTED) leaveTree(arena, node, mode === WEIGHED);
  unsplice(arena.ints, node);
}

/** Of two nodes, or two tokens, which have their key and sequence in the same words. */
export function isBefore(reals: Float64Array, a: number, b: number): boolean {
  const first = reals[(a >> 1) + KEY];
  const second = reals[(b >> 1) + KEY];
  return first < second || (first === second && reals[(a >> 1) + SEQUENCE] < reals[(b >> 1) + SEQUENCE]);
}

export function copyRank(reals: Float64Array, from: number, to: number): void {
  reals[(to >> 1) + KEY] = reals[(from >> 1) + KEY];
  reals[(to >> 1) + SEQUENCE] = reals[(from >> 1) + SEQUENCE];
}

function enterSorted(arena: Arena, line: number, node: number, weighed: boolean): void {
  const { ints, reals } = arena;
  let previous = ints[line + LAST];
  let next = 0;
  if (previous !== 0 && isBefore(reals, node, previous)) {
    previous = 0;
    next = ints[line + FIRST];
    for (let at = isBefore(reals, node, next) ? 0 : ints[line + ROOT]; at !== 0;)
      at = isBefore(reals, node, at) ? ints[(next = at) + LEFT] : ints[(previous = at) + RIGHT];
  }
  splice(ints, line, node, previous, next);
  // Of two neighbours, exactly one has no child on the side of the other.
  const onRight = previous !== 0 && ints[previous + RIGHT] === 0;
  const parent = onRight ? previous : next;
  ints[parent === 0 ? line + ROOT : parent + (onRight ? RIGHT : LEFT)] = node;
  ints[node + PARENT] = parent;
  ints[node + LEFT] = ints[node + RIGHT] = 0;
  const priority = (ints[node + PRIORITY] = scramble(reals[(node >> 1) + SEQUENCE] | 0));
  for (let above = parent; above !== 0 && ints[above + PRIORITY] < priority; above = ints[node + PARENT]) {
    raise(ints, line, node);
    if (weighed) addUp(arena, above);
  }
  if (weighed) reweigh(arena, node);
}

function leaveTree(arena: Arena, node: number, weighed: boolean): void {
  const { ints } = arena;
  const line = ints[node + LINE];
  for (;;) {
    const left = ints[node + LEFT];
    const right = ints[node + RIGHT];
    if (left === 0 || right === 0) break;
    raise(ints, line, ints[left + PRIORITY] > ints[right + PRIORITY] ? left : right);
  }
  replace(ints, line, node, ints[node + LEFT] + ints[node + RIGHT]);
  if (weighed) reweigh(arena, ints[node + PARENT]);
}

/** Hangs another node, or none, where a node hangs. */
function replace(ints: Int32Array, line: number, node: number, other: number): void {
  const parent = ints[node + PARENT];
  ints[parent === 0 ? line + ROOT : parent + (ints[parent + LEFT] === node ? LEFT : RIGHT)] = other;
  if (other !== 0) ints[other + PARENT] = parent;
}

/** Rotates a node above its parent. */
function raise(ints: Int32Array, line: number, node: number): void {
  const parent = ints[node + PARENT];
  const side = ints[parent + LEFT] === node ? LEFT : RIGHT;
  const inner = ints[node + LEFT + RIGHT - side];
  replace(ints, line, parent, node);
  ints[parent + side] = inner;
  if (inner !== 0) ints[inner + PARENT] = parent;
  ints[node + LEFT + RIGHT - side] = parent;
  ints[parent + PARENT] = node;
}

/** Each sum is made afresh from those below it, so no rounding builds up. */
function addUp({ ints, reals }: Arena, node: number): void {
  const left = ints[node + LEFT];
  const right = ints[node + RIGHT];
  ints[node + SIZE] = 1 + sizeOf(ints, left) + sizeOf(ints, right);
  reals[(node >> 1) + SUM] = sumOf(reals, left) + reals[(node >> 1) + WEIGHT] + sumOf(reals, right);
}

function sizeOf(ints: Int32Array, node: number): number {
  return node === 0 ? 0 : ints[node + SIZE];
}

function sumOf(reals: Float64Array, node: number): number {
  return node === 0 ? 0 : reals[(node >> 1) + SUM];
}

/** Call it for a node of a weighed line whose weight has changed. */
export function reweigh(arena: Arena, node: number): void {
  for (let at = node; at !== 0; at = arena.ints[at + PARENT]) addUp(arena, at);
}

export function weightOf({ ints, reals }: Arena, line: number): number {
  return sumOf(reals, ints[line + ROOT]);
}

/** The node of a weighed line that a uniform draw from [0, 1) selects, each being as likely. */
export function anyNode({ ints }: Arena, line: number, draw: number): number {
  let rest = Math.floor(draw * ints[line + COUNT]);
  for (let node = ints[line + ROOT]; ;) {
    const before = sizeOf(ints, ints[node + LEFT]);
    if (rest === before) return node;
    node = ints[node + (rest < before ? LEFT : RIGHT)];
    if (rest > before) rest -= before + 1;
  }
}

/** Likewise by weight. Never one of weight 0, however the sums were rounded. */
export function weightedNode(arena: Arena, line: number, draw: number): number {
  const { ints, reals } = arena;
  let rest = draw * weightOf(arena, line);
  for (let node = ints[line + ROOT]; ;) {
    const before = sumOf(reals, ints[node + LEFT]);
    const own = reals[(node >> 1) + WEIGHT];
    const after = sumOf(reals, ints[node + RIGHT]);
    if (rest < before || own + after === 0) node = ints[node + LEFT];
    else if (rest - before < own || after === 0) return node;
    else {
      rest = rest - before - own;
      node = ints[node + RIGHT];
    }
  }
}

/** The nodes of a line in order, less `offset`: the blocks that they are part of. */
export function membersOf({ ints }: Arena, line: number, offset: number): number[] {
  const members: number[] = [];
  for (let node = ints[line + FIRST]; node !== 0; node = ints[node + NEXT]) members.push(node - offset);
  return members;
}
