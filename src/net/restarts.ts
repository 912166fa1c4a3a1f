import type { ColourVariable } from './colours/classes';
import type { Palette } from './colours/palette';
import { InputError } from './errors';
import { badIndexIn } from './expansion/entries';
import type { Expander } from './expansion/expander';
import {
  evaluate,
  isCondition,
  readsData,
  substitute,
  variable,
  variablesOf,
  type Formula,
} from './expression/formula';
import { COMPARISONS } from './expression/operations';
import { parseExpression } from './expression/parse';
import { referencesIn, type Reference } from './expression/syntax';
import { mistake, quoteName } from './expression/tokens';
import { operandsOf } from './expression/trees';
import { groupBy } from './groups';
import type { Source, Transition } from './types';

/** A transition that a firing restarts, by its index. */
export interface RestartClause {
  transition: number;
  /** Conditions on its binding. A variable that it lacks, or to the right of a comparison, is that of the firing. */
  tests: Formula[];
  /** The variables that the conditions name. */
  named: ColourVariable[];
}

/** `wear + fail[h = 1]`. It reads as a sum of names, and of lookups in tables. */
export function parseRestarts(source: Source): Reference[] {
  const syntax = parseExpression(source);
  const isSum = syntax.kind === 'infix' && syntax.operators.every((operator) => operator === '+');
  return (isSum ? syntax.operands : [syntax]).map((part) => {
    if (part.kind !== 'name' || part.shift !== undefined || part.within || part.arguments)
      throw new InputError('name the transitions to restart, as in wear + other');
    const { name, start, end, indices, path } = part;
    return { kind: 'transition', name, start, end, bindings: indices, path };
  });
}

/** `find` gives a transition with its index, and the colours that its conditions may name. */
export function typeRestarts(
  source: Source,
  expander: Expander,
  find: (reference: Reference) => { node: Transition; index: number; palette: Palette },
): RestartClause[] {
  const targets = parseRestarts(source).flatMap((each) => operandsOf(expander.expand(each, each), '+'));
  return targets
    .filter((each): each is Reference => each.kind === 'transition')
    .map((reference) => {
      const { name, bindings = [] } = reference;
      const { node: target, index: transition, palette } = find(reference);
      if (target.timing.kind === 'calendar')
        throw mistake(
          `${quoteName(name)} follows a calendar, whose dates cannot restart; give it a delay det(…)`,
          reference,
        );
      const tests = bindings.map((each) => palette.onBinding(each));
      if (tests.some(readsData)) throw mistake('restarts chooses bindings by colours, and not by fields', reference);
      const named = bindings.flatMap(referencesIn).flatMap((each) => palette.variables.get(each.name) ?? []);
      if (tests.some((test) => named.length === 0 || !(test.kind === 'constant' || isCondition(test))))
        throw mistake(`bindings are chosen by conditions, as in ${quoteName(name)}[x = 1]`, reference);
      return { transition, tests, named };
    });
}

/** A transition's variables, and its bindings in order. */
interface Bound {
  variables: ColourVariable[];
  bindings: Float64Array[];
}

/**
 * For a binding of the transition that fires, the positions of those that it restarts. They agree with it on the
 * variables that both have, unless a condition chooses that variable.
 */
export function restartedBindings(
  { tests: given, named }: RestartClause,
  own: ColourVariable[],
  target: Bound,
): (binding: Float64Array) => number[] {
  const stray = named.find((each) => !own.includes(each) && !target.variables.includes(each));
  if (stray) throw new InputError(`neither transition has the variable ${quoteName(stray.name)}`);
  const offset = 1 + Math.max(0, ...[...own, ...target.variables].map(({ index }) => index));
  const ofFiring = (index: number): Formula | undefined =>
    own.some((each) => each.index === index) ? variable(offset + index) : undefined;
  const tests = given.map((test) => onTheRight(test, ofFiring));
  const read = tests.reduce((found, test) => variablesOf(test, found), new Set<number>());
  const shared = own.filter((each) => target.variables.includes(each) && !read.has(each.index));
  const keyOf = (binding: Float64Array): string => shared.map(({ index }) => binding[index]).join();
  const agreeing = groupBy(target.bindings.keys(), (at) => keyOf(target.bindings[at]));
  return (binding) =>
    (agreeing.get(keyOf(binding)) ?? []).filter((at) => {
      const both = Array.from({ length: 2 * offset }, (_, index) => binding[index % offset]);
      for (const { index } of target.variables) both[index] = target.bindings[at][index];
      return tests.every((test) => {
        const value = evaluate(test, both);
        if (Number.isNaN(value))
          throw new InputError(badIndexIn(test, both) ?? 'a condition on the bindings is undefined');
        return value !== 0;
      });
    });
}

/** Replaces variables in what other variables are compared with, as the second in `m = succ(m)`. */
function onTheRight(formula: Formula, replacement: (index: number) => Formula | undefined): Formula {
  if (!('operands' in formula)) return formula;
  const isRight = (at: number): boolean =>
    formula.kind === 'infix' &&
    COMPARISONS.includes(formula.operators[at - 1]) &&
    formula.operands.slice(0, at).some((each) => variablesOf(each).size > 0);
  const operands = formula.operands.map((each, at) => (isRight(at) ? substitute : onTheRight)(each, replacement));
  return { ...formula, operands };
}
