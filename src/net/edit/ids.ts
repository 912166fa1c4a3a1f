import type { Id, Net } from '../types';
import { freshId } from './fresh';

/** The net with every id replaced: by the one given for it, and otherwise by a fresh one. */
export function withIds(net: Net, given: ReadonlyMap<Id, Id> = new Map()): Net {
  const ids = new Map(given);
  const replace = (id: Id): Id => {
    const replacement = ids.get(id) ?? freshId();
    ids.set(id, replacement);
    return replacement;
  };
  const renew = <Item extends { id: Id }>(item: Item): Item => ({ ...item, id: replace(item.id) });
  const rekey = <Layout>(record: Record<Id, Layout>): Record<Id, Layout> =>
    Object.fromEntries(Object.entries(record).map(([id, layout]) => [replace(id), layout]));
  return {
    ...net,
    parameters: net.parameters.map(renew),
    ...(net.colours && { colours: net.colours.map(renew) }),
    places: net.places.map(renew),
    transitions: net.transitions.map(renew),
    arcs: net.arcs.map((arc) => ({ ...renew(arc), place: replace(arc.place), transition: replace(arc.transition) })),
    measures: net.measures.map(renew),
    pages: net.pages.map((page) => ({
      ...renew(page),
      nodes: rekey(page.nodes),
      arcs: rekey(page.arcs),
      notes: page.notes.map(renew),
    })),
  };
}
