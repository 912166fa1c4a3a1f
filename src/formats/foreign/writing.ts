import { describeElement } from '../../net/elements';
import { InputError } from '../../net/errors';
import { parseExpression } from '../../net/expression/parse';
import { referencesIn, type Syntax } from '../../net/expression/syntax';
import { quoteName } from '../../net/expression/tokens';
import { modelFieldsOf } from '../../net/fields';
import { isInfinite } from '../../net/quantities';
import type { Scope } from '../../net/scope';
import type { Id, Measure, Net, NodeLayout, Point, Source } from '../../net/types';
import type { Findings } from '../report';
import { keepMeasure } from './kept-measures';
import { Unspellable } from '../../net/expression/print';
import { contains } from '../../net/expression/trees';

/** Without an exponent, which not every tool reads. */
export function plainNumber(value: number): string {
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
}

/** For where a tool takes only a number. The report names an expression that no longer follows its parameters. */
export function presentValue(source: Source, owner: string, scope: Scope, report: Findings): string {
  if (contains(parseExpression(source), ({ kind }) => kind === 'name'))
    report.warn('expressions were replaced by their present values', quoteName(owner));
  return plainNumber(scope.constant(source));
}

/** The lines of each element. What the tool has no form for would change the net, so it is an error that names the element. */
export function speller(
  tool: string,
  net: Net,
): <Item extends { id: Id }>(items: Item[], write: (item: Item) => string | string[]) => string[] {
  return (items, write) =>
    items.flatMap((item) => {
      try {
        return write(item);
      } catch (error) {
        if (!(error instanceof Unspellable)) throw error;
        const message = `${tool} has no form for ${error.message}, so the net cannot be written for it`;
        throw new InputError({ where: describeElement(net, item.id), message });
      }
    });
}

/** In a net that was lowered to one page. */
export function layoutOf({ pages: [{ nodes }] }: Net, id: Id): NodeLayout {
  return id in nodes ? nodes[id] : { x: 0, y: 0 };
}

export function bendsOf({ pages: [{ arcs }] }: Net, id: Id): Point[] {
  return (id in arcs && arcs[id].bends) || [];
}

/** The measure's element, or a comment that keeps it for us when the tool has no form for it. */
export function measureLines(
  tool: string,
  measure: Measure,
  report: Findings,
  write: (syntax: Syntax) => string[],
): string[] {
  try {
    return write(parseExpression(measure.expression));
  } catch (error) {
    if (!(error instanceof Unspellable)) throw error;
    report.warn(
      `measures that ${tool} has no form for are in comments, which only Sojourn reads`,
      quoteName(measure.name),
    );
    return [keepMeasure(measure)];
  }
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
    case 'chain':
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
