import { InputError, MethodError } from '../../net/errors';
import { listNames } from '../../net/words';
import { describeMarking } from '../model/markings';
import { membersOf, stronglyConnected } from '../graph/components';
import type { StateGraph } from '../states/explicit/state-space';
import { Elimination, PivotUnderflow } from '../numerics/elimination';
import { stoppedAt, type RateMatrix } from '../numerics/matrix';

/**
 * Eliminates the vanishing markings from `rates`, whose first rows are the markings of the space. Weights serve as
 * their rates, so the "time" in one, multiplied by a weight, is a number of firings.
 */
export function removeVanishing(space: StateGraph, rates: RateMatrix): Elimination {
  const isVanishing = (i: number): boolean => space.isVanishing(i);
  const { count, component, closed } = stronglyConnected(stoppedAt(rates, (i) => !isVanishing(i)));
  // Successors come first, so that outside loops each marking is passed through once.
  const order = membersOf(component, count).target.filter(isVanishing);
  const trapped = order.find((i) => closed[component[i]] === 1);
  if (trapped !== undefined) {
    const loop = order.filter((i) => component[i] === component[trapped]);
    throw loopError(space, loop);
  }
  try {
    return new Elimination(rates, order);
  } catch (error) {
    if (!(error instanceof PivotUnderflow)) throw error;
    const marking = describeMarking(space.model, space.marking(error.state));
    throw new MethodError(
      `immediate transitions leave the marking (${marking}) for good with a probability too small to compute; ` +
        'bring their weights closer together',
    );
  }
}

function loopError(space: StateGraph, loop: Int32Array): InputError {
  const { start, transition } = space.edges;
  const involved = new Set<number>();
  for (const i of loop) for (let k = start[i]; k < start[i + 1]; k++) involved.add(transition[k]);
  const transitions = [...involved].map((t) => space.model.transitions[t]);
  const names = listNames(transitions.map(({ name }) => name));
  const marking = describeMarking(space.model, space.marking(loop[0]));
  return new InputError({
    element: transitions[0].id,
    message:
      `a loop of immediate transitions (${names}) has no exit once the marking (${marking}) is reached, ` +
      'so time would stand still; make one of them timed, or add a way out',
  });
}
