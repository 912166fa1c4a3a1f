import { Dates } from '../../model/dates';
import { sumBy } from '../../numerics/arithmetic';
import type { Solution } from '../types';
import { startsVanishing } from './firings';
import { haveOwnPlaces } from './likeliest';
import type { Part } from './part';
import type { Split } from './split';

type Counts = Pick<Solution, 'states' | 'tangible' | 'solved' | 'lumped'>;

/** The markings of the whole net where its parts tell them, and the states that were solved for in their place. */
export function countsOf(split: Split): Counts & Pick<Solution, 'parts'> {
  const wholes = split.groups.flatMap((group) => split.whole(group));
  const parts = new Set([...[...wholes, ...[...split.used].flat()].map(({ part }) => part), ...split.joint]);
  const solutions = [...Array.from(parts, ownCounts), ...split.stoppedSolutions].filter((each) => each !== undefined);
  const solved = sumBy(solutions, (each) => each.solved ?? Number(each.tangible ?? NaN));
  const found = {
    parts: split.units,
    solved: Number.isSafeInteger(solved) ? solved : undefined,
    lumped: solutions.some(({ lumped }) => lumped) || undefined,
  };
  // Parts that keep in step have fewer markings together than their product.
  if (!haveOwnPlaces(split, wholes) || !new Dates(split.model).isEmpty) return found;
  let [tangible, vanishing, isCounted] = [1n, 0n, true];
  for (const { part } of wholes) {
    const own = ownCounts(part);
    if (own?.tangible === undefined) return found;
    const [all, timed] = [BigInt(own.states ?? own.tangible), BigInt(own.tangible)];
    // Only at the start can several parts be in vanishing markings at once.
    isCounted &&= own.states !== undefined && (all === timed || !startsVanishing(part.model));
    [tangible, vanishing] = [tangible * timed, vanishing * timed + tangible * (all - timed)];
  }
  return { ...found, tangible: String(tangible), states: isCounted ? String(tangible + vanishing) : undefined };
}

function ownCounts({ asked, listing }: Part): Counts | undefined {
  const { found } = listing;
  if (!found || asked.solution?.found) return asked.solution?.found;
  return { states: String(found.all.markings.length), tangible: String(found.tangible.markings.length) };
}
