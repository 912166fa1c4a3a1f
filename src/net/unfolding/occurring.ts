import { unlessInvalid } from '../errors';
import { evaluate, type Formula } from '../expression/formula';
import { append, remembered } from '../groups';
import { onBinding, type Multiset } from '../typed/expression';
import type { TypedNet, TypedTransition } from '../typed/typed-net';
import { NO_BINDING, type Binding } from './bindings';
import { readsFields } from './field-tuples';
import { HeldColours } from './held-colours';
import { Join, type Need } from './join';
import { domainSize, expandTuple, tupleWidth } from './tuples';

/** What is left of an unfolded net without the colours that no run holds, and the bindings that need them. */
export interface Occurring {
  /** By place: the numbers of its colours, rising. */
  colours: number[][];
  /** By transition, sorted by their variables. */
  bindings: Binding[][];
  arcs: number;
}

/** Ends the search. */
class OverBudget extends Error {}

/**
 * The least fixed point: a place may hold its initial colours and what any binding puts there whose input tokens may all
 * be held. Counts, inhibitors and guards on the marking are not looked at, so nothing that can occur is missed.
 * Undefined if it has more places, transitions and arcs than `elements`, or takes more `trials`. `fullSizeOf` gives
 * the elements that a transition is sure to have once its input places may hold every colour.
 */
export function occurring(
  net: TypedNet,
  most: { elements: number; trials: number },
  fullSizeOf: (transition: TypedTransition) => number,
): Occurring | undefined {
  if (net.places.some(({ domain }) => !Number.isSafeInteger(domainSize(domain)))) return undefined;
  try {
    return new FixedPoint(net, { ...most }).run(fullSizeOf);
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}

class FixedPoint {
  private readonly places: HeldColours[];
  private readonly fresh: [HeldColours, number][] = [];
  private readonly counts = new Map<Multiset, Formula[]>();
  private arcs = 0;
  private onFull?: (place: HeldColours) => void;

  constructor(
    private readonly net: TypedNet,
    private readonly left: { elements: number; trials: number },
  ) {
    this.places = net.places.map(({ domain }) => new HeldColours(domain));
  }

  run(fullSizeOf: (transition: TypedTransition) => number): Occurring {
    const { net, places, fresh } = this;
    let room = this.left.elements;
    for (const [p, { tokens }] of net.places.entries()) {
      this.meet(places[p], tokens, NO_BINDING, true);
    }
    const found = net.transitions.map(() => new Map<string, Binding>());
    // Nothing is known here of the tokens in a place of records.
    const counted = places.map((place, p) => (net.places[p].queue ? undefined : place));
    const takers = new Map<HeldColours, [Join, Need][]>();
    const joins = net.transitions.map((transition, t) => {
      const accept = (binding: Binding): void => {
        const key = transition.variables.map(({ index }) => binding[index]).join();
        if (found[t].has(key)) return;
        found[t].set(key, binding.slice());
        this.fire(transition, binding, true);
      };
      const join = new Join(transition, counted, () => this.spend('trials', 1), accept);
      for (const need of join.needs) append(takers, need.place, [join, need]);
      return join;
    });
    // Where all can occur, that is seen long before all has been listed.
    const open = new Map(joins.map((join, t) => [join, net.transitions[t]]));
    const weigh = (join: Join): void => {
      const transition = open.get(join);
      if (!transition || !join.needs.every(({ place }) => place.isFull)) return;
      open.delete(join);
      if ((room -= fullSizeOf(transition)) < 0) throw new OverBudget();
    };
    this.onFull = (place) => takers.get(place)?.forEach(([join]) => weigh(join));
    joins.forEach(weigh);
    for (const join of joins) if (join.needs.length === 0) join.search();
    // A binding is found when the last of its tuples enters.
    for (const [place, instance] of fresh) {
      const tuple = place.enter(instance);
      for (const [join, need] of takers.get(place) ?? []) join.search(need, tuple);
    }
    const bindings = net.transitions.map((transition, t) => {
      const { variables } = transition;
      // A plain transition stays in any case.
      if (variables.length === 0 && found[t].size === 0) this.fire(transition, NO_BINDING, false);
      if (variables.length === 0) return [NO_BINDING];
      return [...found[t].values()].sort((a, b) =>
        variables.reduce((order, { index }) => order || a[index] - b[index], 0),
      );
    });
    // So no place goes from the net.
    for (const place of places) if (place.kept.size === 0 && domainSize(place.domain) > 0) this.keep(place, 0, false);
    return { colours: places.map(({ kept }) => [...kept].sort((a, b) => a - b)), bindings, arcs: this.arcs };
  }

  private fire({ arcs }: TypedTransition, binding: Binding, occurs: boolean): void {
    const before = this.arcs;
    for (const { kind, place, weight } of arcs) {
      const own = this.places[place];
      // These two need no place for a colour that is never held.
      if (kind === 'reset') this.arcs += Math.max(1, own.kept.size);
      else if (kind === 'inhibitor')
        this.arcs += Math.min(
          own.kept.size + 1,
          weight.reduce((sum, { tuple }) => sum + tupleWidth(tuple), 0),
        );
      else this.arcs += this.meet(own, weight, binding, occurs && kind === 'output');
    }
    this.spend('elements', 1 + this.arcs - before);
  }

  /** Keeps the colours of a multiset, and gives their number. */
  private meet(place: HeldColours, multiset: Multiset, binding: Binding, holds: boolean): number {
    const { domain } = place;
    const counts = remembered(this.counts, multiset, () => multiset.map(({ count }) => onBinding(count)));
    let met = 0;
    for (const [at, { sign, tuple }] of multiset.entries()) {
      if (evaluate(counts[at], binding) === 0) continue;
      const isAny = readsFields(tuple);
      if ((isAny ? domainSize(domain) : tupleWidth(tuple)) - place.kept.size > this.left.elements)
        throw new OverBudget();
      // A mistake is reported, with its binding, when the net is unfolded.
      const instances = isAny
        ? Array.from({ length: domainSize(domain) }, (_, instance) => [instance])
        : (unlessInvalid(() => expandTuple(tuple, domain, binding)) ?? []);
      for (const [instance] of instances) this.keep(place, instance, holds && sign > 0);
      met += instances.length;
    }
    return met;
  }

  private keep(place: HeldColours, instance: number, holds: boolean): void {
    if (!place.kept.has(instance)) this.spend('elements', 1);
    place.kept.add(instance);
    if (!holds || place.held.has(instance)) return;
    this.fresh.push([place, instance]);
    place.held.add(instance);
    if (place.isFull) this.onFull?.(place);
  }

  private spend(what: 'elements' | 'trials', amount: number): void {
    if ((this.left[what] -= amount) < 0) throw new OverBudget();
  }
}
