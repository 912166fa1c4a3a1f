import { SojournError } from '../../../net/errors';
import { evaluate, type Formula } from '../../../net/expression/formula';
import { MAX_TOKENS } from '../../../net/quantities';
import { FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { uniform, type Stream } from '../../stats/random';
import { hasClocks, listsOf, placesChanged, type Lists } from '../dependencies';
import { crowdIn } from './gates';
import { Integrals } from './integrals';
import { Lottery } from './lottery';
import type { Probe, Run } from '../run';
import { Watchers } from './watchers';
import { GATE, INTEGRAND, SUBTOTAL, SUM, TRANSITION, wiringOf, type Wiring } from './wiring';

/** Numbers that wait for their turn, each at most once. */
class Queue {
  readonly items: Int32Array;
  readonly waits: Uint8Array;
  length = 0;

  constructor(size: number) {
    this.items = new Int32Array(size);
    this.waits = new Uint8Array(size);
  }

  add(item: number): void {
    if (this.waits[item] === 1) return;
    this.waits[item] = 1;
    this.items[this.length++] = item;
  }

  /** The last that was added. */
  take(): number {
    const item = this.items[--this.length];
    this.waits[item] = 0;
    return item;
  }
}

/**
 * A marking with its intensities and integrals, for nets of any size. A firing touches only what it changes: see
 * `Subtotals`, `Gate` and `Watchers`. Whatever it holds follows from the marking, and not from the way there.
 */
export class Tracker {
  /** Those of `Wiring`: what an integrand, the gauge or `rule` reads. */
  readonly variables: Float64Array;
  readonly marking: Marking;
  readonly gauge: Formula | undefined;
  /** It reads subtotals. */
  readonly rule: FiringRule;
  readonly lottery: Lottery;
  readonly integrals: Integrals;
  /** After a firing: the transitions whose clocks it may have changed, in an order that the marking fixes. */
  readonly touched: Int32Array;
  touchedCount = 0;
  readonly wiring: Wiring;
  private readonly ownIntensity: (t: number) => number;
  private readonly changed: Lists;
  readonly watchers: Watchers;
  private readonly clocked: Uint8Array;
  /** By variable: its value when its effects were last followed. */
  readonly known: Float64Array;
  /** By transition: its bounds on places that are not shared hold. By gate: for how many members. */
  readonly awake: Uint8Array;
  readonly awakeBehind: Int32Array;
  /** By gate: its factor; -1 when it is shut, and NaN when it is out of range. */
  readonly factors: Float64Array;
  private readonly transitions: Queue;
  private readonly subtotals: Queue;
  private readonly gates: Queue;
  readonly firstSubtotal: number;
  /** While no place has had more tokens, sums that follow the changes are exact. */
  readonly mostSummed: number;
  sumsFollow = true;
  private isInOrder = true;

  constructor(
    model: Model,
    probe: Probe,
    /** In a net with records. */
    private readonly bindingRule?: FiringRule,
    crowd = crowdIn(model),
  ) {
    const { places, transitions } = model;
    const wiring = (this.wiring = wiringOf(model, probe, crowd));
    const { size, gates, subtotals } = wiring;
    const variables = (this.variables = new Float64Array(size));
    const marking = (this.marking = variables.subarray(0, places.length));
    this.known = new Float64Array(size);
    this.gauge = wiring.gauge;
    this.rule = bindingRule ?? new FiringRule({ ...model, transitions: wiring.whole });
    const isWhole = wiring.own.every((each, t) => each === wiring.whole[t] || wiring.plain[t] >= 0);
    const own = isWhole ? this.rule : new FiringRule({ ...model, transitions: wiring.own });
    this.ownIntensity = orNaN((t) =>
      bindingRule ? bindingRule.intensity(t, marking) : own.intensityWithinBounds(t, variables),
    );
    this.lottery = new Lottery(this.rule, gates);
    this.integrals = new Integrals(wiring.integrands, wiring.integrandGates, variables);
    this.changed = listsOf(placesChanged(model));
    this.watchers = new Watchers(wiring.watched, size);
    this.clocked = Uint8Array.from(transitions, (each) => Number(hasClocks(each)));
    this.touched = new Int32Array(transitions.length);
    this.awake = new Uint8Array(transitions.length);
    this.awakeBehind = new Int32Array(gates.length);
    this.factors = new Float64Array(gates.length).fill(-1);
    this.transitions = new Queue(transitions.length);
    this.subtotals = new Queue(subtotals.length);
    this.gates = new Queue(gates.length);
    this.firstSubtotal = places.length + transitions.length;
    const heaviest = subtotals.reduce(
      (most, { terms = [] }) =>
        Math.max(
          most,
          sumBy([...terms], ([, times]) => Math.abs(times)),
        ),
      0,
    );
    this.mostSummed = MAX_TOKENS / (4 * heaviest);
    for (const [at, { formula }] of subtotals.entries())
      this.known[this.firstSubtotal + at] = variables[this.firstSubtotal + at] = evaluate(formula, variables);
    for (const t of transitions.keys()) if (!bindingRule || this.clocked[t] === 0) this.transitions.add(t);
    for (const gate of gates.keys()) this.gates.add(gate);
    this.settle();
  }

  /** Takes up a run. One that is much like the last costs little more than a look at each place. */
  load(from: Marking): void {
    const { marking, known } = this;
    marking.set(from);
    for (let place = 0; place < marking.length; place++) if (known[place] !== from[place]) this.follow(place);
    this.settle();
    this.integrals.restart();
  }

  pickBag(t: number, random: Stream): number {
    const { firstOutcome } = this.rule.tables;
    return firstOutcome[t + 1] - firstOutcome[t] > 1 ? this.rule.pickBag(t, this.variables, uniform(random)) : 0;
  }

  /** Returns the outcome's number. */
  fire(t: number, bag: number, { counts }: Run): number {
    const { rule } = this;
    rule.fire(t, bag, this.bindingRule ? this.marking : this.variables);
    counts[t]++;
    const { start, items } = this.changed;
    const outcome = rule.tables.firstOutcome[t] + bag;
    if (this.clocked[t] === 1 && !this.bindingRule) this.transitions.add(t);
    for (let k = start[outcome]; k < start[outcome + 1]; k++) this.follow(items[k]);
    this.settle();
    return outcome;
  }

  /** Call it for places that have changed otherwise than by `fire`. */
  touch(places: number[]): void {
    for (const place of places) this.follow(place);
    this.settle();
  }

  /** Of a transition with clocks. NaN where the firing rule must be asked. */
  busyServers(t: number): number {
    const gate = this.wiring.gateOf[t];
    const own = this.variables[this.marking.length + t];
    if (gate < 0) return own;
    return this.factors[gate] < 0 ? 0 : own * this.factors[gate];
  }

  /** Notes all that a variable's new value bears on. */
  private follow(variable: number): void {
    const { variables, known } = this;
    const { start, items, coefficients } = this.wiring.effects;
    const value = variables[variable];
    const change = value - known[variable];
    known[variable] = value;
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const kind = items[k] & 7;
      const target = items[k] >> 3;
      if (kind === TRANSITION) this.transitions.add(target);
      else if (kind === INTEGRAND) this.integrals.markStale(target);
      else if (kind === GATE) this.gates.add(target);
      else if (kind === SUM) {
        variables[this.firstSubtotal + target] += coefficients[k] * change;
        if (value > this.mostSummed) this.sumsFollow = false;
        this.subtotals.add(target);
      } else if (kind === SUBTOTAL) this.subtotals.add(target);
      else this.callWatchers(variable);
    }
  }

  private callWatchers(variable: number): void {
    const { start, count, transitions } = this.watchers;
    for (let k = 0; k < count[variable]; k++) this.transitions.add(transitions[start[variable] + k]);
    if (count[variable] > 0) this.isInOrder = false;
  }

  /** Works out again what `follow` has noted. */
  private settle(): void {
    const { transitions, gates, clocked, touched } = this;
    this.settleSubtotals();
    for (let k = 0; k < gates.length; k++) this.readGate(gates.items[k]);
    let count = 0;
    for (let k = 0; k < transitions.length; k++) {
      const t = transitions.items[k];
      transitions.waits[t] = 0;
      if (clocked[t] === 1) touched[count++] = t;
      this.refresh(t);
    }
    transitions.length = 0;
    this.touchedCount = count;
    if (!this.isInOrder && count > 1) touched.subarray(0, count).sort();
    this.isInOrder = true;
    while (gates.length > 0) this.weigh(gates.take());
    // Those that read intensities.
    if (this.subtotals.length > 0) this.settleSubtotals();
  }

  private settleSubtotals(): void {
    const { subtotals, variables } = this;
    while (subtotals.length > 0) {
      const at = subtotals.take();
      const variable = this.firstSubtotal + at;
      const { formula, terms } = this.wiring.subtotals[at];
      if (terms === undefined || !this.sumsFollow) variables[variable] = evaluate(formula, variables);
      if (variables[variable] !== this.known[variable]) this.follow(variable);
    }
  }

  private holds(from: number, to: number): boolean {
    const { place, least, most } = this.wiring.limits;
    for (let k = from; k < to; k++) {
      const tokens = this.variables[place[k]];
      if (tokens < least[k] || tokens > most[k]) return false;
    }
    return true;
  }

  private readGate(gate: number): void {
    const { variables, wiring } = this;
    const { start } = wiring.limits;
    const { guard, factor } = wiring.gates[gate];
    const row = this.awake.length + gate;
    let value = -1;
    if (this.holds(start[row], start[row + 1])) {
      const truth = guard ? evaluate(guard, variables) : 1;
      if (truth !== 0) value = factor ? evaluate(factor, variables) : 1;
      if (truth !== 0 && (Number.isNaN(truth) || !(value >= 0 && value < Infinity))) value = NaN;
    }
    if (value === this.factors[gate]) return;
    this.factors[gate] = value;
    variables[wiring.firstGate + gate] = value > 0 ? value : 0;
    this.follow(wiring.firstGate + gate);
  }

  private refresh(t: number): void {
    const { variables, wiring } = this;
    const { start, shared } = wiring.limits;
    const gate = wiring.gateOf[t];
    const awake = this.holds(start[t], shared[t]) ? 1 : 0;
    if (awake !== this.awake[t]) {
      this.awake[t] = awake;
      if (awake === 1) this.watchers.wake(t);
      else this.watchers.sleep(t);
      if (gate >= 0) this.awakeBehind[gate] += 2 * awake - 1;
    }
    let intensity = awake === 1 && this.holds(shared[t], start[t + 1]) ? wiring.plain[t] : 0;
    if (intensity < 0) intensity = this.ownIntensity(t);
    const variable = this.marking.length + t;
    if (this.clocked[t] === 1) {
      variables[variable] = intensity;
      return;
    }
    if (gate >= 0) this.gates.add(gate);
    if (intensity === variables[variable]) return;
    variables[variable] = intensity;
    this.lottery.set(t, intensity);
    if (wiring.effects.start[variable + 1] > wiring.effects.start[variable]) this.follow(variable);
  }

  weigh(gate: number): void {
    const factor = this.factors[gate];
    const weight = factor < 0 || this.awakeBehind[gate] === 0 ? 0 : factor * this.lottery.totalBehind(gate);
    this.lottery.setGate(gate, Number.isNaN(weight) && this.isIdle(gate) ? 0 : weight);
  }

  /** A part that is out of range is no fault where the other part is 0, or keeps the firing rule from reading it. */
  private isIdle(gate: number): boolean {
    const intensity = orNaN((t) => this.rule.intensity(t, this.variables));
    return this.wiring.gates[gate].members.every((t) => intensity(t) === 0);
  }
}

function orNaN(intensity: (t: number) => number): (t: number) => number {
  return (t) => {
    try {
      return intensity(t);
    } catch (error) {
      if (error instanceof SojournError) return NaN;
      throw error;
    }
  };
}
