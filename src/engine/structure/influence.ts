import { holdersOf } from '../graph/sets';
import type { Model, ModelTransition } from '../model/model';
import { boundsOf, hasFixedArcs, placesInIntensity, placesRead } from '../model/tables';
import { outcomesOf } from './incidence';

/** How a transition acts on places, and how their tokens bear on its concession. */
export interface Influence {
  raises: Set<number>;
  lowers: Set<number>;
  /** Places where more tokens may give it concession, and so fewer may take it away. */
  wantsMore: Set<number>;
  wantsFewer: Set<number>;
}

/** The influence of each transition and, for each place, the transitions whose set of each kind has it. */
export interface Influences {
  of: Influence[];
  at: Record<keyof Influence, number[][]>;
}

export function influences(model: Model): Influences {
  const of = model.transitions.map((transition) => ({
    raises: new Set<number>(),
    lowers: new Set<number>(),
    ...wants(model, transition),
  }));
  for (const { transition, change, varying } of outcomesOf(model)) {
    const { raises, lowers } = of[transition];
    for (const part of [change, ...varying])
      for (const [place, delta] of part) (delta > 0n ? raises : lowers).add(place);
  }
  const [raises, lowers, wantsMore, wantsFewer] = (['raises', 'lowers', 'wantsMore', 'wantsFewer'] as const).map(
    (kind) => holdersOf(of, model.places.length, (influence) => influence[kind]),
  );
  return { of, at: { raises, lowers, wantsMore, wantsFewer } };
}

/** The places that a transition reads through expressions, which may turn either way. */
export function placesInExpressions(model: Model, transition: ModelTransition): Set<number> {
  return hasFixedArcs(transition) ? placesInIntensity(transition) : placesRead(model, transition);
}

function wants(model: Model, transition: ModelTransition): Pick<Influence, 'wantsMore' | 'wantsFewer'> {
  const either = placesInExpressions(model, transition);
  const [wantsMore, wantsFewer] = [new Set(either), new Set(either)];
  for (const { place, least, most } of boundsOf(model, transition)) {
    if (least > 0) wantsMore.add(place);
    if (most < Infinity) wantsFewer.add(place);
  }
  return { wantsMore, wantsFewer };
}
