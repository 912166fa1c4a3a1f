import { constant, type Formula } from '../../../net/expression/formula';
import { markingArguments } from '../../model/tables';
import { uniform } from '../../stats/random';
import { leftOf, NO_CLOCK, timeLeft } from '../general/clock-state';
import { catchUp, setAlarm } from '../general/paces';
import type { Reader } from '../general/reader';
import type { Workshop } from './binder';
import { bindingsWith, BY_AGE, CLOCK, DRAWN, LEFT, tokenOf, TRANSITION } from './bindings';
import {
  anyNode,
  FIRST,
  LAST,
  LINE_WORDS,
  membersOf,
  PREVIOUS,
  reweigh,
  splice,
  unsplice,
  WEIGHED,
  WEIGHT,
  weightedNode,
  weightOf,
} from './lines';
import { Seats } from './seats';

/**
 * The servers of a timed transition: which bindings they take up and lose, and their rates or clocks. A rate or a speed
 * is a binding's own factor times a shared one, so a change of the marking usually touches no binding.
 */
export class Servers extends Seats {
  /** The binding that is about to fire, or that a player wants to. */
  chosen = 0;
  private readonly byAge: number;
  private readonly paused: number;
  /** The rate, or the speed. */
  private readonly pace: Formula;
  private readonly own: Reader | undefined;
  private readonly shared: Reader;
  private readonly ownVaries: boolean;
  /** Whether each held binding must be read again at every match. */
  private readonly rereads: boolean;
  private readonly preempts: boolean;
  private readonly beforeDraw: (() => void) | undefined;
  private readonly rival: Int32Array;
  /** Within a match: clocks have been discarded; some binding's factor is out of range. */
  private undrawn = false;
  private faulty = false;

  constructor(shop: Workshop, t: number) {
    super(shop, t);
    const { store, totals } = shop;
    const { delay, rate, preempts } = this.transition;
    this.byAge = store.plan.reserve(LINE_WORDS);
    this.paused = store.plan.reserve(LINE_WORDS);
    this.pace = delay ? (delay.speed ?? constant(1)) : rate;
    const { own, shared } = store.reads.factors(this.pace);
    this.own = own && totals.readerOf(own);
    this.shared = totals.readerOf(shared);
    this.ownVaries = own !== undefined && store.reads.varies(own);
    this.rereads = this.mayLapse || this.ownVaries || this.demands.some(({ weight }) => store.reads.varies(weight));
    this.preempts = preempts === true && !this.search.steps[0].random;
    this.beforeDraw = totals.renewer(store.reads.asked([...markingArguments(delay), delay?.aged ?? constant(0)]));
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

  override mayWake(): boolean {
    return this.shared(this.store.marking) !== 0 && (this.busy > 0 ? this.limit() > 0 : super.mayWake());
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

  /** Undefined for an exponential delay. */
  dueIn(binding: number): number | undefined {
    const clock = this.store.arena.ints[binding + CLOCK];
    return this.transition.delay && (clock === NO_CLOCK ? Infinity : timeLeft(this.shop.clocks.state, clock));
  }

  /** Throws what is wrong with the rate or the speed. */
  explain(): never {
    this.pick(this.faultyBinding() ?? this.oldestFirst()[0]);
    this.load();
    return this.refuse(this.pace, this.transition.delay ? 'the speed' : 'the rate');
  }

  private oldestFirst(): number[] {
    return membersOf(this.store.arena, this.byAge, BY_AGE);
  }

  private catchUp(): void {
    const { paces, agenda } = this.shop.clocks.state;
    const pace = paces?.[this.t];
    if (pace) catchUp(pace, agenda);
  }

  private publish(): void {
    const { busy, held } = this;
    const { arena, marking } = this.store;
    const { paces, agenda } = this.shop.clocks.state;
    const pace = paces?.[this.t];
    const { delay } = this.transition;
    const shared = busy === 0 || (delay && !pace) ? 0 : inRange(this.shared(marking));
    if (delay || busy === 0) this.intensity = busy;
    else {
      const own = busy === 1 ? arena.reals[(arena.ints[held + FIRST] >> 1) + WEIGHT] : weightOf(arena, held);
      this.intensity = inRange(shared * own);
    }
    if (!pace) return;
    pace.speed = (this.faulty || Number.isNaN(pace.speed)) && this.faultyBinding() !== undefined ? NaN : shared;
    this.faulty = false;
    setAlarm(pace, agenda);
  }

  private faultyBinding(): number | undefined {
    return this.oldestFirst().find((each) => Number.isNaN(this.store.arena.reals[(each >> 1) + WEIGHT]));
  }

  /** Tests each held binding again, and reads its factor and its demands. */
  private reread(): void {
    const { arena, marking } = this.store;
    for (const binding of this.oldestFirst()) {
      this.pick(binding);
      this.load();
      if (!this.holds()) {
        this.interrupt(binding);
        continue;
      }
      this.demand(binding);
      if (!this.ownVaries || !this.own) continue;
      const factor = inRange(this.own(marking));
      if (factor === arena.reals[(binding >> 1) + WEIGHT]) continue;
      const clock = arena.ints[binding + CLOCK];
      // One that has run out stays due.
      const moves = this.transition.delay && (clock === NO_CLOCK || this.shop.clocks.state.agenda.position[clock] >= 0);
      if (moves) this.stopClock(binding);
      arena.reals[(binding >> 1) + WEIGHT] = factor;
      this.faulty ||= Number.isNaN(factor);
      if (this.mode === WEIGHED) reweigh(arena, binding);
      if (moves && !this.undrawn) this.startClock(binding);
    }
  }

  /** Interrupts bindings until the servers and the plain inputs suffice. */
  private shed(limit: number): void {
    const { arena } = this.store;
    while (this.busy > limit) this.interrupt(limit === 0 ? arena.ints[this.held + LAST] : this.firstToGo(-1));
    for (let k = 0; k < this.demands.length; k++) while (this.spare(k) < 0) this.interrupt(this.firstToGo(k));
  }

  /** The worst binding, or the one that `drops` names; with `k` from 0, of those that have this demand. */
  private firstToGo(k: number): number {
    const { arena, random } = this.store;
    const drops = this.transition.delay?.drops ?? (this.search.steps[0].random ? 'random' : undefined);
    const helps = (binding: number): boolean => k < 0 || this.demandOf(binding, k) > 0;
    let binding = arena.ints[this.held + LAST];
    if (drops === 'random') {
      do binding = anyNode(arena, this.held, uniform(random));
      while (!helps(binding));
    } else if (drops === undefined) while (!helps(binding)) binding = arena.ints[binding + PREVIOUS];
    else if (k < 0) binding = arena.ints[this.byAge + (drops === 'oldest' ? FIRST : LAST)] - BY_AGE;
    else
      [binding] = this.oldestFirst()
        .filter(helps)
        .slice(drops === 'oldest' ? 0 : -1);
    return binding;
  }

  private redraw(): void {
    this.undrawn = false;
    for (const binding of this.oldestFirst()) {
      this.pick(binding);
      this.load();
      this.startClock(binding);
    }
  }

  /** The first server, from the worst binding up, that has a better one among the tokens that no other holds, takes it. */
  private preempt(): boolean {
    const { search, rival } = this;
    const { arena } = this.store;
    for (let binding = arena.ints[this.held + LAST]; binding !== 0; binding = arena.ints[binding + PREVIOUS]) {
      for (let v = 0; v < rival.length; v++) rival[v] = tokenOf(arena.ints, binding, v);
      // With one token to a binding, the worst is the first to be beaten.
      const isSimple = rival.length === 1 && this.demands.length === 0;
      if (!isSimple) this.unseat(binding);
      const isBeaten = search.find() && this.outranks(search.picks, rival);
      if (isBeaten) {
        if (isSimple) this.unseat(binding);
        this.pause(binding);
        this.takeUp();
      }
      if (isBeaten || isSimple) return isBeaten;
      search.picks.set(rival);
      this.load();
      this.seat(binding);
    }
    return false;
  }

  /** Gives the loaded binding to a server. */
  private takeUp(left = NaN): number {
    const { store, bindings, own } = this;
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
    const factor = (arena.reals[(binding >> 1) + WEIGHT] = own ? inRange(own(store.marking)) : 1);
    this.faulty ||= Number.isNaN(factor);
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

  /** For a loaded binding. One whose factor is 0 stands still, and has no clock. */
  private startClock(binding: number): void {
    const { t, store } = this;
    const { clocks } = this.shop;
    const { ints, reals, bindingOf } = store.arena;
    const at = binding >> 1;
    if (Number.isNaN(reals[at + LEFT])) {
      reals[at + LEFT] = this.draw();
      reals[at + DRAWN] = reals[at + LEFT] + clocks.delays.age;
    }
    const left = reals[at + LEFT] / reals[at + WEIGHT];
    if (!(left < Infinity)) return;
    const clock = (ints[binding + CLOCK] = clocks.begin(
      t,
      left,
      reals[at + DRAWN] / reals[at + WEIGHT],
      store.marking,
    ));
    while (bindingOf.length < clock) bindingOf.push(0);
    bindingOf[clock] = binding;
  }

  private draw(): number {
    const { marking, random } = this.store;
    this.beforeDraw?.();
    this.isLoaded = true;
    try {
      return this.shop.clocks.delays.draw(this.t, marking, random);
    } finally {
      this.isLoaded = false;
    }
  }

  private stopClock(binding: number): void {
    const { ints, reals } = this.store.arena;
    const { clocks } = this.shop;
    const clock = ints[binding + CLOCK];
    if (clock === NO_CLOCK) return;
    reals[(binding >> 1) + LEFT] = leftOf(clocks.state, clock) * (reals[(binding >> 1) + WEIGHT] || 0);
    clocks.remove(clock);
    ints[binding + CLOCK] = NO_CLOCK;
  }
}

function inRange(factor: number): number {
  return factor >= 0 && factor < Infinity ? factor : NaN;
}
