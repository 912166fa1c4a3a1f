import { holdersOf } from '../graph/sets';
import type { Model } from '../model/model';
import { holdMarkedTraps, minimalSiphons, minimalTraps } from '../structure/siphons';
import type { Formulation } from './formulation';
import { ONE, sum, ZERO, type Linear } from '../../net/expression/linear';
import { placesTaken } from './outline';
import type { Constraint } from './program';

/** A constraint that holds if transitions of this total throughput keep firing. */
export interface IfLive {
  constraint: Constraint;
  throughput: Linear;
}

const MAX_SETS = 200;

/**
 * A marked trap stays marked, and an empty siphon stays empty. Any other trap or siphon holds a token in the long run
 * if a transition that takes from it keeps firing; those constraints are returned, and not added.
 */
export function addClosedSets(
  model: Model,
  { program, envelopes, instances, throughputs, outline }: Formulation,
): IfLive[] {
  const takers = holdersOf(outline.transitions, model.places.length, placesTaken);
  const changes = model.places.map((): [column: object, delta: number][] => []);
  for (const { outcomes } of outline.transitions) {
    for (const column of outcomes.flatMap(({ change, varying }) => [change, ...varying])) {
      for (const [place, delta] of column) changes[place].push([column, delta]);
    }
  }
  /** The state equation already says all about a set whose tokens are constant. */
  const varies = (places: number[]): boolean => {
    const totals = new Map<object, number>();
    for (const [column, delta] of places.flatMap((p) => changes[p]))
      totals.set(column, (totals.get(column) ?? 0) + delta);
    return [...totals.values()].some((total) => total !== 0);
  };
  const takingFrom = (places: number[]): Linear =>
    sum([...new Set(places.flatMap((p) => takers[p]))].map((t) => throughputs[t]));
  const pending: IfLive[] = [];
  const consider = (family: 'trap' | 'siphon', places: number[], marked: boolean): void => {
    const elements = places.map((p) => model.places[p].id);
    const left = sum(places.map((p) => envelopes.atLeast(instances[p], 1).mean));
    const throughput = takingFrom(places);
    if (marked) program.add(family, left, '>=', ONE, elements);
    else if (throughput.terms.size > 0)
      pending.push({ throughput, constraint: { family, left, relation: '>=', right: ONE, elements } });
  };
  const isMarked = (places: number[]): boolean => places.some((p) => model.initial[p] > 0);
  for (const trap of minimalTraps(model, { limit: MAX_SETS }).found.filter(varies))
    consider('trap', trap, isMarked(trap));
  const siphons = minimalSiphons(model, { limit: MAX_SETS }).found;
  const safe = holdMarkedTraps(model, siphons);
  for (const [at, siphon] of siphons.entries()) {
    if (isMarked(siphon)) {
      if (varies(siphon)) consider('siphon', siphon, safe[at]);
      continue;
    }
    const elements = siphon.map((p) => model.places[p].id);
    program.add('siphon', sum(siphon.map((p) => instances[p].mean)), '=', ZERO, elements);
    program.add('siphon', takingFrom(siphon), '=', ZERO, elements);
  }
  return pending;
}
