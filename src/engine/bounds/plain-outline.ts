import { binary, call, chain, constant, constantOf, variable, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import type { Model, ModelTransition } from '../model/model';
import { boundsOf, hasFixedArcs } from '../model/tables';
import { Relations } from '../structure/conflicts';
import { outcomesOf, type Vector } from '../structure/incidence';
import { placeSemiflows, structuralBounds } from '../structure/invariants';
import { gatedBounds } from './gated-bounds';
import type { Change, Outline, OutlineTransition } from './outline';
import { persistence } from './persistence';

const SEMIFLOWS = 1000;

export function outlineOf(model: Model): Outline {
  let relations: Relations | undefined;
  const exclusive = (a: number, b: number): boolean =>
    (relations ??= new Relations(model, placeSemiflows(model, { limit: SEMIFLOWS }).found)).exclusive(a, b);
  const persistent = persistence(model, exclusive);
  const transitions = model.transitions.map((each, t): OutlineTransition => {
    const { id, name, kind, priority, rate, servers, delay, inputs } = each;
    return {
      ...{ id, name, kind, priority, rate, servers, delay, text: quoteName(name), size: 1 },
      demands: boundsOf(model, each),
      conditions: conditionsOf(model, each),
      varyingInputs: inputs.some(({ weight }) => weight.kind !== 'constant'),
      outcomes: [],
      persistent: delay !== undefined && persistent(t),
    };
  });
  const numbers = (vector: Vector): Change => new Map([...vector].map(([place, delta]) => [place, Number(delta)]));
  for (const { transition, share, change, varying } of outcomesOf(model)) {
    transitions[transition].outcomes.push({ share, change: numbers(change), varying: varying.map(numbers) });
  }
  const most = gatedBounds(model, transitions, structuralBounds(model, SEMIFLOWS));
  const places = model.places.map(({ id, name }, p) => ({
    id,
    name,
    text: quoteName(name),
    size: 1,
    initial: model.initial[p],
    most: most[p],
  }));
  return {
    places,
    transitions,
    totals: places.map(({ id, text }, p) => ({ id, text, places: [p], most: Infinity })),
    throughputs: transitions.map((_, t) => [t]),
    exclusive,
  };
}

/** What concession asks beyond the ranges of `boundsOf`. */
function conditionsOf({ places }: Model, transition: ModelTransition): Formula[] {
  const { guard, inputs, inhibitors, bags } = transition;
  const conditions = guard ? [guard] : [];
  if (hasFixedArcs(transition)) return conditions;
  for (const { place, weight } of inputs) {
    const resets = weight.kind === 'variable' && weight.index === place;
    if (constantOf(weight) === undefined && !resets) conditions.push(binary(variable(place), '>=', weight));
  }
  for (const { place, weight } of inhibitors) {
    if (constantOf(weight) !== undefined) continue;
    const empty = binary(weight, '=', constant(0));
    conditions.push(call('max', [empty, binary(variable(place), '<', weight)]));
  }
  for (const { place, weight } of bags.flatMap(({ outputs }) => outputs)) {
    const { capacity } = places[place];
    const taken = inputs.find((arc) => arc.place === place)?.weight ?? constant(0);
    const after = chain([variable(place), taken, weight], ['-', '+']);
    if (capacity < Infinity) conditions.push(binary(after, '<=', constant(capacity)));
  }
  return conditions;
}
