import { constant, constantOf, substitute, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { mapQuery, type QueryMap } from '../../../net/map-query';
import type { Query } from '../../../net/query';
import { mapFormulas } from '../../model/formulas';
import { placesBearingOn } from '../../model/relevant-part';
import type { Model, ModelArc, ModelTransition } from '../../model/model';
import { hasFixedArcs, isFixedDelay } from '../../model/tables';
import { sumBy } from '../../numerics/arithmetic';

/** Some transitions as a net of their own. It runs `copies` times, independently. */
export interface Subnet {
  model: Model;
  /** By its place, and by its transition: the index in the whole net. A monitor's come after these. */
  places: number[];
  transitions: number[];
  copies: number;
}

const MOST_COPIES = 1000;

/** The places to which these transitions add tokens, and which none of them reads. */
export function sinksOf(whole: Model, transitions: number[]): number[] {
  const read = placesReadBy(whole, transitions);
  const filled = transitions.flatMap((t) => whole.transitions[t].bags.flatMap(({ outputs }) => outputs));
  return [...new Set(filled.map(({ place }) => place))].filter((place) => !read.has(place));
}

function placesReadBy(whole: Model, transitions: number[]): Set<number> {
  return new Set(transitions.flatMap((t) => [...placesBearingOn(whole, whole.transitions[t])]));
}

/** The transitions of a cone, with the places that they read, and of the others only the `kept`. */
export function subnetOf(whole: Model, transitions: number[], kept: number[]): Subnet {
  const places = [...new Set([...placesReadBy(whole, transitions), ...kept])].sort((a, b) => a - b);
  const [ownPlace, ownTransition] = [places, transitions].map(positionsIn);
  const arcs = (list: ModelArc[]): ModelArc[] =>
    list.flatMap(({ place, weight }) => (ownPlace.has(place) ? [{ place: ownPlace.get(place) ?? NaN, weight }] : []));
  const renumbered = (t: number): ModelTransition => {
    const { restarts, ...own } = mapFormulas(whole.transitions[t], (formula) => within(whole, ownPlace, formula));
    const restarted = restarts?.flatMap((other) => ownTransition.get(other) ?? []);
    return {
      ...own,
      ...(restarted?.length && { restarts: restarted }),
      inputs: arcs(own.inputs),
      inhibitors: arcs(own.inhibitors),
      bags: own.bags.map((bag) => ({ ...bag, outputs: arcs(bag.outputs) })),
    };
  };
  const model: Model = {
    places: places.map((place) => whole.places[place]),
    initial: Float64Array.from(places, (place) => whole.initial[place]),
    transitions: transitions.map(renumbered),
    measures: [],
    queries: [],
    ...(whole.schedules && { schedules: whole.schedules }),
  };
  return { model, places, transitions, copies: 1 };
}

function positionsIn(indices: number[]): Map<number, number> {
  return new Map(indices.map((index, at) => [index, at]));
}

/** A place that the subnet lacks never changes. */
function within({ initial }: Model, ownPlace: Map<number, number>, formula: Formula): Formula {
  // Folding would hide from the firing rule a number that it must check.
  if (formula.kind === 'constant' || variablesOf(formula).size === 0) return formula;
  return substitute(formula, (place) => {
    const own = ownPlace.get(place);
    return own === undefined ? constant(initial[place]) : variable(own);
  });
}

/** A query of the whole net, in a subnet that has its cone. */
export function queryIn(whole: Model, { places, transitions }: Subnet, query: Query): Query {
  const [ownPlace, ownTransition] = [places, transitions].map(positionsIn);
  const formula = (each: Formula): Formula => within(whole, ownPlace, each);
  const own = (transition: number): number => ownTransition.get(transition) ?? NaN;
  // Every method knows a plain count.
  if (query.observation === 'throughput' || query.observation === 'firings')
    return { ...query, transition: own(query.transition) };
  const firings: QueryMap['firings'] = (samples) =>
    samples.map(({ transition, value, condition }) => ({
      transition: own(transition),
      value: formula(value),
      ...(condition && { condition: formula(condition) }),
    }));
  return mapQuery(query, { formula, firings });
}

/** A subnet for the tokens of each place, if each token goes its own way, as like units do that each have a server. */
export function tokensOf(subnet: Subnet, writers: number[][]): Subnet[] | undefined {
  const { model } = subnet;
  const read = model.transitions.map((each) =>
    [...placesBearingOn(model, each)].filter((place) => writers[subnet.places[place]].length > 0),
  );
  const places = [...new Set(read.flat())];
  if (!tokensAreIndependent(model, places, read)) return undefined;
  return places
    .filter((place) => model.initial[place] > 0)
    .map((start) => {
      const initial = model.initial.map((tokens, place) => (places.includes(place) ? Number(place === start) : tokens));
      return { ...subnet, model: { ...model, initial }, copies: model.initial[start] };
    });
}

/** `read` is by transition. */
function tokensAreIndependent(
  { places: all, transitions, initial }: Model,
  places: number[],
  read: number[][],
): boolean {
  const tokens = sumBy(places, (place) => initial[place]);
  if (tokens <= 1 || tokens > MOST_COPIES) return false;
  const feeds = (place: number) => (each: ModelTransition) =>
    each.bags.some(({ outputs }) => outputs.some((arc) => arc.place === place));
  const movesOne = (transition: ModelTransition, t: number): boolean => {
    const { inputs, inhibitors, guard, bags, rate, servers, kind, delay, restarts } = transition;
    if (inputs.length !== 1 || constantOf(inputs[0].weight) !== 1 || !hasFixedArcs(transition)) return false;
    const [{ place }] = inputs;
    const formulas = [rate, delay?.speed, delay?.aged, ...bags.map(({ share }) => share)];
    const isPlain =
      !guard &&
      !restarts &&
      inhibitors.length === 0 &&
      read[t].length === 1 &&
      read[t][0] === place &&
      formulas.every((each) => !each || variablesOf(each).size === 0);
    const passed = bags.map(({ outputs }) =>
      sumBy(outputs, (arc) => (places.includes(arc.place) ? (constantOf(arc.weight) ?? NaN) : 0)),
    );
    // A rival takes the oldest clock away, and not its own token's, unless all are equally old.
    const hasRival = transitions.some((other) => other !== transition && other.inputs.at(0)?.place === place);
    const keepsClocks =
      !delay || (isFixedDelay(delay) && delay.memory !== 'resample' && (!hasRival || !transitions.some(feeds(place))));
    const hasServers = kind === 'immediate' || (constantOf(servers) ?? 0) >= tokens;
    return isPlain && passed.every((count) => count <= 1) && keepsClocks && hasServers;
  };
  const hasRoom = places.every((place) => all[place].capacity === Infinity || !transitions.some(feeds(place)));
  return hasRoom && transitions.every(movesOne);
}
