import { isColoured } from '../../net/colours/references';
import { InputError } from '../../net/errors';
import { chain, constant, constantOf, variable, type Formula } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { argumentQuantity } from '../../net/fields';
import { checkQuantity, resolveQuantity } from '../../net/quantities';
import { Scope } from '../../net/scope';
import type { Arc, ArcKind, Id, Net, Timing, Transition } from '../../net/types';
import type { Folding } from '../../net/unfolding/folding';
import { unfold } from '../../net/unfolding/unfold';
import { validate } from '../../net/validate';
import { foldedMeasures } from './folded-measures';
import type { Model, ModelArc, ModelMeasure, ModelTransition } from './model';

const ONE = constant(1);

/** Throws an InputError that lists the net's mistakes, or a MethodError if it is too large to unfold. */
export function compile(net: Net): Model {
  if (isColoured(net)) {
    const { net: plain, folding } = unfold(net);
    return { ...compilePlain(plain, folding), folding };
  }
  const problems = validate(net);
  if (problems.length > 0) throw new InputError(problems);
  return compilePlain(net);
}

function compilePlain(net: Net, folding?: Folding): Model {
  const scope = new Scope(net);
  const placeIndex = new Map(net.places.map(({ id }, index) => [id, index]));
  const arcsOf = new Map<Id, Arc[]>(net.transitions.map(({ id }) => [id, []]));
  for (const arc of net.arcs) arcsOf.get(arc.transition)?.push(arc);
  return {
    places: net.places.map(({ id, name, capacity }) => ({
      id,
      name,
      capacity: capacity === undefined ? Infinity : scope.constant(capacity),
    })),
    transitions: net.transitions.map((each) => compileTransition(each, arcsOf.get(each.id) ?? [], scope, placeIndex)),
    // Adding 0 turns -0 into 0, so that equal markings have equal bits.
    initial: Float64Array.from(net.places, ({ tokens }) => scope.constant(tokens) + 0),
    measures: compileMeasures(net, scope, folding),
    queries: scope.queries,
  };
}

function compileTransition(
  { id, name, timing, guard, shares = ['1'] }: Transition,
  arcs: Arc[],
  scope: Scope,
  placeIndex: Map<Id, number>,
): ModelTransition {
  const resolved = arcs.map(({ kind, place: placeId, weight, bag = 0 }) => {
    const place = placeIndex.get(placeId) ?? -1;
    return { kind, bag, arc: { place, weight: kind === 'reset' ? variable(place) : scope.formula(weight) } };
  });
  const select = (kinds: ArcKind[], bag = 0): ModelArc[] =>
    resolved
      .filter((each) => kinds.includes(each.kind) && (each.kind !== 'output' || each.bag === bag))
      .map(({ arc }) => arc)
      .filter(({ weight }) => constantOf(weight) !== 0);
  const merge = (parallel: ModelArc[]): ModelArc[] => {
    const merged = addParallel(parallel);
    const fault = merged.map(({ weight }) => checkQuantity('multiplicity', constantOf(weight) ?? 0)).find(Boolean);
    if (!fault) return merged;
    throw new InputError({ element: id, where: `transition ${quoteName(name)}`, message: `the sum of arcs ${fault}` });
  };
  return {
    id,
    name,
    ...compileTiming(timing, scope),
    guard: guard === undefined ? undefined : scope.formula(guard),
    inputs: merge(select(['input', 'read', 'reset'])),
    inhibitors: select(['inhibitor']),
    bags: shares.map((share, bag) => ({
      share: scope.formula(share),
      outputs: merge(select(['output', 'read'], bag)),
    })),
  };
}

function compileTiming(
  timing: Timing,
  scope: Scope,
): Pick<ModelTransition, 'kind' | 'priority' | 'rate' | 'servers' | 'delay'> {
  const { kind } = timing;
  if (kind === 'immediate') {
    return { kind, priority: scope.constant(timing.priority), rate: scope.formula(timing.weight), servers: ONE };
  }
  const servers = resolveQuantity(scope, 'servers', timing.servers);
  if (kind === 'exponential') return { kind, priority: 0, rate: scope.formula(timing.rate), servers };
  const { distribution, memory } = timing;
  const values = timing.arguments.map((each, at) => resolveQuantity(scope, argumentQuantity(distribution, at), each));
  return { kind, priority: 0, rate: ONE, servers, delay: { distribution, arguments: values, memory } };
}

function addParallel(arcs: ModelArc[]): ModelArc[] {
  const weights = new Map<number, Formula[]>();
  for (const { place, weight } of arcs) if (!weights.get(place)?.push(weight)) weights.set(place, [weight]);
  return [...weights].map(([place, parts]) => ({
    place,
    weight: parts.length === 1 ? parts[0] : chain(parts, Array<'+'>(parts.length - 1).fill('+')),
  }));
}

export function compileMeasures(
  { measures, places, transitions }: Net,
  scope: Scope,
  folding?: Folding,
): ModelMeasure[] {
  if (measures.length > 0) {
    return measures.map(({ name, expression }) => ({ name, formula: scope.measure(expression), written: true }));
  }
  const defaults = [
    ...places.map(({ name }) => `E{#${quoteName(name)}}`),
    ...transitions.map(({ name }) => `X{${quoteName(name)}}`),
  ];
  const formulas = defaults.map((name) => scope.measure(name));
  if (folding) return foldedMeasures(folding, formulas);
  return defaults.map((name, at) => ({ name, formula: formulas[at], written: false }));
}
