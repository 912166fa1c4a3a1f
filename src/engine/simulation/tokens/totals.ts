import {
  conjuncts,
  constant,
  constantOf,
  infix,
  substitute,
  variable,
  type Formula,
} from '../../../net/expression/formula';
import { linearForm } from '../../../net/expression/linear';
import { ROUNDING } from '../../../net/expression/operations';
import { exactKey, remembered } from '../../../net/groups';
import { readerOf, type Reader } from '../general/reader';
import { nowSlot } from '../slots';
import { equated } from './guard-plan';
import { Join } from './join';
import { BACK, COUNT, FIRST, LINE_WORDS, membersOf, NEXT, WEIGHED, weightOf } from './lines';
import type { Total } from './reads';
import type { Store } from './store';

export type Renewer = (() => void) | undefined;

/** The tokens that a total goes through. */
interface Lookup {
  /** Of their nodes. */
  offset: number;
  /** Where their line is just now; 0 for none, and NaN if what is looked for is undefined. */
  line: () => number;
  /** Each adds 1. */
  isCount: boolean;
}

/** Brings the slots of totals over tokens up to date, and reads formulas that have such totals. */
export class Totals {
  /** By slot. */
  private readonly renewers = new Map<number, () => void>();
  private readonly readers = new Map<string, Reader>();

  constructor(private readonly store: Store) {
    for (const total of store.reads.totals)
      this.renewers.set(
        total.slot,
        total.upkeep === 'kept' ? this.keeper(total) : (this.ager(total) ?? this.adder(total)),
      );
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

  /** For a sum of ages: what it is at time 0 is kept, and each token adds the same with time. */
  private ager(total: Total): Renewer {
    const { store } = this;
    const { slot, place, token, body } = total;
    const now = nowSlot(store.model);
    const slope = linearForm(body)?.terms.get(now);
    const atStart = substitute(body, (index) => (index === now ? constant(0) : undefined));
    if (!slope || store.reads.ownerOf(atStart) !== token) return undefined;
    const [renew, { line }] = [this.keeper({ ...total, body: atStart }), store.shelves[place].all];
    return () => {
      const { marking, arena } = store;
      renew();
      const since = slope * marking[now] * arena.ints[line + COUNT];
      const sum = marking[slot] + since;
      marking[slot] = Math.abs(sum) < ROUNDING * Math.abs(since) ? 0 : sum;
    };
  }

  private adder(total: Total): () => void {
    const { store } = this;
    const { slot, place, token, body } = total;
    const [read, fields] = [this.readerOf(body), store.reads.fieldsOf(token)];
    const { all } = store.shelves[place];
    const { offset, line, isCount } = this.lookupFor(total) ?? { offset: 0, line: () => all.line, isCount: false };
    return () => {
      const { marking, arena } = store;
      const within = line();
      let sum = Number.isNaN(within) ? NaN : 0;
      if (within > 0 && isCount) sum = arena.ints[within + COUNT];
      else if (within > 0)
        for (let node = arena.ints[within + FIRST]; node !== 0; node = arena.ints[node + NEXT]) {
          store.load(node - offset, fields);
          sum += read(marking);
        }
      marking[slot] = sum;
    };
  }

  /** Where only the tokens with one value in a field add anything, as in `#q[id = j.id]`, they are kept by that field. */
  private lookupFor({ place, token, body }: Total): Lookup | undefined {
    const { store } = this;
    const { reads } = store;
    const isGiven = body.kind === 'call' && body.name === 'if' && constantOf(body.operands[2]) === 0;
    const sides = conjuncts(isGiven ? body.operands[0] : body)
      .map(equated)
      .flatMap((pair) => (pair.length > 0 ? [pair, pair.toReversed()] : []))
      .find(
        ([own, other]) =>
          own.kind === 'variable' &&
          reads.ownerOf(own) === token &&
          other.kind !== 'constant' &&
          [...reads.variables(other)].every((index) => reads.ownerOf(variable(index)) !== token),
      );
    if (!sides) return undefined;
    const groups = new Join(store.plan, 1, 1, false);
    // A field is never undefined, so no transition need be blamed for it.
    const join = { groups, keys: [store.readerOf(sides[0])], transition: -1 };
    const index = store.newIndex(place, BACK, { join, line: groups.lineOf(0) });
    const [wanted, { all }] = [this.readerOf(sides[1]), store.shelves[place]];
    const line = (): number => {
      if (store.arena.ints[all.line + COUNT] === 0) return 0;
      if (Number.isNaN((groups.key[0] = wanted(store.marking)))) return NaN;
      const group = groups.find(store.arena);
      return group && group + index.line;
    };
    return { offset: index.offset, line, isCount: equated(body).length > 0 };
  }
}
