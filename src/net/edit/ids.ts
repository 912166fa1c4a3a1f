import { mapLists } from '../elements';
import { remembered } from '../groups';
import type { Id, Net } from '../types';
import { freshId } from './fresh';

/** The net with every id replaced: by the one given for it, and otherwise by a fresh one. */
export function withIds(net: Net, given: ReadonlyMap<Id, Id> = new Map()): Net {
  return renewIds(net, new Map(given));
}

function renewIds(net: Net, ids: Map<Id, Id>): Net {
  const replace = (id: Id): Id => remembered(ids, id, freshId);
  const renew = <Item extends { id: Id }>(item: Item): Item => ({ ...item, id: replace(item.id) });
  const rekey = <Layout>(record: Record<Id, Layout>): Record<Id, Layout> =>
    Object.fromEntries(Object.entries(record).map(([id, layout]) => [replace(id), layout]));
  const renewed = mapLists(net, (items) => items.map(renew));
  return {
    ...renewed,
    arcs: renewed.arcs.map((arc) => ({ ...arc, place: replace(arc.place), transition: replace(arc.transition) })),
    ...(renewed.modules && { modules: renewed.modules.map((each) => ({ ...each, body: renewIds(each.body, ids) })) }),
    ...(renewed.bindings && {
      bindings: renewed.bindings.map((each) => ({
        ...each,
        place: replace(each.place),
        instance: replace(each.instance),
      })),
    }),
    pages: net.pages.map((page) => ({
      ...renew(page),
      nodes: rekey(page.nodes),
      arcs: rekey(page.arcs),
      notes: page.notes.map(renew),
    })),
  };
}
