import { constantOf } from '../../net/expression/formula';
import type { Model } from '../model/model';
import { ROUNDING } from './approximate';

/** Factors by transition. */
export type Flows = Map<number, number>;

const MAX_WORK = 1e7;

/**
 * By place: what one firing of each transition adds to it on average. In the long run these, times the throughputs, add
 * up to 0. A place is left out if an arc or a share that moves its tokens depends on the marking.
 */
export function balanceEquations({ places, transitions }: Model): Map<number, Flows> {
  const rows = new Map(places.map((_, place): [number, Flows] => [place, new Map()]));
  for (const [t, { inputs, bags }] of transitions.entries()) {
    const change = (place: number, by: number): void => {
      const row = rows.get(place);
      if (Number.isNaN(by)) rows.delete(place);
      else if (row) addTo(row, t, by);
    };
    for (const { place, weight } of inputs) change(place, -(constantOf(weight) ?? NaN));
    for (const { share, outputs } of bags) {
      for (const { place, weight } of outputs) change(place, (constantOf(share) ?? NaN) * (constantOf(weight) ?? NaN));
    }
  }
  return rows;
}

/**
 * Rewrites a sum of firing counts by the equations, so that it uses the transitions of least `doubt`. The loss of a
 * queue, `X{arrive} - X{serve}`, becomes `X{lose}`. Factors of keys below 0 are carried along, and never removed.
 */
export function rebalanced(sum: Flows, equations: Flows[], doubt: (transition: number) => number): Flows {
  const result = new Map(sum);
  const open = equations.map((row) => new Map(row));
  const involved = [...new Set(open.flatMap((row) => [...row.keys()]))].filter((t) => t >= 0);
  if (involved.length * open.length > MAX_WORK) return result;
  const doubts = new Map(involved.map((t) => [t, doubt(t)]));
  for (const t of involved.sort((a, b) => (doubts.get(b) ?? 0) - (doubts.get(a) ?? 0))) {
    const rows = open.filter((row) => row.has(t));
    if (rows.length === 0) continue;
    const pivot = rows.reduce((a, b) => (Math.abs(b.get(t) ?? 0) > Math.abs(a.get(t) ?? 0) ? b : a));
    open.splice(open.indexOf(pivot), 1);
    for (const row of [result, ...rows.filter((each) => each !== pivot)]) {
      const factor = (row.get(t) ?? 0) / (pivot.get(t) ?? 1);
      if (factor !== 0) for (const [other, entry] of pivot) addTo(row, other, -factor * entry);
      row.delete(t);
    }
  }
  return result;
}

/** Factors that cancel but for their rounding were meant to be equal, as 0.1 + 0.2 and 0.3 are. */
export function addTo(row: Flows, key: number, amount: number): void {
  const sum = (row.get(key) ?? 0) + amount;
  if (Math.abs(sum) <= 8 * ROUNDING * Math.abs(amount)) row.delete(key);
  else row.set(key, sum);
}
