import { variablesOf, type Formula } from '../../net/expression/formula';
import { MAX_TOKENS } from '../../net/quantities';
import type { Model } from '../model/model';
import { rangeOf, truthOf } from '../../net/expression/interval';
import { firstPassing } from '../numerics/arithmetic';
import type { OutlineTransition } from './outline';

/** Tightens the bound of each place that inhibitors, guards or rates of 0 keep all transitions from filling further. */
export function gatedBounds({ initial }: Model, transitions: OutlineTransition[], most: number[]): number[] {
  const reached = [...initial];
  const low = most.map(() => 0);
  /** The most tokens in the place at which the formula may be other than 0. */
  const lastTrue = (formula: Formula, place: number): number => {
    const failsFrom = (tokens: number): boolean => {
      low[place] = tokens;
      const fails = truthOf(rangeOf(formula, low, most)) === false;
      low[place] = 0;
      return fails;
    };
    const top = Math.min(most[place], MAX_TOKENS);
    return variablesOf(formula).has(place) && failsFrom(top) ? firstPassing(0, top, failsFrom) - 1 : Infinity;
  };
  for (const { demands, conditions, rate, outcomes } of transitions) {
    for (const { change, varying } of outcomes) {
      for (const [place, delta] of varying.flatMap((part) => [...part])) if (delta > 0) reached[place] = Infinity;
      for (const [place, delta] of change) {
        if (delta < 0 || reached[place] === Infinity) continue;
        const limits = [...conditions, rate].map((formula) => lastTrue(formula, place));
        const before = Math.min(demands.find((each) => each.place === place)?.most ?? Infinity, ...limits);
        reached[place] = Math.max(reached[place], before + delta);
      }
    }
  }
  return most.map((bound, place) => Math.min(bound, reached[place]));
}
