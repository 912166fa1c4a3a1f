import type { Choice, ColourClass } from '../colours/classes';
import { InputError, unlessInvalid } from '../errors';
import { isGap, outsideTable } from '../expansion/entries';
import { evaluate, type Formula } from '../expression/formula';
import { mapLive, mapOperands } from '../expression/live';
import { FUNCTIONS } from '../expression/operations';
import { leavesOf } from '../expression/resolve';
import { asCount } from '../expression/rounding';
import { isBranch } from '../expression/syntax';
import { joined, operation } from '../expression/trees';
import { formatCount } from '../numbers';
import { checkQuantity } from '../quantities';
import {
  fixedValue,
  numeral,
  onBinding,
  readsColours,
  type Expression,
  type Leaf,
  type Multiset,
} from '../typed/expression';
import type { TypedPlace } from '../typed/typed-net';
import type { Binding } from './bindings';
import { readsFields, weighTuple } from './field-tuples';
import { tooLarge } from './size';
import { domainSize, expandAmong, expandTuple, takenTooOften } from './tuples';

/** An expression of the coloured net, which gives that of the unfolded net for each binding. */
export type Template<Instance = Expression> = (binding: Binding) => Instance;

/** A total over a large place, read by each of many transitions, grows as their product. */
const MAX_SUMMANDS = 5_000_000;
const ONE = numeral(1);

/** Puts colours in place of variables, and the places of the unfolded net in place of the coloured ones. */
export class Instantiator {
  /** By place: the index of its first instance. */
  readonly firsts: number[] = [];
  private summands = 0;

  /** By place, if only some colours are kept: the position of each among them. */
  private readonly positions?: Map<number, number>[];

  constructor(
    private readonly places: TypedPlace[],
    kept?: number[][],
  ) {
    this.positions = kept?.map((instances) => new Map(instances.map((instance, at) => [instance, at])));
    let count = 0;
    for (const place of places.keys()) {
      this.firsts.push(count);
      count += this.sizeOf(place);
    }
  }

  /** The places that it becomes. */
  sizeOf(place: number): number {
    return this.positions?.[place].size ?? domainSize(this.places[place].domain);
  }

  /** What does not depend on the binding is made once, and shared. */
  expression(expression: Expression): Template {
    const leaves = leavesOf(expression);
    const stays = (leaf: Leaf): boolean =>
      leaf.kind === 'tokens' ? this.keepsIndex(leaf.place) : leaf.kind !== 'colour' && leaf.kind !== 'total';
    if (leaves.every(stays)) return () => expression;
    // What the binding rules out is dropped only if it has a mistake, so that an unfolded net keeps its parameters.
    const make: Template = (binding) =>
      unlessInvalid(
        () => this.instance(expression, binding, false),
        () => this.instance(expression, binding, true),
      );
    if (leaves.some(readsColours)) return make;
    let [shared, size]: [Expression?, number?] = [];
    return (binding) => {
      shared ??= make(binding);
      this.count((size ??= leavesOf(shared).length));
      return shared;
    };
  }

  /** The weight of each instance that has one. With a `place`, they are numbered among those that it keeps. */
  multiset(
    multiset: Multiset,
    domain: ColourClass[],
    place = -1,
  ): Template<Iterable<[instance: number, weight: Expression]>> {
    const terms = multiset.map((term) => ({
      ...term,
      fixed: asCount(onBinding(term.count)),
      at: this.expression(term.count),
    }));
    const kept = this.positions?.[place];
    if (domain.length === 0) return (binding) => [[0, terms[0].at(binding)]];
    return (binding) => {
      const sums = new Map<number, { fixed: number; varying: [sign: '+' | '-', Expression][] }>();
      for (const { sign, tuple, fixed, at } of terms) {
        const count = countOf(fixed, binding);
        if (count === 0) continue;
        const varying = count === undefined ? at(binding) : undefined;
        for (const [instance, times] of this.instancesIn(tuple, domain, binding, kept)) {
          const sum = sums.get(instance) ?? { fixed: 0, varying: [] };
          sums.set(instance, sum);
          if (typeof times === 'number' && !varying) sum.fixed += sign * times * (count ?? 0);
          else sum.varying.push([sign < 0 ? '-' : '+', scaled(times, varying ?? numeral(count ?? 0))]);
        }
      }
      return [...sums].flatMap(([colour, { fixed, varying }]): [number, Expression][] => {
        const instance = kept?.get(colour) ?? colour;
        if (varying.length === 0 && fixed < 0) throw takenTooOften(domain, colour);
        if (varying.length === 0) return fixed === 0 ? [] : [[instance, fixed === 1 ? ONE : numeral(fixed)]];
        const [first, ...rest] =
          fixed === 0 && varying[0][0] === '+' ? varying : [['+', numeral(fixed)] as const, ...varying];
        const operands = [first[1], ...rest.map(([, operand]) => operand)];
        return [
          [instance, rest.length === 0 ? first[1] : { kind: 'infix', operands, operators: rest.map(([sign]) => sign) }],
        ];
      });
    };
  }

  /** Throws a MethodError once the unfolded expressions have grown too long. */
  count(summands: number): void {
    if ((this.summands += summands) <= MAX_SUMMANDS) return;
    throw tooLarge(`the unfolded expressions would add up more than ${formatCount(MAX_SUMMANDS)} colours in all`);
  }

  /** Each with how often the tuple stands for it, which is an expression where it reads a field. */
  private instancesIn(
    tuple: Choice[],
    domain: ColourClass[],
    binding: Binding,
    kept?: Map<number, number>,
  ): [number, number | Expression][] {
    if (!readsFields(tuple))
      return kept ? expandAmong(kept, tuple, domain, binding) : expandTuple(tuple, domain, binding);
    this.count(domainSize(domain));
    return weighTuple(tuple, domain, binding)
      .filter(([instance]) => kept?.has(instance) ?? true)
      .map(([instance, formula]) => [instance, { kind: 'data', formula }]);
  }

  private keepsIndex(place: number): boolean {
    return this.firsts[place] === place && this.places[place].domain.length === 0;
  }

  private instance(tree: Expression, binding: Binding, prunes: boolean): Expression {
    if (!isBranch(tree)) return this.leaf(tree, binding);
    const part = (operand: Expression): Expression => this.instance(operand, binding, prunes);
    if (tree.kind !== 'call' || tree.name !== 'entry')
      return prunes ? mapLive(tree, part, fixedValue) : mapOperands(tree, part);
    const { operands } = tree;
    const index = part(operands[0]);
    const [value, first, size] = [fixedValue(index), fixedValue(operands[1]) ?? NaN, operands.length - 2];
    if (value === undefined) {
      this.count(size);
      return { ...tree, operands: [index, ...operands.slice(1).map(part)] };
    }
    const position = FUNCTIONS.entry.apply(value, first, size);
    const entry = Number.isNaN(position) ? undefined : operands[position + 2];
    if (entry && !isGap(entry)) return part(entry);
    const message = `${outsideTable(value, first, size, tree.table)}; rule this binding out with a guard`;
    throw new InputError({ code: 'no-value', message });
  }

  private leaf(leaf: Leaf, binding: Binding): Expression {
    if (leaf.kind === 'colour') return numeral(evaluate(leaf.formula, binding));
    if (leaf.kind === 'total')
      return { ...leaf, place: this.firsts[leaf.place], body: this.expression(leaf.body)(binding) };
    if (leaf.kind !== 'tokens') return leaf;
    const { domain } = this.places[leaf.place];
    const kept = this.positions?.[leaf.place];
    const parts: [number, number | Expression][] = leaf.tuple
      ? this.instancesIn(leaf.tuple, domain, binding, kept).map(([colour, times]) => [
          kept?.get(colour) ?? colour,
          times,
        ])
      : Array.from({ length: this.sizeOf(leaf.place) }, (_, instance) => [instance, 1]);
    this.count(parts.length);
    const first = this.firsts[leaf.place];
    return joined<Leaf>(
      parts.map(([instance, times]) => scaled(times, { kind: 'tokens', place: first + instance })),
      '+',
      0,
    );
  }
}

/** Undefined if it depends on the marking. */
function countOf(formula: Formula, binding: Binding): number | undefined {
  const count = evaluate(formula, binding);
  if (Number.isNaN(count)) return undefined;
  const fault = checkQuantity('multiplicity', count);
  if (fault) throw new InputError(`the count of a tuple ${fault}`);
  return count;
}

function scaled(times: number | Expression, expression: Expression): Expression {
  if (typeof times !== 'number') return fixedValue(expression) === 1 ? times : operation<Leaf>(times, '*', expression);
  return times === 1 ? expression : operation<Leaf>(numeral(times), '*', expression);
}
