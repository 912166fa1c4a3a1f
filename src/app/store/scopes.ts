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

/** Each goes by the hash of what was solved, so none is ever out of date. */
let solved: Net['solved'];

export function keepResults(found: Pick<Net, 'solved'>): void {
  solved = { ...solved, ...found.solved };
}

/** With the results of the modules that have been solved for the token game. */
export function withResults(net: Net): Net {
  return solved && net.modules ? { ...net, solved } : net;
}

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

/**
 * The nodes of the flat net in the order of its model, with the classes of each place and the scope that numbered them.
 * Undefined if it has mistakes, or if its rows or colours wait for the result of a module.
 */
export const flatNodes = keepingLatest(
  (net: Net) => [meaningHash(net), solved],
  (net) => {
    const scope = new Scope(withResults(net));
    if (scope.site && problemsOf(net).length > 0) return undefined;
    return unlessInvalid(() => {
      const flat = flatten(scope);
      const classes = flat.places.map(({ drawn: { domain }, read }) =>
        domain === undefined
          ? []
          : read(({ palette, records }) => (records.holds(domain) ? [] : palette.domain(domain))),
      );
      return { ...flat, classes, scope };
    });
  },
);
