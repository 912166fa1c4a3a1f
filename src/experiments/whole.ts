import { byName } from '../net/elements';
import { unlessInvalid } from '../net/errors';
import { COMPARISONS } from '../net/expression/operations';
import { partsOf, referencesIn, type Syntax } from '../net/expression/syntax';
import { quoteName } from '../net/expression/tokens';
import { reference, rewrite } from '../net/expression/trees';
import { isTruthValued } from '../net/expression/trees';
import { modelFieldsOf } from '../net/fields';
import { remembered } from '../net/groups';
import { withInherited } from '../net/modules/inherited';
import { callsOf } from '../net/modules/needs';
import { canonicalName, withParameters } from '../net/overrides';
import { readsOf } from '../net/quantities';
import { Scope } from '../net/scope';
import type { Net } from '../net/types';
import { mistakesOf, stopsNet } from '../net/validate';
import { withOwn, writtenOut } from './written-out';

/**
 * Whether a parameter is a count: the net takes two whole numbers and refuses a fraction between them, as a capacity
 * does, or compares it with tokens, as in `#jobs < K`. At a fraction `P{#jobs = K}` would be 0. `min(#jobs, c)` makes
 * sense for any c, so it counts only if all the `written` values are whole, of which the first is the net's own.
 */
export function isCount(net: Net, parameter: string, samples: number[], written: number[]): boolean {
  // A fraction as the index of a table may take away only the value of a measure.
  const valueless = mistakesOf(net).filter((problem) => !stopsNet(net, problem)).length;
  const accepts = (tried: number): boolean => {
    const mistakes = mistakesOf(withParameters(net, { [parameter]: tried }));
    return mistakes.length <= valueless && !mistakes.some((problem) => stopsNet(net, problem));
  };
  const refusesFraction = (value: number): boolean =>
    Number.isInteger(value) && !accepts(value + 0.5) && accepts(value) && accepts(value + 1);
  // `P{#jobs > lam}` does not make a count of a rate.
  const flat = writtenOut(net, parameter);
  const isRateOrTime = [...modelFieldsOf(flat)].some(
    ({ quantity, source }) =>
      (quantity === 'rate' || quantity === 'argument') && [parameter, quoteName(parameter)].includes(source.trim()),
  );
  return (
    (!isRateOrTime &&
      Number.isInteger(written[0]) &&
      countsIn(withOwn(net, parameter), written.every(Number.isInteger)).has(canonicalName(net, parameter))) ||
    samples.some(refusesFraction)
  );
}

/** `known` has the counts of modules, by name. */
function countsIn(net: Net, withExtremes: boolean, known = new Map<string, Set<string>>()): Set<string> {
  const variables = new Set(net.colours?.map(({ name }) => name));
  const scope = new Scope(net);
  const trees = [...modelFieldsOf(net)].flatMap(({ quantity, source, domain }) => {
    if (domain !== undefined)
      return (unlessInvalid(() => scope.parseMultiset(source)) ?? []).flatMap(({ count }) => count?.syntax ?? []);
    const reads = readsOf(quantity);
    const mayCount =
      (reads === 'marking' || reads === 'terms') &&
      (/[#{]/.test(source) || variables.size > 0 || (net.defines ?? net.instances));
    return (mayCount && unlessInvalid(() => scope.parse(source))) || [];
  });
  const counts = new Set([
    ...trees.flatMap((syntax) => setAgainstTokens(syntax, variables, withExtremes)),
    ...passedAsCounts(net, scope, withExtremes, known),
  ]);
  // A set visits what is added on the way, so this follows `param limit = K + 1` to any depth.
  for (const name of counts) {
    const defined = net.parameters.find((each) => each.name === name && each.index === undefined);
    const syntax = defined && unlessInvalid(() => scope.parse(defined.value));
    if (syntax && isWholeSum(syntax)) for (const part of referencesIn(syntax)) counts.add(part.name);
  }
  return counts;
}

/** The names that reach a count of a module: in an argument, or because the module sees them. */
function passedAsCounts(net: Net, scope: Scope, withExtremes: boolean, known: Map<string, Set<string>>): string[] {
  return callsOf(net).flatMap(({ module, arguments: given }) => {
    const body = byName(net.modules).get(module)?.body;
    if (!body) return [];
    const counts = remembered(known, module, () => {
      // A module that contains itself is refused elsewhere.
      known.set(module, new Set());
      return countsIn(withInherited(body, net), withExtremes, known);
    });
    return [...counts].flatMap((name) => {
      if (!byName(body.parameters).has(name)) return name;
      const value = given.find((each) => each.name === name)?.value;
      const syntax = typeof value === 'string' ? unlessInvalid(() => scope.parse(value)) : value;
      return syntax && isWholeSum(syntax) ? referencesIn(syntax).map((part) => part.name) : [];
    });
  });
}

/** The variables of a coloured net are whole numbers too. */
function setAgainstTokens(syntax: Syntax, variables: Set<string>, withExtremes: boolean): string[] {
  const within = (part: Syntax): string[] => setAgainstTokens(part, variables, withExtremes);
  if (syntax.kind === 'transition') return syntax.bindings?.flatMap(within) ?? [];
  if (syntax.kind === 'term') return partsOf(syntax).flatMap((part) => within(rewrite(part, asTokens)));
  if ('operand' in syntax) return within(syntax.operand);
  if (!('operands' in syntax)) return [];
  // Any entry of a table may be the one that is compared.
  const operands = syntax.operands.flatMap((each) =>
    each.kind === 'call' && each.name === 'entry' ? each.operands.slice(2) : each,
  );
  const compares =
    syntax.kind === 'call'
      ? withExtremes && ['min', 'max'].includes(syntax.name)
      : COMPARISONS.includes(syntax.operators[0]);
  const sides = compares ? operands.map(withConditionsAsTokens) : [];
  const references = sides.every(isWholeSum) ? sides.flatMap(referencesIn) : [];
  const isAgainstTokens = references.some(({ kind, name }) => kind === 'place' || variables.has(name));
  const own = isAgainstTokens ? references.flatMap(({ kind, name }) => (kind === 'name' ? name : [])) : [];
  return [...own, ...syntax.operands.flatMap(within)];
}

/** A `count(…)` is a sum of conditions, and so is whole as tokens are. */
function withConditionsAsTokens(syntax: Syntax): Syntax {
  if (isTruthValued(syntax) && referencesIn(syntax).some(({ kind }) => kind === 'place')) return reference('place', '');
  return syntax.kind === 'infix' ? { ...syntax, operands: syntax.operands.map(withConditionsAsTokens) } : syntax;
}

/** Inside a term, `N{t}` is the count of one run, and so is whole as tokens are. */
function asTokens(syntax: Syntax): Syntax {
  return syntax.kind === 'term' && syntax.letter === 'N' ? reference('place', '') : syntax;
}

function isWholeSum(syntax: Syntax): boolean {
  if (syntax.kind === 'number') return Number.isInteger(syntax.value);
  if (syntax.kind !== 'infix') return syntax.kind === 'name' || syntax.kind === 'place';
  return syntax.operators.every((sign) => sign === '+' || sign === '-') && syntax.operands.every(isWholeSum);
}
