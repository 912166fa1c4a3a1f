import { bodyOf } from '../../net/edit/body';
import { linksOf } from '../../net/links';
import type { Id, Net, Page } from '../../net/types';
import { boxesOf, flowOf } from '../boxes';
import { boxAround, minus, moved } from '../geometry';
import { arrange } from './arrange';
import { onGrid, type Arrangement } from './graph';

/** Between a drawing and what is put under it. */
const MARGIN = 120;

/** The page laid out anew. Its notes go to the right of the net. */
export async function layOutPage(net: Net, page: Page): Promise<Page> {
  const { nodes, arcs } = await arrangeNodes(net, new Set(Object.keys(page.nodes)));
  const box = boxAround(Object.values(nodes));
  for (const [id, { comment }] of Object.entries(page.nodes)) if (comment) nodes[id] = { ...nodes[id], comment };
  for (const [id, { comment }] of Object.entries(page.arcs)) if (comment) arcs[id] = { ...arcs[id], comment };
  const shift = minus({ x: box.x + box.width + MARGIN, y: box.y }, boxAround(page.notes));
  return { ...page, nodes, arcs, notes: page.notes.map((note) => moved(note, shift)) };
}

/** Gives a position to whatever lacks one, under what is drawn already. A complete net is returned as it is. */
export function completeLayout(net: Net): Promise<Net> {
  return withPages(net, completePages);
}

/** Every page laid out anew, those of the modules too. */
export async function layOutAnew(net: Net): Promise<Net> {
  return completeLayout(
    await withPages(net, (level) => Promise.all(level.pages.map((page) => layOutPage(level, page)))),
  );
}

async function withPages(net: Net, pagesOf: (level: Net) => Promise<Page[]>): Promise<Net> {
  let result = net;
  for (const [index, module] of (net.modules ?? []).entries()) {
    const pages = await pagesOf(bodyOf(net, module.id));
    if (pages !== module.body.pages)
      result = { ...result, modules: result.modules?.with(index, { ...module, body: { ...module.body, pages } }) };
  }
  const pages = await pagesOf(net);
  return pages === net.pages ? result : { ...result, pages };
}

async function completePages(net: Net): Promise<Page[]> {
  const missing = missingNodes(net);
  if (missing.every((ids) => ids.size === 0)) return net.pages;
  const pages: Page[] = [];
  for (const [index, page] of net.pages.entries()) {
    pages.push(missing[index].size === 0 ? page : addedTo(page, await arrangeNodes(net, missing[index])));
  }
  // A file may have had pages, and no positions by which to tell what stood on them.
  return pages.filter((page) => page.comment ?? Object.keys(page.nodes).length + page.notes.length > 0);
}

/** For each page, the nodes that it needs and lacks. A node that is on no page goes with a neighbour, or on the first. */
function missingNodes(net: Net): Set<Id>[] {
  const { places, transitions, instances = [], pages } = net;
  const missing = pages.map(() => new Set<Id>());
  const homes = new Map<Id, number>();
  for (const [index, page] of pages.entries()) for (const id of Object.keys(page.nodes)) homes.set(id, index);
  const settle = (id: Id, index: number): void => {
    if (!(id in pages[index].nodes)) missing[index].add(id);
    if (!homes.has(id)) homes.set(id, index);
  };
  for (const { place, transition } of linksOf(net)) {
    const index = homes.get(transition) ?? homes.get(place) ?? 0;
    settle(transition, index);
    settle(place, index);
  }
  for (const { id } of [...places, ...transitions, ...instances]) if (!homes.has(id)) settle(id, 0);
  return missing;
}

/** A binding is laid out as an arc that runs the way its tokens do. */
async function arrangeNodes(net: Net, ids: Set<Id>): Promise<Arrangement> {
  const boxes = new Map(boxesOf(net).map((box) => [box.id, box]));
  const links = linksOf(net).filter(({ place, transition }) => ids.has(place) && ids.has(transition));
  const outward = new Set(
    links.filter(({ transition, port }) => {
      const box = boxes.get(transition);
      return box && flowOf(box, port) === 'out';
    }),
  );
  const arranged = await arrange({
    nodes: [...net.places, ...net.transitions, ...boxes.values()].filter(({ id }) => ids.has(id)),
    arcs: links.map((link) => (outward.has(link) ? { ...link, kind: 'output' } : link)),
  });
  for (const { id } of outward) if (id in arranged.arcs) arranged.arcs[id].bends?.reverse();
  return arranged;
}

function addedTo(page: Page, added: Arrangement): Page {
  const drawn = [...Object.values(page.nodes), ...page.notes];
  if (drawn.length === 0) return { ...page, ...added };
  const box = boxAround(drawn);
  const shift = { x: onGrid(box.x), y: onGrid(box.y + box.height + MARGIN) };
  const [nodes, arcs] = [{ ...page.nodes }, { ...page.arcs }];
  for (const [id, layout] of Object.entries(added.nodes)) nodes[id] = moved(layout, shift);
  for (const [id, layout] of Object.entries(added.arcs))
    arcs[id] = { ...layout, bends: layout.bends?.map((bend) => moved(bend, shift)) };
  return { ...page, nodes, arcs };
}
