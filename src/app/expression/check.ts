import { type Problem, unlessInvalid } from '../../net/errors';
import type { FieldContext } from '../../net/fields';
import { keepingLatest } from '../../net/latest';
import { meaningHash } from '../../net/meaning';
import type { Quantity } from '../../net/quantities';
import { Scope } from '../../net/scope';
import { checkField } from '../../net/typed/field';
import type { Net, Source } from '../../net/types';
import { useEditor } from '../store/editor';
import { netScope, scopeInside } from '../store/scopes';

/** For a module apart from any instance, with its defaults. */
const scopeAlone = keepingLatest(
  (net: Net) => [meaningHash(net)],
  (net) => new Scope(net),
);

/** Of the whole net, or of the level that is shown. */
export function scopeOf(net: Net): Scope {
  const { net: whole, level, inside } = useEditor.getState();
  if (meaningHash(net) === meaningHash(whole)) return netScope(net);
  return (meaningHash(net) === meaningHash(level) ? scopeInside(whole, inside) : undefined) ?? scopeAlone(net);
}

/** What is wrong with the text as this quantity, if anything. */
export function checkExpression(
  scope: Scope,
  quantity: Quantity,
  source: Source,
  context?: FieldContext,
): Problem | undefined {
  return unlessInvalid(
    () => void checkField(scope, quantity, source, context),
    ({ problems }) => problems[0],
  );
}
