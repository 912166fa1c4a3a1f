import type { Item } from '../../../drawing/items';
import { buildScene } from '../../../drawing/scene';
import { linksOf } from '../../../net/links';
import type { Arc, Id, Net } from '../../../net/types';
import { layoutsOf, pageOf } from '../../../net/edit/pages';
import { currentPage, useEditor } from '../../store/editor';
import { currentScene } from '../scene';

/** Some arcs, which a drag draws afresh in every frame at a cost that does not depend on the rest of the net. */
interface Excerpt {
  /** Their items in the scene. */
  items: Item[];
  /** Their items after an edit. */
  redraw: (change: (net: Net, page: Id) => Net) => Item[];
}

export function excerptOf(isWanted: (arc: Arc) => boolean): Excerpt {
  const { level: net } = useEditor.getState();
  const page = currentPage();
  const arcs = linksOf(net).filter((arc) => arc.transition in page.nodes && arc.place in page.nodes && isWanted(arc));
  const [ids, ends] = [new Set(arcs.map(({ id }) => id)), new Set(arcs.flatMap((arc) => [arc.place, arc.transition]))];
  const small: Net = {
    ...net,
    places: net.places.filter(({ id }) => ends.has(id)),
    transitions: net.transitions.filter(({ id }) => ends.has(id)),
    arcs: arcs.filter(({ port }) => port === undefined),
    instances: net.instances?.filter(({ id }) => ends.has(id)),
    bindings: net.bindings?.filter(({ id }) => ids.has(id)),
    pages: [{ ...page, nodes: layoutsOf(ends, page.nodes), arcs: layoutsOf(ids, page.arcs), notes: [] }],
  };
  return {
    items: arcs.flatMap(({ id }) => currentScene().partsOf(id)),
    redraw(change) {
      const changed = change(small, page.id);
      return buildScene(changed, pageOf(changed, page.id)).items.filter(({ id }) => ids.has(id));
    },
  };
}
