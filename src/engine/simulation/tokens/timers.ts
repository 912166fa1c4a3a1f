import { constant, type Formula } from '../../../net/expression/formula';
import { markingArguments } from '../../model/tables';
import { leftOf, NO_CLOCK, timeLeft } from '../general/clock-state';
import { catchUp, setAlarm } from '../general/paces';
import type { Reader } from '../general/reader';
import type { Workshop } from './binder';
import { CLOCK, DRAWN, LEFT, SIGN } from './bindings';
import { FIRST, membersOf, reweigh, WEIGHED, WEIGHT, weightOf } from './lines';
import { Seats } from './seats';

/**
 * The rates or clocks of the bindings that servers hold. A rate or a speed is a binding's own factor times a shared one,
 * so a change of the marking usually touches no binding.
 */
export abstract class Timers extends Seats {
  /** Whether a binding's own factor reads the marking too. */
  protected readonly ownVaries: boolean;
  /** The rate, or the speed. */
  private readonly pace: Formula;
  private readonly own: Reader | undefined;
  private readonly shared: Reader;
  private readonly beforeDraw: (() => void) | undefined;
  /** The word that is 1 while a factor may be negative or undefined. */
  private readonly suspect: number;

  constructor(shop: Workshop, t: number) {
    super(shop, t);
    const { store, totals } = shop;
    const { delay, rate } = this.transition;
    this.pace = delay ? (delay.speed ?? constant(1)) : rate;
    const { own, shared } = store.reads.factors(this.pace);
    this.own = own && totals.readerOf(own);
    this.shared = totals.readerOf(shared);
    this.ownVaries = own !== undefined && store.reads.varies(own);
    this.beforeDraw = totals.renewer(store.reads.asked([...markingArguments(delay), delay?.aged ?? constant(0)]));
    this.suspect = store.plan.reserve(2);
  }

  override mayWake(): boolean {
    return this.shared(this.store.marking) !== 0 && (this.busy > 0 ? this.limit() > 0 : super.mayWake());
  }

  /** Undefined for an exponential delay. */
  dueIn(binding: number): number | undefined {
    const clock = this.store.arena.ints[binding + CLOCK];
    return this.transition.delay && (clock === NO_CLOCK ? Infinity : timeLeft(this.shop.clocks.state, clock));
  }

  /** Throws what is wrong with the rate or the speed. */
  explain(): never {
    this.pick(this.faultyBinding(this.shared(this.store.marking)) ?? this.store.arena.ints[this.held + FIRST]);
    this.load();
    return this.refuse(this.pace, this.transition.delay ? 'the speed' : 'the rate');
  }

  /** A delay for the loaded binding. */
  draw(): number {
    const { marking, random } = this.store;
    this.beforeDraw?.();
    this.isLoaded = true;
    try {
      return this.shop.clocks.delays.draw(this.t, marking, random);
    } finally {
      this.isLoaded = false;
    }
  }

  /** Call it before any clock is started, and `publish` afterwards. */
  protected catchUp(): void {
    const { paces, agenda } = this.shop.clocks.state;
    const pace = paces?.[this.t];
    if (pace) catchUp(pace, agenda);
  }

  /** Sets the intensity, and the speed of the clocks. Either is NaN after a fault, which counts only when time passes. */
  protected publish(): void {
    const { busy, held } = this;
    const { arena } = this.store;
    const { paces, agenda } = this.shop.clocks.state;
    const pace = paces?.[this.t];
    const { delay } = this.transition;
    const shared = busy === 0 || (delay && !pace) ? 0 : this.sharedFactor();
    if (delay || busy === 0) this.intensity = busy;
    else {
      const own = busy === 1 ? arena.reals[(arena.ints[held + FIRST] >> 1) + WEIGHT] : weightOf(arena, held);
      this.intensity = shared * own < Infinity ? shared * own : NaN;
    }
    if (!pace) return;
    pace.speed = shared;
    setAlarm(pace, agenda);
  }

  /** Gives the loaded binding its own factor. */
  protected weigh(binding: number, factor = this.own ? this.own(this.store.marking) : 1): void {
    const { ints, reals } = this.store.arena;
    reals[(binding >> 1) + WEIGHT] = Math.abs(factor) < Infinity ? Math.abs(factor) : NaN;
    ints[binding + SIGN] = factor < 0 ? -1 : 1;
    if (!(factor >= 0 && factor < Infinity)) ints[this.suspect] = 1;
  }

  /** Likewise for one that is held. Its clock goes on at the new speed, unless it has run out. */
  protected reweigh(binding: number): void {
    const { arena, marking } = this.store;
    const factor = this.own?.(marking);
    if (factor === this.factorOf(binding)) return;
    const clock = arena.ints[binding + CLOCK];
    const isDrawn = !Number.isNaN(arena.reals[(binding >> 1) + LEFT]);
    const moves = isDrawn && (clock === NO_CLOCK || this.shop.clocks.state.agenda.position[clock] >= 0);
    if (moves) this.stopClock(binding);
    this.weigh(binding, factor);
    if (this.mode === WEIGHED) reweigh(arena, binding);
    if (moves) this.startClock(binding);
  }

  /** For a loaded binding. One whose factor is 0 stands still, and has no clock. */
  protected startClock(binding: number): void {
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
    const clock = clocks.begin(t, left, reals[at + DRAWN] / reals[at + WEIGHT], store.marking);
    ints[binding + CLOCK] = clock;
    while (bindingOf.length < clock) bindingOf.push(0);
    bindingOf[clock] = binding;
  }

  protected stopClock(binding: number): void {
    const { ints, reals } = this.store.arena;
    const { clocks } = this.shop;
    const clock = ints[binding + CLOCK];
    if (clock === NO_CLOCK) return;
    reals[(binding >> 1) + LEFT] = leftOf(clocks.state, clock) * (reals[(binding >> 1) + WEIGHT] || 0);
    clocks.remove(clock);
    ints[binding + CLOCK] = NO_CLOCK;
  }

  /** Without its sign, which only the products must have right. */
  private sharedFactor(): number {
    const { arena, marking } = this.store;
    const shared = this.shared(marking);
    if (shared >= 0 && shared < Infinity && arena.ints[this.suspect] === 0) return shared;
    arena.ints[this.suspect] = Number(this.faultyBinding(1) !== undefined);
    return this.faultyBinding(shared) === undefined ? Math.abs(shared) : NaN;
  }

  private faultyBinding(shared: number): number | undefined {
    return membersOf(this.store.arena, this.held, 0).find((binding) => {
      const product = shared * this.factorOf(binding);
      return !(product >= 0 && product < Infinity);
    });
  }

  private factorOf(binding: number): number {
    const { ints, reals } = this.store.arena;
    return ints[binding + SIGN] * reals[(binding >> 1) + WEIGHT];
  }
}
