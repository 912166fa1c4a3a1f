import { InputError, MethodError } from '../../../net/errors';
import { evaluate, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { exactKey, remembered } from '../../../net/groups';
import { formatCount } from '../../../net/numbers';
import { spellValue } from '../../../net/records/types';
import type { Draw, Marking, Model, Queue } from '../../model/model';
import { formulaSource, instantiate } from '../../model/source';
import type { Stream } from '../../stats/random';
import type { Token } from '../run';
import { allocate, ArenaPlan, ARRIVALS, giveBack, MOST_WORDS, TOKENS, type Arena, type Block } from './arena';
import type { Join } from './join';
import {
  BACK,
  copyRank,
  COUNT,
  enter,
  FRONT,
  KEY,
  leave,
  LINE,
  LINE_WORDS,
  nodeWords,
  SEQUENCE,
  SORTED,
  WEIGHED,
  WEIGHT,
  type Mode,
} from './lines';
import { Reads } from './reads';

const MOST_TOKENS = 1_000_000;

// A token begins with its node in the line of its place, and has its key and sequence where a node has. After its
// fields come its nodes in the other indexes.
/** The first link to a binding that it is in. */
export const LINKS = 3;
export const PLACE = 4;
/** 1 while a firing takes it. */
export const LEAVING = 5;
// Doubles, counted from `token >> 1`.
export const ID = 3;
export const FIELDS = 6;

/** Reads a formula on the fields that begin at `first`. */
export type FieldReader = (reals: Float64Array, first: number) => number;

/** Some of a place's tokens, in a line or in the lines of a join. */
export interface Index {
  place: number;
  mode: Mode;
  /** Of its node in a token. */
  offset: number;
  /** Its address, or in a join its offset in a group. */
  line: number;
  /** A token for which it is undefined is let in, and the fault is found if that token is ever bound. */
  filter: FieldReader | undefined;
  join: { groups: Join; keys: FieldReader[]; transition: number } | undefined;
  /** Of a total. Terms of 0 are left out, and those of 1 only counted, in the word after the line. */
  term: FieldReader | undefined;
}

/** How the tokens of a place are kept. */
export interface Shelf {
  queue: Queue;
  /** All of them, by age; the newest first in a stack. */
  all: Index;
  others: Index[];
  words: number;
  block: Block;
  key: FieldReader | undefined;
}

/** The tokens in the places of records, with the run that is being advanced. */
export class Store {
  readonly plan = new ArenaPlan();
  readonly reads: Reads;
  /** By place of records. */
  readonly shelves: Shelf[] = [];
  arena: Arena = this.plan.newArena();
  marking: Marking;
  random: Stream = new Int32Array(4);
  /** A pilot path sees each value that is drawn for a field, and may put another in its place. */
  onDraw?: (draw: Draw, value: number) => number = undefined;
  private readonly readers = new Map<string, FieldReader>();
  private readonly shared = new Map<string, Index>();

  constructor(readonly model: Model) {
    this.marking = model.initial;
    this.reads = new Reads(model);
    for (const [place, { queue }] of model.places.entries()) {
      if (!queue) continue;
      const { order, record } = queue;
      const [mode, line] = [order.kind === 'lifo' ? FRONT : BACK, this.plan.reserve(LINE_WORDS)] as const;
      const all: Index = { place, mode, offset: 0, line, filter: undefined, join: undefined, term: undefined };
      const key = order.kind === 'by' ? this.readerOf(order.key) : undefined;
      const words = 2 * (FIELDS + record.slots.length);
      this.shelves[place] = { queue, all, others: [], words, block: this.plan.block(words), key };
    }
  }

  /** For a formula that reads the fields of one token, and nothing else. */
  readerOf(formula: Formula): FieldReader {
    const own = this.reads.onRecord(formula);
    return remembered(this.readers, exactKey(own), () => {
      const generated = instantiate(`return (r, at) => ${formulaSource(own, (slot) => `r[at + ${slot}]`)};`);
      return (generated as FieldReader | undefined) ?? ((reals, first) => evaluate(own, reals.subarray(first)));
    });
  }

  /** All indexes are made before the first run. */
  newIndex(place: number, mode: Mode, { filter, join, term, line }: Partial<Index>): Index {
    const shelf = this.shelves[place];
    line ??= this.plan.reserve(LINE_WORDS + 2);
    const index = { place, mode, offset: shelf.words, line, filter, join, term };
    shelf.others.push(index);
    shelf.block = this.plan.block((shelf.words += nodeWords(mode)));
    return index;
  }

  /** One from which no transition takes the tokens that its servers hold, so that others can use it too. */
  sharedIndex(place: number, mode: Mode, filter?: Formula): Index {
    const { all } = this.shelves[place];
    if (!filter && mode === all.mode) return all;
    return remembered(this.shared, exactKey([place, mode, filter && this.reads.onRecord(filter)]), () =>
      this.newIndex(place, mode, { filter: filter && this.readerOf(filter) }),
    );
  }

  /** Makes a token of the numbers from `first` on: its id, and then its fields. */
  put(place: number, values: Float64Array, first: number): void {
    const shelf = this.shelves[place];
    const token = allocate(this.arena, shelf.block);
    const { reals } = this.arena;
    const { length } = shelf.queue.record.slots;
    reals[(token >> 1) + ID] = values[first];
    for (let slot = 0; slot < length; slot++) reals[(token >> 1) + FIELDS + slot] = values[first + 1 + slot];
    this.shelve(shelf, token);
  }

  /** Puts in a new block that has its id and its fields. */
  shelve({ all, others, key }: Shelf, token: number): void {
    const { arena } = this;
    const { ints, reals } = arena;
    const { place } = all;
    const at = token >> 1;
    ints[token + PLACE] = place;
    reals[at + SEQUENCE] = all.mode === FRONT ? -++reals[ARRIVALS] : ++reals[ARRIVALS];
    if (key && Number.isNaN((reals[at + KEY] = key(reals, at + FIELDS))))
      throw new InputError(this.problem(place, `its order is undefined for ${this.spell(token)}`));
    enter(arena, all.line, token, all.mode);
    for (let k = 0; k < others.length; k++) this.admit(others[k], token);
    if (++arena.reals[TOKENS] > MOST_TOKENS || arena.top > MOST_WORDS) this.checkRoom(0, place);
  }

  /** For a token that is in no binding. */
  remove(token: number): void {
    const { arena } = this;
    const { block, all, others } = this.shelves[arena.ints[token + PLACE]];
    for (let k = 0; k < others.length; k++) this.withdraw(others[k], token);
    leave(arena, token, all.mode);
    arena.reals[TOKENS]--;
    giveBack(arena, block, token);
  }

  admit({ mode, offset, line, filter, join, term }: Index, token: number): void {
    const { arena } = this;
    const fields = (token >> 1) + FIELDS;
    const node = token + offset;
    if (filter?.(arena.reals, fields) === 0) return;
    const weight = term ? term(arena.reals, fields) : 0;
    if (mode >= SORTED) copyRank(arena.reals, token, node);
    if (mode === WEIGHED) arena.reals[(node >> 1) + WEIGHT] = weight;
    if (term && (weight === 0 || weight === 1)) arena.ints[line + LINE_WORDS] += weight;
    else if (!join) enter(arena, line, node, mode);
    else {
      const { groups, keys, transition } = join;
      for (let k = 0; k < keys.length; k++)
        if (Number.isNaN((groups.key[k] = keys[k](arena.reals, fields)))) throw this.keyFault(transition, token);
      const group = groups.obtain(arena);
      enter(arena, group + line, node, mode);
      groups.changed(arena, group);
    }
  }

  withdraw({ mode, offset, line, join, term }: Index, token: number): void {
    const { arena } = this;
    const node = token + offset;
    const within = arena.ints[node + LINE];
    if (within !== 0) leave(arena, node, mode);
    else if (term) arena.ints[line + LINE_WORDS] -= arena.reals[(node >> 1) + WEIGHT];
    if (within !== 0) join?.groups.changed(arena, within - line);
  }

  /** Reads another marking for a while. */
  supposing<Result>(marking: Marking, read: () => Result): Result {
    const own = this.marking;
    this.marking = marking;
    try {
      return read();
    } finally {
      this.marking = own;
    }
  }

  /** Puts a token's fields in their slots of the marking. `slots` are from `Reads.fieldsOf`. */
  load(token: number, slots: Int32Array): void {
    const { marking } = this;
    const { reals } = this.arena;
    // A slot beyond this token's record gets a number that nothing reads.
    for (let k = 0; k < slots.length; k += 2) marking[slots[k]] = reals[(token >> 1) + FIELDS + slots[k + 1]];
  }

  tokenAt(token: number): Token {
    const { ints, reals } = this.arena;
    const [place, first] = [ints[token + PLACE], (token >> 1) + FIELDS];
    const fields = [...reals.subarray(first, first + this.shelves[place].queue.record.slots.length)];
    return { place, id: reals[(token >> 1) + ID], fields };
  }

  spell(token: number): string {
    const { place, fields } = this.tokenAt(token);
    const { name, slots } = this.shelves[place].queue.record;
    return `${quoteName(name)}(${slots.map((slot, at) => `${slot.name}: ${spellValue(slot.type, fields[at])}`).join(', ')})`;
  }

  /** Throws unless so many more tokens fit, which are meant for this place. */
  checkRoom(more: number, place: number): void {
    const { reals, top } = this.arena;
    if (reals[TOKENS] + more > MOST_TOKENS || top > MOST_WORDS) throw this.overflow(more, place);
  }

  private overflow(more: number, place: number): MethodError {
    const { ints, top } = this.arena;
    const countOf = ({ all }: Shelf): number => ints[all.line + COUNT] + (all.place === place ? more : 0);
    const fullest = this.shelves.reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
    const limit = top > MOST_WORDS ? `${MOST_WORDS / 0x4_0000} MB for its` : formatCount(MOST_TOKENS);
    const message = `its queue has grown to ${formatCount(countOf(fullest))} tokens, and a run is limited to ${limit} tokens with data in all; give the place a capacity, or let tokens leave it as fast as they come`;
    return new MethodError({ ...this.problem(fullest.all.place, message), code: 'unbounded' });
  }

  problem(place: number, message: string): { element: string; where: string; message: string } {
    const { id, name } = this.model.places[place];
    return { element: id, where: `place ${quoteName(name)}`, message };
  }

  private keyFault(t: number, token: number): InputError {
    const { id, name } = this.model.transitions[t];
    const message = `what the guard compares is undefined for ${this.spell(token)}`;
    return new InputError({ element: id, where: `transition ${quoteName(name)}`, message });
  }
}
