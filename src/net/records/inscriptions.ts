import type { Palette } from '../colours/palette';
import { parseMultiset } from '../colours/parse';
import type { Declarations } from '../declarations';
import { DISTRIBUTIONS } from '../distributions';
import { InputError, type Span } from '../errors';
import { constant } from '../expression/formula';
import { parseExpression } from '../expression/parse';
import { leavesOf, mapLeaves } from '../expression/resolve';
import type { Reference, Syntax, SyntaxLeaf } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { argumentQuantity } from '../fields';
import { checkQuantity } from '../quantities';
import { fixedValue, numeral, type DataLeaf, type Expression, type Leaf } from '../typed/expression';
import type { DistributionName, Source } from '../types';
import { parseOrder, type Order } from './parse';
import type { RecordType } from './types';
import { defaultValues, describeType, isRecord, refuseData } from './values';

/** Records that are put into a place. `from` is a record variable of the net. */
export interface TypedTokens {
  count: Expression;
  from?: number;
  draws: { distribution: DistributionName; arguments: Expression[] }[];
  values: Expression[];
}

/** A token that an arc takes or reads. `variable` is one of the net's record variables, or -1 for a number on the arc. */
export interface Taken {
  name: string;
  variable: number;
}

/** Gives the leaves that only the fields of a new token may have. */
export type FreshLeaves = (leaf: Reference) => DataLeaf | undefined;

interface Names {
  declarations: Declarations;
  /** For what is written out. `bound` allows variables, and `fresh` also the time. */
  onMarking: (syntax: Syntax, bound: boolean, fresh?: FreshLeaves) => Expression;
  density: (syntax: Syntax) => Expression;
}

interface Written extends Span {
  count?: Span & { syntax: Syntax };
  /** Absent where a number stands alone. */
  token?: Syntax;
}

/** Tokens that one arc may take. Each is a variable of the transition. */
const MAX_TAKEN = 100;

/** A field, or a test on one. `bound` allows those of variables, and `comparand` is what it is compared with. */
export function typeField(leaf: Reference, bound: boolean, palette: Palette, comparand?: Syntax): DataLeaf {
  const formula = leaf.known?.formula ?? constant(NaN);
  if (formula.kind !== 'field') refuseData(leaf);
  else if (!bound && formula.token >= 0)
    throw mistake('a variable is read only by its transition, and at its firings, as in E{j.size AT serve}', leaf);
  if (palette.owns(leaf)) return { kind: 'data', formula: palette.leaf(leaf, comparand) };
  const other = comparand?.kind === 'name' && !comparand.within && palette.owns(comparand) ? comparand : undefined;
  if (other && (other.known ? other.known.of?.names : palette.isColourName(other.name)))
    throw mistake(`the field ${leaf.name} is no colour, and is compared with one`, leaf);
  return { kind: 'data', formula };
}

/** Types the texts that belong to a place of records. Each method throws an InputError with the span of the mistake. */
export class Inscriptions {
  constructor(private readonly names: Names) {}

  /** Of an output arc, if `bound`, and else those that a place starts with. */
  made(source: Source, type: RecordType, bound: boolean): TypedTokens[] {
    const { expander } = this.names.declarations;
    if (source.trim() === '0') return [];
    return termsOf(source, type).map(({ count: written, token, ...at }) => {
      const count = written ? this.count(written, bound) : numeral(1);
      const value = token && expander.expand(token, at, 'colour');
      if (value && !(isRecord(value) && value.record.type === type)) {
        const found = isRecord(value) ? `, but this is ${describeType(value.record.type)}` : `, as in ${example(type)}`;
        if (value.kind === 'name' && !value.record) this.names.onMarking(value, bound);
        throw mistake(`the place takes ${describeType(type)}${found}`, at);
      }
      const { values, from } = value?.record ?? { values: defaultValues(type, at) };
      if (from !== undefined && !bound) throw mistake('only a transition and its arcs can use a variable', at);
      const typed = this.fields(values, bound);
      const parts = [...typed.values, ...typed.draws.flatMap((draw) => draw.arguments)];
      if (!bound && parts.flatMap((part) => leavesOf(part)).some(({ kind }) => VARYING.includes(kind)))
        throw mistake('the tokens that a place starts with cannot read the marking or a schedule', at);
      return { count, ...(from !== undefined && { from }), ...typed };
    });
  }

  /** Of an input arc or a read arc. */
  taken(source: Source, type: RecordType): Taken[] {
    const { records, expander } = this.names.declarations;
    const taken = termsOf(source, type).flatMap(({ count, token, ...at }): Taken[] => {
      if (!token) {
        const typed = count && this.count(count, true);
        const tokens = typed && fixedValue(typed);
        for (const leaf of typed ? leavesOf(typed) : []) if (leaf.kind === 'parameter') expander.shaping.add(leaf.name);
        if (tokens === undefined)
          throw mistake('an arc takes a fixed number of records; a reset arc takes them all', at);
        return Array.from({ length: Math.min(tokens, MAX_TAKEN + 1) }, () => ({ name: '', variable: -1 }));
      }
      const isBare = token.kind === 'name' && !token.whole;
      const variable = isBare ? records.variable(token.name, token) : undefined;
      if (!isBare)
        throw mistake('an arc takes a record by a variable alone, as in <j>; test its fields with "when"', at);
      if (!variable)
        throw mistake(
          `expected a variable of ${quoteName(type.name)}, as "var ${quoteName(token.name)}: ${quoteName(type.name)}" declares one`,
          token,
        );
      const { name } = variable;
      if (variable.type !== type)
        throw mistake(
          `the place holds ${quoteName(type.name)}, but ${quoteName(name)} is a variable of ${quoteName(variable.type.name)}`,
          token,
        );
      if (count) throw mistake('a variable stands for one token; take several as <a> + <b>', count);
      return [{ name, variable: variable.token }];
    });
    if (taken.length > MAX_TAKEN) throw new InputError(`an arc may take ${MAX_TAKEN} records at once`);
    return taken;
  }

  /** The key reads the fields of the token `FIRST_MEMBER`. */
  order(source: Source, type: RecordType): Order<Expression> {
    const order = parseOrder(source);
    if (order.kind !== 'by') return order;
    const at = { start: 0, end: source.length };
    const syntax = this.names.declarations.expander.orderKey(order.key, type, at);
    const key = mapLeaves(syntax, (leaf: SyntaxLeaf): SyntaxLeaf => {
      if (leaf.kind === 'name' && leaf.known?.formula.kind === 'field' && leaf.known.formula.token >= 0)
        throw mistake(`an order names a field without a variable, as in "by ${leaf.name}"`, leaf);
      if (leaf.kind === 'name' && !this.names.declarations.time(leaf)) return leaf;
      throw mistake('an order reads the fields and parameters alone, so that a token keeps its rank', leaf);
    });
    return { kind: 'by', key: this.names.onMarking(key, false) };
  }

  private count({ syntax, ...at }: Span & { syntax: Syntax }, bound: boolean): Expression {
    const { declarations } = this.names;
    const written = declarations.expander.expand(syntax, at);
    const count = bound ? this.names.onMarking(written, true) : declarations.fixed(written);
    const fault = checkQuantity('multiplicity', fixedValue(count) ?? 0);
    if (fault) throw mistake(`the number of tokens ${fault}`, at);
    return count;
  }

  /** A draw that a define's argument brings to several places is one draw. */
  private fields(values: Syntax[], bound: boolean): Pick<TypedTokens, 'draws' | 'values'> {
    const [draws, indices] = [[] as TypedTokens['draws'], new Map<object, number>()];
    const fresh: FreshLeaves = (leaf) => {
      if (leaf.known?.formula.kind === 'serial') return { kind: 'data', formula: leaf.known.formula };
      if (!leaf.draw) return undefined;
      if (!indices.has(leaf.draw)) {
        const { distribution, arguments: given } = leaf.draw;
        const quantities = given.map((_, at) => argumentQuantity(distribution, at));
        const typed = given.map((each, at): Expression => {
          if (quantities[at] === 'argument') return this.names.onMarking(each, bound, fresh);
          return quantities[at] === 'density' ? this.names.density(each) : this.names.declarations.fixed(each);
        });
        const fixed = typed.map((each, at) => (quantities[at] === 'density' ? 0 : fixedValue(each)));
        const fault = fixed.every((each) => each !== undefined) && DISTRIBUTIONS[distribution].check(fixed);
        if (fault) throw mistake(fault, leaf);
        indices.set(leaf.draw, draws.push({ distribution, arguments: typed }) - 1);
      }
      return { kind: 'data', formula: { kind: 'draw', draw: indices.get(leaf.draw) ?? NaN } };
    };
    return { values: values.map((value) => this.names.onMarking(value, bound, fresh)), draws };
  }
}

const VARYING: Leaf['kind'][] = ['tokens', 'total', 'schedule'];

function example(type: RecordType): string {
  return `<${quoteName(type.name)}(${type.slots.length > 0 ? `${type.slots[0].name}: …` : ''})>`;
}

function termsOf(source: Source, type: RecordType): Written[] {
  const all = { start: 0, end: source.length };
  if (!source.trimStart().startsWith('<') && !source.trimEnd().endsWith('>'))
    return [{ ...all, count: { ...all, syntax: parseExpression(source) } }];
  return parseMultiset(source).map(({ sign, count, tuple, ...at }) => {
    const [[{ colour: token }, ...more], ...others] = tuple;
    if (sign < 0) throw mistake('records are only added, and cannot be taken away here', at);
    if (token === 'all' || more.length + others.length > 0)
      throw mistake(`the place holds records, so write one at a time, as in <j> or ${example(type)}`, at);
    return { ...at, count, token };
  });
}
