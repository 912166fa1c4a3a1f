import type { Model } from '../model/model';
import type { Bound } from '../model/tables';
import type { Enumeration, EnumerationOptions } from './enumeration';
import { addTo, outcomesOf, transpose, type Vector } from './incidence';
import { nullSpace } from './null-space';
import { minimalSemiflows } from './semiflows';

/** Enough for the bounds of ordinary nets, and quick on those whose semiflows explode. */
const SEMIFLOWS_FOR_BOUNDS = 1000;

/** Minimal weights by place that no firing changes the weighted sum of, whatever the bag and the marking. */
export function placeSemiflows(model: Model, options?: EnumerationOptions<Vector>): Enumeration<Vector> {
  return minimalSemiflows(transpose(changes(model), model.places.length), options);
}

/** A basis of all such weights, negative ones included. */
export function placeFlows(model: Model): Vector[] {
  return nullSpace(transpose(changes(model), model.places.length)).map(({ vector }) => vector);
}

/** Minimal firing counts that restore any marking, by index in `outcomesOf`. They use no change that varies. */
export function transitionSemiflows(model: Model, options?: EnumerationOptions<Vector>): Enumeration<Vector> {
  return minimalSemiflows(outcomeRows(model), options);
}

/** A basis of all such counts, negative ones included. */
export function transitionFlows(model: Model): Vector[] {
  return nullSpace(outcomeRows(model)).map(({ vector }) => vector);
}

/** The weighted sum of a marking's tokens. */
export function weightedTokens(weights: Vector, marking: ArrayLike<number>): bigint {
  let sum = 0n;
  for (const [place, weight] of weights) sum += weight * BigInt(marking[place]);
  return sum;
}

/**
 * A number of tokens that each place can never pass, from its capacity and from weighted sums that no firing raises.
 * Infinity where nothing is proved. Guards, inhibitors and priorities may keep a place lower.
 */
export function structuralBounds(model: Model, limit = SEMIFLOWS_FOR_BOUNDS): number[] {
  const { places, initial } = model;
  const columns = changes(model);
  const rows = transpose(columns, places.length);
  const tightened = (bounds: number[], all: Vector[]): number[] => {
    const semiflows = minimalSemiflows(all, { limit }).found;
    const onPlaces = semiflows.map((semiflow) => new Map([...semiflow].filter(([row]) => row < places.length)));
    return invariantBounds(onPlaces, initial).map((most, place) => Math.min(most, bounds[place]));
  };
  const capacities = places.map(({ capacity }) => capacity);
  const bounds = tightened(capacities, rows);
  // A further place for each column takes up what a firing loses, so that a sum that only falls is a semiflow too.
  const losses = columns.map((_, column): Vector => new Map([[column, 1n]]));
  return bounds.includes(Infinity) ? tightened(bounds, [...rows, ...losses]) : bounds;
}

/** The most tokens that P-semiflows allow in each place. Unlike a capacity, such a bound blocks no firing. */
export function invariantBounds(semiflows: Vector[], initial: ArrayLike<number>): number[] {
  const most = Array<number>(initial.length).fill(Infinity);
  for (const semiflow of semiflows) {
    const total = weightedTokens(semiflow, initial);
    for (const [place, weight] of semiflow) most[place] = Math.min(most[place], roundedUp(total / weight));
  }
  return most;
}

/** Tells whether the least tokens that a transition needs weigh more, in some semiflow, than the net ever holds. */
export function heavinessTest(semiflows: Vector[], initial: ArrayLike<number>): (bounds: Bound[]) => boolean {
  const totals = semiflows.map((semiflow) => weightedTokens(semiflow, initial));
  const rows = transpose(semiflows, initial.length);
  return (bounds) => {
    const needed: Vector = new Map();
    for (const { place, least } of bounds)
      for (const [at, weight] of rows[place]) addTo(needed, at, weight * BigInt(least));
    return [...needed].some(([at, tokens]) => tokens > totals[at]);
  };
}

/** Beyond 2^53 the nearest double may lie below, and would be no bound. */
function roundedUp(bound: bigint): number {
  const nearest = Number(bound);
  return Number.isFinite(nearest) && BigInt(nearest) < bound ? nearest * (1 + Number.EPSILON) : nearest;
}

function changes(model: Model): Vector[] {
  return outcomesOf(model).flatMap(({ change, varying }) => [change, ...varying]);
}

/** An outcome whose change varies gets a column of its own, which nothing can balance. */
function outcomeRows(model: Model): Vector[] {
  return outcomesOf(model).map(({ change, varying }, at) =>
    varying.length === 0 ? change : new Map([[model.places.length + at, 1n]]),
  );
}
