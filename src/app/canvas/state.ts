import { create } from 'zustand';
import type { Box } from '../../drawing/geometry';
import type { Item } from '../../drawing/items';
import type { Shape } from '../../drawing/shapes';
import { NODE_KINDS, type ArcStyle, type NodeKind } from '../../net/edit/add';
import type { Id, Point } from '../../net/types';

export type Tool = 'select' | 'hand' | 'note' | NodeKind | ArcStyle;

/** What the text box on the canvas is open for. A note that does not exist yet has a spot. */
export interface Typing {
  id: Id;
  at?: Point;
  /** The box is for a number of these elements, and opens with the character that was typed. */
  number?: { start: string; ids: Id[] };
}

interface CanvasState {
  tool: Tool;
  snap: boolean;
  minimap: boolean;
  /** The element under the pointer. */
  hovered?: Id;
  /** The node under or near the pointer, whose handles show. */
  approached?: Id;
  cursor: string;
  /** The space bar is held, so a drag pans. */
  panning?: boolean;
  /** The node from which an arc is being drawn. */
  linking?: Id;
  /** If that is an instance, the port. */
  port?: string;
  typing?: Typing;
  /** Items that a drag has taken off the page. The preview shows them until they are dropped. */
  lifted?: ReadonlySet<Item>;
}

/** What a gesture shows before it changes the net. It has a store of its own, since it changes with every frame. */
export interface Preview {
  /** Items of the scene that move as they are. */
  carried?: { items: Item[]; by: Point };
  /** Items as they would be after the drop. */
  redrawn?: Item[];
  /** Something that is not there yet. */
  ghost?: Shape[];
  /** The ghost cannot be dropped here. */
  refused?: boolean;
  guides?: [Point, Point][];
  box?: Box;
}

export const useCanvas = create<CanvasState>(() => ({ tool: 'select', snap: true, minimap: true, cursor: 'default' }));
export const usePreview = create<Preview>(() => ({}));

export function preview(shown: Preview = {}): void {
  const isEmpty = (each: Preview): boolean => Object.keys(each).length === 0;
  if (!isEmpty(shown) || !isEmpty(usePreview.getState())) usePreview.setState(shown, true);
}

export function isNodeTool(tool: Tool): tool is NodeKind {
  return NODE_KINDS.some((kind) => kind === tool);
}

export function isArcTool(tool: Tool): tool is ArcStyle {
  return ['plain', 'inhibitor', 'read', 'reset'].includes(tool);
}

export function arcStyle(): ArcStyle {
  const { tool } = useCanvas.getState();
  return isArcTool(tool) ? tool : 'plain';
}
