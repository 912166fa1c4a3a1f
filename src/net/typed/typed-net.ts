import type { ColourClass, ColourVariable } from '../colours/classes';
import { isColoured } from '../colours/references';
import { bodiesOf, byId } from '../elements';
import { hasCode, InputError } from '../errors';
import { mapTransition } from '../fields';
import type { Meaningless } from '../meaning';
import { endsOfArc, flatten, scaledBy } from '../modules/flatten';
import { UnsolvedError } from '../modules/library';
import { Site } from '../modules/site';
import { Scope } from '../scope';
import type { Arc, Id, Knowing, Measure, Net, Place, Transition } from '../types';
import type { InstanceRange } from '../unfolding/folding';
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
  /** Of a net with modules or rows, which is flat here. */
  instances?: InstanceRange[];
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
  const checked = new Scope(net);
  const problems = validate(net, checked, true);
  if (problems.length > 0) throw new InputError(problems);
  const { declarations } = checked;
  if (declarations.library.unsolved.size > 0) throw new UnsolvedError(declarations.library.unsolved);
  const scope = checked.site ? new Scope(net, new Site(net, () => declarations)) : checked;
  const { places, transitions, measures, instances } = flatten(scope);
  const positions = new Map(instances ? [] : places.map(({ id }, at) => [id, at]));
  return {
    scope,
    coloured: (instances ? bodiesOf(net) : [net]).some(isColoured),
    places: places.map(({ id, name, drawn, read }) => read((own) => ({ ...typePlace(own, drawn), id, name }))),
    transitions: transitions.map(({ id, name, drawn, read }) =>
      read((own) => ({ ...typeTransition(own, drawn, positions), id, name })),
    ),
    measures: measures.map(({ id, name, drawn, read }) => ({
      ...drawn,
      id,
      name,
      expression: unlessValueless(() => read((own) => own.measure(drawn.expression))),
    })),
    ...(instances && { instances }),
  };
}

function typePlace(scope: Scope, { port: _port, row: _row, domain, tokens, capacity, ...rest }: Place): TypedPlace {
  return {
    ...rest,
    domain: domain === undefined ? [] : scope.palette.domain(domain),
    tokens: typeMultiset(scope, 'tokens', tokens, domain),
    ...(capacity !== undefined && { capacity: typeQuantity(scope, 'tokens', capacity) }),
  };
}

/** `positions` has the index of each place, in a net that needs no flattening. */
function typeTransition(scope: Scope, transition: Transition, positions: Map<Id, number>): TypedTransition {
  const { site } = scope;
  const emptied = new Set<number>();
  const arcs = scope.arcsOf(transition.id).flatMap((drawn): TypedArc[] => {
    const { transition: _transition, index: _index, ...arc } = drawn;
    const position = positions.get(arc.place) ?? -1;
    const { domain } = byId(scope.net.places).get(arc.place) as Place;
    const weight = arc.kind === 'reset' ? [] : typeMultiset(scope, 'multiplicity', arc.weight, domain);
    if (!site) return [{ ...arc, place: position, weight }];
    // Two ports may stand for one place, which is still emptied only once.
    const ends = endsOfArc(scope, site, drawn).filter(
      ({ place }) => arc.kind !== 'reset' || (!emptied.has(place) && emptied.add(place)),
    );
    return ends.map(({ place, factor }) => ({
      ...arc,
      id: site.idOf(arc.id),
      place,
      weight: scaledBy(weight, factor),
    }));
  });
  return {
    ...mapTransition(transition, (source, quantity) => typeQuantity(scope, quantity, source)),
    variables: scope.variablesOf(transition.id),
    arcs,
  };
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
