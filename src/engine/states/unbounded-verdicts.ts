import type { Model } from '../model/model';
import { withTotals } from '../model/totals';
import { nearestDead } from './behaviour';
import { coverability, coversAll, type Coverability } from './coverability';
import { explore } from './explicit/explore';
import { totalIn } from './totals';
import { describePump, type Pump } from './unbounded';
import { untimedWarnings } from './untimed';
import { namedFirings, Witnesses, type NamedFiring, type Witness } from './witness';
import { structuralBounds } from '../structure/invariants';
import { countOf } from '../../net/numbers';
import { listNames } from '../../net/words';

/** What can be said of a net with infinitely many markings. Null stands for "not known". */
export interface Unbounded {
  method: 'coverability';
  bounded: false;
  safe: false;
  reason: string;
  unboundedPlaces: string[];
  bounds: Record<string, number | null>;
  deadlock: boolean | null;
  live: false | null;
  quasiLive: boolean | null;
  stableMarking: boolean | null;
  coverabilityNodes: number;
  /** After `prefix`, `loop` can be repeated without end, and each round adds tokens. */
  pump: { prefix: NamedFiring[]; loop: NamedFiring[] };
  witnesses: { dead: Witness[] };
  warnings: string[];
}

/** A coverability graph cannot show every dead marking, so this many real markings are searched as well. */
const MARKINGS_SEARCHED = 50_000;

export function describeUnbounded(model: Model, pump: Pump): Unbounded {
  const { places, transitions, initial, folding } = model;
  const graph = coverability(model);
  const { nodes } = graph;
  const whole = coversAll(graph);
  const unbounded = new Set([...pump.places, ...graph.unbounded]);
  const seen = places.map((_, place) => nodes.reduce((most, { marking }) => Math.max(most, marking[place]), 0));
  const proved = whole ? seen : structuralBounds(model);
  const boundOf = (place: number): number | null =>
    unbounded.has(place) ? Infinity : proved[place] === seen[place] ? seen[place] : null;
  const fired = new Set(nodes.flatMap(({ edges = [] }) => edges.map(({ transition }) => transition)));
  const allFired = folding
    ? folding.transitions.every(({ first, names }) => names.some((_, at) => fired.has(first + at)))
    : fired.size === transitions.length;
  const quasiLive = allFired ? true : whole ? false : null;
  const stable = folding
    ? folding.places.some((family) =>
        nodes.every(({ marking }) => totalIn(family, marking) === totalIn(family, initial)),
      )
    : initial.some((tokens, place) => nodes.every(({ marking }) => marking[place] === tokens));
  const start = explore(model, { maxStates: MARKINGS_SEARCHED, partial: true, edges: true });
  const paths = new Witnesses(start);
  const deadlock =
    start.dead > 0 || nodes.some(({ dead }) => dead) ? true : whole && neverStops(model, graph) ? false : null;
  return {
    method: 'coverability',
    bounded: false,
    safe: false,
    reason: describePump(model, pump),
    unboundedPlaces: places.filter((_, place) => unbounded.has(place)).map(({ name }) => name),
    bounds: withTotals(places, folding?.places, boundOf, ({ first, names }) =>
      names.some((_, at) => unbounded.has(first + at)) ? Infinity : null,
    ),
    deadlock,
    live: deadlock === true || quasiLive === false ? false : null,
    quasiLive,
    stableMarking: stable && !whole ? null : stable,
    coverabilityNodes: nodes.length,
    pump: { prefix: namedFirings(model, pump.prefix), loop: namedFirings(model, pump.loop) },
    witnesses: { dead: nearestDead(start).map((state) => paths.to(state)) },
    warnings: coverabilityWarnings(model, graph),
  };
}

/** Whether every node has a firing that takes nothing from a place with ω, which may in truth be empty. */
function neverStops({ transitions }: Model, { nodes }: Coverability): boolean {
  return nodes.every(({ marking, edges = [] }) =>
    edges.some(({ transition }) => transitions[transition].inputs.every(({ place }) => marking[place] < Infinity)),
  );
}

function coverabilityWarnings(model: Model, { nodes, complete, testers }: Coverability): string[] {
  const consequence = 'the places shown to be unbounded are so, but others may be too';
  const names = listNames(testers.map((t) => model.transitions[t].name));
  const unsound = `the coverability graph may miss markings, since an inhibitor, guard, priority or expression of ${names} tests an unbounded place`;
  return [
    ...(testers.length > 0 ? [`${unsound}: ${consequence}`] : []),
    ...(complete
      ? []
      : [`the coverability graph stopped at its limit, after ${countOf(nodes.length, 'node')}: ${consequence}`]),
    ...untimedWarnings(model),
  ];
}
