import { MethodError } from '../../../net/errors';
import { binary, constant, variable, variablesOf, type Formula } from '../../../net/expression/formula';
import { formatCount, formatNumber } from '../../../net/numbers';
import { listNames } from '../../../net/words';
import type { Model } from '../../model/model';
import { stronglyConnected } from '../../graph/components';
import { findPump, unboundedError, type Pump } from '../../states/unbounded';
import { placesInExpressions } from '../../structure/influence';
import type { ChainOptions } from '../chain';
import { expectations, valuesOf } from '../distribution';
import { varies } from './clocks';
import { solveEmbedded, type EmbeddedSolution } from './solve-embedded';

const CAPACITIES = [64, 128, 256, 512, 1024, 2048, 4096];
const MAX_STATES = 100_000;
/** The probability that may lie in the upper half of the capacity, and the change that doubling it may make. */
const CROWDING = 1e-13;
const AGREEMENT = 1e-10;

/**
 * Solves a net with one unbounded place, such as an M/G/1 queue, by giving that place a capacity and doubling it until
 * it no longer matters. Nothing but plain arcs may read the place, so that the net cannot behave otherwise further up.
 */
export function solveTruncated(model: Model, pump: Pump, options: ChainOptions): EmbeddedSolution & { note: string } {
  const [place] = pump.places;
  const withCapacity = (capacity: number): Model => ({
    ...model,
    places: model.places.with(place, { ...model.places[place], capacity }),
  });
  const capacities = CAPACITIES.filter((capacity) => capacity > 4 * largestCount(model, place));
  const asksForPassage = model.queries.some(({ observation }) => observation === 'until');
  if (capacities.length === 0 || asksForPassage || findPump(withCapacity(capacities[0])))
    throw unboundedError(model, pump);
  let before: { solution: EmbeddedSolution; crowding: number } | undefined;
  for (const capacity of capacities) {
    const solution = solveEmbedded(withCapacity(capacity), { ...options, maxStates: options.maxStates ?? MAX_STATES });
    const { distribution } = solution;
    const crowded = binary(variable(place), '>', constant(capacity / 2));
    const [crowding] = expectations(distribution, distribution.probabilities, [crowded]).values;
    if (!alwaysReturnsTo(solution, crowded)) throw unboundedError(model, pump);
    if (
      before &&
      crowding <= CROWDING &&
      hasSettled(model, place, before.solution, solution, capacity === capacities.at(-1))
    ) {
      const note =
        `${listNames([model.places[place].name])} is unbounded, and was cut off at ${formatCount(capacity)} tokens: it ` +
        `holds over half of that with probability ${formatNumber(crowding, 2)}, and half the limit gives the same values`;
      return { ...solution, note };
    }
    if (before && crowding > 0 && crowding >= before.crowding) break;
    before = { solution, crowding };
  }
  const { id, name } = model.places[place];
  const message =
    `the net is unbounded, and no limit on ${listNames([name])} leaves the values alone, so it is overloaded or ` +
    'nearly so; lighten the load, give the place a capacity, or try simulation (simulate)';
  throw new MethodError({ element: id, message });
}

/** The largest number that the place starts with or that an arc of it has. Infinity if an expression reads it. */
function largestCount(model: Model, place: number): number {
  const counts = model.transitions.flatMap((transition) => {
    const { inputs, inhibitors, bags, delay } = transition;
    const arcs = [...inputs, ...inhibitors, ...bags.flatMap(({ outputs }) => outputs)];
    const formulas = [...arcs.map(({ weight }) => weight), ...bags.map(({ share }) => share)];
    const read = placesInExpressions(model, transition);
    for (const formula of [...formulas, ...(delay && varies(delay) ? delay.arguments : [])]) variablesOf(formula, read);
    if (read.has(place)) return [Infinity];
    return arcs.flatMap(({ place: at, weight }) =>
      at === place ? [weight.kind === 'constant' ? weight.value : Infinity] : [],
    );
  });
  return counts.reduce((a, b) => Math.max(a, b), model.initial[place]);
}

/** Otherwise the limit could hide a way to grow for ever, although the long run never meets it. */
function alwaysReturnsTo({ distribution }: EmbeddedSolution, condition: Formula): boolean {
  const { component, closed } = stronglyConnected(distribution.space.edges);
  const holds = valuesOf(distribution, condition);
  const inClosedClass = (state: number, at: number): boolean => holds[at] === 1 && closed[component[state]] === 1;
  return closed.indexOf(1) === closed.lastIndexOf(1) && distribution.markings.some(inClosedClass);
}

/** A value of 0 may only mean that the limit is below what the measure asks about, so it counts only at the last. */
function hasSettled(
  { queries }: Model,
  place: number,
  a: EmbeddedSolution,
  b: EmbeddedSolution,
  last: boolean,
): boolean {
  return queries.every((query, at) => {
    const [before, now] = [a.values[at].value, b.values[at].value];
    if (before === null || now === null) return before === now;
    if (now === 0 && !last && query.observation === 'state' && variablesOf(query.value).has(place)) return false;
    return before === now || Math.abs(now - before) <= AGREEMENT * Math.abs(now);
  });
}
