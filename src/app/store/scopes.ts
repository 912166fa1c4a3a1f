import { isIn } from '../../net/colours/classes';
import { byId } from '../../net/elements';
import { unlessInvalid } from '../../net/errors';
import { keepingLatest } from '../../net/latest';
import { meaningHash } from '../../net/meaning';
import { flatten } from '../../net/modules/flatten';
import { ends } from '../../net/modules/size';
import { Scope } from '../../net/scope';
import type { Net } from '../../net/types';
import type { Opening } from './editor';
import { problemsOf } from './problems';

/** One scope serves all the fields on screen until the net's meaning changes. */
export const netScope = keepingLatest(
  (net: Net) => [meaningHash(net)],
  (net) => new Scope(net),
);

/** That of the instance that is open, or of the first member of its row. Undefined if there is no such instance. */
export function scopeInside(net: Net, inside: readonly Opening[]): Scope | undefined {
  return inside.reduce<Scope | undefined>((scope, { instance: id = '', index }) => {
    const instance = scope && byId(scope.net.instances ?? []).get(id);
    if (!scope || !instance) return undefined;
    return unlessInvalid(() => {
      const { domain } = scope.declarations.members.rowOf(instance);
      if (domain?.size === 0) return undefined;
      const member = domain && index !== undefined && isIn(domain, index) ? index : ends(domain)[0];
      return scope.at([{ instance: id, ...(member !== undefined && { index: member }) }]);
    });
  }, netScope(net));
}

/** The nodes of the flat net in the order of its model, with the scope that numbered them. Undefined if it has mistakes. */
export const flatNodes = keepingLatest(
  (net: Net) => [meaningHash(net)],
  (net) => {
    const scope = new Scope(net);
    return scope.site && problemsOf(net).length > 0 ? undefined : unlessInvalid(() => ({ ...flatten(scope), scope }));
  },
);
