import { MethodError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import { describeMarking } from '../model/markings';
import type { Model } from '../model/model';
import { withTotals } from '../model/totals';
import { DEAD_LISTED, nearestDead, type Behaviour } from './behaviour';
import { DEFAULT_MAX_STATES, explore } from './explicit/explore';
import { stronglyConnected } from '../graph/components';
import type { StateSpace } from './explicit/state-space';
import type { Search, SearchMethod } from './search';
import type { SymbolicSpace } from './symbolic/space';
import { totalRanges } from './totals';
import { untimedWarnings } from './untimed';
import { markedPlaces } from './witness';
import { MAX_TOKENS } from '../../net/quantities';
import { listNames } from '../../net/words';

export type Counts = Totals & (Behaviour | Partial<Record<keyof Behaviour, undefined>>);

interface Totals {
  method: 'explicit' | 'symbolic';
  bounded: true;
  /** Tangible and vanishing. */
  states: string;
  tangible: string;
  /** Pairs of a marking and a transition that it enables. */
  edges: string;
  deadMarkings: string;
  deadlock: boolean;
  safe: boolean;
  maxTokensPlace: number;
  /** A decimal string beyond 2^53. */
  maxTokensMarking: number | string;
  bounds: Record<string, number>;
  /** Some dead markings, without their empty places. */
  deadExamples: Record<string, number>[];
  warnings: string[];
}

/** Up to here the edges are listed just to look for a loop of immediate transitions. */
const MAX_STATES_FOR_LOOPS = 200_000;

interface Tally {
  states: bigint | number;
  tangible: bigint | number;
  edges: bigint | number;
  dead: bigint | number;
  bounds: ArrayLike<number>;
  /** In a coloured net, the bound of each place over all its colours. */
  totals?: number[];
  mostInMarking: bigint;
  deadExamples: Float64Array[];
}

function countsOf(model: Model, method: Counts['method'], tally: Tally): Counts {
  const bounds = Array.from(tally.bounds);
  const maxTokensPlace = bounds.reduce((a, b) => Math.max(a, b), 0);
  return {
    method,
    bounded: true,
    states: String(tally.states),
    tangible: String(tally.tangible),
    edges: String(tally.edges),
    deadMarkings: String(tally.dead),
    deadlock: tally.dead > 0,
    safe: (tally.totals ?? bounds).every((most) => most <= 1),
    maxTokensPlace,
    maxTokensMarking: tally.mostInMarking > MAX_TOKENS ? String(tally.mostInMarking) : Number(tally.mostInMarking),
    bounds: withTotals(
      model.places,
      model.folding?.places,
      (place) => bounds[place],
      (_, at) => tally.totals?.[at],
    ),
    deadExamples: tally.deadExamples.map((marking) => markedPlaces(model, marking)),
    warnings: untimedWarnings(model),
  };
}

export function countBy(search: Search, method: SearchMethod): Counts {
  const { model } = search;
  if (method === 'explicit') return listedCounts(search.list());
  if (method === 'symbolic') return symbolicCounts(model, search.diagram());
  const byListing = (limit: number): Counts | undefined => {
    const space = search.few.complete ? search.few : search.listUpTo(limit);
    return space.complete ? listedCounts(space) : undefined;
  };
  const counts = search.choose(byListing, (diagram) => symbolicCounts(model, diagram));
  if (counts) return counts;
  throw new MethodError({
    code: 'too-many-states',
    message:
      `the net has too many markings to list (the limit is ${formatCount(DEFAULT_MAX_STATES)}, or what memory holds) ` +
      'and may be unbounded, and no decision diagram could count them',
    advice: [{ run: 'simulate' }, 'give its places capacities', { change: 'raise', option: 'maxStates' }],
  });
}

export function listedCounts(space: StateSpace): Counts {
  const { places, marking } = space.maxima();
  const { folding } = space.model;
  const counts = countsOf(space.model, 'explicit', {
    states: space.count,
    tangible: space.tangible,
    edges: space.edgeCount,
    dead: space.dead,
    bounds: places,
    totals: folding && totalRanges(space, folding.places).map(({ most }) => most),
    mostInMarking: marking,
    deadExamples: nearestDead(space).map((state) => space.marking(state)),
  });
  return { ...counts, warnings: [...counts.warnings, ...timelessLoops(space)] };
}

function symbolicCounts(model: Model, space: SymbolicSpace): Counts {
  const { most, marking } = space.bounds();
  const dead = space.dead(DEAD_LISTED);
  return countsOf(model, 'symbolic', {
    states: space.count(),
    tangible: space.countTangible(),
    edges: space.countEnabling().reduce((a, b) => a + b, 0n),
    dead: dead.count,
    bounds: most,
    totals: model.folding?.places.map(({ first, names }) =>
      names.length === 1 ? most[first] : space.mostTokensIn(first, first + names.length),
    ),
    mostInMarking: marking,
    deadExamples: dead.examples,
  });
}

/** The markings of such a net can be counted, but it cannot be solved or simulated. */
function timelessLoops(space: StateSpace): string[] {
  const { model, count } = space;
  if (space.tangible === count || (!space.edges && count > MAX_STATES_FOR_LOOPS)) return [];
  const edges = space.edges ?? explore(model, { edges: true }).edges;
  const { component, closed } = stronglyConnected(edges);
  const timeless = closed.slice();
  for (let state = 0; state < count; state++) if (!space.isVanishing(state)) timeless[component[state]] = 0;
  const first = component.findIndex((each) => timeless[each] === 1);
  if (first < 0) return [];
  const fired = new Set<number>();
  for (let state = first; state < count; state++) {
    if (component[state] !== component[first]) continue;
    for (let k = edges.start[state]; k < edges.start[state + 1]; k++) fired.add(edges.transition[k]);
  }
  const names = listNames([...fired].map((t) => model.transitions[t].name));
  const marking = describeMarking(model, space.marking(first));
  return [`time stops in the marking (${marking}): a loop of immediate transitions has no exit (${names})`];
}
