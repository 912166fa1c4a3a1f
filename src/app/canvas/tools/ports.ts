import type { PortSpot } from '../../../drawing/boxes';
import type { NodeItem } from '../../../drawing/items';
import { nearest } from '../../../drawing/scene-index';
import type { Point } from '../../../net/types';
import { currentLevel } from '../../store/editor';

/** A pointer this near the line of a port means that port. */
const HALF_LINE = 10;

export function freePorts({ id, ports = [] }: NodeItem): PortSpot[] {
  const { bindings = [] } = currentLevel();
  return ports.filter((spot) => !bindings.some(({ instance, port }) => instance === id && port === spot.name));
}

/** The port that a pointer on the box means. Elsewhere, or without a pointer, it is a free one, by that name if it can be. */
export function portMeant(box: NodeItem, pointer?: Point, name?: string): PortSpot | undefined {
  const [ports, free] = [box.ports ?? [], freePorts(box)];
  const aimed = pointer && nearest(ports, HALF_LINE, ({ y }) => Math.abs(y - pointer.y));
  return aimed ?? free.find((spot) => spot.name === name) ?? free.at(0) ?? ports.at(0);
}
