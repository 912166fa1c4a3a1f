import { constantOf } from '../../net/expression/formula';
import type { Drops } from '../../net/types';
import { holdersOf } from '../graph/sets';
import { structuralBounds } from '../structure/invariants';
import type { Model, ModelTransition } from './model';
import { changesOf, hasFixedArcs } from './tables';

/** A model, or as much of one as says what it can do. */
export type ModelPart = Pick<Model, 'places' | 'transitions'> & Partial<Pick<Model, 'initial' | 'schedules'>>;

/** For larger nets the search for invariants would hold up every job, and only capacities are used. */
const PLACES_FOR_INVARIANTS = 2000;

/**
 * When `running` clocks fall to `busy`: how many of those that go are the oldest, the rest being the newest. Tokens
 * leave in the order in which they came, so by default the oldest go as far as the enabling degree has fallen.
 */
export function oldestDropped(policy: Drops | undefined, running: number, busy: number, degree: () => number): number {
  if (policy === undefined) return Math.max(0, running - degree());
  return policy === 'oldest' ? running - busy : 0;
}

/** By transition: the ways in which it may drop some clocks while others run on. None if its policy cannot matter. */
export function dropsOf(model: ModelPart): Drops[][] {
  const { transitions } = model;
  let takers: number[][] | undefined;
  let bounds: number[] | undefined;
  return transitions.map(({ delay, servers, inputs }, t) => {
    if (!delay || delay.memory === 'resample' || inputs.length === 0 || (constantOf(servers) ?? Infinity) <= 1)
      return [];
    const byPlace = (takers ??= takersOf(model));
    const losesTokens = inputs.some(
      ({ place, weight }) => weight.kind !== 'constant' || byPlace[place].some((u) => u !== t),
    );
    const causes = [
      ...(losesTokens ? ['oldest' as const] : []),
      ...(servers.kind === 'constant' ? [] : ['newest' as const]),
    ];
    if (causes.length === 0) return [];
    const most = (bounds ??= boundsOf(model));
    if (inputs.some(({ place, weight }) => most[place] < 2 * (constantOf(weight) ?? 0))) return [];
    return delay.drops ? [delay.drops] : causes;
  });
}

/** By place: a number of tokens that it never passes. */
export function boundsOf({ places, transitions, initial }: ModelPart): number[] {
  if (!initial || places.length > PLACES_FOR_INVARIANTS) return places.map(({ capacity }) => capacity);
  return structuralBounds({ places, transitions, initial, measures: [], queries: [] });
}

/** By place: the transitions that may lower its tokens. */
function takersOf({ places, transitions }: ModelPart): number[][] {
  const lowered = (each: ModelTransition): { place: number }[] =>
    hasFixedArcs(each)
      ? each.bags.flatMap((bag) => changesOf(each, bag)).filter(({ delta }) => delta < 0)
      : each.inputs;
  return holdersOf(transitions, places.length, (each) => lowered(each).map(({ place }) => place));
}
