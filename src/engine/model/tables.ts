import { constantOf, variablesOf, type Formula } from '../../net/expression/formula';
import { isImmediate } from '../../net/features';
import { groupBy } from '../../net/groups';
import { rowStarts } from '../graph/arrays';
import type { Bag, Delay, Draw, Model, ModelArc, ModelTransition } from './model';

/** What can be worked out about firing before any marking is seen. Rows are compressed: `start[i]` to `start[i + 1]`. */
export interface FiringTables {
  /** Transitions by priority, highest first. */
  levels: { priority: number; vanishing: boolean; transitions: Int32Array }[];
  /** By transition: the token ranges that its constant inputs, inhibitors and capacities demand. */
  bounds: { start: Int32Array; place: Int32Array; least: Float64Array; most: Float64Array };
  /** By transition: its intensity when the bounds hold and nothing else matters, or -1. */
  plainIntensity: Float64Array;
  /** By transition: 1 when every arc weight is constant. */
  fixedArcs: Uint8Array;
  /** By transition: the shares of its bags, when they are constant. */
  shares: (number[] | undefined)[];
  /** An outcome is a transition with one of its bags: number `firstOutcome[t] + bag`. The last entry is their count. */
  firstOutcome: Int32Array;
  /** By outcome: the change of each place. Empty unless the transition has fixed arcs. */
  changes: { start: Int32Array; place: Int32Array; delta: Float64Array };
}

export interface Bound {
  place: number;
  least: number;
  most: number;
}

export interface Change {
  place: number;
  delta: number;
}

export function firingTables(model: Model): FiringTables {
  const { transitions } = model;
  const bounds = transitions.map((transition) => boundsOf(model, transition));
  const changes = transitions.flatMap((each) =>
    each.bags.map((bag) => (hasFixedArcs(each) ? changesOf(each, bag) : [])),
  );
  const [allBounds, allChanges] = [bounds.flat(), changes.flat()];
  return {
    levels: priorityLevels(model),
    bounds: {
      start: rowStarts(bounds.map(({ length }) => length)),
      place: Int32Array.from(allBounds, ({ place }) => place),
      least: Float64Array.from(allBounds, ({ least }) => least),
      most: Float64Array.from(allBounds, ({ most }) => most),
    },
    plainIntensity: Float64Array.from(transitions, (each) =>
      hasFixedArcs(each) && !each.guard && constantOf(each.servers) === 1 ? (constantOf(each.rate) ?? -1) : -1,
    ),
    fixedArcs: Uint8Array.from(transitions, (each) => Number(hasFixedArcs(each))),
    shares: transitions.map(({ bags }) => {
      const shares = bags.map(({ share }) => constantOf(share));
      return shares.every((share) => share !== undefined) ? shares : undefined;
    }),
    firstOutcome: rowStarts(transitions.map(({ bags }) => bags.length)),
    changes: {
      start: rowStarts(changes.map(({ length }) => length)),
      place: Int32Array.from(allChanges, ({ place }) => place),
      delta: Float64Array.from(allChanges, ({ delta }) => delta),
    },
  };
}

export function priorityLevels({ transitions }: Model): FiringTables['levels'] {
  return [...groupBy(transitions.keys(), (t) => transitions[t].priority)]
    .map(([priority, members]) => ({
      priority,
      vanishing: isImmediate(transitions[members[0]]),
      transitions: Int32Array.from(members),
    }))
    .sort((a, b) => b.priority - a.priority);
}

export function arcsOf({ inputs, inhibitors, bags }: ModelTransition): ModelArc[] {
  return [...inputs, ...inhibitors, ...bags.flatMap(({ outputs }) => outputs)];
}

const HAS_RATE: Record<ModelTransition['kind'], boolean> = {
  exponential: true,
  immediate: false,
  general: false,
  calendar: false,
};

/** Whether its intensity in a marking is its firings in a unit of time there. */
export function hasRate({ kind }: ModelTransition): boolean {
  return HAS_RATE[kind];
}

export function hasFixedArcs({ inputs, inhibitors, bags }: ModelTransition): boolean {
  const isFixed = ({ weight }: ModelArc): boolean => weight.kind === 'constant';
  return inputs.every(isFixed) && inhibitors.every(isFixed) && bags.every(({ outputs }) => outputs.every(isFixed));
}

/** The arguments of a delay that are read on the marking. The variable of a density is the delay itself. */
export function markingArguments(delay: Draw | undefined): Formula[] {
  return delay && delay.distribution !== 'expoly' ? delay.arguments : [];
}

export function isFixedDelay(delay: Delay): boolean {
  return markingArguments(delay).every(({ kind }) => kind === 'constant');
}

/** The change that a firing makes to each place that it changes. For a transition with fixed arcs. */
export function changesOf({ inputs }: ModelTransition, { outputs }: Bag): Change[] {
  const deltas = new Map(inputs.map(({ place, weight }) => [place, -(constantOf(weight) ?? NaN)]));
  for (const { place, weight } of outputs) deltas.set(place, (deltas.get(place) ?? 0) + (constantOf(weight) ?? NaN));
  return [...deltas].flatMap(([place, delta]) => (delta === 0 ? [] : [{ place, delta }]));
}

/** Token ranges that concession needs. With fixed arcs they are all that the arcs and capacities ask. */
export function boundsOf({ places }: Model, transition: ModelTransition): Bound[] {
  const bounds: Bound[] = [];
  for (const { place, weight } of transition.inputs)
    if (weight.kind === 'constant') bounds.push({ place, least: weight.value, most: Infinity });
  for (const { place, weight } of transition.inhibitors)
    if (weight.kind === 'constant') bounds.push({ place, least: 0, most: weight.value - 1 });
  const changes = hasFixedArcs(transition) ? transition.bags.flatMap((bag) => changesOf(transition, bag)) : [];
  for (const { place, delta } of changes) {
    const most = places[place].capacity - delta;
    if (delta > 0 && most < Infinity) bounds.push({ place, least: 0, most });
  }
  return intersection(bounds);
}

/** One bound for each place, which asks all that the given ones do. */
export function intersection(bounds: Bound[]): Bound[] {
  const met = new Map<number, Bound>();
  for (const { place, least, most } of bounds) {
    const old = met.get(place) ?? { least, most };
    met.set(place, { place, least: Math.max(old.least, least), most: Math.min(old.most, most) });
  }
  return [...met.values()];
}

/** The places on which a transition's intensity depends. */
export function placesRead({ places }: Model, transition: ModelTransition): Set<number> {
  const { inputs, inhibitors, bags } = transition;
  const limited = bags.flatMap(({ outputs }) => outputs.filter(({ place }) => places[place].capacity < Infinity));
  const read = new Set<number>();
  for (const { place, weight } of [...inputs, ...inhibitors, ...limited]) variablesOf(weight, read.add(place));
  return placesInIntensity(transition, read);
}

/** Adds the places that the rate, the servers and the guard read to `read`. */
export function placesInIntensity({ rate, servers, guard }: ModelTransition, read = new Set<number>()): Set<number> {
  for (const formula of [rate, servers, ...(guard ? [guard] : [])]) variablesOf(formula, read);
  return read;
}

/** Adds the places that the shares and the weights of output arcs read to `read`. */
export function placesInBags({ bags }: ModelTransition, read: Set<number>): Set<number> {
  for (const { share, outputs } of bags) {
    for (const formula of [share, ...outputs.map(({ weight }) => weight)]) variablesOf(formula, read);
  }
  return read;
}

/** The places that a firing with this bag may change. */
export function placesWritten(transition: ModelTransition, bag: Bag): Set<number> {
  const touched = hasFixedArcs(transition) ? changesOf(transition, bag) : [...transition.inputs, ...bag.outputs];
  return new Set(touched.map(({ place }) => place));
}
