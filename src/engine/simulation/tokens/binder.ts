import { InputError } from '../../../net/errors';
import { constant, constantOf, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { allOf, conditionsOf } from '../../model/busy-servers';
import type { FiringRule } from '../../model/firing-rule';
import type { ModelArc, ModelTransition } from '../../model/model';
import type { Clocks } from '../general/clocks';
import type { Reader } from '../general/reader';
import { planGuard } from './guard-plan';
import { isBefore } from './lines';
import type { Reads } from './reads';
import { Search } from './search';
import { stepsFor, type Asked } from './steps';
import type { Store } from './store';
import type { Totals } from './totals';

/** What the binders of a net share. */
export interface Workshop {
  store: Store;
  totals: Totals;
  clocks: Clocks;
  /** It words faults. */
  rule: FiringRule;
  /** The rule of `withoutFields` each transition. */
  skeleton: FiringRule;
}

/** A transition without all that reads fields, and of rate 1: its intensity is the most servers that can be busy. */
export function withoutFields(transition: ModelTransition, reads: Reads): ModelTransition {
  const isPlain = ({ weight }: ModelArc): boolean => reads.bound(weight).length === 0;
  const { inputs, inhibitors, bags } = transition;
  const unsure = new Set(inputs.filter((arc) => !isPlain(arc)).map(({ place }) => place));
  return {
    ...transition,
    rate: constant(1),
    guard: undefined,
    inputs: inputs.filter(isPlain),
    inhibitors: inhibitors.filter(isPlain),
    bags: bags.map((bag) => ({ ...bag, outputs: bag.outputs.filter((arc) => isPlain(arc) && !unsure.has(arc.place)) })),
  };
}

/** The bindings of a transition that has record variables. */
export abstract class Binder {
  readonly search: Search;
  readonly transition: ModelTransition;
  /** Why the intensity is NaN. */
  fault: unknown;
  protected readonly store: Store;
  /** It may have several busy servers. */
  protected readonly exclusive: boolean;
  /** Then, the plain input arcs whose weights read fields: their tokens must suffice for all the servers. */
  protected readonly demands: ModelArc[];
  /** Whether a binding may cease to be one although its tokens stay. */
  readonly mayLapse: boolean;
  readonly gate: Reader | undefined;
  private readonly conditions: Reader | undefined;
  private readonly guard: Reader | undefined;
  /** Where the arena keeps the intensity, as an index of `reals`. */
  private readonly kept: number;
  /** Whether the fields of the tokens in `picks` are at hand, for a message. */
  protected isLoaded = false;

  constructor(
    protected readonly shop: Workshop,
    readonly t: number,
  ) {
    const { store, totals } = shop;
    const { model, reads } = store;
    const transition = (this.transition = model.transitions[t]);
    const { binds = [], guard, servers, inputs, late } = transition;
    const readsFields = (formula: Formula): boolean => reads.bound(formula).length > 0;
    this.store = store;
    this.kept = store.plan.reserve(2) >> 1;
    this.exclusive = !late && constantOf(servers) !== 1;
    this.demands = this.exclusive ? inputs.filter(({ weight }) => readsFields(weight)) : [];
    // Only input arcs ask for at least so many tokens.
    const ofArcs = conditionsOf(model, { ...transition, guard: undefined }).filter(
      (each) => readsFields(each) && !(this.exclusive && each.kind === 'infix' && each.operators[0] === '>='),
    );
    const conditions = late ? [] : [...(guard ? [guard] : []), ...ofArcs];
    const { gate, variables } = planGuard(conditions, binds.length, reads);
    const readerOf = (all: Formula[]): Reader | undefined => (all.length > 0 ? totals.readerOf(allOf(all)) : undefined);
    this.gate = readerOf(gate);
    this.conditions = readerOf(conditions);
    this.guard = guard && !late ? totals.readerOf(guard) : undefined;
    this.mayLapse = variables.some(({ tests, lookup }) => [...tests, ...lookup].some((each) => reads.varies(each)));
    const asked = binds.map(({ place }, v) => ({ ...variables[v], place, order: orderFor(store, place, late) }));
    const weighed = this.demands.flatMap(({ weight }) => reads.bound(weight));
    const steps = stepsFor(store, totals, t, asked, { exclusive: this.exclusive, weighed });
    this.search = new Search(store, steps, weighed.length > 0 ? () => this.fits() : undefined, () => {
      throw new InputError(shop.rule.problem(t, store.marking, 'what the guard compares is undefined'));
    });
  }

  /** As `FiringRule.intensity`, as of the last `match`; NaN after a fault. */
  get intensity(): number {
    return this.store.arena.reals[this.kept];
  }

  set intensity(value: number) {
    this.store.arena.reals[this.kept] = value;
  }

  /** Call it when something has changed that the transition reads. */
  abstract match(): void;

  /** Puts the binding that is to fire in `picks`. `clock` is the one that ran out, if any. */
  abstract choose(clock: number, preferred: boolean): void;

  /** Makes the binding in `picks` the one that fires next. False if the transition would not have come to it. */
  abstract prefer(): boolean;

  /** Whether it might fire in the store's marking, which differs from the run's in its schedules. */
  mayWake(): boolean {
    return this.limit() > 0 && this.search.each(() => true);
  }

  /** How many servers the plain inputs and the gate allow; 0 without concession. */
  limit(): number {
    const { marking } = this.store;
    return this.gate?.(marking) === 0 ? 0 : this.shop.skeleton.intensity(this.t, marking);
  }

  /** Puts the fields of the tokens in `picks` in their slots. */
  load(): void {
    const { picks, steps } = this.search;
    for (let v = 0; v < steps.length; v++) this.store.load(picks[v], steps[v].fields);
  }

  /** Whether the loaded binding meets the guard, and the arcs that read its fields. */
  holds(): boolean {
    const { marking } = this.store;
    const value = this.conditions?.(marking);
    if (Number.isNaN(value)) this.checkGuard();
    return value !== 0;
  }

  /** Whether the plain inputs suffice for the loaded binding alone. */
  suffices(): boolean {
    const { marking } = this.store;
    return this.demands.every(({ place, weight }) => !(this.shop.totals.readerOf(weight)(marking) > marking[place]));
  }

  /** Whether one binding ranks before another. Tokens in a random order tie, whatever comes after them. */
  outranks(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
    const { steps } = this.search;
    for (let v = 0; v < steps.length && !steps[v].random; v++)
      if (one[v] !== other[v]) return isBefore(this.store.arena.reals, one[v], other[v]);
    return false;
  }

  /** Runs what reads the loaded binding, so that a fault names its tokens. */
  naming<Result>(work: () => Result): Result {
    this.isLoaded = true;
    try {
      return work();
    } finally {
      this.isLoaded = false;
    }
  }

  /** The tokens that a fault concerns, in words. */
  describe(): string {
    const named = (this.isLoaded ? (this.transition.binds ?? []) : []).flatMap(({ name }, v) =>
      name === '' ? [] : `${quoteName(name)} = ${this.store.spell(this.search.picks[v])}`,
    );
    return named.length > 0 ? ` for ${named.join(' and ')}` : '';
  }

  /** Whether the plain inputs suffice for the loaded binding, beside those that are held. */
  protected fits(): boolean {
    return true;
  }

  protected checkGuard(): void {
    const { guard } = this.transition;
    const { marking } = this.store;
    if (guard && Number.isNaN(this.guard?.(marking)))
      this.naming(() => this.shop.rule.read(this.t, guard, 'guard', 'the guard', marking));
  }

  /** Throws for a rate, weight or speed of the loaded binding, of which the whole or this factor is out of range. */
  protected refuse(formula: Formula, what: string): never {
    const { t, shop } = this;
    const { marking } = this.store;
    shop.totals.readerOf(formula)(marking);
    return this.naming(() => {
      shop.rule.read(t, formula, 'rate', what, marking);
      throw new InputError(shop.rule.problem(t, marking, `a factor of ${what} is negative or infinite`));
    });
  }
}

function orderFor({ shelves }: Store, place: number, late: ModelTransition['late']): Asked['order'] {
  const { kind } = shelves[place].queue.order;
  return late === 'random' ? late : late === 'last' ? (kind === 'lifo' ? 'fifo' : 'lifo') : kind;
}
