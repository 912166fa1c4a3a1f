import { evaluate, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { likeliest, type StateDistribution } from '../../markov/distribution';
import { histogramOfShares, type Histogram } from '../../markov/histogram';
import type { Marking } from '../../model/model';
import { StateSpace } from '../../states/explicit/state-space';
import type { Found, Lumps } from '../types';
import type { Lumping } from './lumping';

type Figures = Pick<Found, 'means' | 'utilisations' | 'throughputs' | 'skips' | 'cutOff' | 'states' | 'tangible'>;

/** Probabilities by number of tokens. */
type Shares = Map<number, number>;

/** The tokens in a list of likeliest markings, of which there may be at least so many. */
const MOST_TOKENS_LISTED = 4_000_000;
const LEAST_LISTED = 200;

/** The figures of the original's places and transitions. Symmetric ones share their sum equally. */
export function figuresOf(lumping: Lumping, found: Found): Figures {
  const { net, group } = lumping;
  const { places, transitions } = group.model;
  const shared = (entries: [node: number, amount: number][], first: number, nodes: unknown[]): Float64Array => {
    const sums = new Float64Array(group.orbits.length);
    for (const [node, amount] of entries) sums[group.orbits[node]] += amount;
    return Float64Array.from(nodes, (_, at) => sums[group.orbits[first + at]] / group.orbitSizes[first + at]);
  };
  const ofPlaces = (own: Float64Array, weigh: (tokens: number) => number): Float64Array => {
    const entries = net.places.map((place, at): [number, number] => [place, own[at]]);
    forEachCounted(lumping, found, (place, tokens, members) => {
      if (tokens > 0) entries.push([place, members * weigh(tokens)]);
    });
    return shared(entries, 0, places);
  };
  const ofTransitions = (own: Float64Array): Float64Array =>
    shared(
      net.transitions.map((t, at) => [places.length + t, own[at]]),
      places.length,
      transitions,
    );
  return {
    means: ofPlaces(found.means, (tokens) => tokens),
    utilisations: ofPlaces(found.utilisations, () => 1),
    throughputs: ofTransitions(found.throughputs),
    skips: found.skips && ofTransitions(found.skips),
    cutOff:
      found.cutOff &&
      new Map([...found.cutOff].flatMap(([at, most]) => (at in net.places ? [[net.places[at], most]] : []))),
    ...markingsOf(lumping, found),
  };
}

/** For each place of the first member in each local state: its tokens, and the mean number of members in that state. */
function forEachCounted(
  { net }: Lumping,
  { means }: Found,
  take: (place: number, tokens: number, members: number) => void,
): void {
  for (const { row, states, first } of net.rows.values()) {
    for (const [state, { tokens }] of states.entries()) {
      for (const [at, place] of row.members[0].places.entries()) take(place, tokens[at], means[first + state]);
    }
  }
}

function markingsOf(lumping: Lumping, { distribution, states: listed }: Found): Pick<Found, 'states' | 'tangible'> {
  const space = distribution?.space;
  if (listed === undefined || !(space instanceof StateSpace)) return { states: undefined, tangible: undefined };
  const marking = space.marking(0);
  let [states, tangible] = [0n, 0n];
  for (let state = 0; state < space.count; state++) {
    const size = lumping.sizeOf(space.marking(state, marking));
    states += size;
    if (!space.isVanishing(state)) tangible += size;
  }
  return { states: String(states), tangible: String(tangible) };
}

/** By place of the original. */
export function histogramsOf(lumping: Lumping, found: Found, distribution: StateDistribution): Histogram[] {
  const { net, group } = lumping;
  const pools = new Map<number, Shares>();
  const poolOf = (place: number): Shares => remembered(pools, group.orbits[place], (): Shares => new Map());
  const kept = net.places.map((place) => ({ pool: poolOf(place), size: group.orbitSizes[place] }));
  forEachState(distribution, (marking, probability) => {
    for (const [at, { pool, size }] of kept.entries()) addShare(pool, marking[at], probability / size);
  });
  forEachCounted(lumping, found, (place, tokens, members) => {
    addShare(poolOf(place), tokens, members / group.orbitSizes[place]);
  });
  const histograms = new Map([...pools].map(([orbit, pool]) => [orbit, histogramOfShares(pool)]));
  return group.model.places.flatMap((_, place) => histograms.get(group.orbits[place]) ?? []);
}

/** What the distribution of the lumped states says of the original's markings. */
export function lumpsOf(lumping: Lumping, distribution: StateDistribution): Lumps {
  const { net, group } = lumping;
  const { space } = distribution;
  const original = group.model.initial.slice();
  const known = new Map<number, Histogram>();
  const histogramOf = (formula: Formula): Histogram | undefined => {
    const node = group.terms.ofFormula(formula);
    const images = known.has(node) ? undefined : group.orbitOfFormula(formula);
    if (!images) return known.get(node);
    const pool: Shares = new Map();
    forEachState(distribution, (marking, probability) => {
      net.original(marking, original);
      for (const image of images.values()) addShare(pool, evaluate(image, original), probability / images.size);
    });
    const histogram = histogramOfShares(pool);
    for (const each of images.keys()) known.set(each, histogram);
    return histogram;
  };
  return {
    histogramOf,
    probabilities: distribution.probabilities,
    likeliest: (count) => likeliestOf(lumping, distribution, count),
    reached: {
      count: space instanceof StateSpace ? space.count : 0,
      marking: (state, into = original.slice()) => net.original(space.marking(state), into),
    },
  };
}

/** The markings of a lumped state are equally likely. */
function likeliestOf(lumping: Lumping, distribution: StateDistribution, asked: number): [Marking, number][] {
  const { net, group } = lumping;
  const { space, markings, probabilities } = distribution;
  const places = group.model.places.length;
  const count = Math.min(asked, Math.max(LEAST_LISTED, Math.floor(MOST_TOKENS_LISTED / places)));
  const own = space.marking(0);
  const each = probabilities.map((all, state) => all / Number(lumping.sizeOf(space.marking(markings[state], own))));
  const moves = [...group.generators.values()].flat().map((moved) => [...moved].filter(([from]) => from < places));
  const listed: [Marking, number][] = [];
  for (const state of likeliest(each, count)) {
    const first = net.original(space.marking(markings[state], own), new Float64Array(places));
    const images = new Map([[first.join(), first]]);
    for (const marking of images.values()) {
      if (listed.push([marking, each[state]]) === count) return listed;
      for (const move of images.size >= count ? [] : moves) {
        const image = marking.slice();
        for (const [from, to] of move) image[to] = marking[from];
        remembered(images, image.join(), () => image);
      }
    }
  }
  return listed;
}

function forEachState(
  { space, markings, probabilities }: StateDistribution,
  take: (marking: Marking, probability: number) => void,
): void {
  const marking = space.marking(0);
  for (const [state, probability] of probabilities.entries())
    take(space.marking(markings[state], marking), probability);
}

function addShare(pool: Shares, tokens: number, probability: number): void {
  if (probability > 0) pool.set(tokens, (pool.get(tokens) ?? 0) + probability);
}
