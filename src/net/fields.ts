import { parameterAt } from './distributions';
import { factId } from './elements';
import { quoteName } from './expression/tokens';
import { indexName } from './modules/parse-row';
import type { Quantity } from './quantities';
import { CLAUSE_NAMES, clauseIn } from './timing-clauses';
import type { ArcKind, DistributionName, Id, Knowing, Net, Place, Source, Timing, Transition } from './types';

/** The other fields that say how a text is read. */
export interface FieldContext {
  /** For the tokens and the arcs of a coloured place, its domain. The text is then a multiset. */
  domain?: Source;
  /** For the weight of an arc at such a place, the kind of the arc. */
  arc?: ArcKind;
  /** For the entries of a table, its indices. */
  index?: Source;
  /** For the expression of a define, its arguments. For what belongs to a row, the name of its index. */
  signature?: Source;
}

/** One expression of the document. */
export interface Field extends FieldContext {
  element: Id;
  /** The property that holds it; `share.0` or `argument.1` for one of a list. */
  key: string;
  quantity: Quantity;
  source: Source;
  /** Replaces the text in the net that the field was listed from, so list the fields of a draft. */
  write: (source: Source) => void;
}

/** Every expression in the net, so that renaming and deleting can miss none. */
export function* fieldsOf(net: Net): Generator<Field> {
  yield* modelFieldsOf(net);
  const { facts = [] } = net;
  for (const [index, source] of facts.entries())
    yield { element: factId(index), key: 'fact', quantity: 'measure', source, write: (text) => (facts[index] = text) };
}

/** All but the facts, whose mistakes stop the bounds alone. */
export function* modelFieldsOf(net: Net): Generator<Field> {
  // Mistakes are listed in this order, so what others build on comes first.
  for (const parameter of net.parameters)
    if (parameter.index === undefined) yield* property(parameter.id, parameter, 'value', 'parameter');
  for (const colour of net.colours ?? []) yield* property(colour.id, colour, 'definition', colour.kind);
  for (const table of net.parameters) {
    if (table.index === undefined) continue;
    yield* property(table.id, table, 'index', 'index');
    yield* property(table.id, table, 'value', 'table', { index: table.index });
  }
  for (const define of net.defines ?? []) {
    yield* property(define.id, define, 'arguments', 'signature');
    yield* property(define.id, define, 'expression', 'define', { signature: define.arguments });
  }
  for (const schedule of net.schedules ?? []) {
    for (const [at, step] of schedule.steps.entries())
      for (const key of ['from', 'value'] as const)
        for (const field of property(schedule.id, step, key, 'parameter')) yield { ...field, key: `${key}.${at}` };
    yield* property(schedule.id, schedule, 'every', 'parameter');
  }
  const domains = new Map<Id, Source>();
  for (const place of net.places satisfies Knowing<
    Place,
    'port' | 'row' | 'domain' | 'tokens' | 'capacity' | 'order'
  >[]) {
    if (place.domain !== undefined) domains.set(place.id, place.domain);
    const inRow = contextOf(place);
    yield* property(place.id, place, 'row', 'row');
    yield* property(place.id, place, 'domain', 'domain');
    yield* property(place.id, place, 'tokens', 'tokens', { domain: place.domain, ...inRow });
    yield* property(place.id, place, 'capacity', 'tokens', inRow);
    yield* property(place.id, place, 'order', 'order', { domain: place.domain, ...inRow });
  }
  const rows = new Map<Id, FieldContext | undefined>();
  for (const instance of net.instances ?? []) {
    rows.set(instance.id, contextOf(instance));
    yield* property(instance.id, instance, 'row', 'row');
    for (const [at, argument] of instance.arguments.entries())
      for (const field of property(instance.id, argument, 'value', 'parameter', rows.get(instance.id)))
        yield { ...field, key: `argument.${at}` };
  }
  for (const binding of net.bindings ?? [])
    yield* property(binding.id, binding, 'index', 'member', rows.get(binding.instance));
  for (const transition of net.transitions) yield* transitionFields(transition);
  for (const arc of net.arcs) {
    yield* property(arc.id, arc, 'index', 'member');
    if (arc.kind !== 'reset')
      yield* property(arc.id, arc, 'weight', 'multiplicity', { domain: domains.get(arc.place), arc: arc.kind });
  }
  for (const measure of net.measures) yield* property(measure.id, measure, 'expression', 'measure');
}

function contextOf({ row }: { row?: Source }): FieldContext | undefined {
  const name = row === undefined ? undefined : indexName(row);
  return name === undefined ? undefined : { signature: quoteName(name) };
}

export function argumentQuantity(distribution: DistributionName, index: number): Quantity {
  if (distribution !== 'expoly') return 'argument';
  return parameterAt(distribution, index) === 'density' ? 'density' : 'limit';
}

type Mapping<From, To> = (text: From, quantity: Quantity, key: string) => To;

/** The transition with something else for each of its expressions. This is the one list of them. */
export function mapTransition<From, To>(transition: Transition<From>, map: Mapping<From, To>): Transition<To> {
  const { timing, guard, shares } = transition;
  const mapped: Pick<Transition<To>, 'timing' | 'guard' | 'shares'> = { timing: mapTiming(timing, map) };
  if (guard !== undefined) mapped.guard = map(guard, 'guard', 'guard');
  if (shares) mapped.shares = shares.map((share, at) => map(share, 'share', `share.${at}`));
  // Unlike a spread, this gives the millions of instances of an unfolded net one shape in memory.
  return Object.assign({}, transition as Omit<Transition, keyof typeof mapped>, mapped);
}

function mapTiming<From, To>(timing: Timing<From>, map: Mapping<From, To>): Timing<To> {
  const mapped: Record<string, unknown> = { ...timing };
  if (timing.kind === 'general')
    mapped.arguments = timing.arguments.map((each, at) =>
      map(each, argumentQuantity(timing.distribution, at), `argument.${at}`),
    );
  for (const key of CLAUSE_NAMES) {
    const [clause, text] = [clauseIn(timing.kind, key), mapped[key] as From | undefined];
    if ('quantity' in clause && text !== undefined) mapped[key] = map(text, clause.quantity, key);
  }
  return mapped as Timing<To>;
}

export function transitionFields(transition: Transition): Field[] {
  const fields: Field[] = [];
  mapTransition(transition, (source, quantity, key) => {
    const write = (text: Source): void => {
      if (text !== source)
        Object.assign(
          transition,
          mapTransition(transition, (old, _, other) => (other === key ? text : old)),
        );
    };
    fields.push({ element: transition.id, key, quantity, source, write });
  });
  return [...fields, ...property(transition.id, transition, 'restarts', 'restarts')];
}

function property<Key extends string>(
  element: Id,
  holder: Partial<Record<NoInfer<Key>, Source>>,
  key: Key,
  quantity: Quantity,
  context?: FieldContext,
): Field[] {
  const source = holder[key];
  return source === undefined
    ? []
    : [{ element, key, quantity, source, ...context, write: (text) => (holder[key] = text) }];
}
