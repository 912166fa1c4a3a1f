import type { ColourClass, ColourVariable } from '../colours/classes';
import { isColoured } from '../colours/references';
import { hasCode, InputError } from '../errors';
import { mapTransition } from '../fields';
import type { Meaningless } from '../meaning';
import { Scope } from '../scope';
import type { Arc, Knowing, Measure, Net, Place, Transition } from '../types';
import { validate } from '../validate';
import type { Expression, MeasureExpression, Multiset } from './expression';
import { typeMultiset, typeQuantity } from './field';

/** A net without mistakes, with its expressions typed. Unfolding, compiling and the bounds by symmetry start here. */
export interface TypedNet {
  scope: Scope;
  coloured: boolean;
  places: TypedPlace[];
  transitions: TypedTransition[];
  measures: TypedMeasure[];
}

export interface TypedPlace extends Omit<Place, 'port' | 'row' | 'domain' | 'tokens' | 'capacity'> {
  /** A plain place has no classes. */
  domain: ColourClass[];
  tokens: Multiset;
  capacity?: Expression;
}

export interface TypedTransition extends Transition<Expression> {
  /** In the order of their declarations. */
  variables: ColourVariable[];
  arcs: TypedArc[];
}

/** `place` is an index. A reset arc has an empty weight. */
export interface TypedArc<Weight = Multiset> extends Omit<Arc, 'index' | 'place' | 'transition' | 'weight'> {
  place: number;
  weight: Weight;
}

export interface TypedMeasure extends Omit<Measure, 'expression'> {
  expression: MeasureExpression;
}

/** Throws an InputError that lists the net's mistakes. Its cost does not grow with the colour classes. */
export function typeNet(
  net: Knowing<
    Net,
    | 'parameters'
    | 'colours'
    | 'defines'
    | 'schedules'
    | 'modules'
    | 'instances'
    | 'bindings'
    | 'places'
    | 'transitions'
    | 'arcs'
    | 'measures'
    | Meaningless
  >,
): TypedNet {
  const scope = new Scope(net);
  const problems = validate(net, scope);
  if (problems.length > 0) throw new InputError(problems);
  const places = net.places.map(({ domain, tokens, capacity, ...rest }): TypedPlace => ({
    ...rest,
    domain: domain === undefined ? [] : scope.palette.domain(domain),
    tokens: typeMultiset(scope, 'tokens', tokens, domain),
    ...(capacity !== undefined && { capacity: typeQuantity(scope, 'tokens', capacity) }),
  }));
  const transitions = net.transitions.map((transition): TypedTransition => ({
    ...mapTransition(transition, (source, quantity) => typeQuantity(scope, quantity, source)),
    variables: scope.variablesOf(transition.id),
    arcs: [],
  }));
  const [placeIndex, transitionIndex] = [places, transitions].map(
    (list) => new Map(list.map(({ id }, at) => [id, at])),
  );
  for (const { transition, ...arc } of net.arcs) {
    const place = placeIndex.get(arc.place) ?? -1;
    const weight =
      arc.kind === 'reset' ? [] : typeMultiset(scope, 'multiplicity', arc.weight, net.places[place].domain);
    transitions[transitionIndex.get(transition) ?? -1].arcs.push({ ...arc, place, weight });
  }
  const measures = net.measures.map((measure) => ({
    ...measure,
    expression: unlessValueless(() => scope.measure(measure.expression)),
  }));
  return { scope, coloured: isColoured(net), places, transitions, measures };
}

/** A mistake that only takes away a measure's value stands in its place. */
export function unlessValueless(make: () => MeasureExpression): MeasureExpression {
  try {
    return make();
  } catch (error) {
    if (!hasCode(error, 'no-value')) throw error;
    return { kind: 'mistake', reason: error.problems[0].message };
  }
}
