import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';
import type { Problem } from '../../net/errors';
import { binary, constant, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { formatNumber } from '../../net/numbers';
import { MAX_TOKENS } from '../../net/quantities';
import type { Model } from '../model/model';
import { narrow } from '../../net/expression/narrow';
import type { ProductForm, TokenBag } from './form';
import { partsOf, type Parts } from './parts';
import { ROUNDING } from './rank';
import { isFlat, limitOf, tailOf } from './tail';

/** How a place's weights end. */
export interface WeightGrowth {
  /** The limit of g(k + 1) / g(k), the place's load. */
  ratio: number;
  /** The tokens from which the ratio is exactly that, or Infinity if it only tends to it. */
  from: number;
  /** The tokens from which the weights only fall, if the ratio is below 1. */
  falling: number;
  /** The ratio is only known to stay below this one. */
  isBound?: true;
}

export function growthOf({ logY, loads }: ProductForm, place: number): WeightGrowth | undefined {
  const load = loads[place];
  if (load.kind === 'single') return { ratio: exp(logY[place]), from: 0, falling: 0 };
  if (load.kind === 'infinite') return { ratio: 0, from: Infinity, falling: exp(logY[place]) };
  const tail = tailOf(load.speed);
  if (!tail) return boundedGrowth(load.speed, exp(load.step * logY[place]));
  const faster = tailOf(binary(load.speed, '>', constant(exp(load.step * logY[place]))));
  return {
    ratio: exp(logY[place] - ln(limitOf(tail)) / load.step),
    from: isFlat(tail) ? tail.from : Infinity,
    falling: faster?.from ?? Infinity,
  };
}

/** For a speed that is no quotient of polynomials, an upper bound on the ratio still proves convergence. */
function boundedGrowth(speed: Formula, demand: number): WeightGrowth | undefined {
  for (let tokens = 1; tokens < MAX_TOKENS; tokens *= 2) {
    const least = narrow(speed, () => [tokens, MAX_TOKENS]).range?.[0] ?? 0;
    if (least > demand) return { ratio: demand / least, from: Infinity, falling: tokens, isBound: true };
  }
  return undefined;
}

/** One problem for each place that is proved to grow without end. None does not prove the net stable. */
export function overloadedPlaces(model: Model, form: ProductForm, parts = partsOf(model, form)): Problem[] {
  const alone = parts.single.flatMap(({ place, last }) => (last === Infinity ? [[{ place, tokens: 1 }]] : []));
  const found = new Map<number, number>();
  for (const bag of [...alone, ...arrivingBags(parts)]) {
    const growths = bag.map(({ place }) => growthOf(form, place));
    if (!growths.every((growth) => growth !== undefined) || growths.some(({ isBound }) => isBound)) continue;
    const load = exp(bag.reduce((sum, { tokens }, at) => sum + tokens * ln(growths[at].ratio), 0));
    // A load that only tends to 1 may leave the series convergent.
    const limit = growths.every(({ from }) => from < Infinity) ? 1 - ROUNDING : 1 + ROUNDING;
    if (load >= limit) for (const { place } of bag) found.set(place, load);
  }
  return [...found].map(([place, load]) => {
    const { id, name } = model.places[place];
    const cause = `${quoteName(name)} is overloaded (its load is ${formatNumber(load)}, and must be below 1)`;
    const advice = 'speed up what empties it, slow down what fills it, or give it a capacity';
    return {
      code: 'unstable',
      element: id,
      message: `the net is unstable and has no long-run distribution: ${cause}; ${advice}`,
    };
  });
}

/** Bags of joint places that can be added to any marking, over and over. */
function arrivingBags({ joint, bags }: Parts): TokenBag[] {
  return joint
    .flatMap(({ classes }) => classes)
    .filter((each) => each.blockedAt.length === 0 && each.bags.some((bag) => bags[bag].length === 0))
    .flatMap((each) => each.bags.map((bag) => bags[bag]));
}
