import { create } from 'zustand';
import { boxAround, centreOf, grown, holds, type Box, type Size } from '../../drawing/geometry';
import type { Id, Point } from '../../net/types';
import { currentPage, openModule, useEditor } from '../store/editor';
import { currentScene } from './scene';

/** The point is where the page's origin is on the canvas, and the size is the canvas's own. */
export interface Camera extends Point, Size {
  zoom: number;
  /** The view was fitted to the net and not moved since, so it is fitted again if the canvas changes size. */
  fitted: boolean;
}

const ZOOM = { least: 0.01, most: 6, mostFitted: 1.3, readable: 0.6 };
/** Leaves room for the toolbar, the page tabs and, in a module, the path to it and the wide labels of totals. */
const MARGIN = { x: 36, y: 76, path: 32, totals: 50 };
/** For a node and its label, around its centre. */
const NODE_ROOM = 40;

export const useCamera = create<Camera>(() => ({ x: 0, y: 0, zoom: 1, width: 0, height: 0, fitted: true }));

export function toPage({ x, y }: Point, camera = useCamera.getState()): Point {
  return { x: (x - camera.x) / camera.zoom, y: (y - camera.y) / camera.zoom };
}

export function toScreen({ x, y }: Point, camera = useCamera.getState()): Point {
  return { x: x * camera.zoom + camera.x, y: y * camera.zoom + camera.y };
}

/** A length on the screen, in the page's units. */
export function pixels(count: number): number {
  return count / useCamera.getState().zoom;
}

export function visibleBox(camera = useCamera.getState()): Box {
  return { ...toPage({ x: 0, y: 0 }, camera), width: camera.width / camera.zoom, height: camera.height / camera.zoom };
}

export function panBy(by: Point): void {
  useCamera.setState(({ x, y }) => ({ x: x + by.x, y: y + by.y, fitted: false }));
}

/** The point of the page under `about` stays where it is. */
export function zoomBy(factor: number, about?: Point): void {
  const camera = useCamera.getState();
  const { x, y } = about ?? { x: camera.width / 2, y: camera.height / 2 };
  const fixed = toPage({ x, y });
  const zoom = Math.min(ZOOM.most, Math.max(Math.min(ZOOM.least, camera.zoom), camera.zoom * factor));
  useCamera.setState({ x: x - fixed.x * zoom, y: y - fixed.y * zoom, zoom, fitted: false });
}

export function centreOn(point: Point, zoom = useCamera.getState().zoom, fitted = false): void {
  useCamera.setState(({ width, height }) => ({
    x: Math.round(width / 2 - point.x * zoom),
    y: Math.round(height / 2 - point.y * zoom),
    zoom,
    fitted,
  }));
}

function zoomThatFits(box: Box): number {
  const { width, height } = useCamera.getState();
  if (box.width === 0) return 1;
  const isInside = openModule() !== undefined;
  const room = {
    x: Math.max(width - 2 * (MARGIN.x + (isInside ? MARGIN.totals : 0)), width / 2, 1),
    y: Math.max(height - 2 * (MARGIN.y + (isInside ? MARGIN.path : 0)), height / 2, 1),
  };
  return Math.min(ZOOM.mostFitted, room.x / box.width, room.y / box.height);
}

export function zoomTo(box: Box): void {
  centreOn(centreOf(box), zoomThatFits(box));
}

export function zoomToFit(): void {
  const { bounds } = currentScene().scene;
  centreOn(centreOf(bounds), zoomThatFits(bounds), true);
}

export function keepFitted(): void {
  if (useCamera.getState().fitted && !holds(visibleBox(), currentScene().scene.bounds)) zoomToFit();
}

/** Pans no further than it must. */
export function keepInView(box: Box): void {
  const view = grown(visibleBox(), -pixels(MARGIN.y));
  const beyond = (start: 'x' | 'y', size: 'width' | 'height'): number =>
    Math.max(0, view[start] - box[start]) + Math.min(0, view[start] + view[size] - box[start] - box[size]);
  const { zoom } = useCamera.getState();
  if (!holds(view, box)) panBy({ x: beyond('x', 'width') * zoom, y: beyond('y', 'height') * zoom });
}

/** Brings those of the nodes that are on the current page into view, and zooms out only if it must. */
export function showNodes(ids: Id[]): void {
  const { nodes } = currentPage();
  const spots = ids.filter((id) => id in nodes).map((id) => nodes[id]);
  if (spots.length === 0) return;
  const box = grown(boxAround(spots), NODE_ROOM);
  keepInView(box);
  if (!holds(visibleBox(), box)) zoomToFit();
}

/** Turns to the box, unless it is in view and large enough to read. */
export function lookAt(box: Box): void {
  const { zoom } = useCamera.getState();
  if (zoom < ZOOM.readable) centreOn(centreOf(box), 1);
  else if (!holds(visibleBox(), box)) centreOn(centreOf(box));
}

export function resize({ width, height }: Size): void {
  useCamera.setState({ width, height });
  if (useCamera.getState().fitted) zoomToFit();
}

const viewsLeft = new Map<string, Pick<Camera, 'x' | 'y' | 'zoom' | 'fitted'>>();

// A net is fitted when it is opened, and each page keeps its own view.
useEditor.subscribe((now, before) => {
  const { x, y, zoom, fitted } = useCamera.getState();
  const [key, left] = [now, before].map((state) => `${openModule(state)} ${state.page}`);
  if (now.opened !== before.opened) viewsLeft.clear();
  else if (key !== left) viewsLeft.set(left, { x, y, zoom, fitted });
  else return;
  const view = viewsLeft.get(key);
  if (view && !view.fitted) useCamera.setState(view);
  else zoomToFit();
});
