import type { Reader } from '../general/reader';
import { Binder, type Workshop } from './binder';
import { Bindings, tokenOf } from './bindings';
import { BACK, copyRank, COUNT, enter, leave, LINE, LINE_WORDS, SORTED, WEIGHED, type Mode } from './lines';
import { LEAVING, type Index } from './store';

/** The bindings that the servers of a timed transition hold: in rank, out of its indexes, and with their plain tokens. */
export abstract class Seats extends Binder {
  /** The line of them, best first. */
  readonly held: number;
  protected readonly bindings: Bindings;
  protected readonly mode: Mode;
  /** By variable: the transition's own indexes of its place. */
  private readonly indexes: Index[][];
  private readonly weights: Reader[];
  /** The index of `reals` from which on the arena keeps the sum of each demand. */
  private readonly demanded: number;
  /** By demand: while a better binding is looked for, what the worse ones would give up. */
  protected readonly yielded: Float64Array;

  constructor(shop: Workshop, t: number) {
    super(shop, t);
    const { plan } = shop.store;
    const { steps } = this.search;
    const { delay } = this.transition;
    const own = this.exclusive ? [...new Set(steps.map(({ index }) => index))] : [];
    this.held = plan.reserve(LINE_WORDS);
    this.bindings = new Bindings(plan, t, steps.length, this.demands.length);
    this.mode = !this.exclusive ? BACK : !delay || delay.drops === 'random' || steps[0].random ? WEIGHED : SORTED;
    this.indexes = steps.map(({ index }) => own.filter(({ place }) => place === index.place));
    this.weights = this.demands.map(({ weight }) => shop.totals.readerOf(weight));
    this.demanded = plan.reserve(2 * this.demands.length) >> 1;
    this.yielded = new Float64Array(this.demands.length);
  }

  get busy(): number {
    return this.store.arena.ints[this.held + COUNT];
  }

  isHeld(binding: number): boolean {
    return this.store.arena.ints[binding + LINE] !== 0;
  }

  /** Puts a binding in `picks`. */
  pick(binding: number): void {
    const { picks } = this.search;
    for (let v = 0; v < picks.length; v++) picks[v] = tokenOf(this.store.arena.ints, binding, v);
  }

  /** For a binding that is loaded, and has its weight. */
  protected seat(binding: number): void {
    const { store, indexes } = this;
    const { arena } = store;
    copyRank(arena.reals, tokenOf(arena.ints, binding, 0), binding);
    enter(arena, this.held, binding, this.mode);
    if (!this.exclusive) return;
    for (let v = 0; v < indexes.length; v++)
      for (const index of indexes[v]) store.withdraw(index, tokenOf(arena.ints, binding, v));
    this.demand(binding);
  }

  protected unseat(binding: number): void {
    const { store, indexes } = this;
    const { arena } = store;
    leave(arena, binding, this.mode);
    if (!this.exclusive) return;
    for (let v = 0; v < indexes.length; v++) {
      const token = tokenOf(arena.ints, binding, v);
      if (arena.ints[token + LEAVING] === 0) for (const index of indexes[v]) store.admit(index, token);
    }
    for (let k = 0; k < this.weights.length; k++) this.setDemand(binding, k, 0);
  }

  /** Reads what the loaded binding asks of plain places. */
  protected demand(binding: number): void {
    const { t, demands, weights } = this;
    const { marking } = this.store;
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k](marking);
      if (!(Number.isSafeInteger(weight) && weight >= 0))
        this.naming(() => this.shop.rule.read(t, demands[k].weight, 'multiplicity', 'an arc weight', marking));
      this.setDemand(binding, k, weight);
    }
  }

  protected demandOf(binding: number, k: number): number {
    return this.store.arena.reals[(binding >> 1) + this.bindings.demands + k];
  }

  /** The tokens on the arc of a demand that no server needs. */
  protected spare(k: number): number {
    return this.store.marking[this.demands[k].place] - this.store.arena.reals[this.demanded + k];
  }

  protected override fits(): boolean {
    return this.weights.every((weight, k) => !(weight(this.store.marking) > this.spare(k) + this.yielded[k]));
  }

  private setDemand(binding: number, k: number, tokens: number): void {
    const { reals } = this.store.arena;
    reals[this.demanded + k] += tokens - this.demandOf(binding, k);
    reals[(binding >> 1) + this.bindings.demands + k] = tokens;
  }
}
