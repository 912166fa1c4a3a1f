import { withTotals } from '../model/totals';
import { stronglyConnected } from '../graph/components';
import type { StateGraph, StateSpace } from './explicit/state-space';
import { liveness, type Liveness, type LivenessLevel } from './liveness';
import { totalLiveness, totalRanges } from './totals';
import { Witnesses, type Witness } from './witness';

/** The verdicts that need the edges of the reachability graph. In a coloured net they count all colours together. */
export interface Behaviour {
  /** Every transition has level 4. */
  live: boolean;
  /** No transition has level 0. */
  quasiLive: boolean;
  /** The initial marking can be reached from every other. */
  reversible: boolean;
  /** How many markings can be reached from every other. */
  homeMarkings: string;
  /** Some place never changes. */
  stableMarking: boolean;
  stablePlaces: string[];
  liveness: Record<string, LivenessLevel>;
  /** For each place that is ever marked, the others that are, but never at the same time. Absent for a huge net. */
  mutualExclusion?: Record<string, string[]>;
  witnesses: {
    /** The nearest dead markings. */
    dead: Witness[];
    /** A marking from which the initial one cannot be reached. */
    irreversible?: Witness;
    home?: Witness;
    /** By place: a marking in which it reaches its bound. */
    bounds: Record<string, Witness>;
    /** By transition of level 1 or 3: a marking from which it can never fire again. */
    liveness: Record<string, Witness>;
  };
}

export const DEAD_LISTED = 20;
const MAX_PLACES_PAIRED = 2000;
/** Firings and marked places, over the witnesses of all places, and again of all transitions. */
const WITNESS_BUDGET = 500_000;

export function behaviourOf(graph: StateGraph): Behaviour {
  const { places, transitions, folding } = graph.model;
  const components = stronglyConnected(graph.edges);
  const { component, closed } = components;
  const levels = liveness(graph.edges, transitions.length, components);
  const totals = folding ? totalLiveness(graph, components, folding.transitions) : [];
  const ranges = folding ? totalRanges(graph, folding.places) : [];
  const { peaks, stable, exclusive } = placeFacts(graph);
  const paths = new Witnesses(graph);
  const witness = (state: number): Witness | undefined => (state < 0 ? undefined : paths.to(state));
  const home = closed.indexOf(1) === closed.lastIndexOf(1) ? closed.indexOf(1) : -1;
  const lost = ({ level, lostAt }: Liveness): number => (level === 0 ? -1 : lostAt);
  const byTransition = <Entry>(entry: (found: Liveness) => Entry): Record<string, Entry> =>
    withTotals(
      transitions,
      folding?.transitions,
      (t) => entry(levels[t]),
      (_, at) => entry(totals[at]),
    );
  const drawn = folding ? totals : levels;
  const stablePlaces = folding
    ? folding.places.filter((_, at) => ranges[at].least === ranges[at].most)
    : stable.map((place) => places[place]);
  return {
    live: drawn.every(({ level }) => level === 4),
    quasiLive: drawn.every(({ level }) => level > 0),
    reversible: components.count === 1,
    homeMarkings: String(component.reduce((count, each) => count + Number(each === home), 0)),
    stableMarking: stablePlaces.length > 0,
    stablePlaces: stablePlaces.map(({ name }) => name),
    liveness: byTransition(({ level }) => level),
    mutualExclusion:
      exclusive &&
      Object.fromEntries(
        [...exclusive].map(([place, others]) => [places[place].name, others.map((at) => places[at].name)]),
      ),
    witnesses: {
      dead: nearestDead(graph).map((state) => paths.to(state)),
      irreversible: witness(component.findIndex((each) => each !== component[0])),
      home: witness(component.indexOf(home)),
      bounds: witnessesByName(
        paths,
        withTotals(
          places,
          folding?.places,
          (place) => peaks[place],
          (_, at) => ranges[at].peak,
        ),
      ),
      liveness: witnessesByName(paths, byTransition(lost)),
    },
  };
}

export function nearestDead(space: StateSpace): number[] {
  const dead: number[] = [];
  for (let state = 0; dead.length < Math.min(space.dead, DEAD_LISTED); state++)
    if (space.isDead(state)) dead.push(state);
  return dead;
}

function witnessesByName(paths: Witnesses, states: Record<string, number>): Record<string, Witness> {
  const entries: [string, Witness][] = [];
  let size = 0;
  for (const [name, state] of Object.entries(states)) {
    if (state < 0 || size >= WITNESS_BUDGET) continue;
    const witness = paths.to(state);
    size += witness.firings.length + Object.keys(witness.marking).length;
    entries.push([name, witness]);
  }
  return Object.fromEntries(entries);
}

interface PlaceFacts {
  /** By place: the first marking with its most tokens. */
  peaks: number[];
  stable: number[];
  exclusive?: Map<number, number[]>;
}

function placeFacts(space: StateSpace): PlaceFacts {
  const { initial } = space.model;
  const [marking, most, least] = [initial.slice(), initial.slice(), initial.slice()];
  const peaks = Array.from(initial, () => 0);
  const words = initial.length > MAX_PLACES_PAIRED ? 0 : Math.ceil(initial.length / 32);
  // A row of bits for each place: the places that have been marked along with it.
  const together = new Int32Array(initial.length * words);
  const marked = new Int32Array(words);
  for (let state = 0; state < space.count; state++) {
    space.marking(state, marking);
    marked.fill(0);
    for (let place = 0; place < marking.length; place++) {
      const tokens = marking[place];
      if (tokens < least[place]) least[place] = tokens;
      if (tokens > most[place]) [most[place], peaks[place]] = [tokens, state];
      if (tokens > 0 && words > 0) marked[place >> 5] |= 1 << place;
    }
    for (let place = 0; place < marking.length; place++) {
      if (marking[place] > 0) for (let word = 0; word < words; word++) together[place * words + word] |= marked[word];
    }
  }
  const used = [...most.keys()].filter((place) => most[place] > 0);
  const apartFrom = (place: number): number[] =>
    used.filter((other) => (together[place * words + (other >> 5)] & (1 << other)) === 0);
  return {
    peaks,
    stable: [...most.keys()].filter((place) => most[place] === least[place]),
    exclusive: initial.length > MAX_PLACES_PAIRED ? undefined : new Map(used.map((place) => [place, apartFrom(place)])),
  };
}
