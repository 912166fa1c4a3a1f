import { describeMarking } from '../model/markings';
import type { Model } from '../model/model';
import { coverability, coversAll } from './coverability';
import { DEFAULT_MAX_STATES } from './explicit/explore';
import type { StateSpace } from './explicit/state-space';
import { rangeOf, truthOf } from '../../net/expression/interval';
import type { SymbolicSpace } from './symbolic/space';
import { findPump } from './unbounded';
import { markedPlaces, Witnesses, type Witness } from './witness';
import { InputError, MethodError } from '../../net/errors';
import { evaluate, type Formula } from '../../net/expression/formula';
import { countOf } from '../../net/numbers';
import type { Search, SearchMethod } from './search';

export interface Reach {
  method: 'explicit' | 'symbolic' | 'coverability';
  reachable: boolean;
  /** A marking that satisfies the condition, without its empty places. */
  marking?: Witness['marking'];
  /** A shortest sequence that leads to it. Absent when it lies too deep to be listed. */
  firings?: Witness['firings'];
}

/** The listing starts again with a limit this many times larger, so that a near marking is found at once. */
const GROWTH = 12;
/** How far to list for a witness once the answer is known, and by default on an unbounded net. */
const DEEP_SEARCH = 1_500_000;

/** Whether a marking, tangible or vanishing, that satisfies the condition can be reached. */
export function findMarking(search: Search, condition: Formula, method: SearchMethod): Reach {
  const { model, maxStates } = search;
  const listUpTo = (limit: number): Reach | undefined => listFor(condition, search, limit);
  const askDiagram = (space: SymbolicSpace): Reach => {
    const example = space.where(condition, 1).examples.at(0);
    if (!example) return { method: 'symbolic', reachable: false };
    return { reachable: true, marking: markedPlaces(model, example), ...listUpTo(DEEP_SEARCH), method: 'symbolic' };
  };
  const near = method === 'symbolic' ? undefined : listUpTo(search.few.count);
  if (near) return near;
  const unbounded = findPump(model) !== undefined;
  if (unbounded && neverCovered(model, condition)) return { method: 'coverability', reachable: false };
  if (!unbounded && method === 'symbolic') return askDiagram(search.diagram());
  const limit = maxStates ?? (unbounded ? DEEP_SEARCH : DEFAULT_MAX_STATES);
  const found = !unbounded && method === 'auto' ? search.choose(listUpTo, askDiagram) : listUpTo(limit);
  if (found) return found;
  throw new MethodError({
    code: 'too-many-states',
    message:
      `the search stopped at its limit of ${countOf(limit, 'marking')} and none so far satisfies the condition, ` +
      `but the net has ${unbounded ? 'infinitely many' : 'more'}`,
    advice: [{ change: 'raise', option: 'maxStates' }, { run: 'simulate' }],
  });
}

/** Undefined when the limit came before an answer. */
function listFor(condition: Formula, search: Search, limit: number): Reach | undefined {
  for (let space = search.few, tried = space.count; ; space = search.listUpTo(tried)) {
    const goal = firstSatisfying(space, condition);
    // Edges take most of the memory, so they are listed only for a witness.
    if (goal >= 0) {
      return { method: 'explicit', reachable: true, ...new Witnesses(search.graph(space.markings.count)).to(goal) };
    }
    if (space.complete) return { method: 'explicit', reachable: false };
    if (tried >= limit) return undefined;
    tried = Math.min(limit, tried * GROWTH);
  }
}

function firstSatisfying(space: StateSpace, condition: Formula): number {
  const marking = space.model.initial.slice();
  for (let state = 0; state < space.count; state++) {
    const value = evaluate(condition, space.marking(state, marking));
    if (Number.isNaN(value)) {
      throw new InputError(`the condition is undefined in the marking (${describeMarking(space.model, marking)})`);
    }
    if (value !== 0) return state;
  }
  return -1;
}

function neverCovered(model: Model, condition: Formula): boolean {
  const graph = coverability(model);
  const fails = (high: Float64Array): boolean => {
    const low = high.map((tokens) => (tokens === Infinity ? 0 : tokens));
    return truthOf(rangeOf(condition, low, high)) === false;
  };
  return coversAll(graph) && graph.nodes.every(({ marking }) => fails(marking));
}
