import type { Item } from '../../../drawing/items';
import { shapeArcs } from '../../../net/edit/arrange';
import { freshId } from '../../../net/edit/fresh';
import { byId } from '../../../net/elements';
import type { Id, Point } from '../../../net/types';
import { DOUBLE_CLICK } from '../../shell/double-clicks';
import { currentLevel, currentPage, edit, select, useEditor } from '../../store/editor';
import { openInstance } from '../../store/levels';
import { useOverlay } from '../../store/overlay';
import { idsOnLevel } from '../on-level';
import { currentScene } from '../scene';
import { isArcTool, isNodeTool, useCanvas } from '../state';
import { bendArc, dropNode, moveLabel, moveSelection, panView, selectBox } from './drags';
import { slackOf, type Drag, type Pointer, type Press } from './gesture';
import { handleAt, portAt } from './handles';
import { link, startLink } from './link';
import { moveEnd } from './reattach';
import { onGrid } from './snap';

/** Whether each of the last two presses fired a transition or ended an arc. Such a pair is no double click. */
let spent = [false, false];

export function itemUnder(pointer: Pointer): Item | undefined {
  return currentScene().itemAt(pointer.at, slackOf(pointer));
}

/** Decides what a press means, from the tool and what is under the pointer. */
export function pressAt(start: Pointer): Press {
  const { tool, linking } = useCanvas.getState();
  spent = [spent[1], linking !== undefined];
  if (tool === 'hand') return { drag: () => panView(start) };
  if (linking !== undefined) return { click: link.drop, drag: () => link };
  const [handle, item] = [handleAt(start), itemUnder(start)];
  const held = handle && currentScene().part(handle.id, 'arc');
  if (held && handle.kind === 'bend') return { drag: () => bendArc(start, held, handle.index) };
  if (held && handle.kind === 'end') return { drag: () => moveEnd(held, handle.node) };
  const port = portAt(start);
  if (port && !start.shift) return pressToLink(port.id, port.port);
  if (handle && !start.shift) return pressToLink(handle.id, handle.kind === 'link' ? handle.port : undefined);
  if (item?.kind === 'node' && isArcTool(tool)) return pressToLink(item.id);
  if (item) return { click: () => clickItem(item, start), drag: () => dragItem(item, start) };
  if (isNodeTool(tool)) return { click: dropNode(tool).drop, drag: () => dropNode(tool) };
  const click = tool === 'note' ? () => writeNote(start.at) : () => start.shift || select([]);
  return { click, drag: () => selectBox(start) };
}

/** A drag draws the arc at once. After a click, it follows the pointer until the next. */
function pressToLink(from: Id, port?: string): Press {
  return {
    click: () => startLink(from, port),
    drag() {
      startLink(from, port);
      return link;
    },
  };
}

export function canFire(id: Id): boolean {
  const { enabled, fire } = useOverlay.getState();
  return fire !== undefined && byId(currentLevel().transitions).has(id) && idsOnLevel(enabled)?.has(id) === true;
}

/** The node that was last picked by a click, and when. */
let lastPick = { id: '', at: -Infinity };

export function canPick(id: Id): boolean {
  return useOverlay.getState().picking !== undefined && currentScene().part(id, 'node') !== undefined;
}

/** The second click of a double click would take the node away again. */
function pickNode(id: Id): void {
  const isRepeat = id === lastPick.id && performance.now() - lastPick.at < DOUBLE_CLICK.milliseconds;
  lastPick = { id, at: performance.now() };
  if (!isRepeat) useOverlay.getState().picking?.pick(id);
}

function clickItem({ id, kind }: Item, { shift }: Pointer): void {
  const { selection } = useEditor.getState();
  if (canPick(id)) pickNode(id);
  else if (shift) select(selection.has(id) ? [...selection].filter((other) => other !== id) : [...selection, id]);
  else if (kind !== 'node' || !canFire(id)) select([id]);
  else {
    spent[1] = true;
    useOverlay.getState().fire?.(id);
  }
}

function dragItem(item: Item, start: Pointer): Drag {
  const { selection } = useEditor.getState();
  const inGroup = selection.has(item.id) && selection.size > 1;
  if (!selection.has(item.id)) select(start.shift ? [...selection, item.id] : [item.id]);
  if (item.kind === 'node') return moveSelection(start, item.at);
  if (item.kind === 'label' && !inGroup) return moveLabel(start, item);
  if (item.kind === 'arc' && !(inGroup && selection.has(item.arc.place))) return bendArc(start, item);
  const note = currentPage().notes.find(({ id }) => id === item.id);
  return moveSelection(start, note ?? onGrid(start.at));
}

export function writeNote(at: Point): void {
  useCanvas.setState({ tool: 'select', typing: { id: freshId(), at: onGrid(at) } });
}

/** Removes a bend, opens an instance or an element's text, or adds a place. */
export function doubleClick(pointer: Pointer): void {
  const { tool, linking } = useCanvas.getState();
  if (spent.includes(true) || linking !== undefined || tool === 'hand' || useOverlay.getState().picking) return;
  const [handle, item] = [handleAt(pointer), itemUnder(pointer)];
  if (handle?.kind === 'bend') {
    const page = currentPage();
    const bends = page.arcs[handle.id].bends?.toSpliced(handle.index, 1);
    edit('Remove a bend', (net) => shapeArcs(net, page.id, [handle.id], { bends }));
  } else if (item?.kind === 'node' && openInstance(item.id)) return;
  else if (item) useCanvas.setState({ typing: { id: item.id } });
  else if (tool === 'select') dropNode('place').drop(pointer);
}
