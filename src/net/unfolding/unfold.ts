import type { ColourVariable } from '../colours/classes';
import { describeElement } from '../elements';
import { InputError, located, type Problem } from '../errors';
import { evaluate } from '../expression/formula';
import { leavesOf, mapLeaves } from '../expression/resolve';
import { quoteName } from '../expression/tokens';
import { operation } from '../expression/trees';
import { mapTransition } from '../fields';
import { instanceId, originOf } from '../instances';
import type { Quantity } from '../quantities';
import type { TypedTokens } from '../records/inscriptions';
import { mapTokens, takenBy } from '../records/typed-arcs';
import { restartedBindings } from '../restarts';
import {
  fixedValue,
  isTerm,
  numeral,
  onBinding,
  type Expression,
  type Firings,
  type Leaf,
  type MeasureExpression,
  type MeasureLeaf,
  type RunExpression,
  type Term,
  type TypedGoal,
} from '../typed/expression';
import { checkCapacity, checkValue } from '../typed/field';
import {
  typeNet,
  unlessValueless,
  type TypedArc,
  type TypedMeasure,
  type TypedNet,
  type TypedPlace,
  type TypedQueue,
  type TypedTransition,
} from '../typed/typed-net';
import type { Id, Net, Source, Transition } from '../types';
import { checkLists, describeField } from '../validate';
import { Bindings, NO_BINDING, type Binding } from './bindings';
import { bindingLabel, colourLabel, type Family, type Folding } from './folding';
import { familiesOf } from './instances';
import { Instantiator, type Template } from './instantiate';
import { checkSize, planUnfolding } from './size';
import { coloursAt } from './tuples';

export interface PlainPlace extends Omit<TypedPlace, 'domain' | 'tokens'> {
  tokens: Expression;
}

export interface PlainTransition extends Transition<Expression> {
  arcs: TypedArc<Expression>[];
  /** In place of `restarts`: the unfolded transitions with a general delay that it names, by index. */
  restarted?: number[];
}

const ZERO = numeral(0);

/**
 * A typed net without its colours: a place for each colour, and a transition for each binding. A plain net is its own
 * unfolding. Ids lead back through `drawnId`. The elements come one at a time, since there may be millions, and a
 * mistake that only one binding has is an InputError when its turn comes.
 */
export class Unfolding {
  readonly folding: Folding;
  private readonly instantiator: Instantiator;
  private readonly bindings: Binding[][];

  /** Throws a MethodError, before anything is built, if the net is too large. */
  constructor(readonly net: TypedNet) {
    const { places, transitions } = net;
    const { size, only } = net.coloured ? planUnfolding(net) : {};
    if (size) checkSize(size);
    this.instantiator = new Instantiator(places, only?.colours);
    this.bindings = only?.bindings ?? transitions.map((transition) => new Bindings(transition).list());
    this.folding = {
      places: familiesOf(places, ({ domain }, p) => ({
        positions: domain.map((of) => ({ name: of.name, of })),
        tuples: Array.from({ length: this.instantiator.sizeOf(p) }, (_, at) =>
          coloursAt(domain, only?.colours[p][at] ?? at),
        ),
      })),
      transitions: familiesOf(transitions, ({ variables }, t) => ({
        positions: variables.map(({ name, set }) => ({ name, of: set.of })),
        tuples: this.bindings[t].map((binding) => variables.map(({ index }) => binding[index])),
      })),
      ...(only && { kept: only.colours }),
      ...(net.instances?.length && { instances: net.instances }),
    };
  }

  *places(): Generator<PlainPlace> {
    for (const [p, { domain, tokens, ...place }] of this.net.places.entries()) {
      const family = this.folding.places[p];
      const initial = new Map(
        this.locating(place.id, 'tokens', () => this.instantiator.multiset(tokens, domain, p)(NO_BINDING)),
      );
      const capacity = domain.length > 0 && place.capacity ? fixedValue(place.capacity) : undefined;
      for (const instance of family.names.keys()) {
        const count = initial.get(instance) ?? ZERO;
        const fault = domain.length > 0 && (checkValue('tokens', count) ?? checkCapacity(fixedValue(count), capacity));
        if (fault) throw this.mistake(place.id, 'tokens', fault, `<${colourLabel(family, instance)}>`);
        const queue = place.queue && this.queue(place.queue);
        yield { ...place, ...identity(family, instance), tokens: count, ...(queue && { queue }) };
      }
    }
  }

  *transitions(): Generator<PlainTransition> {
    for (const [t, transition] of this.net.transitions.entries()) yield* this.instancesOf(transition, t);
  }

  measures(): TypedMeasure[] {
    return this.net.measures.map((measure) => ({
      ...measure,
      expression: this.locating(measure.id, 'expression', () =>
        unlessValueless(() => this.measure(measure.expression)),
      ),
    }));
  }

  /** For an expression without variables. */
  expression(expression: Expression): Expression {
    return this.instantiator.expression(expression)(NO_BINDING);
  }

  /** For an expression that is no measure of the net's own. */
  measure(expression: MeasureExpression): MeasureExpression {
    return mapLeaves(expression, (leaf: MeasureLeaf): MeasureExpression => {
      switch (leaf.kind) {
        case 'parameter':
        case 'mistake':
          return leaf;
        case 'measure':
          return { ...leaf, body: this.measure(leaf.body) };
        case 'term':
        case 'integral':
        case 'reach':
        case 'firings':
          return this.term(leaf);
      }
    });
  }

  private queue({ record, order, initial }: TypedQueue): TypedQueue {
    const key = order.kind === 'by' ? { ...order, key: this.expression(order.key) } : order;
    return { record, order: key, initial: this.madeBy(initial, NO_BINDING) };
  }

  private term(term: Term): Term {
    const outcome = (tree: RunExpression): RunExpression =>
      leavesOf(tree).some(isTerm)
        ? mapLeaves<Leaf | Term, Leaf | Term>(tree, (leaf) => (isTerm(leaf) ? this.term(leaf) : this.expression(leaf)))
        : this.expression(tree as Expression);
    const goal = ({ condition, fires }: TypedGoal): TypedGoal => ({
      condition: condition && this.expression(condition),
      fires: this.eachFiring(fires, () => () => ({})),
    });
    switch (term.kind) {
      case 'term':
        return { ...term, body: outcome(term.body), condition: term.condition && outcome(term.condition) };
      case 'integral':
        return { ...term, body: term.body && this.expression(term.body), until: term.until && goal(term.until) };
      case 'reach':
        return { ...term, holds: this.expression(term.holds), until: goal(term.until) };
      case 'firings': {
        const samples = this.eachFiring(term.samples, (sample) => {
          const [body, condition] = [
            this.instantiator.expression(sample.body),
            sample.condition && this.instantiator.expression(sample.condition),
          ];
          return (binding) => ({ body: body(binding), condition: condition?.(binding) });
        });
        return { ...term, samples, until: term.until && goal(term.until) };
      }
    }
  }

  /** An entry for each instance that some of the firings take in. */
  private eachFiring<Some extends Firings, Entry>(
    list: Some[],
    templateOf: (firings: Some) => Template<Entry>,
  ): (Entry & Firings)[] {
    const entries = new Map<number, Entry & Firings>();
    for (const firings of list) {
      const { name, first } = this.folding.transitions[firings.transition];
      const holds = (value: number): boolean => {
        if (Number.isNaN(value)) throw new InputError(`a condition on the bindings of ${quoteName(name)} is undefined`);
        return value !== 0;
      };
      const [template, filter] = [templateOf(firings), firings.filter && this.instantiator.expression(firings.filter)];
      const { arcs } = this.net.transitions[firings.transition];
      for (const [at, binding] of this.bindings[firings.transition].entries()) {
        if (!(firings.bindings ?? []).every((test) => holds(evaluate(test, binding)))) continue;
        const variables = takenBy(
          arcs.filter(({ takes, weight }) => takes && evaluate(onBinding(weight[0].count), binding) !== 0),
        ).map(({ variable }) => variable);
        const entry = { ...template(binding), transition: first + at, ...(variables.length > 0 && { variables }) };
        // A firing that several of them take in counts once.
        const [earlier, own] = [entries.get(first + at), filter?.(binding)];
        const either = own && earlier ? earlier.filter && operation<Leaf>(earlier.filter, 'or', own) : own;
        entries.set(first + at, { ...entry, ...(either && { filter: either }) });
      }
    }
    this.instantiator.count(entries.size - 1);
    return [...entries.values()].sort((a, b) => a.transition - b.transition);
  }

  private *instancesOf(typed: TypedTransition, t: number): Generator<PlainTransition> {
    const { variables, arcs, restarts, ...transition } = typed;
    const { instantiator } = this;
    const family = this.folding.transitions[t];
    const bindings = new Bindings(typed);
    const templates = mapTransition(transition, (expression) => ({
      expression,
      at: instantiator.expression(expression),
    }));
    const { guard, ...unguarded } = templates;
    const weights = arcs.map((arc) => this.weightsOf(arc));
    const restarted =
      restarts && this.locating(transition.id, 'restarts', () => this.restartedBy(transition.id, restarts, variables));
    for (const [instance, binding] of this.bindings[t].entries()) {
      const label = (): string => bindingLabel(family, instance);
      const checked = (quantity: Quantity, value: Expression, drawn?: Expression): Expression => {
        const fault = value === drawn ? undefined : checkValue(quantity, value);
        if (fault) throw new InputError(fault);
        return value;
      };
      const plainArcs = arcs.flatMap((arc, at) =>
        this.locating(
          arc.id,
          'weight',
          () =>
            Array.from(weights[at](binding), ([colour, weight]) => ({
              id: arc.id,
              kind: arc.kind,
              bag: arc.bag,
              place: instantiator.firsts[arc.place] + colour,
              weight: checked('multiplicity', weight, arc.weight.at(0)?.count),
              ...(arc.takes && { takes: arc.takes }),
              ...(arc.made && { made: this.madeBy(arc.made, binding) }),
            })),
          label,
        ),
      );
      const needsGuard = guard !== undefined && (variables.length === 0 || !bindings.isSettled(binding));
      const plain = mapTransition(needsGuard ? templates : unguarded, ({ expression, at }, quantity, key) =>
        this.locating(transition.id, key, () => checked(quantity, at(binding), expression), label),
      );
      if (this.net.coloured)
        for (const { field, message } of checkLists(plain, fixedValue))
          throw this.mistake(transition.id, field, message, label());
      yield Object.assign(
        plain,
        identity(family, instance),
        { arcs: plainArcs },
        restarted && { restarted: restarted(binding) },
      );
    }
  }

  /** Only a general delay has a clock to discard. */
  private restartedBy(id: Id, source: Source, own: ColourVariable[]): Template<number[]> {
    const lookups = this.net.scope
      .at(originOf(id).path)
      .restarts(source)
      .map((restart) => {
        const { variables, timing } = this.net.transitions[restart.transition];
        const { first } = this.folding.transitions[restart.transition];
        const bindings = timing.kind === 'general' ? this.bindings[restart.transition] : [];
        return { first, positions: restartedBindings(restart, own, { variables, bindings }) };
      });
    return (binding) => {
      const found = lookups.flatMap(({ first, positions }) => positions(binding).map((at) => first + at));
      this.instantiator.count(found.length);
      return [...new Set(found)];
    };
  }

  /** A count that the binding makes 0 rules out the mistakes of the fields. */
  private madeBy(made: TypedTokens[], binding: Binding): TypedTokens[] {
    const some = made.filter(
      ({ count }) => fixedValue(count) !== undefined || evaluate(onBinding(count), binding) !== 0,
    );
    return some.map((tokens) => mapTokens(tokens, (expression) => this.instantiator.expression(expression)(binding)));
  }

  private weightsOf({ kind, place, weight }: TypedArc): Template<Iterable<[number, Expression]>> {
    const { domain } = this.net.places[place];
    if (kind !== 'reset') return this.instantiator.multiset(weight, domain, place);
    return () => Array.from({ length: this.instantiator.sizeOf(place) }, (_, instance) => [instance, numeral(1)]);
  }

  private locating<Value>(element: Id, field: Problem['field'], run: () => Value, label?: () => string): Value {
    return located(run, ({ message }) => this.mistake(element, field, message, label?.()));
  }

  private mistake(element: Id, field: Problem['field'], message: string, label?: string): InputError {
    const where =
      describeElement(this.net.scope.net, element) + describeField(field) + (label ? `, with ${label}` : '');
    return new InputError({ element, field, where, message });
  }
}

/** Throws an InputError that lists the net's mistakes, or a MethodError if it is too large to unfold. */
export function unfold(net: Net | Unfolding): Unfolding {
  return net instanceof Unfolding ? net : new Unfolding(typeNet(net));
}

function identity({ id, names, positions }: Family, instance: number): { id: Id; name: string } {
  return { id: positions.length > 0 ? instanceId(id, instance) : id, name: names[instance] };
}
