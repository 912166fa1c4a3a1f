import { describeMarking } from '../../engine/model/markings';
import type { Model } from '../../engine/model/model';
import { withTotals } from '../../engine/model/totals';
import { DEAD_LISTED, nearestDead } from '../../engine/states/behaviour';
import { explore } from '../../engine/states/explicit/explore';
import { stronglyConnected } from '../../engine/graph/components';
import type { StateSpace } from '../../engine/states/explicit/state-space';
import type { SymbolicSpace } from '../../engine/states/symbolic/space';
import { totalRanges } from '../../engine/states/totals';
import { markedPlaces } from '../../engine/states/witness';
import { MAX_TOKENS } from '../../net/quantities';
import { listNames } from '../../net/words';
import type { Counts } from './types';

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
  const general = model.transitions.some(({ kind }) => kind === 'general');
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
    warnings: general ? [TIMING_IGNORED] : [],
  };
}

export const TIMING_IGNORED =
  'any enabled transition is taken to be able to fire first, so general delays may rule out some of these markings';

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

export function symbolicCounts(model: Model, space: SymbolicSpace): Counts {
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
