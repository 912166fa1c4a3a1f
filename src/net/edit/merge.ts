import { withCaveats } from '../caveats';
import { produce } from 'immer';
import { byId, emptyPage, findElement, mapLists } from '../elements';
import { linksOf } from '../links';
import type { Id, Net, Page } from '../types';
import { withIds } from './ids';
import { matchElements } from './match';
import { pageOf } from './pages';
import { placeMissing } from './placement';
import { removeElements } from './remove';

/**
 * The old net with the meaning of one that was read from its edited text. What is still there keeps its id and its
 * drawing, and what is unchanged stays the same object. New nodes go on this page where they can.
 */
export function mergeParsed(old: Net, parsed: Net, page: Id): Net {
  const next = withIds(parsed, matchElements(old, parsed));
  const modules = next.modules?.map(({ body, ...module }) => {
    const before = byId(old.modules ?? []).get(module.id)?.body;
    return { ...module, body: before ? merge(before, body, page) : placeMissing(body, page) };
  });
  return merge(old, { ...next, ...(modules && { modules }) }, page);
}

/** For the net or for one module, whose elements have their old ids. */
function merge(old: Net, next: Net, page: Id): Net {
  const gone = [...old.places, ...old.transitions, ...(old.instances ?? []), ...linksOf(old)].flatMap(({ id }) =>
    findElement(next, id) ? [] : id,
  );
  // The text lists arcs by transition, which is no reason to reorder them.
  const ranks = new Map(old.arcs.map(({ id }, index) => [id, index]));
  const arcs = next.arcs.toSorted((a, b) => (ranks.get(a.id) ?? ranks.size) - (ranks.get(b.id) ?? ranks.size));
  const updated = mapLists(old, (items, same) => reuse(items, same({ ...next, arcs })));
  const { facts, comments = {}, ...kept } = withCaveats(updated, next.caveats);
  // The text has no title, description or caveats unless the user wrote them, so their comments stay.
  const hidden = Object.entries(comments).filter(([key]) => !/^(head|tail|fact|end)/.test(key));
  const remarks = { ...Object.fromEntries(hidden), ...next.comments };
  const experiments = new Map(
    [...(old.experiments ?? []), ...(next.experiments ?? [])].map((each) => [each.name, each]),
  );
  const merged = {
    ...kept,
    ...(next.facts && { facts: isSame(facts, next.facts) ? facts : next.facts }),
    ...(Object.keys(remarks).length > 0 && { comments: isSame(comments, remarks) ? comments : remarks }),
    name: next.name || old.name,
    description: next.description || old.description,
    pages: removeElements(old, gone).pages,
    ...(next.experiments && { experiments: [...experiments.values()] }),
  };
  const result = placeMissing(withDrawing(merged, next.pages, page), page);
  return isSame(result, old) ? old : result;
}

function reuse<Item extends { id: Id }>(old: Item[], next: Item[]): Item[] {
  const items = next.map((item) => {
    const before = byId(old).get(item.id);
    return before && isSame(before, item) ? before : item;
  });
  return isSame(items, old) ? old : items;
}

function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => isSame(Reflect.get(a, key), Reflect.get(b, key)));
}

/** A pasted file may bring a drawing. Its pages are known by their names, and a lone one is the current page. */
function withDrawing(net: Net, drawn: Page[], current: Id): Net {
  return produce(net, (draft) => {
    for (const { id, name, nodes, arcs, notes, comment } of drawn) {
      const known = drawn.length === 1 ? pageOf(draft, current) : draft.pages.find((page) => page.name === name);
      const target = known ?? draft.pages[draft.pages.push(emptyPage(id, name)) - 1];
      for (const node of Object.keys(nodes)) {
        if (!byId(net.places).has(node)) leaveOtherPages(net, draft, target, node);
      }
      if (comment) target.comment = comment;
      Object.assign(target.nodes, nodes);
      Object.assign(target.arcs, arcs);
      const isNew = ({ x, y, text }: Page['notes'][number]): boolean =>
        !target.notes.some((note) => note.x === x && note.y === y && note.text === text);
      target.notes.push(...notes.filter(isNew));
    }
  });
}

function leaveOtherPages(net: Net, draft: Net, target: Page, transition: Id): void {
  for (const page of draft.pages) {
    if (page === target || !(transition in page.nodes)) continue;
    delete page.nodes[transition];
    for (const { id } of linksOf(net).filter((link) => link.transition === transition)) delete page.arcs[id];
  }
}
