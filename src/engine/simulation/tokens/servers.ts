import { uniform } from '../../stats/random';
import { NO_CLOCK } from '../general/clock-state';
import type { Workshop } from './binder';
import { bindingsWith, BY_AGE, CLOCK, LEFT, tokenOf, TRANSITION } from './bindings';
import { anyNode, FIRST, LAST, LINE_WORDS, membersOf, PREVIOUS, splice, unsplice, weightedNode } from './lines';
import { Timers } from './timers';

/** The servers of a timed transition: which bindings they take up, keep and lose. */
export class Servers extends Timers {
  /** The binding that is about to fire, or that a player wants to. */
  chosen = 0;
  private readonly byAge: number;
  private readonly paused: number;
  /** Whether each held binding must be read again at every match. */
  private readonly rereads: boolean;
  private readonly preempts: boolean;
  private readonly rival: Int32Array;
  /** From `discard` to the match after it. */
  private undrawn = false;

  constructor(shop: Workshop, t: number) {
    super(shop, t);
    const { plan, reads } = shop.store;
    this.byAge = plan.reserve(LINE_WORDS);
    this.paused = plan.reserve(LINE_WORDS);
    this.rereads = this.mayLapse || this.ownVaries || this.demands.some(({ weight }) => reads.varies(weight));
    this.preempts = this.transition.preempts === true && !this.search.steps[0].random;
    this.rival = new Int32Array(this.search.picks.length);
  }

  match(): void {
    const limit = this.limit();
    this.catchUp();
    if (limit > 0 && (this.rereads || Number.isNaN(this.gate?.(this.store.marking)))) this.reread();
    this.shed(limit);
    if (this.undrawn) this.redraw();
    do while (this.busy < limit && this.search.find()) this.takeUp();
    while (this.preempts && this.preempt());
    this.publish();
  }

  choose(clock: number, preferred: boolean): void {
    const { arena, random } = this.store;
    if (clock !== NO_CLOCK) arena.ints[(this.chosen = arena.bindingOf[clock]) + CLOCK] = NO_CLOCK;
    else if (!preferred)
      this.chosen = this.busy === 1 ? arena.ints[this.held + FIRST] : weightedNode(arena, this.held, uniform(random));
    this.pick(this.chosen);
  }

  /** One that no server holds is given to one, which may have to let go of another. */
  prefer(): boolean {
    const { arena } = this.store;
    const tokens = this.search.picks.slice();
    this.chosen = this.bindings.find(arena, tokens);
    if (this.chosen !== 0 && this.isHeld(this.chosen)) return true;
    this.catchUp();
    for (const token of tokens) {
      for (const other of bindingsWith(arena, token))
        if (arena.ints[other + TRANSITION] === this.t && this.isHeld(other)) this.interrupt(other);
    }
    this.shed(this.limit() - 1);
    this.search.picks.set(tokens);
    this.load();
    while (!this.fits()) this.interrupt(arena.ints[this.held + LAST]);
    this.chosen = this.takeUp();
    this.publish();
    return false;
  }

  /** A firing has taken one of its tokens, or was its own. */
  lose(binding: number): void {
    if (this.isHeld(binding)) this.unseat(binding);
    const { arena } = this.store;
    if (arena.ints[binding + CLOCK] !== NO_CLOCK) this.shop.clocks.remove(arena.ints[binding + CLOCK]);
    unsplice(arena.ints, binding + BY_AGE);
    this.bindings.free(arena, binding);
  }

  /** Discards all its clocks. The servers keep their bindings, and draw new ones at the match that must follow. */
  discard(): void {
    const { arena } = this.store;
    while (arena.ints[this.paused + FIRST] !== 0) this.lose(arena.ints[this.paused + FIRST] - BY_AGE);
    for (const binding of this.oldestFirst()) {
      this.stopClock(binding);
      arena.reals[(binding >> 1) + LEFT] = NaN;
    }
    this.undrawn = true;
  }

  // These three serve generated code, which keeps the clock of a single server for one token to itself.

  /** The token that the server would take up, loaded; or 0. */
  best(): number {
    if (!this.search.find()) return 0;
    this.checkGuard();
    return this.search.picks[0];
  }

  drawFor(token: number): number {
    this.search.picks[0] = token;
    return this.draw();
  }

  /** Gives the server a token, with a clock of 0. */
  restore(token: number): number {
    this.search.picks[0] = token;
    this.load();
    this.intensity = 1;
    return this.takeUp(0);
  }

  private oldestFirst(): number[] {
    return membersOf(this.store.arena, this.byAge, BY_AGE);
  }

  /** Tests each held binding again, and reads its factor and its demands. */
  private reread(): void {
    for (const binding of this.oldestFirst()) {
      this.pick(binding);
      this.load();
      if (!this.holds()) {
        this.interrupt(binding);
        continue;
      }
      this.demand(binding);
      if (this.ownVaries) this.reweigh(binding);
    }
  }

  /** Interrupts bindings until the plain inputs and the servers suffice. */
  private shed(limit: number): void {
    const { arena } = this.store;
    for (let k = 0; k < this.demands.length; k++) while (this.spare(k) < 0) this.interrupt(this.firstToGo(k));
    while (this.busy > limit) this.interrupt(limit === 0 ? arena.ints[this.held + LAST] : this.firstToGo(-1));
  }

  /** The worst binding, or the one that `drops` names; with `k` from 0, of those that have this demand. */
  private firstToGo(k: number): number {
    const { arena, random } = this.store;
    const drops = this.transition.delay?.drops ?? (this.search.steps[0].random ? 'random' : undefined);
    if (drops === undefined) return this.worstWith(k);
    const helps = (binding: number): boolean => k < 0 || this.demandOf(binding, k) > 0;
    let binding: number;
    if (drops === 'random') {
      do binding = anyNode(arena, this.held, uniform(random));
      while (!helps(binding));
    } else if (k < 0) binding = arena.ints[this.byAge + (drops === 'oldest' ? FIRST : LAST)] - BY_AGE;
    else
      [binding] = this.oldestFirst()
        .filter(helps)
        .slice(drops === 'oldest' ? 0 : -1);
    return binding;
  }

  private worstWith(k: number): number {
    const { ints } = this.store.arena;
    let binding = ints[this.held + LAST];
    while (k >= 0 && this.demandOf(binding, k) === 0) binding = ints[binding + PREVIOUS];
    return binding;
  }

  private redraw(): void {
    this.undrawn = false;
    for (const binding of this.oldestFirst()) {
      this.pick(binding);
      this.load();
      if (this.store.arena.ints[binding + CLOCK] === NO_CLOCK) this.startClock(binding);
    }
  }

  /**
   * The first server, from the worst binding up, that has a better one among the tokens that no other holds, takes it. For
   * that it may have the plain tokens of worse bindings too.
   */
  private preempt(): boolean {
    const { search, rival, yielded } = this;
    const { arena } = this.store;
    // With one token to a binding, the worst is the first to be beaten.
    const isSimple = rival.length === 1 && yielded.length === 0;
    let binding = arena.ints[this.held + LAST];
    try {
      for (; binding !== 0; binding = arena.ints[binding + PREVIOUS]) {
        for (let v = 0; v < rival.length; v++) rival[v] = tokenOf(arena.ints, binding, v);
        if (!isSimple) this.unseat(binding);
        if (search.find() && this.outranks(search.picks, rival)) break;
        if (isSimple) return false;
        search.picks.set(rival);
        this.load();
        this.seat(binding);
        for (let k = 0; k < yielded.length; k++) yielded[k] += this.demandOf(binding, k);
      }
    } finally {
      for (let k = 0; k < yielded.length; k++) yielded[k] = 0;
    }
    if (binding === 0) return false;
    if (isSimple) this.unseat(binding);
    this.pause(binding);
    this.takeUp();
    for (let k = 0; k < yielded.length; k++) while (this.spare(k) < 0) this.interrupt(this.worstWith(k));
    return true;
  }

  /** Gives the loaded binding to a server. */
  private takeUp(left = NaN): number {
    const { store, bindings } = this;
    const { arena } = store;
    const { picks } = this.search;
    const { delay } = this.transition;
    this.checkGuard();
    let binding = delay?.memory === 'age' ? bindings.find(arena, picks) : 0;
    if (binding !== 0) unsplice(arena.ints, binding + BY_AGE);
    else {
      binding = bindings.make(arena, picks);
      store.checkRoom(0, -1);
      arena.ints[binding + CLOCK] = NO_CLOCK;
      arena.reals[(binding >> 1) + LEFT] = left;
    }
    this.weigh(binding);
    splice(arena.ints, this.byAge, binding + BY_AGE, arena.ints[this.byAge + LAST], 0);
    this.seat(binding);
    if (delay) this.startClock(binding);
    return binding;
  }

  private interrupt(binding: number): void {
    this.unseat(binding);
    this.pause(binding);
  }

  /** For a binding that has just lost its seat. */
  private pause(binding: number): void {
    const { arena } = this.store;
    if (this.transition.delay?.memory !== 'age') {
      this.lose(binding);
      return;
    }
    this.stopClock(binding);
    unsplice(arena.ints, binding + BY_AGE);
    splice(arena.ints, this.paused, binding + BY_AGE, arena.ints[this.paused + LAST], 0);
  }
}
