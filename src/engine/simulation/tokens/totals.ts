import { constant, infix, substitute, type Formula } from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import { readerOf, type Reader } from '../general/reader';
import { FIRST, LINE_WORDS, membersOf, NEXT, WEIGHED, weightOf } from './lines';
import type { Total } from './reads';
import type { Store } from './store';

export type Renewer = (() => void) | undefined;

/** Brings the slots of totals over tokens up to date, and reads formulas that have such totals. */
export class Totals {
  /** By slot. */
  private readonly renewers = new Map<number, () => void>();
  private readonly readers = new Map<string, Reader>();

  constructor(private readonly store: Store) {
    for (const total of store.reads.totals)
      this.renewers.set(total.slot, total.upkeep === 'kept' ? this.keeper(total) : this.adder(total));
  }

  /** What renews these totals in turn. Undefined for none. */
  renewer(totals: Total[]): Renewer {
    const each = totals.flatMap(({ slot }) => this.renewers.get(slot) ?? []);
    if (each.length < 2) return each.at(0);
    return () => {
      for (const renew of each) renew();
    };
  }

  /** It must be given the store's marking, with the fields that it reads loaded. */
  readerOf(formula: Formula): Reader {
    return remembered(this.readers, exactKey(formula), () => {
      const [read, renew] = [readerOf(formula), this.renewer(this.store.reads.asked([formula]))];
      return renew ? (marking) => (renew(), read(marking)) : read;
    });
  }

  /** The formula with a term for each present token in place of the totals that are `asked`. */
  spelledOut(formula: Formula): Formula {
    const { store } = this;
    const asked = store.reads.asked([formula]);
    return substitute(formula, (index) => {
      const total = asked.find(({ slot }) => slot === index);
      if (!total) return undefined;
      const terms = membersOf(store.arena, store.shelves[total.place].all.line, 0).map((token) => {
        const { fields } = store.tokenAt(token);
        return substitute(this.spelledOut(total.body), (read) => {
          const { holds } = store.model.places[read];
          return holds?.kind === 'field' && holds.token === total.token ? constant(fields[holds.slot]) : undefined;
        });
      });
      return terms.length === 0 ? constant(0) : infix([constant(0), ...terms], Array<'+'>(terms.length).fill('+'));
    });
  }

  private keeper({ slot, place, body }: Total): () => void {
    const { store } = this;
    const { line } = store.newIndex(place, WEIGHED, { term: store.readerOf(body) });
    return () => {
      store.marking[slot] = store.arena.ints[line + LINE_WORDS] + weightOf(store.arena, line);
    };
  }

  private adder({ slot, place, token, body }: Total): () => void {
    const { store } = this;
    const [read, fields, { line }] = [this.readerOf(body), store.reads.fieldsOf(token), store.shelves[place].all];
    return () => {
      const { marking, arena } = store;
      let sum = 0;
      for (let member = arena.ints[line + FIRST]; member !== 0; member = arena.ints[member + NEXT]) {
        store.load(member, fields);
        sum += read(marking);
      }
      marking[slot] = sum;
    };
  }
}
