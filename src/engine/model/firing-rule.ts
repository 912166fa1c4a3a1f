import { checkShares } from '../../net/distributions';
import { InputError, MethodError, type Problem } from '../../net/errors';
import { badIndexIn } from '../../net/expansion/entries';
import { evaluate, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { isImmediate } from '../../net/features';
import { remembered } from '../../net/groups';
import { checkQuantity, MAX_TOKENS, type Quantity } from '../../net/quantities';
import { describeMarking } from './markings';
import type { Marking, Model, ModelArc } from './model';
import { firingTables, type FiringTables } from './tables';

const tablesByModel = new WeakMap<Model, FiringTables>();

/** The transitions that a marking enables. One is filled again and again, so that nothing is allocated. */
export class Enabling {
  count = 0;
  /** Whether they are immediate. */
  vanishing = false;
  readonly transitions: Int32Array;
  readonly intensities: Float64Array;

  constructor({ transitions }: Model) {
    this.transitions = new Int32Array(transitions.length);
    this.intensities = new Float64Array(transitions.length);
  }
}

/**
 * The firing rule, driven by tables. `source.ts` writes the same rule as code for one net, and comes here to have
 * a fault explained.
 */
export class FiringRule {
  readonly tables: FiringTables;
  private readonly weights: number[] = [];

  constructor(readonly model: Model) {
    this.tables = remembered(tablesByModel, model, () => firingTables(model));
  }

  /** Fills `into` with the transitions of the highest priority among those with concession, or with immediate ones alone. */
  enabled(marking: Marking, into: Enabling, immediateOnly = false): Enabling {
    into.count = 0;
    into.vanishing = false;
    for (const level of this.tables.levels) {
      if (immediateOnly && !level.vanishing) break;
      const { transitions } = level;
      for (let k = 0; k < transitions.length; k++) {
        const t = transitions[k];
        const intensity = this.intensity(t, marking);
        if (intensity === 0) continue;
        into.transitions[into.count] = t;
        into.intensities[into.count++] = intensity;
      }
      if (into.count === 0) continue;
      into.vanishing = level.vanishing;
      break;
    }
    return into;
  }

  /**
   * 0 without concession. Otherwise the rate times the busy servers, or an immediate transition's weight, or the
   * busy servers of a general delay.
   */
  intensity(t: number, marking: Marking): number {
    const { bounds, plainIntensity } = this.tables;
    for (let k = bounds.start[t]; k < bounds.start[t + 1]; k++) {
      const tokens = marking[bounds.place[k]];
      if (tokens < bounds.least[k] || tokens > bounds.most[k]) return 0;
    }
    return plainIntensity[t] >= 0 ? plainIntensity[t] : this.intensityWithinBounds(t, marking);
  }

  /** How many times over the input arcs are satisfied; 1 when none has a positive weight. */
  degree(t: number, marking: Marking): number {
    let degree = Infinity;
    for (const arc of this.model.transitions[t].inputs) {
      const weight = this.weight(t, arc, marking);
      const tokens = marking[arc.place];
      // Near 2^53 the plain quotient could round up to a whole number.
      if (weight > 0) degree = Math.min(degree, weight === 1 ? tokens : (tokens - (tokens % weight)) / weight);
    }
    return degree === Infinity ? 1 : degree;
  }

  /** The probability of one output bag. */
  share(t: number, bag: number, marking: Marking): number {
    const fixed = this.tables.shares[t];
    if (fixed) return fixed[bag];
    const shares = this.model.transitions[t].bags.map(({ share }) => evaluate(share, marking));
    const fault = checkShares(shares);
    if (fault) throw new InputError(this.problem(t, marking, fault));
    return shares[bag];
  }

  /** The output bag that a uniform draw from [0, 1) selects. Never one of share 0. */
  pickBag(t: number, marking: Marking, draw: number): number {
    let picked = 0;
    for (let bag = 0, rest = draw; bag < this.model.transitions[t].bags.length && rest >= 0; bag++) {
      const share = this.share(t, bag, marking);
      if (share > 0) picked = bag;
      rest -= share;
    }
    return picked;
  }

  /** Fires a transition that has concession, changing the marking in place. */
  fire(t: number, bag: number, marking: Marking): void {
    const { changes, firstOutcome, fixedArcs } = this.tables;
    if (fixedArcs[t] === 0) {
      this.fireMarkingDependent(t, bag, marking);
      return;
    }
    const outcome = firstOutcome[t] + bag;
    for (let k = changes.start[outcome]; k < changes.start[outcome + 1]; k++) {
      this.add(t, changes.place[k], changes.delta[k], marking);
    }
  }

  /** For a caller that has seen to the bounds of the constant arcs. */
  intensityWithinBounds(t: number, marking: Marking): number {
    const { guard, rate, servers } = this.model.transitions[t];
    // The guard comes first, since it often keeps the other expressions within their range.
    if (guard && this.read(t, guard, 'guard', 'the guard', marking) === 0) return 0;
    if (this.tables.fixedArcs[t] === 0 && !this.arcsAllow(t, marking)) return 0;
    const limit = this.read(t, servers, 'servers', 'the number of servers', marking);
    if (limit === 0) return 0;
    const what = isImmediate(this.model.transitions[t]) ? 'the weight' : 'the rate';
    const each = this.read(t, rate, 'rate', what, marking);
    const intensity = limit === 1 ? each : each * Math.min(limit, this.degree(t, marking));
    if (intensity === Infinity) throw new InputError(this.problem(t, marking, 'the rate of all servers is infinite'));
    return intensity;
  }

  private arcsAllow(t: number, marking: Marking): boolean {
    const { inputs, inhibitors, bags } = this.model.transitions[t];
    for (const arc of inputs) if (marking[arc.place] < this.weight(t, arc, marking)) return false;
    for (const arc of inhibitors) {
      const weight = this.weight(t, arc, marking);
      if (weight > 0 && marking[arc.place] >= weight) return false;
    }
    for (const { outputs } of bags) {
      for (const arc of outputs) {
        const { capacity } = this.model.places[arc.place];
        if (capacity === Infinity) continue;
        const input = inputs.find(({ place }) => place === arc.place);
        const left = marking[arc.place] - (input ? this.weight(t, input, marking) : 0);
        if (this.weight(t, arc, marking) > capacity - left) return false;
      }
    }
    return true;
  }

  private fireMarkingDependent(t: number, bag: number, marking: Marking): void {
    const { inputs, bags } = this.model.transitions[t];
    const { weights } = this;
    let k = 0;
    for (const arc of inputs) weights[k++] = this.weight(t, arc, marking);
    for (const arc of bags[bag].outputs) weights[k++] = this.weight(t, arc, marking);
    k = 0;
    for (const { place } of inputs) marking[place] -= weights[k++];
    for (const { place } of bags[bag].outputs) this.add(t, place, weights[k++], marking);
  }

  private add(t: number, place: number, delta: number, marking: Marking): void {
    if (delta > MAX_TOKENS - marking[place]) throw this.overflow(t, place);
    marking[place] += delta;
  }

  private overflow(t: number, place: number): MethodError {
    const { id, name } = this.model.transitions[t];
    const target = quoteName(this.model.places[place].name);
    const message = `firing it would put more than 2^53 tokens in ${target}, which cannot be counted exactly`;
    return new MethodError({ element: id, where: `transition ${quoteName(name)}`, message });
  }

  private weight(t: number, { weight }: ModelArc, marking: Marking): number {
    return this.read(t, weight, 'multiplicity', 'an arc weight', marking);
  }

  /** Throws for a value that is out of range. */
  read(t: number, formula: Formula, quantity: Quantity, what: string, marking: Marking): number {
    if (formula.kind === 'constant') return formula.value;
    const value = evaluate(formula, marking);
    const fault = checkQuantity(quantity, value);
    if (!fault) return value;
    const cause = badIndexIn(formula, marking);
    throw new InputError(
      this.problem(t, marking, cause ? `${what} has no value, since ${cause},` : `${what} ${fault}`),
    );
  }

  /** A fault of a transition in a marking, naming both. */
  problem(t: number, marking: Marking, fault: string): Problem {
    const { id, name } = this.model.transitions[t];
    const message = `${fault} in the marking (${describeMarking(this.model, marking)})`;
    return { element: id, where: `transition ${quoteName(name)}`, message };
  }
}
