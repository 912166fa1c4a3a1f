import { InputError } from '../../net/errors';
import { printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { allOf, apply, isNumber, number, operation, reference } from '../../net/expression/trees';
import { formatCount } from '../../net/numbers';
import type { Source } from '../../net/types';

// Other tools nest sums, products and differences freely. Ours is a flat sum of tuples, so they are multiplied out.

const MAX_TUPLES = 100_000;

/** One position of a tuple. A `fixed` colour and a `variable` are one colour each, and the others are sets. */
export type Colour = { kind: 'all' } | { kind: 'subclass'; name: string } | SingleColour;

export interface SingleColour {
  kind: 'fixed' | 'variable';
  syntax: Syntax;
}

/** A plain token is the tuple of no colours. */
export interface Tuple {
  sign: 1 | -1;
  count: Syntax;
  colours: Colour[];
}

const ONE = number(1);

export function oneOf(...colours: Colour[]): Tuple[] {
  return [{ sign: 1, count: ONE, colours }];
}

export function scaled(tuples: Tuple[], factor: Syntax): Tuple[] {
  return tuples.map((tuple) => ({ ...tuple, count: times(factor, tuple.count) }));
}

export function negated(tuples: Tuple[]): Tuple[] {
  return tuples.map((tuple) => ({ ...tuple, sign: tuple.sign === 1 ? -1 : 1 }));
}

export function product(factors: Tuple[][]): Tuple[] {
  checkTupleCount(factors.reduce((count, { length }) => count * length, 1));
  const pair = (a: Tuple, b: Tuple): Tuple => ({
    sign: a.sign === b.sign ? 1 : -1,
    count: times(a.count, b.count),
    colours: [...a.colours, ...b.colours],
  });
  return factors.reduce((left, right) => left.flatMap((a) => right.map((b) => pair(a, b))), oneOf());
}

export function checkTupleCount(count: number): void {
  if (count > MAX_TUPLES) throw new InputError(`a multiset may have at most ${formatCount(MAX_TUPLES)} terms`);
}

/**
 * The difference that stops at 0: all - x - y takes one token when x = y. Where that cannot be said tuple by tuple,
 * the plain difference stands, and a result below 0 is an error when the net unfolds.
 */
export function without(tuples: Tuple[], taken: Tuple[]): Tuple[] {
  if (taken.length === 0) return tuples;
  const plain = [...tuples, ...negated(taken)];
  if (taken.some(({ sign }) => sign < 0) || plain.length * taken.length > MAX_TUPLES) return plain;
  return plain.flatMap((tuple, at) => {
    const left = at < tuples.length ? undefined : countIn(plain.slice(0, at), tuple.colours);
    const count = left ? atMost(tuple.count, left) : tuple.count;
    // A count repeats those of a difference inside this one, and printing holds that growth to the limit on length.
    if (left) printSyntax(count);
    return left && isNumber(count, 0) ? [] : { ...tuple, count };
  });
}

/** How many tokens the multiset has of each tuple that `colours` stands for. Undefined when no expression says it. */
export function countIn(tuples: Tuple[], colours: Colour[]): Syntax | undefined {
  let total = number(0);
  for (const tuple of tuples) {
    const tests = tuple.colours.map((each, at) => holds(each, colours[at]));
    if (tests.some((test) => test && isNumber(test, 0))) continue;
    if (!tests.every((test) => test !== undefined)) return undefined;
    const open = tests.filter((test) => !isNumber(test, 1));
    total = plus(total, tuple.sign, times(tuple.count, allOf(open)));
  }
  return total;
}

function holds(set: Colour, colour: Colour | undefined): Syntax | undefined {
  if (set.kind === 'all') return ONE;
  if (!colour || !('syntax' in colour)) return undefined;
  const { syntax } = colour;
  if (set.kind === 'subclass')
    return syntax.kind === 'name' ? { ...syntax, within: reference('name', set.name) } : undefined;
  if (printSyntax(set.syntax) === printSyntax(syntax)) return ONE;
  return set.kind === 'fixed' && colour.kind === 'fixed' ? number(0) : operation(syntax, '=', set.syntax);
}

/** The tokens or the weight for a place whose domain has `arity` classes. */
export function printMultiset(tuples: Tuple[], arity: number): Source {
  const misfit = tuples.find(({ colours }) => colours.length !== arity);
  if (misfit) throw new InputError(`a tuple has ${misfit.colours.length} colours, and the place's have ${arity}`);
  if (arity === 0) return printSyntax(countIn(tuples, []) ?? ONE);
  const terms = tuples.map(({ sign, count, colours }, at) => {
    const tuple = `${isNumber(count, 1) ? '' : `${bracketed(count)} `}<${colours.map(printColour).join(', ')}>`;
    return at === 0 ? tuple : `${sign === 1 ? '+' : '-'} ${tuple}`;
  });
  return terms.join(' ') || '0';
}

function printColour(colour: Colour): string {
  if (colour.kind === 'all') return 'all';
  return bracketed(colour.kind === 'subclass' ? reference('name', colour.name) : colour.syntax);
}

function bracketed(syntax: Syntax): string {
  const isAtom = syntax.kind === 'number' || (syntax.kind === 'name' && !syntax.within);
  return isAtom ? printSyntax(syntax) : `(${printSyntax(syntax)})`;
}

function times(a: Syntax, b: Syntax): Syntax {
  if (a.kind === 'number' && b.kind === 'number') return number(a.value * b.value);
  return isNumber(a, 1) ? b : isNumber(b, 1) ? a : operation(a, '*', b);
}

/** With numbers worked out. */
export function plus(a: Syntax, sign: 1 | -1, b: Syntax): Syntax {
  const [left, right] = [a, b].map(valueOf);
  if (left !== undefined && right !== undefined) return number(left + sign * right);
  if (b.kind === 'negate') return plus(a, sign === 1 ? -1 : 1, b.operand);
  if (isNumber(b, 0)) return a;
  if (isNumber(a, 0) && sign === 1) return b;
  const operator = sign === 1 ? '+' : '-';
  if (a.kind !== 'infix' || !'+-'.includes(a.operators[0])) return operation(a, operator, b);
  return { kind: 'infix', operands: [...a.operands, b], operators: [...a.operators, operator] };
}

function atMost(count: Syntax, left: Syntax): Syntax {
  const [a, b] = [count, left].map(valueOf);
  if (a !== undefined && b !== undefined) return number(Math.min(a, Math.max(0, b)));
  return apply('min', count, apply('max', number(0), left));
}

function valueOf(syntax: Syntax): number | undefined {
  if (syntax.kind === 'negate' && syntax.operand.kind === 'number') return -syntax.operand.value;
  return syntax.kind === 'number' ? syntax.value : undefined;
}
