import type { Model } from '../../model/model';
import { writersOf } from '../../model/relevant-part';
import type { Stream } from '../../stats/random';
import type { Exploration } from '../exploration';
import { pilotOffers } from './branch-tree';
import type { Evidence, LongRunView, Scrutiny, View } from './evidence';
import { longDelays } from './long-delays';
import { longRunBranches, startBranches } from './long-run-branches';
import { seriesBranches } from './series-branches';
import { unvisitedMarkings } from './unvisited';
import { Baseline } from './baseline';
import { Walker } from './walker';

/** Some queries, with the part of the net that bears on them. */
export interface Subject {
  queries: number[];
  model: Model;
  exploration: Exploration;
  /** Whether to start paths in far markings too. */
  fromAfar: boolean;
}

/** Looks for what the net shows can happen, and the run has seen too little of. */
export function examine(
  { model, queries, exploration, fromAfar }: Subject,
  view: View,
  scrutiny: Scrutiny,
  random: Stream,
): Evidence[] {
  const walker = new Walker(model, queries, view.kind === 'series' ? view.horizon.time : undefined);
  if (view.kind === 'series')
    return seriesBranches(walker, view, scrutiny, random, exploration.firingBefore(view.horizon.goal));
  if (view.ends.length === 0 || !(view.time > 0)) return [];
  const offers = pilotOffers(random, walker);
  const pilot = { walker, baseline: new Baseline(walker, view, offers, random), offers, random };
  const { evidence, lasting } = longRunBranches(pilot, view, scrutiny);
  const found = [...longDelays(model, queries, view, scrutiny.growth), ...evidence];
  if (found.length === 0 && exploration.closedClasses !== 1) found.push(...startBranches(pilot, view, scrutiny));
  // Markings behind a branch that has been weighed need no second look.
  if (found.length > 0 || lasting || !fromAfar || !exploration.found) return found;
  return unvisitedMarkings(pilot, withinPart(view, model), exploration.found);
}

/** The places that were left out keep their initial tokens in the part's own markings. */
function withinPart(view: LongRunView, part: Model): LongRunView {
  const writers = writersOf(part);
  const ends = view.ends.map((run) => ({
    ...run,
    marking: run.marking.map((tokens, p) => (writers[p].length > 0 ? tokens : part.initial[p])),
  }));
  return { ...view, ends };
}
