import type { ColourClass } from '../colours/classes';
import type { Span } from '../errors';
import type { RecordType, ScalarType } from '../records/types';
import type { DistributionName } from '../types';
import type { Origin } from '../instances';
import type { Formula, TimeLeaf } from './formula';
import type { FunctionName, Operator } from './operations';

/** A name in an expression. Its span covers the name alone, with its quotes, so that it can be rewritten. */
export interface Reference extends Span {
  /** `name` is a parameter, a define, a colour, a class, a subclass or a variable or, in a measure, another measure. */
  kind: 'name' | 'place' | 'transition';
  name: string;
  /** The name with all that belongs to it: `#p[x]`, `succ(x) in S`. Absent when that is the name alone. */
  whole?: Span;
  /** Steps round an ordered class: 1 in `succ(x)`, -1 in `pred(x)`. */
  shift?: number;
  /** The subclass of `x in S`, which is a condition. */
  within?: Reference;
  /** The colours counted, in `#p[x, all]`. */
  tuple?: Component[];
  /** The conditions on the binding, in `X{t[x = 1, y = 2]}`, or on the fields, in `#queue[kind = gold]`. */
  bindings?: Syntax[];
  /** `FIRES t`, which is a condition. `FIRES t + u` is the OR of two. */
  fires?: true;
  /** Of a define, in `hostUp(h)`. */
  arguments?: Syntax[];
  /** Of a table, in `mttf[p]`, and of a row, in `web[2].ok` and `#buffer[2][red]`. */
  indices?: Syntax[];
  /** The steps before the name, in `rack[1].host[2].ok` or `j.size`. They may have indices. */
  path?: Reference[];
  /** Of the module in `Server(mttf = 500).availability`. */
  given?: { name: Reference; value: Syntax }[];
  /** Set by `referencesIn`, which gives only the first step of a path: all that it leads to. */
  member?: Reference;
  /** Of a new record, in `Job(size: 1)`. Its `arguments` are then empty. */
  fields?: FieldSyntax[];
  /** In `j with size: 2`. */
  changes?: FieldSyntax[];
  /** The second `h` of `#queue[h = h]` is what it would be outside the brackets. */
  isOuter?: true;
  /** Set by `referencesIn`: the places in whose brackets it stands, the innermost last. It may be one of their fields. */
  among?: Reference[];
  /** Set by `referencesIn`: what an aggregate runs over, which may be a place, or a word of `draw(uniform(0, 1))`. */
  role?: 'domain' | 'word';
  /** The first `h` of `X{t[h = h]}` is the transition's variable, whatever binds the second. Nor is a module's measure the net's name. */
  isFree?: true;
  /** Set by `referencesIn`: the names that are bound where it stands, and would hide it if it had one of them. */
  bound?: readonly string[];
  /** Set by the expansion: the value of an entry of a table, of a colour with its class, or of a field with its type. */
  known?: { formula: Formula; of?: ColourClass; type?: ScalarType };
  /** Set by the expansion: a whole record, by its slots. `from` is the record variable that it is, changed or not. */
  record?: { type: RecordType; values: Syntax[]; from?: number };
  /** Set by the expansion. References that share this object are one draw. */
  draw?: { distribution: DistributionName; arguments: Syntax[] };
  /** Set by the expansion: the schedule of an instance, or of the net around a module. */
  time?: TimeLeaf;
  /** Set by the expansion: the place, transition or measure in an instance or a row, as seen from here. Several places are their total. */
  origins?: Origin[];
}

/** `head.size: 2`. The span is the value's. */
export interface FieldSyntax extends Span {
  path: Reference[];
  value: Syntax;
}

export const AGGREGATES = ['sum', 'count', 'all', 'any'] as const;

/** `sum(h in Host: body)`. */
export interface AggregateSyntax extends Span {
  kind: 'aggregate';
  name: (typeof AGGREGATES)[number];
  variable: string;
  domain: DomainSyntax;
  body: Syntax;
  /** Set by the expansion, which leaves only sums over the tokens of a place: how the body's fields name the token. */
  token?: number;
}

/** What an aggregate runs over, or an index of a table: a class or a subclass by its name, or whole numbers. */
export type DomainSyntax = Reference | (Span & { kind: 'range'; from: Syntax; to: Syntax });

/** One position of a tuple: a single colour, or sets of colours added and taken away, as in `all - x`. */
export type Component = ColourTerm[];

export interface ColourTerm extends Span {
  sign: 1 | -1;
  /** A name may stand for a class or a subclass, and so for all its colours. */
  colour: Syntax | 'all';
}

/** A sum such as `2 <x, y> - <all, y>`. It has no terms when it is `0`. */
export type MultisetSyntax = MultisetTerm[];

/** The span is the tuple's. */
export interface MultisetTerm extends Span {
  sign: 1 | -1;
  /** Absent means 1. */
  count?: Span & { syntax: Syntax };
  tuple: Component[];
}

/** Arithmetic and logic over some kind of leaves. */
export type Tree<Leaf> = Leaf | Branch<Leaf>;

export type Branch<Leaf> =
  | { kind: 'number'; value: number }
  | { kind: 'negate' | 'not'; operand: Tree<Leaf> }
  /** Operators of one precedence, applied from the left. Flat, so that a sum over thousands of places is not deep. */
  | { kind: 'infix'; operands: Tree<Leaf>[]; operators: Operator[] }
  /** `table` is what messages call the table of an `entry`. */
  | { kind: 'call'; name: FunctionName; operands: Tree<Leaf>[]; table?: string };

export function isBranch<Leaf extends { kind: string }>(tree: Tree<Leaf>): tree is Branch<Leaf> {
  const { kind } = tree;
  return kind === 'number' || kind === 'infix' || kind === 'call' || kind === 'negate' || kind === 'not';
}

export type SyntaxLeaf = Reference | TermSyntax | AggregateSyntax;

/** An expression as it was written. */
export type Syntax = Tree<SyntaxLeaf>;

/** `L{level, body AT at IF condition UNTIL until WITHIN within}`, of which each letter takes some parts. */
export interface TermSyntax extends Span {
  kind: 'term';
  letter: 'P' | 'E' | 'Q' | 'X' | 'N' | 'A' | 'T';
  level?: Syntax;
  /** In `X` and `N`, a transition or a sum of them. In `T`, the goal. `P{EVER b}` is `P{1 UNTIL b}`. */
  body: Syntax;
  /** A transition or a sum of them. */
  at?: Syntax;
  condition?: Syntax;
  until?: Syntax;
  within?: Syntax;
}

/** From left to right. */
export const TERM_PARTS = ['level', 'body', 'at', 'condition', 'until', 'within'] as const;

/** Whether it has one of the forms that other tools may have: `P` and `E` with IF, `A` with UNTIL, `T`, and `X` or `N` of one transition. */
export function isPlainTerm(term: TermSyntax): boolean {
  const { letter, body, at, condition, until } = term;
  if (letter === 'X' || letter === 'N') return body.kind === 'transition' && !condition && !until;
  const isOnMarking = (part: Syntax): boolean =>
    part.kind !== 'term' && part.kind !== 'transition' && partsOf(part).every(isOnMarking);
  return letter !== 'Q' && !at && (letter === 'A' || !until) && partsOf(term).every(isOnMarking);
}

export function referencesInMultiset(multiset: MultisetSyntax): Reference[] {
  return multiset.flatMap(({ count, tuple }) => [
    ...(count ? referencesIn(count.syntax) : []),
    ...referencesInTuple(tuple),
  ]);
}

export function referencesInTuple(tuple: Component[]): Reference[] {
  return coloursIn(tuple).flatMap(referencesIn);
}

export function referencesInDomain(domain: DomainSyntax, bound: readonly string[] = []): Reference[] {
  return (domain.kind === 'range' ? [domain.from, domain.to] : [domain]).flatMap((end) =>
    freeReferences(end, end === domain && !domain.path ? [] : bound),
  );
}

function coloursIn(tuple: Component[]): Syntax[] {
  return tuple.flat().flatMap(({ colour }) => (colour === 'all' ? [] : colour));
}

/** What stands in the brackets after a name. */
export function innerParts(reference: Reference): Syntax[] {
  const { path = [], tuple = [], bindings = [], arguments: passed = [], indices = [], given = [] } = reference;
  const values = [...given, ...(reference.fields ?? []), ...(reference.changes ?? [])].map(({ value }) => value);
  return [...path.flatMap(innerParts), ...indices, ...coloursIn(tuple), ...bindings, ...passed, ...values];
}

export function partsOf(syntax: Syntax): Syntax[] {
  if ('operands' in syntax) return syntax.operands;
  if ('operand' in syntax) return [syntax.operand];
  return syntax.kind === 'term' ? TERM_PARTS.flatMap((key) => syntax[key] ?? []) : [];
}

/** From left to right, and without the names that an aggregate binds. */
export function referencesIn(syntax: Syntax): Reference[] {
  return freeReferences(syntax, []);
}

/** As `referencesIn`, where these names are bound already. */
export function freeReferences(syntax: Syntax, bound: readonly string[]): Reference[] {
  const inside = (parts: Syntax[]): Reference[] => parts.flatMap((part) => freeReferences(part, bound));
  if (isBranch(syntax) || syntax.kind === 'term') return inside(partsOf(syntax));
  if (syntax.kind === 'aggregate') {
    const { domain, variable, body } = syntax;
    const over =
      domain.kind === 'range'
        ? referencesInDomain(domain, bound)
        : (domain.path ?? domain.indices)
          ? freeReferences({ ...domain, kind: 'place' }, bound).map((each) => ({ ...each, among: undefined }))
          : [{ ...domain, role: 'domain' as const }];
    return [...over, ...freeReferences(body, [...bound, variable])];
  }
  const first = syntax.path ? { ...syntax.path[0], member: syntax } : syntax;
  const own =
    bound.length === 0 || !mayBeBound(first) ? [first] : bound.includes(first.name) ? [] : [{ ...first, bound }];
  const inner = inside(innerParts(syntax)).map((each) => marked(each, syntax));
  return [...own, ...(syntax.within ? [syntax.within] : []), ...inner];
}

/** A reference in the brackets of another, with what that says of it. */
function marked(inner: Reference, outer: Reference): Reference {
  if (outer.kind === 'place') {
    if (inner.isOuter) return { ...inner, isOuter: undefined };
    return { ...inner, among: [outer, ...(inner.among ?? [])] };
  }
  const law = outer.name.toLowerCase() === 'draw' ? outer.arguments?.at(0) : undefined;
  if (law?.kind !== 'name' || !law.arguments) return inner;
  const isOfDensity = law.name.toLowerCase() === 'expoly' && ['x', 'inf'].includes(inner.name);
  return inner.start === law.start || isOfDensity ? { ...inner, role: 'word' } : inner;
}

/** Whether the reference has the form of a bound variable. */
export function mayBeBound({ kind, arguments: passed, indices, isFree, path, given }: Reference): boolean {
  return kind === 'name' && !passed && !indices && !isFree && !path && !given;
}
