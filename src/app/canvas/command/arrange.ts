import {
  AlignCenterHorizontal,
  AlignCenterVertical,
  AlignEndHorizontal,
  AlignEndVertical,
  AlignHorizontalDistributeCenter,
  AlignStartHorizontal,
  AlignStartVertical,
  AlignVerticalDistributeCenter,
  Minus,
  RotateCw,
  Spline,
  Tag,
} from 'lucide-react';
import { along, between, distance, leftOf, directionTo } from '../../../drawing/geometry';
import { endsOf } from '../../../drawing/routes';
import { alignNodes, distributeNodes, placeLabels, rotateTransitions, shapeArcs } from '../../../net/edit/arrange';
import { pageOf } from '../../../net/edit/pages';
import { byId } from '../../../net/elements';
import { linksOf } from '../../../net/links';
import type { ArcLayout, Id, Net } from '../../../net/types';
import { currentLevel, currentPage } from '../../store/editor';
import type { Command } from '../../ui/command';
import { editSelection, selectedIds } from '../actions';
import { onGrid } from '../tools/snap';

type Change = (net: Net, page: Id, ids: Id[]) => Net;

function arranging(about: Pick<Command, 'label' | 'icon' | 'keys'>, available: () => boolean, change: Change): Command {
  return { ...about, group: 'Arrange', available, run: () => editSelection(about.label, change) };
}

const hasNodes = (least: number) => (): boolean =>
  selectedIds().filter((id) => id in currentPage().nodes).length >= least;
const hasAny = (list: 'transitions' | 'arcs') => (): boolean =>
  selectedIds().some((id) =>
    byId<{ id: Id }>(list === 'arcs' ? linksOf(currentLevel()) : currentLevel()[list]).has(id),
  );

function hasLayout(test: (layout: ArcLayout) => unknown): () => boolean {
  return () => {
    const { nodes, arcs } = currentPage();
    return selectedIds().some((id) => (id in arcs && test(arcs[id])) || (id in nodes && test(nodes[id])));
  };
}

const ALIGNMENTS = [
  ['Align left', 'x', 'start', AlignStartVertical, 'A'],
  ['Align in a column', 'x', 'middle', AlignCenterVertical, 'H'],
  ['Align right', 'x', 'end', AlignEndVertical, 'D'],
  ['Align top', 'y', 'start', AlignStartHorizontal, 'W'],
  ['Align in a row', 'y', 'middle', AlignCenterHorizontal, 'V'],
  ['Align bottom', 'y', 'end', AlignEndHorizontal, 'S'],
] as const;

const DISTRIBUTIONS = [
  ['Distribute horizontally', 'x', AlignHorizontalDistributeCenter, 'H'],
  ['Distribute vertically', 'y', AlignVerticalDistributeCenter, 'V'],
] as const;

export const ALIGN: Command[] = [
  ...ALIGNMENTS.map(([label, axis, to, icon, key]) =>
    arranging({ label, icon, keys: [`Alt+${key}`] }, hasNodes(2), (...selection) => alignNodes(...selection, axis, to)),
  ),
  ...DISTRIBUTIONS.map(([label, axis, icon, key]) =>
    arranging({ label, icon, keys: [`Alt+Shift+${key}`] }, hasNodes(3), (...selection) =>
      distributeNodes(...selection, axis),
    ),
  ),
];

/** A straight arc gains a bend to curve through. */
function curveArc(net: Net, page: Id, id: Id): Net {
  const [{ nodes, arcs }, arc] = [pageOf(net, page), byId(linksOf(net)).get(id)];
  if (!arc || !(arc.transition in nodes) || !(arc.place in nodes)) return net;
  const [from, to] = endsOf(arc).map((end) => nodes[end]);
  const bow = onGrid(along(between(from, to), leftOf(directionTo(from, to)), Math.max(20, distance(from, to) / 5)));
  return shapeArcs(net, page, [id], { curved: true, bends: (id in arcs ? arcs[id].bends : undefined) ?? [bow] });
}

const isCurved = hasLayout(({ curved }) => curved);

export const SHAPE: Command[] = [
  arranging({ label: 'Rotate', keys: ['R'], icon: RotateCw }, hasAny('transitions'), (...selection) =>
    rotateTransitions(...selection, 90),
  ),
  arranging({ label: 'Rotate by 45°', keys: ['Shift+R'] }, hasAny('transitions'), (...selection) =>
    rotateTransitions(...selection, 45),
  ),
  arranging(
    { label: 'Curve the arc, or give it corners', keys: ['U'], icon: Spline },
    hasAny('arcs'),
    (net, page, ids) =>
      isCurved()
        ? shapeArcs(net, page, ids, { curved: false })
        : ids.reduce((next, id) => curveArc(next, page, id), net),
  ),
  arranging(
    { label: 'Straighten the arc', keys: ['Shift+U'], icon: Minus },
    hasLayout(({ bends }) => bends),
    (...selection) => shapeArcs(...selection, { bends: [], curved: false }),
  ),
  arranging(
    { label: 'Put the label back', icon: Tag },
    hasLayout(({ label }) => label),
    placeLabels,
  ),
];
