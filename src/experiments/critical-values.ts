import { referencesOf } from '../net/colours/references';
import { bareNames, byId, declarationsIn } from '../net/elements';
import { unlessInvalid } from '../net/errors';
import { expressionsIn, parseTable } from '../net/expansion/parse';
import { constant, constantOf } from '../net/expression/formula';
import { COMPARISONS } from '../net/expression/operations';
import { parseExpression } from '../net/expression/parse';
import { printSyntax } from '../net/expression/print';
import { resolve } from '../net/expression/resolve';
import { referencesIn, TERM_PARTS, type Reference, type Syntax } from '../net/expression/syntax';
import { modelFieldsOf, type Field } from '../net/fields';
import { exactKey } from '../net/groups';
import { declaredName, withParameters } from '../net/overrides';
import { Scope } from '../net/scope';
import type { Net } from '../net/types';
import { writtenOut } from './written-out';

const MOST_PARTS = 500;
const MOST_VALUES = 200;
const NARROWINGS = 100;
/** A smaller relative change is that of the arithmetic. */
const ROUNDING = 1e-13;

/**
 * The values of a parameter at which some part of the net's expressions turns or changes its sign, within a rising
 * grid. A hump that is written into the net lies at one of them or between two, however narrow it is.
 */
export function criticalValues(given: Net, parameter: string, grid: number[]): number[] {
  const net = writtenOut(given, parameter);
  const parts = partsWith(net, parameter);
  if (parts.length === 0) return [];
  const bare = declarationsIn(net);
  const scopeAt = (value: number): Scope => new Scope(withParameters(bare, { [parameter]: value }));
  const scopes = grid.map(scopeAt);
  const found = new Set<number>();
  for (const part of parts) {
    const values = scopes.map((scope) => valueOf(part, scope));
    const at = (value: number): number => valueOf(part, scopeAt(value));
    const rise = (k: number): number =>
      Math.abs(values[k + 1] - values[k]) > ROUNDING * Math.abs(values[k]) ? Math.sign(values[k + 1] - values[k]) : 0;
    for (let k = 1; k < grid.length && found.size < MOST_VALUES; k++) {
      if (Math.sign(values[k - 1]) * Math.sign(values[k]) < 0) found.add(root(at, grid[k - 1], grid[k]));
      if (values[k] === 0 && values[k - 1] !== 0) found.add(grid[k]);
      // A turn may also hide in the first or the last step, or in one whose ends are level.
      const mayTurn = rise(k - 1) !== 0 && (rise(k) !== rise(k - 1) || k === 1);
      const [from, to] = [grid[k - 1], grid.at(k + 1) ?? grid[k]];
      for (const sign of mayTurn ? [1, -1] : []) {
        const turn = peak((value) => sign * at(value), from, to);
        const [ends, top] = [Math.max(sign * at(from), sign * at(to)), sign * at(turn)];
        if (top - ends > ROUNDING * Math.abs(ends)) found.add(turn);
      }
    }
  }
  return [...new Set([...found].map((value) => Number(value.toPrecision(10))))].sort((a, b) => a - b);
}

/** Each operation that depends on the parameter. A comparison stands for the difference of its sides. */
function partsWith(net: Net, parameter: string): Syntax[] {
  const names = new Set([declaredName(net, parameter)]);
  const isVaried = ({ kind, name, known }: Reference): boolean =>
    kind === 'name' && names.has(known ? name.slice(0, name.lastIndexOf('[')) : name);
  const reads = (syntax: Syntax): boolean => referencesIn(syntax).some(isVaried);
  const [declarations, named] = [declarationsIn(net), byId(bareNames(net))];
  const defined = [...modelFieldsOf(declarations)].map(({ element, quantity, source, signature }) => ({
    name: named.get(element)?.name ?? '',
    references: referencesOf(quantity, source, signature),
  }));
  for (let size = 0; size < names.size;) {
    size = names.size;
    for (const { name, references } of defined) if (references.some(isVaried)) names.add(name);
  }
  const partsOf = (syntax: Syntax): Syntax[] => {
    if (!reads(syntax)) return [];
    if (syntax.kind === 'term') return TERM_PARTS.flatMap((key) => syntax[key] ?? []).flatMap(partsOf);
    if ('operand' in syntax) return partsOf(syntax.operand);
    if (!('operands' in syntax)) return [];
    const compares = syntax.kind === 'infix' && COMPARISONS.includes(syntax.operators[0]);
    const own: Syntax = compares ? { ...syntax, operators: syntax.operators.map(() => '-') } : syntax;
    return [own, ...syntax.operands.flatMap(partsOf)];
  };
  const scope = new Scope(net);
  const fields = new Map([...modelFieldsOf(net)].map((field) => [field.source, field]));
  return [...fields.values()].flatMap((field) => treesOf(field, scope).flatMap(partsOf)).slice(0, MOST_PARTS);
}

/**
 * None for what is no expression, such as the definition of a colour class. One with defines comes both as it was
 * written and written out, since writing out drops the conditions that the parameter's present value settles.
 */
function treesOf({ quantity, source, domain }: Field, scope: Scope): Syntax[] {
  const parse = (): Syntax[] => {
    if (quantity === 'table') return expressionsIn(parseTable(source));
    if (domain !== undefined) return scope.parseMultiset(source).flatMap(({ count }) => count?.syntax ?? []);
    const [written, expanded] = [parseExpression(source), unlessInvalid(() => scope.parse(source))];
    return expanded && exactKey(written) !== exactKey(expanded) ? [written, expanded] : [written];
  };
  return unlessInvalid(parse) ?? [];
}

/** With one token in every place, and 1 for every term of a measure. */
function valueOf(part: Syntax, scope: Scope): number {
  const formula = unlessInvalid(() =>
    resolve(part, (leaf) =>
      constant(leaf.kind === 'name' ? scope.constant(leaf.known ? leaf.name : printSyntax(leaf)) : 1),
    ),
  );
  return (formula && constantOf(formula)) ?? NaN;
}

function root(at: (value: number) => number, from: number, to: number): number {
  const sign = Math.sign(at(from));
  for (let step = 0; step < NARROWINGS; step++) {
    const middle = from / 2 + to / 2;
    if (Math.sign(at(middle)) === sign) from = middle;
    else to = middle;
  }
  return to;
}

/** By ternary search. */
function peak(at: (value: number) => number, from: number, to: number): number {
  for (let step = 0; step < NARROWINGS; step++) {
    const third = (to - from) / 3;
    if (at(from + third) < at(to - third)) from += third;
    else to -= third;
  }
  return from / 2 + to / 2;
}
