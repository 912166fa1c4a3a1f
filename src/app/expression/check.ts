import { InputError, type Problem } from '../../net/errors';
import { meaningHash } from '../../net/meaning';
import type { Quantity } from '../../net/quantities';
import { Scope } from '../../net/scope';
import { checkField } from '../../net/typed/field';
import type { Net, Source } from '../../net/types';

let latest: { hash: string; scope: Scope } | undefined;

/** One scope serves all the fields on screen until the net's meaning changes. */
export function scopeOf(net: Net): Scope {
  const hash = meaningHash(net);
  if (latest?.hash !== hash) latest = { hash, scope: new Scope(net) };
  return latest.scope;
}

/** What is wrong with the text as this quantity, if anything. */
export function checkExpression(
  scope: Scope,
  quantity: Quantity,
  source: Source,
  domain?: Source,
): Problem | undefined {
  try {
    checkField(scope, quantity, source, domain);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.problems[0];
    throw error;
  }
}
