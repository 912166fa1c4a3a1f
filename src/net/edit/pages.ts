import { produce } from 'immer';
import { byId, emptyPage } from '../elements';
import { linksOf } from '../links';
import type { Id, Net, Page } from '../types';
import { freshName } from './fresh';
import { removeFromPage } from './remove';

export function pageOf(net: Net, id: Id): Page {
  return net.pages.find((page) => page.id === id) ?? net.pages[0];
}

/** The pages on which a node, an arc or a note is drawn. */
export function pagesShowing(net: Net, id: Id): Page[] {
  const node = byId(linksOf(net)).get(id)?.transition ?? id;
  return net.pages.filter((page) => node in page.nodes || page.notes.some((note) => note.id === id));
}

/** The nodes and notes of a page. */
export function contentsOf(page: Page): Id[] {
  return [...Object.keys(page.nodes), ...page.notes.map(({ id }) => id)];
}

/** The part of a page's `nodes` or `arcs` that is about these elements. */
export function layoutsOf<Layout>(ids: Iterable<Id>, layouts: Record<Id, Layout>): Record<Id, Layout> {
  return Object.fromEntries([...ids].filter((id) => id in layouts).map((id) => [id, layouts[id]]));
}

export function addPage(net: Net, id: Id, wanted = `Page ${net.pages.length + 1}`): Net {
  const name = freshName(wanted, new Set(net.pages.map((page) => page.name)));
  return produce(net, (draft) => {
    draft.pages.push(emptyPage(id, name));
  });
}

export function renamePage(net: Net, id: Id, wanted: string): Net {
  const others = net.pages.filter((page) => page.id !== id);
  const name = freshName(wanted, new Set(others.map((page) => page.name)));
  return produce(net, (draft) => {
    pageOf(draft, id).name = name;
  });
}

/** Removes the page with all that stands on no other. The last page stays. */
export function removePage(net: Net, id: Id): Net {
  const page = net.pages.find((each) => each.id === id);
  if (!page || net.pages.length === 1) return net;
  return produce(removeFromPage(net, id, contentsOf(page)), (draft) => {
    draft.pages.splice(net.pages.indexOf(page), 1);
  });
}

/** Shows the places among `ids` on another page as well. */
export function sharePlaces(net: Net, from: Id, to: Id, ids: Iterable<Id>): Net {
  const { nodes } = pageOf(net, from);
  const places = [...ids].filter((id) => byId(net.places).has(id) && id in nodes);
  return produce(net, (draft) => {
    const target = pageOf(draft, to);
    const shift = shiftOnto(pageOf(net, to), pageOf(net, from), places);
    for (const id of places) if (!(id in target.nodes)) target.nodes[id] = { ...nodes[id], x: nodes[id].x + shift };
  });
}

/** Transitions and instances take their arcs along. A place that is then needed on both pages becomes shared. */
export function moveToPage(net: Net, from: Id, to: Id, ids: Iterable<Id>): Net {
  if (from === to) return net;
  const [chosen, before] = [new Set(ids), pageOf(net, from)];
  const here = linksOf(net).filter((arc) => arc.transition in before.nodes);
  const arcs = here.filter((arc) => chosen.has(arc.transition));
  const staying = new Set(here.filter((arc) => !chosen.has(arc.transition)).map((arc) => arc.place));
  const arriving = [...chosen, ...arcs.map((arc) => arc.place)].filter((id) => id in before.nodes);
  const shift = shiftOnto(pageOf(net, to), before, arriving);
  const shifted = <Spot extends { x: number }>(spot: Spot): Spot => ({ ...spot, x: spot.x + shift });
  return produce(net, (draft) => {
    const [source, target] = [pageOf(draft, from), pageOf(draft, to)];
    for (const id of arriving) {
      if (!(id in target.nodes)) target.nodes[id] = shifted(before.nodes[id]);
      if (chosen.has(id) && !staying.has(id)) delete source.nodes[id];
    }
    for (const { id } of arcs.filter((arc) => arc.id in before.arcs)) {
      const layout = before.arcs[id];
      target.arcs[id] = { ...layout, ...(layout.bends && { bends: layout.bends.map(shifted) }) };
      delete source.arcs[id];
    }
    source.notes = before.notes.filter(({ id }) => !chosen.has(id));
    target.notes.push(...before.notes.filter(({ id }) => chosen.has(id)).map(shifted));
  });
}

/** How far to the right these nodes must go to stand clear of what the target page has. */
function shiftOnto(target: Page, source: Page, ids: Id[]): number {
  const clearance = 120;
  const right = Object.values(target.nodes).reduce((most, { x }) => Math.max(most, x), -Infinity);
  const left = ids.reduce((least, id) => Math.min(least, source.nodes[id].x), Infinity);
  return Math.max(0, right + clearance - left);
}
