import { SojournError } from '../../../net/errors';
import type { Reader } from '../general/reader';
import { Binder, type Workshop } from './binder';

/** A transition without servers that hold tokens: it offers its best binding. */
export class Offer extends Binder {
  /** Where the arena keeps the tokens on offer. */
  private readonly offered: number;
  private readonly weight: Reader;

  constructor(shop: Workshop, t: number) {
    super(shop, t);
    const { length } = this.search.picks;
    this.offered = shop.store.plan.reserve(length + (length & 1));
    this.weight = shop.totals.readerOf(this.transition.rate);
  }

  match(): void {
    try {
      this.intensity = this.limit() > 0 && this.search.find() ? this.offer() : 0;
    } catch (error) {
      // It is a fault only once the transition's priority is reached.
      if (!(error instanceof SojournError)) throw error;
      this.fault = error;
      this.intensity = NaN;
    }
  }

  choose(): void {
    const { search, offered } = this;
    const { ints } = this.store.arena;
    if (this.transition.late) search.find();
    else for (let v = 0; v < search.picks.length; v++) search.picks[v] = ints[offered + v];
  }

  prefer(): boolean {
    const { picks } = this.search;
    const offered = this.store.arena.ints.subarray(this.offered, this.offered + picks.length);
    const inTurn = !this.outranks(offered, picks);
    offered.set(picks);
    return inTurn;
  }

  private offer(): number {
    const { picks } = this.search;
    const { marking, arena } = this.store;
    for (let v = 0; v < picks.length; v++) arena.ints[this.offered + v] = picks[v];
    this.checkGuard();
    const weight = this.weight(marking);
    return weight >= 0 && weight < Infinity ? weight : this.refuse(this.transition.rate, 'the weight');
  }
}
