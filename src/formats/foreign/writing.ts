import { parseExpression } from '../../net/expression/parse';
import { referencesIn, type Syntax } from '../../net/expression/syntax';
import { contains } from '../../net/expression/trees';
import { modelFieldsOf } from '../../net/fields';
import { isInfinite } from '../../net/quantities';
import type { Net } from '../../net/types';

/** Without an exponent, which not every tool reads. */
export function plainNumber(value: number): string {
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
}

/** Whether the expression has an integer type, given the parameters that have one. */
export function isInteger(syntax: Syntax, integers: ReadonlySet<string>): boolean {
  const all = (parts: Syntax[]): boolean => parts.every((part) => isInteger(part, integers));
  switch (syntax.kind) {
    case 'number':
      return Number.isInteger(syntax.value);
    case 'name':
      return integers.has(syntax.name);
    case 'negate':
      return all([syntax.operand]);
    case 'infix':
      return syntax.operators.every((operator) => '+-*'.includes(operator)) && all(syntax.operands);
    case 'call':
      if (['exp', 'log', 'sqrt'].includes(syntax.name)) return false;
      return ['floor', 'ceil'].includes(syntax.name) || all(syntax.operands.slice(syntax.name === 'if' ? 1 : 0));
    default:
      return syntax.kind === 'place';
  }
}

/** The parameters, each after those that it uses. */
export function orderedParameters({ parameters }: Net): { name: string; value: Syntax }[] {
  const waiting = new Map(parameters.map(({ name, value }) => [name, parseExpression(value)]));
  const ordered: { name: string; value: Syntax }[] = [];
  while (waiting.size > 0) {
    for (const [name, value] of waiting) {
      if (contains(value, (node) => node.kind === 'name' && waiting.has(node.name))) continue;
      ordered.push({ name, value });
      waiting.delete(name);
    }
  }
  return ordered;
}

/** The parameters that count something and are whole by their form. The others stay real, so that a user can vary them. */
export function integerParameters(net: Net): Set<string> {
  const counting = new Set<string>();
  const note = (syntax: Syntax): void => {
    for (const { kind, name } of referencesIn(syntax)) if (kind === 'name') counting.add(name);
  };
  for (const { quantity, source } of modelFieldsOf(net)) {
    const counts = ['tokens', 'multiplicity', 'servers', 'priority'].includes(quantity);
    if (counts && !isInfinite(quantity, source)) note(parseExpression(source));
  }
  const ordered = orderedParameters(net);
  for (const { name, value } of [...ordered].reverse()) if (counting.has(name)) note(value);
  const integers = new Set<string>();
  for (const { name, value } of ordered) if (counting.has(name) && isInteger(value, integers)) integers.add(name);
  return integers;
}
