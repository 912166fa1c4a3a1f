import { InputError, MethodError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import type { FiringRule } from '../model/firing-rule';
import { describeMarking } from '../model/markings';
import type { Marking } from '../model/model';
import { listNames } from '../product-form/words';
import { explore } from '../states/explicit/explore';
import { stronglyConnected } from '../graph/components';

/** Immediate firings in a row after which a way out is first looked for. */
export const SUSPECT_STREAK = 0x1_0000;
const LONGEST_STREAK = 0x400_0000;
const MARKINGS_SEARCHED = 100_000;

/** Call it after an immediate firing, with the number of them in a row. It throws when time will never pass again. */
export function checkTimeless(rule: FiringRule, marking: Marking, streak: number): void {
  if (streak < SUSPECT_STREAK || (streak & (streak - 1)) !== 0) return;
  // A search costs about as much as a firing for each place, so a long cascade that does end is slowed only a little.
  const maxStates = Math.ceil(Math.min(MARKINGS_SEARCHED, (16 * streak) / (marking.length + 1)));
  const transitions = rule.model.transitions.filter(({ kind }) => kind === 'immediate');
  const model = { ...rule.model, transitions, initial: marking.slice() };
  const space = explore(model, { edges: true, partial: true, maxStates });
  const { start, transition } = space.edges;
  const namesFrom = (markings: number[]): string => {
    const fired = new Set(markings.flatMap((i) => [...transition.subarray(start[i], start[i + 1])]));
    return listNames(
      transitions,
      [...fired].sort((a, b) => a - b),
    );
  };
  const all = Array.from({ length: space.count }, (_, i) => i);
  if (space.complete) {
    const { component, closed } = stronglyConnected(space.edges);
    const trap = all.find((i) => closed[component[i]] === 1 && space.isVanishing(i));
    if (trap !== undefined) {
      throw new InputError({
        element: transitions[transition[start[trap]]].id,
        message:
          `the loop of immediate transitions ${namesFrom(all.filter((i) => component[i] === component[trap]))} has no ` +
          `exit from the marking (${describeMarking(model, space.marking(trap))}), so time never passes; give it an ` +
          'exit, or make one of them timed',
      });
    }
  }
  if (streak < LONGEST_STREAK) return;
  throw new MethodError(
    `the immediate transitions ${namesFrom(all)} fired ${formatCount(streak)} times in a row, which is the limit, ` +
      'and time did not pass; give them an exit, or make one of them timed',
  );
}
