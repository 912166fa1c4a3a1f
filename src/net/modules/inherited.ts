import { bareNames, declarationsIn, mapLists } from '../elements';
import { remembered } from '../groups';
import type { Net } from '../types';

const views = new WeakMap<Net, WeakMap<Net, Net>>();

/** A module's body as a net of its own: with the net's modules and, first, the net's declarations that it does not hide. */
export function withInherited(body: Net, net: Net | undefined): Net {
  if (!net) return body;
  const make = (): Net => {
    const own = new Set(bareNames(declarationsIn(body)).map(({ name }) => name));
    const outer = declarationsIn(net);
    return mapLists(body, (items, same) => {
      const seen = same(outer).filter((each) => 'body' in each || !('name' in each && own.has(each.name as string)));
      return seen.length > 0 ? [...seen, ...items] : items;
    });
  };
  return remembered(
    remembered(views, net, () => new WeakMap<Net, Net>()),
    body,
    make,
  );
}
