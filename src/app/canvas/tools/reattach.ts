import type { ArcItem, NodeItem } from '../../../drawing/items';
import { isBox, isPlace, portTowards } from '../../../drawing/nodes';
import { arcShapes, endsOf } from '../../../drawing/routes';
import { reattach } from '../../../net/edit/add';
import { bindPort } from '../../../net/edit/instances';
import { removeElements } from '../../../net/edit/remove';
import type { Id, Net } from '../../../net/types';
import { currentLevel, edit } from '../../store/editor';
import { currentScene } from '../scene';
import { preview, useCanvas } from '../state';
import { slackOf, type Drag, type Pointer } from './gesture';
import { portMeant } from './ports';

/** Drags the end that an arc has at this node. Dropped on anything but another node of that kind, it springs back. */
export function moveEnd({ id, arc, route }: ArcItem, node: Id): Drag {
  const scene = currentScene();
  const [end, next] = endsOf(arc)[0] === node ? [0, 1] : [-1, -2];
  useCanvas.setState({ lifted: new Set(scene.partsOf(id)) });

  const targetOf = (pointer: Pointer): NodeItem | undefined => scene.nodeAt(pointer.at, 2 * slackOf(pointer));
  const moved = (net: Net, { at }: Pointer, target?: NodeItem): Net => {
    if (!target || isPlace(target.node) !== (node === arc.place)) return net;
    if (arc.port === undefined) return isBox(target.node) ? net : reattach(net, id, target.id);
    const [instance, port, place] =
      node === arc.place ? [arc.transition, arc.port, target.id] : [target.id, portMeant(target, at)?.name, arc.place];
    const isSame = target.id === node && port === arc.port;
    return port === undefined || isSame ? net : bindPort(removeElements(net, [id]), id, instance, port, place);
  };
  return {
    move(pointer) {
      const target = targetOf(pointer);
      const tip = target
        ? (portMeant(target, pointer.at) ?? portTowards(target, route.points.at(next) ?? pointer.at))
        : pointer.at;
      const shapes = arcShapes(arc.kind, { ...route, points: route.points.with(end, tip) });
      const refused = target && target.id !== node && moved(currentLevel(), pointer, target) === currentLevel();
      preview({ ghost: [...shapes, ...(target?.shapes ?? [])], refused });
    },
    drop: (pointer) => edit('Move an arc', (net) => moved(net, pointer, targetOf(pointer))),
  };
}
