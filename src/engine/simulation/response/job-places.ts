import { quoteName } from '../../../net/expression/tokens';
import { listNames } from '../../../net/words';
import { closure, holdersOf } from '../../graph/sets';
import type { Model } from '../../model/model';
import type { NamedTransitions } from '../../model/named-transitions';
import { outcomesOf, transpose, type Outcome, type Vector } from '../../structure/incidence';
import { weightedTokens } from '../../structure/invariants';
import { minimalSemiflows } from '../../structure/semiflows';

export interface Ends {
  from: NamedTransitions;
  to: NamedTransitions;
}

/** Where the jobs between two transitions are. */
export interface JobPlaces {
  /** By place: the jobs that a token stands for, or 1 if jobs fork and it is a part of one. */
  units: Map<number, number>;
  /** A job may be in several tokens at once, which are joined again. */
  forks: boolean;
  /** The user has named the places, and a firing that gives more of their tokens than it takes makes copies of the job. */
  copies: boolean;
  initialJobs: number;
}

/** A weighted sum of tokens that is `each` times the number of jobs under way. */
interface JobCount {
  weights: Vector;
  each: bigint;
  /** Stand for the outcomes that bring jobs from elsewhere. */
  gains: number[];
}

/** What a count of jobs may do besides rising by one at `from` and falling by one at `to`. Each allows what those before do. */
const LEEWAY = { none: 0, losses: 1, gains: 2, batches: 3 };

/**
 * The jobs under way are a weighted sum of tokens that `from` raises and `to` lowers, and that changes elsewhere as
 * little as can be. Each branch of a fork has a sum of its own. Undefined if the arcs show none. `strict` allows only losses.
 */
export function jobPlaces(model: Model, ends: Ends, strict: boolean): JobPlaces | undefined {
  for (let leeway = LEEWAY.none; leeway <= (strict ? LEEWAY.losses : LEEWAY.batches); leeway++) {
    const counts = jobCounts(model, ends, leeway);
    if (!counts) return undefined;
    if (counts.length > 0) return chosenFrom(model, ends, counts, leeway === LEEWAY.batches);
  }
  return undefined;
}

function chosenFrom(model: Model, { from, to }: Ends, counts: JobCount[], batches: boolean): JobPlaces | undefined {
  const jobsIn = ({ weights, each }: JobCount): number => Number(weightedTokens(weights, model.initial) / each);
  // A sum that leaves out a route has a gain where that comes back, and larger ones take in idle servers or a stock.
  const least = leastBy(
    leastBy(counts, ({ gains }) => gains.length),
    jobsIn,
  );
  // A place that only `from` fills and only `to` empties counts the jobs, and holds none up.
  const ends = new Set([...from.indices, ...to.indices]);
  const outcomes = outcomesOf(model);
  const between = new Set(
    outcomes.flatMap(({ transition, change }) => (ends.has(transition) ? [] : [...change.keys()])),
  );
  const routed = least.filter(({ weights }) => [...weights.keys()].some((place) => between.has(place)));
  const branches = routed.length > 0 ? routed : least;
  const forks = branches.length > 1 || branches[0].each > 1n;
  const entries = branches.flatMap(({ weights }) => [...weights]);
  const units = new Map(entries.map(([place, weight]) => [place, forks ? 1 : Number(weight)]));
  // Tokens that go different ways and are never joined may be jobs of their own, or tries of which the first counts.
  const spreads = ({ change }: Outcome): boolean =>
    [...change].filter(([place, delta]) => delta > 0n && units.has(place)).length > 1;
  if (new Set(branches.map(({ gains }) => gains.join())).size > 1) return undefined;
  if (batches && (forks || outcomes.some(spreads))) return undefined;
  return { units, forks, copies: false, initialJobs: jobsIn(branches[0]) };
}

function leastBy<Item>(items: Item[], sizeOf: (item: Item) => number): Item[] {
  const least = items.reduce((size, item) => Math.min(size, sizeOf(item)), Infinity);
  return items.filter((item) => sizeOf(item) === least);
}

/**
 * The semiflows of the net with one more place that `from` empties and `to` fills, and one that takes up each loss or
 * gain. Undefined if there are too many to find, since one that is missing may be the other branch of a fork.
 */
function jobCounts(model: Model, { from, to }: Ends, leeway: number): JobCount[] | undefined {
  const { places, transitions } = model;
  const counter = places.length;
  const [begins, ends] = [new Set(from.indices), new Set(to.indices)];
  const outcomes = outcomesOf(model);
  const takers = holdersOf(transitions, counter, ({ inputs }) => inputs.map(({ place }) => place));
  const givers = holdersOf(outcomes, counter, ({ outputs }) => outputs.map(({ place }) => place));
  const batches = leeway === LEEWAY.batches;
  const strangers = firingWithout(model, begins, ends, takers);
  const columns: Vector[] = [];
  const slacks: { row: Vector; isGain: boolean }[] = [];
  for (const { transition: t, change, varying, inputs, outputs } of outcomes) {
    // A job can be lost only where it has a choice of ways, and come from elsewhere only where ways meet.
    const hasChoice =
      transitions[t].bags.length > 1 || (!begins.has(t) && inputs.some(({ place }) => takers[place].length > 1));
    const loses = ends.has(t) ? batches : leeway >= LEEWAY.losses && hasChoice;
    const meets = outputs.some(({ place }) => givers[place].length > 1);
    const gains = begins.has(t) ? batches : leeway >= LEEWAY.gains && meets && strangers.has(t);
    const balance = batches ? 0n : BigInt(ends.has(t)) - BigInt(begins.has(t));
    for (const column of [balance === 0n ? change : new Map([...change, [counter, balance]]), ...varying]) {
      if (loses) slacks.push({ row: new Map([[columns.length, 1n]]), isGain: false });
      if (gains) slacks.push({ row: new Map([[columns.length, -1n]]), isGain: !begins.has(t) });
      columns.push(column);
    }
  }
  const { found, complete } = minimalSemiflows([...transpose(columns, counter + 1), ...slacks.map(({ row }) => row)]);
  const moves = (weights: Vector, some: Set<number>, sign: bigint): boolean =>
    outcomes.some(
      ({ transition, change, varying }) =>
        some.has(transition) &&
        [change, ...varying].some((part) => [...part].some(([place, by]) => sign * by > 0n && weights.has(place))),
    );
  if (!complete) return undefined;
  return found.flatMap((semiflow) => {
    const weights = new Map([...semiflow].filter(([place]) => place < counter));
    const each = batches ? 1n : semiflow.get(counter);
    const gains = [...semiflow.keys()]
      .filter((row) => row > counter && slacks[row - counter - 1].isGain)
      .sort((a, b) => a - b);
    return each && moves(weights, begins, 1n) && moves(weights, ends, -1n) ? [{ weights, each, gains }] : [];
  });
}

/** The transitions that need no job under way, and the ends. What any other gives stems from a job, and is no stranger. */
function firingWithout(
  { transitions, initial }: Model,
  begins: Set<number>,
  ends: Set<number>,
  takers: number[][],
): Set<number> {
  const marked = new Set([...initial.keys()].filter((place) => initial[place] > 0));
  const mayFire = (t: number): boolean =>
    !begins.has(t) && transitions[t].inputs.every(({ place }) => marked.has(place));
  return closure([...ends, ...[...transitions.keys()].filter(mayFire)], (t) => {
    const given = transitions[t].bags.flatMap(({ outputs }) => outputs.map(({ place }) => place));
    for (const place of given) marked.add(place);
    return given.flatMap((place) => takers[place].filter(mayFire));
  });
}

/** The places that the user has named. Jobs fork if some firing multiplies their tokens and another merges some. */
export function namedJobPlaces(model: Model, { from, to }: Ends, places: number[]): JobPlaces {
  const units = new Map(places.map((place) => [place, 1]));
  const outcomes = outcomesOf(model).map(({ transition, inputs, outputs }) => {
    const [taken, given] = [inputs, outputs].map((arcs) => arcs.filter(({ place }) => units.has(place)).length);
    return {
      taken: taken + Number(from.indices.includes(transition)),
      given: given + Number(to.indices.includes(transition)),
    };
  });
  const forks =
    outcomes.some(({ taken, given }) => given > Math.max(1, taken)) &&
    outcomes.some(({ taken, given }) => taken > Math.max(1, given));
  const initialJobs = places.reduce((sum, place) => sum + model.initial[place], 0);
  return { units, forks, copies: true, initialJobs };
}

/** Why no places were found, with those that lie on a way from one end to the other. */
export function describeWays({ places, transitions }: Model, { from, to }: Ends): string {
  const inputsOf = (t: number): number[] => transitions[t].inputs.map(({ place }) => place);
  const outputsOf = (t: number): number[] =>
    transitions[t].bags.flatMap(({ outputs }) => outputs.map(({ place }) => place));
  const ends = new Set([...from.indices, ...to.indices]);
  const beyond = (first: number[], enters: typeof inputsOf, leaves: typeof inputsOf): Set<number> => {
    const next = holdersOf([...transitions.keys()], places.length, (t) => (ends.has(t) ? [] : enters(t)));
    return closure(first.flatMap(leaves), (place) => next[place].flatMap(leaves));
  };
  const before = beyond(to.indices, outputsOf, inputsOf);
  const names = [...beyond(from.indices, inputsOf, outputsOf)].flatMap((p) => (before.has(p) ? places[p].name : []));
  if (names.length === 0) return `no arcs lead from ${quoteName(from.name)} to ${quoteName(to.name)}`;
  return `the arcs leave open which tokens are the job, among those of ${listNames(names, 12)}`;
}
