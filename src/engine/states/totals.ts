import type { Family } from '../../net/unfolding/folding';
import type { Components } from '../graph/components';
import type { StateGraph, StateSpace } from './explicit/state-space';
import { liveness, type Liveness } from './liveness';

/** How the tokens of a place vary, counting all its colours together. */
export interface TotalRange {
  least: number;
  most: number;
  /** The first marking with the most. */
  peak: number;
}

export function totalIn({ first, names }: Family, marking: ArrayLike<number>): number {
  let total = 0;
  for (let place = first; place < first + names.length; place++) total += marking[place];
  return total;
}

export function totalRanges(space: StateSpace, families: Family[]): TotalRange[] {
  const ranges = families.map(() => ({ least: Infinity, most: -1, peak: 0 }));
  const marking = space.model.initial.slice();
  for (let state = 0; state < space.count; state++) {
    space.marking(state, marking);
    for (let at = 0; at < families.length; at++) {
      const [range, total] = [ranges[at], totalIn(families[at], marking)];
      if (total < range.least) range.least = total;
      if (total > range.most) [range.most, range.peak] = [total, state];
    }
  }
  return ranges;
}

/** A coloured transition fires when any of its bindings does. */
export function totalLiveness({ edges }: StateGraph, components: Components, families: Family[]): Liveness[] {
  const owners = families.flatMap(({ names }, family) => names.map(() => family));
  return liveness({ ...edges, transition: edges.transition.map((t) => owners[t]) }, families.length, components);
}
