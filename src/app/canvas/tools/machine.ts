import { distance } from '../../../drawing/geometry';
import type { Id } from '../../../net/types';
import { useEditor } from '../../store/editor';
import { pixels } from '../camera';
import { currentScene } from '../scene';
import { isArcTool, isNodeTool, preview, useCanvas, type Tool } from '../state';
import { dropNode } from './drags';
import type { Drag, Pointer, Press } from './gesture';
import { HANDLE, handleAt, portAt } from './handles';
import { link } from './link';
import { canFire, canPick, itemUnder, pressAt } from './presses';

type Phase = { name: 'idle' } | { name: 'pressed'; press: Press; start: Pointer } | { name: 'dragging'; drag: Drag };

/** In pixels: a press that moves less is a click. */
const DRAG_DISTANCE = { mouse: 4, touch: 9 };

let phase: Phase = { name: 'idle' };

export function phaseName(): Phase['name'] {
  return phase.name;
}

export function isCarrying(): boolean {
  return phase.name === 'dragging' && !phase.drag.pans;
}

export function pointerDown(start: Pointer, press = pressAt(start)): void {
  phase = { name: 'pressed', press, start };
}

export function pointerMove(pointer: Pointer): void {
  if (phase.name === 'pressed') {
    if (distance(pointer.screen, phase.start.screen) < DRAG_DISTANCE[pointer.touch ? 'touch' : 'mouse']) return;
    useCanvas.setState({ hovered: undefined, approached: undefined });
    phase = { name: 'dragging', drag: phase.press.drag() };
  }
  if (phase.name === 'dragging') phase.drag.move(pointer);
  else hover(pointer);
}

export function pointerUp(pointer: Pointer): void {
  const ended = phase;
  endPress();
  if (ended.name === 'pressed') ended.press.click?.(pointer);
  if (ended.name === 'dragging') ended.drag.drop?.(pointer);
}

function endPress(): void {
  phase = { name: 'idle' };
  useCanvas.setState({ lifted: undefined });
  preview();
}

/** Gives up whatever is half done. The net has not changed yet, so there is nothing to take back. */
export function cancelGesture(): void {
  endPress();
  useCanvas.setState({ linking: undefined, hovered: undefined, approached: undefined });
}

export function pointerLeave(): void {
  if (phase.name !== 'idle') return;
  useCanvas.setState({ hovered: undefined, approached: undefined });
  preview();
}

export function setTool(tool: Tool): void {
  cancelGesture();
  useCanvas.setState({ tool, cursor: cursorFor(tool) });
}

function hover(pointer: Pointer): void {
  const { tool, linking } = useCanvas.getState();
  if (tool === 'hand') return;
  if (linking !== undefined) {
    link.move(pointer);
    return;
  }
  const approached = currentScene().nodeAt(pointer.at, pixels(HANDLE.gap + HANDLE.radius + 8))?.id;
  const handle = handleAt(pointer);
  const item = handle ? undefined : itemUnder(pointer);
  const cursor = portAt(pointer)
    ? 'crosshair'
    : handle
      ? handle.kind === 'link'
        ? 'crosshair'
        : 'move'
      : cursorFor(tool, item?.id);
  useCanvas.setState({ approached, hovered: item?.id, cursor });
  if (isNodeTool(tool) && !item && !handle) dropNode(tool).move(pointer);
  else preview();
}

function cursorFor(tool: Tool, hovered?: Id): string {
  if (tool === 'hand') return 'grab';
  if (hovered === undefined || isArcTool(tool)) return tool === 'select' ? 'default' : 'crosshair';
  return canFire(hovered) || canPick(hovered) ? 'pointer' : 'default';
}

// A gesture holds items of the scene, so it cannot outlast an undo or a turn of the page.
useEditor.subscribe((now, before) => {
  const turned = now.page !== before.page || now.inside !== before.inside || now.opened !== before.opened;
  if (turned) useCanvas.setState({ typing: undefined });
  if (turned || now.net !== before.net) cancelGesture();
});
