import { boxAround, moved } from '../../drawing/geometry';
import { emptyPage } from '../../net/elements';
import type { Net, Page } from '../../net/types';

const MARGIN = 80;

/** The pages one below another, at positive coordinates. A shared place stands where it first appears. */
export function onePage({ pages }: Net): Page {
  const page = emptyPage('page', 'Main');
  let top = MARGIN;
  for (const { nodes, arcs, notes } of pages) {
    const corners = Object.values(arcs).flatMap(({ bends = [] }) => bends);
    const box = boxAround([...Object.values(nodes), ...notes, ...corners]);
    const shift = { x: MARGIN - box.x, y: top - box.y };

    for (const [id, node] of Object.entries(nodes)) page.nodes[id] ??= moved(node, shift);
    for (const [id, { bends }] of Object.entries(arcs))
      if (bends) page.arcs[id] = { bends: bends.map((bend) => moved(bend, shift)) };
    page.notes.push(...notes.map((note) => moved(note, shift)));
    top += box.height + 2 * MARGIN;
  }
  return page;
}
