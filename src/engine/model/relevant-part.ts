import { constant, variablesOf } from '../../net/expression/formula';
import { CLOCKS, DATES, DROPS, MARKOVIAN, unsupported, WEAR, type Support } from '../../net/features';
import { placesOf, transitionsOf } from '../../net/query';
import { groupBy } from '../../net/groups';
import { rowStarts } from '../graph/arrays';
import { stronglyConnected, type Components } from '../graph/components';
import { closure, DisjointSets, holdersOf } from '../graph/sets';
import { distributionOf } from '../stats/distributions';
import { featuresOf } from './features';
import type { Bag, Model, ModelTransition } from './model';
import { isFixedDelay, markingArguments, placesInBags, placesRead, placesWritten } from './tables';

/** With these features one transition bears on another only through places, by restarting it, or by resampling. */
export const BY_PLACES: Support = {
  name: 'the cone of influence',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR],
};

/**
 * The cone of influence of some queries: the net without what cannot bear on them. Places and transitions keep their
 * numbers; a transition that is left out never fires, and a place that is left out keeps its tokens.
 */
export function relevantPart(model: Model, indices: number[]): Model {
  const queries = indices.map((query) => model.queries[query]);
  const { transitions } = model;
  if (unsupported(featuresOf(model), BY_PLACES)) return model;
  const influence = new Influence(model);
  const { writers } = influence;
  const turns = featuresOf(model).has('general') ? rankedTurns(model) : [];
  const { places, ...cone } = influence.coneOf(
    queries.flatMap((query) => [...placesOf(query)]),
    [...queries.flatMap(transitionsOf), ...turns],
  );
  const kept = new Set(cone.transitions);
  if (kept.size === transitions.length && writers.every((each, p) => each.length === 0 || places.has(p))) return model;
  // Any firing draws such a delay again.
  if ([...kept].some((t) => transitions[t].delay?.memory === 'resample')) return model;
  const trimmed = (bag: Bag): Bag => ({ ...bag, outputs: bag.outputs.filter(({ place }) => places.has(place)) });
  return {
    ...model,
    transitions: transitions.map((each, t) => (kept.has(t) ? { ...each, bags: each.bags.map(trimmed) } : idle(each))),
  };
}

/** All that can bear on something. The transitions are in the model's order. */
interface Cone {
  places: Set<number>;
  transitions: number[];
}

/**
 * What can bear on what. Priorities and weights tie no transitions together: they only interleave firings that do not
 * see each other. The nodes are the transitions, one for all of them, one for all turns, and then the places.
 */
export class Influence {
  /** By place. */
  readonly writers: number[][];
  /** By node: those that it depends on. */
  private readonly causes: number[][];
  private readonly firstPlace: number;
  private circles?: Components;

  constructor(readonly model: Model) {
    const { transitions } = model;
    const [anyFiring, anyTurn] = [transitions.length, transitions.length + 1];
    const restarters = holdersOf(transitions, transitions.length, ({ restarts = [] }) => restarts);
    const turns = rankedTurns(model);
    this.firstPlace = transitions.length + 2;
    this.writers = writersOf(model);
    const ofTransitions = transitions.map((each, t) => [
      ...Array.from(placesBearingOn(model, each), (place) => this.firstPlace + place),
      ...restarters[t],
      // Any firing draws such a delay again.
      ...(each.delay?.memory === 'resample' ? [anyFiring] : []),
      ...(turns.length > 0 && mayEndOnTheDot(each) ? [anyTurn] : []),
    ]);
    this.causes = [...ofTransitions, [...transitions.keys()], turns, ...this.writers];
  }

  coneOf(places: Iterable<number>, transitions: number[] = []): Cone {
    const nodes = [...closure(this.nodesOf(places, transitions), (node) => this.causes[node])];
    return {
      places: new Set(nodes.filter((node) => node >= this.firstPlace).map((node) => node - this.firstPlace)),
      transitions: this.transitionsAmong(nodes),
    };
  }

  /** A text that is cheap to make, and that only seeds with the same cone of transitions share. */
  keyOf(places: Iterable<number>, transitions: number[] = []): string {
    const { component } = this.components;
    return [...new Set(this.nodesOf(places, transitions).map((node) => component[node]))].sort((a, b) => a - b).join();
  }

  /** The transitions of a cone in groups that do not bear on each other. */
  groupsOf(cone: number[]): number[][] {
    const sets = new DisjointSets<number>();
    for (const node of closure(cone, (each) => this.causes[each]))
      for (const cause of this.causes[node])
        if (this.causes[cause].length > 0 || cause < this.firstPlace) sets.join(cause, node);
    return [...groupBy(cone, (t) => sets.find(t)).values()];
  }

  /** The least groups of a cone's transitions on which nothing else bears. */
  sourcesOf(cone: number[]): number[][] {
    const { component, closed } = this.components;
    const free = cone.filter((t) => closed[component[t]] === 1);
    return [...groupBy(free, (t) => component[t]).values()];
  }

  private get components(): Components {
    if (this.circles) return this.circles;
    const changes = (node: number): boolean => node < this.firstPlace || this.causes[node].length > 0;
    const rows = this.causes.map((causes) => causes.filter(changes));
    const start = rowStarts(rows.map(({ length }) => length));
    return (this.circles = stronglyConnected({ start, target: Int32Array.from(rows.flat()) }));
  }

  private nodesOf(places: Iterable<number>, transitions: number[]): number[] {
    return [...transitions, ...Array.from(places, (place) => this.firstPlace + place)];
  }

  private transitionsAmong(nodes: number[]): number[] {
    return nodes.filter((node) => node < this.firstPlace - 2).sort((a, b) => a - b);
  }
}

/** All turns, if they have several priorities: each then changes the odds of a clock that ends at its date. */
function rankedTurns({ transitions }: Model): number[] {
  const turns = [...transitions.keys()].filter((t) => transitions[t].calendar);
  return new Set(turns.map((t) => transitions[t].calendar?.priority)).size > 1 ? turns : [];
}

/** Whether its delay may have some one length with a probability above 0. */
export function mayEndOnTheDot({ delay }: ModelTransition): boolean {
  return delay !== undefined && (!isFixedDelay(delay) || distributionOf(delay).atoms.length > 0);
}

/** By place: the transitions that may change it. */
export function writersOf({ places, transitions }: Model): number[][] {
  const written = (each: ModelTransition): number[] => each.bags.flatMap((bag) => [...placesWritten(each, bag)]);
  return holdersOf(transitions, places.length, (each) => new Set(written(each)));
}

/** The places that decide when a transition fires, or what it then does. */
export function placesBearingOn(model: Model, transition: ModelTransition): Set<number> {
  const places = placesRead(model, transition);
  const { delay } = transition;
  for (const each of [...markingArguments(delay), delay?.speed, delay?.aged]) if (each) variablesOf(each, places);
  return placesInBags(transition, places);
}

/** A transition that keeps its number and never fires. */
export function idle({ id, name }: ModelTransition): ModelTransition {
  const [never, one] = [constant(0), constant(1)];
  const arcs = { inputs: [], inhibitors: [], bags: [{ share: one, outputs: [] }] };
  return { id, name, kind: 'exponential', priority: 0, rate: never, servers: one, ...arcs };
}
