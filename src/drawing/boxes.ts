import { unlessInvalid } from '../net/errors';
import { groupBy, remembered } from '../net/groups';
import { linksOf } from '../net/links';
import type { Scope } from '../net/scope';
import type { Id, Instance, Net, Point } from '../net/types';
import { declarationsOf } from './coloured-tokens';
import { boxAt, plus, type Size } from './geometry';
import { circle, cornersOf, polygon, textWidth, type Shape, type Text } from './shapes';

/** Which way tokens pass through a port, as seen from the module. */
export type Flow = 'in' | 'out' | 'both';

/** An instance as it is drawn. */
export interface InstanceBox {
  id: Id;
  name: string;
  instance: Instance;
  /** The module's, and then any other that a binding names by mistake. */
  ports: { name: string; flow: Flow }[];
  /** The members of a row, if the row has no mistake. */
  count?: number;
}

/** Where a port stands on the left (-1) or right (1) edge of its box. */
export interface PortSpot extends Point {
  name: string;
  side: number;
}

export const PORT_RADIUS = 5;
const BOX = { leastWidth: 80, padding: 10, head: 30, row: 20, stack: 4, title: 13, text: 11, longest: 24 };

const known = new WeakMap<Instance, { key: string; box: InstanceBox }>();
const flows = new WeakMap<Net, InstanceBox['ports']>();

/** A box stays the same object for as long as it looks the same. The scope of an instance counts its rows by its arguments. */
export function boxesOf(net: Net, scope?: Scope): InstanceBox[] {
  const bindings = groupBy(net.bindings ?? [], ({ instance }) => instance);
  const bodies = new Map(net.modules?.map(({ name, body }) => [name, body]));
  return (net.instances ?? []).map((instance) => {
    const { id, name, module, row } = instance;
    const body = bodies.get(module);
    const ports = body ? [...remembered(flows, body, () => portsOf(body))] : [];
    for (const { port } of bindings.get(id) ?? [])
      if (!ports.some((each) => each.name === port)) ports.push({ name: port, flow: 'both' });
    const count =
      row === undefined
        ? undefined
        : unlessInvalid(() => (scope ?? declarationsOf(net)).declarations.members.domain(row).size);
    const [key, old] = [JSON.stringify([ports, count]), known.get(instance)];
    const box = old?.key === key ? old.box : { id, name, instance, ports, count };
    known.set(instance, { key, box });
    return box;
  });
}

function portsOf(body: Net): InstanceBox['ports'] {
  const links = groupBy(linksOf(body), ({ place }) => place);
  return body.places.flatMap(({ id, name, port }) => {
    const kinds = links.get(id)?.map((link) => (link.port === undefined ? link.kind : undefined)) ?? [undefined];
    const isAll = (kind: string): boolean => kinds.every((each) => each === kind || each === 'inhibitor');
    return port ? { name, flow: isAll('input') ? 'in' : isAll('output') ? 'out' : 'both' } : [];
  });
}

export function flowOf({ ports }: InstanceBox, port: string | undefined): Flow {
  return ports.find(({ name }) => name === port)?.flow ?? 'both';
}

function clipped(text: string): string {
  const letters = Array.from(text.replace(/\s+/g, ' '));
  return letters.length > BOX.longest ? `${letters.slice(0, BOX.longest).join('')}…` : letters.join('');
}

function titleOf({ instance: { module, row }, count }: InstanceBox): string {
  return clipped(module) + (row === undefined ? '' : ` × ${count?.toLocaleString('en-US') ?? '?'}`);
}

export function boxSize(box: InstanceBox): Size {
  const widths = [
    textWidth(titleOf(box), BOX.title),
    ...box.ports.map(({ name }) => textWidth(clipped(name), BOX.text)),
  ];
  const width = Math.max(BOX.leastWidth, 20 * Math.ceil((Math.max(...widths) + 2 * BOX.padding) / 20));
  return { width, height: BOX.head + BOX.padding + BOX.row * box.ports.length };
}

/** Each port has a line of its own, so that it can turn to the side of its place. A free one follows its flow. */
export function portSpot(box: InstanceBox, at: Point, name: string, towards?: Point): PortSpot {
  const { width, height } = boxSize(box);
  const usual = flowOf(box, name) === 'out' ? 1 : -1;
  const side = towards && Math.abs(towards.x - at.x) > width / 4 ? Math.sign(towards.x - at.x) : usual;
  const line = box.ports.findIndex((port) => port.name === name);
  return { name, side, x: at.x + (side * width) / 2, y: at.y - height / 2 + BOX.head + BOX.row * (line + 0.5) };
}

/** The outline first. A row looks like a pile. */
export function boxShapes(
  box: InstanceBox,
  at: Point,
  spots = box.ports.map(({ name }) => portSpot(box, at, name)),
): Shape[] {
  const frame = boxAt(at, boxSize(box));
  const corners = cornersOf(frame);
  const [left, right, bottom] = corners;
  const behind = { x: BOX.stack, y: -BOX.stack };
  const edge = [{ ...left, x: left.x + BOX.stack }, ...[left, right, bottom].map((corner) => plus(corner, behind))];
  const pile = polygon([...edge, { ...bottom, y: bottom.y - BOX.stack }], { stroke: 'ink' });
  const y = frame.y + (box.ports.length > 0 ? BOX.head : frame.height) / 2 + 0.4 * BOX.title;
  const title: Text = { kind: 'text', x: at.x, y, text: titleOf(box), size: BOX.title, anchor: 'middle', fill: 'ink' };
  return [
    polygon(corners, { fill: 'paper', stroke: 'ink' }),
    ...(box.instance.row === undefined ? [] : [{ ...pile, closed: false }]),
    title,
    ...spots.flatMap((spot): Shape[] => [
      circle(spot, PORT_RADIUS, { fill: 'note', stroke: 'ink' }),
      {
        kind: 'text',
        x: spot.x - spot.side * BOX.padding,
        y: spot.y + 0.34 * BOX.text,
        text: clipped(spot.name),
        size: BOX.text,
        anchor: spot.side < 0 ? 'start' : 'end',
        fill: 'muted',
      },
    ]),
  ];
}
