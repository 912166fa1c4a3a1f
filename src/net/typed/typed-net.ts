import type { ColourClass, ColourVariable } from '../colours/classes';
import { isColoured } from '../colours/references';
import { bodiesOf, byId } from '../elements';
import { hasCode, InputError } from '../errors';
import { mapTransition } from '../fields';
import type { Meaningless } from '../meaning';
import { endsOfArc, flatten, scaledBy } from '../modules/flatten';
import { UnsolvedError } from '../modules/library';
import { Site } from '../modules/site';
import { withInherited } from '../modules/inherited';
import { hasRecords } from '../records/declared';
import type { TypedTokens } from '../records/inscriptions';
import type { Order } from '../records/parse';
import { countOf, type Inscription } from '../records/typed-arcs';
import type { RecordType } from '../records/types';
import { Scope } from '../scope';
import type { Arc, Id, Knowing, Measure, Net, Place, Source, Transition } from '../types';
import type { InstanceRange } from '../unfolding/folding';
import { validate } from '../validate';
import { numeral, type Expression, type MeasureExpression, type Multiset } from './expression';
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

export interface TypedPlace extends Omit<Place, 'port' | 'row' | 'domain' | 'tokens' | 'capacity' | 'order'> {
  /** A plain place has no classes. */
  domain: ColourClass[];
  tokens: Multiset;
  capacity?: Expression;
  /** A place of records is a plain one, with this beside its count. */
  queue?: TypedQueue;
}

export interface TypedQueue {
  record: RecordType;
  order: Order<Expression>;
  initial: TypedTokens[];
}

export interface TypedTransition extends Transition<Expression> {
  /** In the order of their declarations. */
  variables: ColourVariable[];
  arcs: TypedArc[];
}

/** `place` is an index. A reset arc has an empty weight. */
export interface TypedArc<Weight = Multiset>
  extends Omit<Arc, 'index' | 'place' | 'transition' | 'weight'>, Inscription {
  place: number;
  weight: Weight;
}

export interface TypedMeasure extends Omit<Measure, 'expression'> {
  expression: MeasureExpression;
}

const NOWHERE = { start: 0, end: 0 };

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
  const scope = checkedScope(net);
  const { places, transitions, measures, instances } = flatten(scope);
  const positions = new Map(instances ? [] : places.map(({ id }, at) => [id, at]));
  return {
    scope,
    coloured: (instances ? bodiesOf(net) : [net]).some((each) =>
      isColoured(each === net || !hasRecords(net) ? each : withInherited(each, net)),
    ),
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

function checkedScope(net: Net): Scope {
  const scope = new Scope(net);
  const problems = validate(net, scope, true);
  if (problems.length > 0) throw new InputError(problems);
  if (!scope.site) return scope;
  const { declarations } = scope;
  if (declarations.library.unsolved.size > 0) throw new UnsolvedError(declarations.library.unsolved);
  // Checking has numbered the nodes that it read, and not in their order.
  return new Scope(net, new Site(net, () => declarations));
}

function typePlace(
  scope: Scope,
  { port: _port, row: _row, domain, tokens, capacity, order = 'fifo', ...rest }: Place,
): TypedPlace {
  const record = scope.records.heldBy(domain, NOWHERE);
  const queue = record && {
    record,
    order: scope.inscriptions.order(order, record),
    initial: scope.inscriptions.made(tokens, record, false),
  };
  return {
    ...rest,
    domain: domain === undefined || queue ? [] : scope.palette.domain(domain),
    tokens: queue ? countOf(queue.initial) : typeMultiset(scope, 'tokens', tokens, domain),
    ...(queue && { queue }),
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
    const typed = typeWeight(scope, drawn, domain);
    const { weight, made } = typed;
    if (!site) return [{ ...arc, place: position, ...typed }];
    // Two ports may stand for one place, which is still emptied only once.
    const ends = endsOfArc(scope, site, drawn).filter(
      ({ place }) => arc.kind !== 'reset' || (!emptied.has(place) && emptied.add(place)),
    );
    return ends.map(({ place, factor }) => ({
      ...arc,
      ...typed,
      id: site.idOf(arc.id),
      place,
      weight: scaledBy(weight, factor),
      ...(made && { made: made.map((tokens) => ({ ...tokens, count: scaledBy(countOf([tokens]), factor)[0].count })) }),
    }));
  });
  return {
    ...mapTransition(transition, (source, quantity) => typeQuantity(scope, quantity, source)),
    variables: scope.variablesOf(transition.id),
    arcs,
  };
}

function typeWeight(scope: Scope, { kind, weight }: Arc, domain?: Source): Inscription & { weight: Multiset } {
  if (kind === 'reset') return { weight: [] };
  const record = scope.records.heldBy(domain, NOWHERE);
  if (!record || kind === 'inhibitor')
    return { weight: typeMultiset(scope, 'multiplicity', weight, record ? undefined : domain) };
  if (kind === 'output') {
    const made = scope.inscriptions.made(weight, record, true);
    return { weight: countOf(made), made };
  }
  const takes = scope.inscriptions.taken(weight, record);
  return { weight: [{ sign: 1, count: numeral(takes.length), tuple: [] }], takes };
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
