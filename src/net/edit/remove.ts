import { produce } from 'immer';
import { mapLists } from '../elements';
import type { Id, Net } from '../types';

/** Removes elements of any kind and notes, with the arcs of the nodes among them and all their layout. */
export function removeElements(net: Net, ids: Iterable<Id>): Net {
  const gone = new Set(ids);
  for (const arc of net.arcs) if (gone.has(arc.place) || gone.has(arc.transition)) gone.add(arc.id);
  for (const each of net.bindings ?? []) if (gone.has(each.place) || gone.has(each.instance)) gone.add(each.id);
  const kept = <Item extends { id: Id }>(list: Item[]): Item[] =>
    list.some(({ id }) => gone.has(id)) ? list.filter(({ id }) => !gone.has(id)) : list;
  return produce(mapLists(net, kept), (draft) => {
    draft.pages.forEach((page, index) => {
      page.notes = kept(net.pages[index].notes);
      for (const id of gone) {
        delete page.nodes[id];
        delete page.arcs[id];
      }
    });
  });
}

/** As `removeElements`, but a shared place only leaves this page, with the arcs that it has here. */
export function removeFromPage(net: Net, page: Id, ids: Iterable<Id>): Net {
  const index = net.pages.findIndex(({ id }) => id === page);
  const { nodes } = net.pages[index];
  const chosen = [...ids];
  const shared = new Set(chosen.filter((id) => net.pages.some((other) => other.id !== page && id in other.nodes)));
  const arcs = [...net.arcs, ...(net.bindings ?? [])]
    .filter((arc) => shared.has(arc.place) && ('instance' in arc ? arc.instance : arc.transition) in nodes)
    .map(({ id }) => id);
  return produce(removeElements(net, [...chosen.filter((id) => !shared.has(id)), ...arcs]), (draft) => {
    for (const id of shared) delete draft.pages[index].nodes[id];
  });
}
