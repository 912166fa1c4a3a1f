import { bareNames, byName, declarationsIn } from '../elements';
import { unlessInvalid } from '../errors';
import { parseExpression } from '../expression/parse';
import { mayBeBound, partsOf, type Reference, type Syntax } from '../expression/syntax';
import type { Field } from '../fields';
import type { Net } from '../types';

// A module's measure hides the net's parameter of its name only where a measure can stand: in another, outside braces.

/** The names in a measure of this body that stand for its other measures. */
export function ownMeasuresIn(syntax: Syntax, body: Net, bound: string[] = []): Reference[] {
  if (syntax.kind === 'term') return [];
  if (syntax.kind === 'aggregate') return ownMeasuresIn(syntax.body, body, [...bound, syntax.variable]);
  if (syntax.kind !== 'name') return partsOf(syntax).flatMap((part) => ownMeasuresIn(part, body, bound));
  const { name } = syntax;
  const isMeasure = mayBeBound(syntax) && !bound.includes(name) && byName(body.measures).has(name);
  return isMeasure && !bareNames(declarationsIn(body)).some((each) => each.name === name) ? [syntax] : [];
}

export function isOwnMeasure(
  { name, start }: Reference,
  { quantity, source }: Pick<Field, 'quantity' | 'source'>,
  body: Net,
): boolean {
  if (quantity !== 'measure' || !byName(body.measures).has(name)) return false;
  return !!unlessInvalid(() => ownMeasuresIn(parseExpression(source), body))?.some((each) => each.start === start);
}
