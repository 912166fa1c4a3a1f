import { boxAt, centreOf, plus } from '../../drawing/geometry';
import { isBox, isPlace } from '../../drawing/nodes';
import type { NodeItem } from '../../drawing/items';
import { addNode, arcBetween, connect, type ArcStyle, type NodeKind } from '../../net/edit/add';
import { freshId } from '../../net/edit/fresh';
import { bindPort, bindToNew } from '../../net/edit/instances';
import { removeFromPage } from '../../net/edit/remove';
import { Room, SPACING } from '../../net/edit/room';
import { byId } from '../../net/elements';
import type { Id, Net, NodeLayout, Point } from '../../net/types';
import { reportDeletion } from '../store/deletion';
import { currentLevel, currentNet, currentPage, edit, select, useEditor, onlySelected } from '../store/editor';
import { notify } from '../store/toasts';
import { keepInView, visibleBox } from './camera';
import { currentScene } from './scene';

const ROOM = { width: 60, height: 60 };

export function selectedIds(): Id[] {
  return [...useEditor.getState().selection];
}

/** The node, if one node is all that is selected. */
export function selectedNode(): NodeItem | undefined {
  return currentScene().part(onlySelected() ?? '', 'node');
}

/** Applies an operation on the selection of the page in front. */
export function editSelection(label: string, change: (net: Net, page: Id, ids: Id[]) => Net, gesture?: string): void {
  edit(label, (net) => change(net, useEditor.getState().page, selectedIds()), { gesture });
}

export function otherKind({ node }: NodeItem): NodeKind {
  return isPlace(node) ? 'exponential' : 'place';
}

/** Adds a node and selects it. With `from`, an arc from there leads to it if one can. */
export function placeNode(kind: NodeKind, at: NodeLayout, from?: Id, style?: ArcStyle): void {
  const spot = { id: freshId(), page: useEditor.getState().page, at };
  const add = (net: Net): Net => addNode(net, kind, spot);
  const change = from === undefined ? add : (net: Net): Net => connect(add(net), freshId(), from, spot.id, style);
  edit(kind === 'place' ? 'Add a place' : 'Add a transition', change, { select: [spot.id] });
}

/** An empty spot to the right of the selected node, or else near the middle of the view. */
export function freeSpot(): Point {
  const node = selectedNode();
  const beside = node?.ports ? { ...node.at, x: node.at.x + 10 * Math.round(node.bounds.width / 20) } : node?.at;
  const { nodes, notes } = currentPage();
  const wanted = beside ? plus(beside, { x: SPACING, y: 0 }) : centreOf(visibleBox());
  return new Room([...Object.values(nodes), ...notes]).take(wanted);
}

/** As `placeNode`, for when there is no pointer to say where. */
export function placeNodeNearby(kind: NodeKind, from?: Id, style?: ArcStyle): void {
  const spot = freeSpot();
  placeNode(kind, spot, from, style);
  keepInView(boxAt(spot, ROOM));
}

/** Draws an arc and selects it, or says why there can be none. */
export function joinNodes(from: Id, to: Id, style: ArcStyle): void {
  const [net, id] = [currentLevel(), freshId()];
  const places = byId(net.places);
  if (arcBetween(net, from, to, style)) edit('Add an arc', () => connect(net, id, from, to, style), { select: [id] });
  else if (places.has(from) === places.has(to)) notify({ message: 'An arc joins a place and a transition.' });
  else notify({ message: 'That arc is there already. Select it and type a number to change its weight.' });
}

/** Binds a port to a place, or to a new one at a spot, or says why it cannot. */
export function bind({ node: box }: NodeItem, port: string | undefined, to: NodeItem | NodeLayout): void {
  const [id, { page }] = [freshId(), useEditor.getState()];
  if (!isBox(box) || port === undefined) {
    notify({ message: 'This module has no port. Open it, select a place, and make that a port.' });
  } else if (!('node' in to))
    edit('Add a place', (net) => bindToNew(net, box.instance, port, { id, page, at: to }), { select: [id] });
  else if (isPlace(to.node)) edit('Bind a port', (net) => bindPort(net, id, box.id, port, to.id), { select: [id] });
  else notify({ message: 'A port is bound to a place.' });
}

export function deleteSelection(): void {
  const [before, ids] = [currentNet(), selectedIds()];
  editSelection('Delete', removeFromPage);
  select([]);
  reportDeletion(before, ids);
}
