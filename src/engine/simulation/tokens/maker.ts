import { InputError, type Problem } from '../../../net/errors';
import { badIndexIn } from '../../../net/expansion/entries';
import { constantOf, variablesOf } from '../../../net/expression/formula';
import { nearWhole } from '../../../net/expression/operations';
import { checkQuantity } from '../../../net/quantities';
import { checkSlot } from '../../../net/records/types';
import type { Draw, NewTokens } from '../../model/model';
import { markingArguments } from '../../model/tables';
import { checkArguments } from '../../stats/distributions';
import { variateOf, type Variate } from '../../stats/variates';
import type { Reader } from '../general/reader';
import { IDS } from './arena';
import type { Store } from './store';
import type { Totals } from './totals';

/** `NewTokens`, ready to be read. */
export interface Recipe {
  tokens: NewTokens;
  count: Reader;
  /** `slot` is -1 for a draw that nothing reads. One that `isSound` cannot fail. */
  draws: { draw: Draw; variate: Variate; slot: number; isSound: boolean; before: (() => void) | undefined }[];
  values: Reader[];
  /** Words a fault. */
  problem: (fault: string) => Problem;
}

/** Works out the tokens that a firing makes, while the marking is still the one before it. */
export class Maker {
  /** For each token: its place, the variable that it comes from or -1, its id, and its fields. */
  private made = new Float64Array(64);
  private size = 0;
  private count = 0;
  /** Why a draw was NaN, by slot. */
  private readonly causes = new Map<number, string>();
  /** By the number of a draw. */
  private readonly drawSlots = new Map<number, number>();

  constructor(
    private readonly store: Store,
    private readonly totals: Totals,
  ) {
    for (const [slot, { holds }] of store.model.places.entries())
      if (holds?.kind === 'draw') this.drawSlots.set(holds.draw, slot);
  }

  recipeFor(tokens: NewTokens, problem: Recipe['problem']): Recipe {
    const { totals, store } = this;
    const draws = tokens.draws.map((draw, at) => {
      try {
        const fixed = draw.arguments.map((each) => constantOf(each) ?? NaN);
        const isSound = draw.distribution === 'expoly' || !checkArguments(draw.distribution, fixed);
        const before = totals.renewer(store.reads.asked(markingArguments(draw)));
        return { draw, variate: variateOf(draw), slot: this.drawSlots.get(at) ?? -1, isSound, before };
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(problem(`a field cannot be drawn: ${error.message}`))
          : error;
      }
    });
    const values = tokens.values.map((value) => totals.readerOf(value));
    return { tokens, count: totals.readerOf(tokens.count), draws, values, problem };
  }

  clear(): void {
    this.size = this.count = 0;
  }

  /** How many tokens the recipe makes, if there is room for them when `leaving` have gone. */
  countOf(recipe: Recipe, leaving: number): number {
    const count = recipe.count(this.store.marking);
    if (!(Number.isSafeInteger(count) && count >= 0))
      throw new InputError(recipe.problem(`an arc weight ${checkQuantity('multiplicity', count)}`));
    this.store.checkRoom(this.count + count - leaving, recipe.tokens.place);
    return count;
  }

  /** Makes one token. With an id of 0 it gets a new one. */
  add(recipe: Recipe, id: number): void {
    const { marking, arena, shelves } = this.store;
    const { tokens, draws, values } = recipe;
    const { slots } = shelves[tokens.place].queue.record;
    if (this.size + 3 + values.length > this.made.length) this.grow(3 + values.length);
    const { made, size } = this;
    for (let k = 0; k < draws.length; k++) this.draw(draws[k]);
    made[size] = tokens.place;
    made[size + 1] = tokens.from ?? -1;
    made[size + 2] = id === 0 ? ++arena.reals[IDS] : id;
    for (let at = 0; at < values.length; at++) {
      const isReal = slots[at].type.kind === 'real';
      const value = isReal ? values[at](marking) : nearWhole(values[at](marking));
      if (!isReal || Number.isNaN(value)) this.check(recipe, at, value);
      made[size + 3 + at] = value;
    }
    this.size += 3 + values.length;
    this.count++;
  }

  putAll(): void {
    const { made, store } = this;
    for (let at = 0; at < this.size; at += 3 + store.shelves[made[at]].queue.record.slots.length)
      store.put(made[at], made, at + 2);
  }

  list(): { place: number; id: number; fields: number[]; from?: number }[] {
    const { made, store } = this;
    let at = 0;
    return Array.from({ length: this.count }, () => {
      const [place, from, id] = made.subarray(at, (at += 3));
      const fields = [...made.subarray(at, (at += store.shelves[place].queue.record.slots.length))];
      return { place, id, fields, ...(from >= 0 && { from }) };
    });
  }

  draw({ draw, variate, slot, before }: Recipe['draws'][number]): void {
    const { marking, random, onDraw } = this.store;
    if (slot < 0) return;
    before?.();
    try {
      const value = variate(random, marking);
      marking[slot] = onDraw ? onDraw(draw, value) : value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.causes.set(slot, error.message);
      marking[slot] = NaN;
    }
  }

  /** Throws for a value that the field cannot hold. */
  check({ tokens, problem }: Recipe, at: number, value: number): void {
    const { marking, shelves } = this.store;
    const fault = checkSlot(shelves[tokens.place].queue.record.slots[at], value);
    if (!fault) return;
    const failed = [...variablesOf(tokens.values[at])].find(
      (slot) => this.causes.has(slot) && Number.isNaN(marking[slot]),
    );
    const cause =
      failed === undefined ? badIndexIn(tokens.values[at], marking) : `in its draw ${this.causes.get(failed)}`;
    throw new InputError(problem(cause && Number.isNaN(value) ? `${fault}, since ${cause},` : fault));
  }

  private grow(more: number): void {
    const { made } = this;
    this.made = new Float64Array(2 * (made.length + more));
    this.made.set(made);
  }
}
