import { PORT_RADIUS } from '../../../drawing/boxes';
import { along, centreOf, directionTo, distance, grown, holds } from '../../../drawing/geometry';
import { edgeTowards } from '../../../drawing/nodes';
import { ARROW, endsOf } from '../../../drawing/routes';
import { nearest } from '../../../drawing/scene-index';
import { byId } from '../../../net/elements';
import type { Id, Point } from '../../../net/types';
import { currentLevel, currentPage, onlySelected } from '../../store/editor';
import { useOverlay } from '../../store/overlay';
import { selectedNode } from '../actions';
import { pixels, useCamera } from '../camera';
import { figureBeside } from '../figure';
import { figuresOnLevel } from '../on-level';
import { currentScene } from '../scene';
import { useCanvas } from '../state';
import { slackOf, type Pointer } from './gesture';
import { freePorts } from './ports';

/** An arc is drawn out of a node's handle. A selected arc has one on each bend, and one at each end. */
export type Handle = { id: Id; at: Point } & (
  { kind: 'link'; direction: Point; port?: string } | { kind: 'bend'; index: number } | { kind: 'end'; node: Id }
);

/** In pixels: a handle's size, and how far its centre is from the node. */
export const HANDLE = { radius: 6, gap: 13 };
const LEAST_ZOOM = 0.35;
const DIRECTIONS: Point[] = [
  { x: 1, y: 0 },
  { x: -1, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
];

/** The handles on show: of the selected node, of the node near the pointer, and of the selected arc. */
export function handles(): Handle[] {
  const { approached, linking, lifted, typing, tool } = useCanvas.getState();
  if (linking ?? lifted ?? typing ?? (tool === 'hand' || useCamera.getState().zoom < LEAST_ZOOM)) return [];
  if (useOverlay.getState().picking) return [];
  // In the token game a transition is there to be clicked, and its handles would hide the tokens that pass.
  const isPlayed = useOverlay.getState().fire && byId(currentLevel().transitions).has(approached ?? '');
  const nodes = [...new Set([selectedNode()?.id, isPlayed ? undefined : approached])].filter((id) => id !== undefined);
  const ofArc = arcHandles(onlySelected() ?? '');
  const isClear = ({ at }: Handle): boolean =>
    ofArc.every((other) => distance(at, other.at) > pixels(2 * HANDLE.radius));
  return [...nodes.flatMap(linkHandles).filter(isClear), ...ofArc];
}

function linkHandles(id: Id): Handle[] {
  const [node, label] = [currentScene().part(id, 'node'), currentScene().part(id, 'label')];
  if (!node || !label) return [];
  if (node.ports) {
    // On a bound port, a handle would hide a short binding.
    return freePorts(node).map(({ name: port, side, ...spot }): Handle => {
      const direction = { x: side, y: 0 };
      return { kind: 'link', id, port, direction, at: along(spot, direction, pixels(HANDLE.gap) + PORT_RADIUS) };
    });
  }
  const figure = figuresOnLevel(useOverlay.getState().figures)?.get(id);
  const texts = figure ? [label.bounds, figureBeside(currentScene(), node, figure).box] : [label.bounds];
  return DIRECTIONS.map((direction): Handle => {
    const edge = edgeTowards(node, along(centreOf(node.bounds), direction, 1));
    return { kind: 'link', id, direction, at: along(edge, direction, pixels(HANDLE.gap) + 2) };
  }).filter(({ at }) => !texts.some((box) => holds(grown(box, 2), at)));
}

function arcHandles(id: Id): Handle[] {
  const item = currentScene().part(id, 'arc');
  if (!item) return [];
  const { arcs } = currentPage();
  const [from, to] = endsOf(item.arc);
  const inset = (line: Point[]): Point =>
    along(line[0], directionTo(line[0], line[1]), ARROW.length + pixels(HANDLE.radius));
  return [
    { kind: 'end', id, at: inset(item.line), node: from },
    { kind: 'end', id, at: inset(item.line.toReversed()), node: to },
    ...(id in arcs ? (arcs[id].bends ?? []) : []).map((at, index): Handle => ({ kind: 'bend', id, at, index })),
  ];
}

/** The port right under the pointer, from which an arc can be drawn as from a handle. */
export function portAt(pointer: Pointer): { id: Id; port: string } | undefined {
  const box = currentScene().nodeAt(pointer.at, slackOf(pointer));
  const spot = nearest(box?.ports ?? [], PORT_RADIUS + slackOf(pointer) / 3, (each) => distance(each, pointer.at));
  return box && spot && !useOverlay.getState().picking ? { id: box.id, port: spot.name } : undefined;
}

export function handleAt(pointer: Pointer): Handle | undefined {
  if (currentScene().nodeAt(pointer.at, 0)) return undefined;
  const reach = Math.max(slackOf(pointer), pixels(HANDLE.radius + 2));
  return nearest(handles(), reach, ({ at }) => distance(at, pointer.at));
}
