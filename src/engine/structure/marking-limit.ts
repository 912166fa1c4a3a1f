import type { Model } from '../model/model';
import { placeSemiflows, structuralBounds, weightedTokens } from './invariants';

const SEMIFLOWS_TRIED = 1000;

/**
 * A proved limit on the number of markings: the ways to spread each of some disjoint semiflows' totals over its
 * places, times the range of every other place. Undefined when a place has no structural bound.
 */
export function markingsAtMost(model: Model): bigint | undefined {
  const bounds = structuralBounds(model);
  if (bounds.includes(Infinity)) return undefined;
  const left = new Set(bounds.keys());
  const ranges = (places: number[]): bigint => places.reduce((product, at) => product * (BigInt(bounds[at]) + 1n), 1n);
  let limit = 1n;
  for (const weights of placeSemiflows(model, { limit: SEMIFLOWS_TRIED }).found.sort((a, b) => a.size - b.size)) {
    const open = [...weights.keys()].filter((place) => left.has(place));
    if (open.length === 0) continue;
    // Once its other places are chosen, these hold a known sum, so the last follows from the rest.
    const spreads = choose(weightedTokens(weights, model.initial) + BigInt(open.length - 1), open.length - 1);
    const product = ranges(open.slice(1));
    limit *= spreads < product ? spreads : product;
    for (const place of open) left.delete(place);
  }
  return limit * ranges([...left]);
}

function choose(n: bigint, k: number): bigint {
  let ways = 1n;
  for (let i = 1n; i <= k; i++) ways = (ways * (n - i + 1n)) / i;
  return ways;
}
