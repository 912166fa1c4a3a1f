import type { PortSpot } from '../../../drawing/boxes';
import { distance } from '../../../drawing/geometry';
import { edgeTowards, isBox, isPlace, nodeShapes, type Placed } from '../../../drawing/nodes';
import { arcShapes, routeArcs, routeBinding } from '../../../drawing/routes';
import type { NodeItem } from '../../../drawing/items';
import type { Shape } from '../../../drawing/shapes';
import { arcBetween, newNode } from '../../../net/edit/add';
import type { Arc, Id, NodeLayout, Point } from '../../../net/types';
import { currentLevel } from '../../store/editor';
import { bind, joinNodes, otherKind, placeNode } from '../actions';
import { currentScene } from '../scene';
import { arcStyle, preview, useCanvas, type Preview } from '../state';
import { slackOf, type Dropping, type Pointer } from './gesture';
import { portMeant } from './ports';
import { anchorsInView, snap } from './snap';

/** An arc let go closer than this to where it began makes no new node. */
const LEAST_LENGTH = 46;

type Aim = { target: NodeItem } | { spot: NodeLayout; guides: Preview['guides'] } | undefined;

export function startLink(from: Id, port?: string): void {
  useCanvas.setState({ linking: from, port });
}

export function stopLink(): void {
  useCanvas.setState({ linking: undefined });
  preview();
}

export function linkSource(): NodeItem | undefined {
  const { linking } = useCanvas.getState();
  return linking === undefined ? undefined : currentScene().part(linking, 'node');
}

/** Follows the pointer with the arc being drawn, whether or not a button is held. */
export const link: Dropping = {
  move(pointer) {
    const source = linkSource();
    if (source) preview(previewOf(source, aim(source, pointer), pointer.at));
  },
  drop(pointer) {
    const source = linkSource();
    const end = source && aim(source, pointer);
    stopLink();
    if (!source || !end) return;
    if ('target' in end) endAt(source, end.target, pointer.at);
    else endAtSpot(source, end.spot);
  },
};

/** The port that an arc between these nodes binds, if one of them is an instance. */
function portOf(source: NodeItem, target?: NodeItem, pointer?: Point): PortSpot | undefined {
  if (source.ports)
    return (
      source.ports.find(({ name }) => name === useCanvas.getState().port) ??
      portMeant(source, undefined, target?.node.name)
    );
  return target && portMeant(target, pointer, source.node.name);
}

export function endAt(source: NodeItem, target: NodeItem, pointer?: Point): void {
  const [box, other] = source.ports ? [source, target] : [target, source];
  if (box.ports) bind(box, portOf(source, target, pointer)?.name, other);
  else joinNodes(source.id, target.id, arcStyle());
}

export function endAtSpot(source: NodeItem, at: NodeLayout): void {
  if (source.ports) bind(source, portOf(source)?.name, at);
  else placeNode(otherKind(source), at, source.id, arcStyle());
}

function aim(source: NodeItem, pointer: Pointer): Aim {
  const target = currentScene().nodeAt(pointer.at, 2 * slackOf(pointer));
  if (target) return target === source ? undefined : { target };
  if (distance(source.at, pointer.at) < LEAST_LENGTH) return undefined;
  const { at, guides } = snap(pointer.at, anchorsInView(), pointer.free);
  // A new transition turns its long side to an arc that comes from above or below.
  const isSteep = isPlace(source.node) && Math.abs(at.y - source.at.y) > 2 * Math.abs(at.x - source.at.x);
  return { spot: isSteep ? { ...at, rotation: 90 } : at, guides };
}

function previewOf(source: NodeItem, end: Aim, pointer: Point): Preview {
  const start = portOf(source) ?? edgeTowards(source, pointer);
  if (!end) return { ghost: arcShapes('input', { points: [start, pointer], curved: false }) };
  return 'target' in end
    ? previewTo(source, end.target, pointer)
    : { ...previewToSpot(source, end.spot), guides: end.guides };
}

export function previewTo(source: NodeItem, target: NodeItem, pointer?: Point): Preview {
  const port = portOf(source, target, pointer);
  const refused = port
    ? ![source, target].some(({ node }) => isPlace(node))
    : !arcBetween(currentLevel(), source.id, target.id, arcStyle());
  return { ghost: [...ghostArc(source, target, port), ...target.shapes], refused };
}

export function previewToSpot(source: NodeItem, at: NodeLayout): Preview {
  const ghost = { node: newNode(otherKind(source), '', ''), at };
  return { ghost: [...ghostArc(source, ghost, portOf(source)), ...nodeShapes(ghost, false)] };
}

function ghostArc(from: Placed, to: Placed, port?: PortSpot): Shape[] {
  const [box, other] = isBox(from.node) ? [from, to] : [to, from];
  if (port && isBox(box.node)) return arcShapes('input', routeBinding(other, box.node, box.at, port.name));
  const style = arcStyle();
  const [place, transition] = isPlace(from.node) ? [from, to] : [to, from];
  const kind = style !== 'plain' ? style : place === from ? 'input' : 'output';
  const arc: Arc = { id: '', kind, place: place.node.id, transition: transition.node.id, weight: '1' };
  return arcShapes(kind, routeArcs(place, transition, [arc], {})[0]);
}
