import { InputError, MethodError } from '../../net/errors';
import { variablesOf } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { formatCount } from '../../net/numbers';
import { listNames } from '../../net/words';
import { stronglyConnected } from '../graph/components';
import { skeletonOf } from '../model/erase';
import type { FiringRule } from '../model/firing-rule';
import { formulasIn, mapFormulas } from '../model/formulas';
import { describeMarking } from '../model/markings';
import type { Marking, Model } from '../model/model';
import { boundsOf, changesOf, hasFixedArcs, placesWritten } from '../model/tables';
import { explore } from '../states/explicit/explore';
import { countsDecide, readsTokens } from './records/reading';
import { firstSlot, frozenIn } from './slots';

/** Immediate firings in a row between two calls of `checkTimeless`, and between two chances to halt a run. */
export const STREAK_STEP = 0x400;
/** Immediate firings in a row after which a way out is first looked for. */
export const SUSPECT_STREAK = 0x1_0000;
const LONGEST_STREAK = 0x400_0000;
const MARKINGS_SEARCHED = 100_000;

/** Call it in a vanishing marking, with the number of them in a row. It throws when time will never pass again. */
export function checkTimeless(rule: FiringRule, marking: Marking, streak: number): void {
  if (streak < SUSPECT_STREAK || (streak & (streak - 1)) !== 0) return;
  refuseEndlessSource(rule, marking);
  const names = transitionsInStreak(rule.model, marking, streak);
  if (streak < LONGEST_STREAK) return;
  throw new MethodError(
    `the immediate transitions ${names} fired ${formatCount(streak)} times in a row, which is the limit, ` +
      'and time did not pass; give them an exit, or make one of them timed',
  );
}

/** Names the immediate transitions that fire from a marking on. It throws if they come to a loop without an exit. */
export function transitionsInStreak(whole: Model, marking: Marking, streak: number): string {
  const net = skeletonOf({ ...whole, queries: [] });
  const immediate = net.transitions.filter(({ priority }) => priority > 0);
  // The fields may hold an exit that no count shows, as in a loop that counts its rounds.
  if (immediate.flatMap(formulasIn).some((formula) => readsTokens(net, formula)))
    return listNames(immediate.map(({ name }) => name));
  // A search costs about as much as a firing for each place, so a long streak that does end is slowed only a little.
  const maxStates = Math.ceil(Math.min(MARKINGS_SEARCHED, 2 + (16 * streak) / (marking.length + 1)));
  const transitions = immediate.map((each) => mapFormulas(each, frozenIn(net, marking)));
  const places = net.places.slice(0, firstSlot(net));
  const model = { ...net, places, transitions, queries: [], initial: marking.slice(0, places.length) };
  const space = explore(model, { edges: true, partial: true, maxStates });
  const { start, transition } = space.edges;
  const namesFrom = (markings: number[]): string => {
    const fired = new Set(markings.flatMap((i) => [...transition.subarray(start[i], start[i + 1])]));
    return listNames([...fired].sort((a, b) => a - b).map((t) => transitions[t].name));
  };
  const all = Array.from({ length: space.count }, (_, i) => i);
  if (!space.complete) return namesFrom(all);
  const { component, closed } = stronglyConnected(space.edges);
  const trap = all.find((i) => closed[component[i]] === 1 && space.isVanishing(i));
  if (trap === undefined) return namesFrom(all);
  throw new InputError({
    element: transitions[transition[start[trap]]].id,
    message:
      `the loop of immediate transitions ${namesFrom(all.filter((i) => component[i] === component[trap]))} has no ` +
      `exit from the marking (${describeMarking(model, space.marking(trap))}), so time never passes; give it an ` +
      'exit, or make one of them timed',
  });
}

/** An immediate transition that adds tokens, and whose concession no immediate firing can take away. */
function refuseEndlessSource(rule: FiringRule, marking: Marking): void {
  const { model } = rule;
  const immediate = [...model.transitions.entries()].filter(([, { priority }]) => priority > 0);
  const [raised, lowered] = [new Set<number>(), new Set<number>()];
  for (const [, each] of immediate) {
    for (const bag of each.bags) {
      if (hasFixedArcs(each))
        for (const { place, delta } of changesOf(each, bag)) (delta > 0 ? raised : lowered).add(place);
      else for (const place of placesWritten(each, bag)) for (const changed of [raised, lowered]) changed.add(place);
    }
  }
  for (const [t, each] of immediate) {
    const { id, name, rate, guard, bags } = each;
    if (!hasFixedArcs(each) || bags.every((bag) => changesOf(each, bag).length === 0)) continue;
    if (!countsDecide(model, each)) continue;
    const read = variablesOf(rate, guard && variablesOf(guard));
    const mayStop =
      [...read].some((place) => raised.has(place) || lowered.has(place)) ||
      boundsOf(model, each).some(
        ({ place, least, most }) => (least > 0 && lowered.has(place)) || (most < Infinity && raised.has(place)),
      );
    if (mayStop || rule.intensity(t, marking) === 0) continue;
    const message = 'it is immediate and nothing can disable it, so time never passes; give it a rate, or an input';
    throw new MethodError({ element: id, where: `transition ${quoteName(name)}`, message });
  }
}
