import { directionTo, distance, dot } from '../../../drawing/geometry';
import { isPlace } from '../../../drawing/nodes';
import type { Item, NodeItem } from '../../../drawing/items';
import { nearest } from '../../../drawing/scene-index';
import type { Point } from '../../../net/types';
import { select, useEditor, onlySelected } from '../../store/editor';
import { closeModule, openInstance } from '../../store/levels';
import { useOverlay } from '../../store/overlay';
import { freeSpot, otherKind, placeNodeNearby, selectedNode } from '../actions';
import { keepInView } from '../camera';
import { currentScene } from '../scene';
import { arcStyle, isNodeTool, preview, useCanvas } from '../state';
import { endAt, endAtSpot, linkSource, previewTo, previewToSpot, startLink, stopLink } from './link';
import { cancelGesture, phaseName, setTool } from './machine';
import { canFire, canPick, writeNote } from './presses';

/** What the keys can step to. While an arc is being drawn, that is only where it could end. */
function stops(): Item[] {
  const source = linkSource();
  const { items } = currentScene().scene;
  const nodes = items.filter((item) => item.kind === 'node');
  if (source) return nodes.filter(({ node }) => isPlace(node) !== isPlace(source.node));
  return [...nodes, ...items.filter(({ kind }) => kind === 'arc' || kind === 'note')];
}

function goTo(item: Item | undefined): void {
  if (!item) return;
  select([item.id]);
  keepInView(item.bounds);
}

/** Selects the next element, or with -1 the one before. */
export function step(by: 1 | -1): void {
  const { selection } = useEditor.getState();
  const all = stops();
  const index = all.findIndex(({ id }) => selection.has(id));
  goTo(all.at(index < 0 ? Math.min(by, 0) : (index + by) % all.length));
}

/** Selects the nearest node that way, and prefers those straight ahead. */
export function stepTowards(direction: Point): void {
  const from = selectedNode();
  if (!from) {
    step(1);
    return;
  }
  const lean = ({ at }: NodeItem): number => dot(directionTo(from.at, at), direction);
  const ahead = stops().filter((item): item is NodeItem => item.kind === 'node' && item !== from && lean(item) > 0.1);
  goTo(nearest(ahead, Infinity, (item) => distance(from.at, item.at) / lean(item) ** 2));
}

export function linkFromSelection(): void {
  const source = selectedNode();
  if (!source) return;
  startLink(source.id);
  previewLink();
}

/** An arc being drawn leads to the selected node, or to a new one while no other is selected. */
function previewLink(): void {
  const [source, target] = [linkSource(), selectedNode()];
  if (source) preview(target && target !== source ? previewTo(source, target) : previewToSpot(source, freeSpot()));
}

useEditor.subscribe((now, before) => {
  if (now.selection !== before.selection) previewLink();
});

export function editText(): void {
  const own = currentScene().own(onlySelected() ?? '');
  if (!own) return;
  keepInView(own.bounds);
  useCanvas.setState({ typing: { id: own.id } });
}

/** Ends an arc, adds what the tool adds, picks a node, fires a lit transition, opens an instance, or else edits the selection's text. */
export function confirm(): void {
  const { tool } = useCanvas.getState();
  const [source, node] = [linkSource(), selectedNode()];
  if (source) {
    stopLink();
    if (node && node !== source) endAt(source, node);
    else if (source.ports) endAtSpot(source, freeSpot());
    else placeNodeNearby(otherKind(source), source.id, arcStyle());
  } else if (isNodeTool(tool)) placeNodeNearby(tool);
  else if (tool === 'note') writeNote(freeSpot());
  else if (node && canPick(node.id)) useOverlay.getState().picking?.pick(node.id);
  else if (node && canFire(node.id)) useOverlay.getState().fire?.(node.id);
  else if (!node || !openInstance(node.id)) editText();
}

/** Backs out one level: of the gesture, then of the tool, then of a question, of the selection, and of the module. */
export function escape(): void {
  const { tool, linking } = useCanvas.getState();
  const { picking } = useOverlay.getState();
  const { selection, inside } = useEditor.getState();
  if (phaseName() !== 'idle' || linking !== undefined) cancelGesture();
  else if (tool !== 'select') setTool('select');
  else if (picking) picking.stop();
  else if (selection.size > 0 || inside.length === 0) select([]);
  else closeModule();
}
