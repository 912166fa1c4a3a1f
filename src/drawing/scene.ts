import { byId } from '../net/elements';
import { append, groupBy } from '../net/groups';
import { linksOf, type Link } from '../net/links';
import type { Scope } from '../net/scope';
import type { Id, Net, Page } from '../net/types';
import { boxesOf } from './boxes';
import { declarationsOf, initialColours } from './coloured-tokens';
import { boxAround, type Box } from './geometry';
import { arcItems, arcLabels, nodeItems, noteItem, type ArcItem, type Item } from './items';
import { isPlace, type NetNode } from './nodes';

export type { ArcItem, Item, NodeItem } from './items';

/** A page as plain shapes. The canvas and every export draw from it, and so look alike. */
export interface Scene {
  /** From the back to the front. */
  items: Item[];
  bounds: Box;
}

/** An edit shares all that it leaves alone, so only the nodes and arcs that it touched are drawn again. */
export function buildScene(net: Net, page: Page, within?: Scope): Scene {
  const joined = [...net.transitions, ...boxesOf(net, within)];
  const onPage = linksOf(net).filter(({ place, transition }) => place in page.nodes && transition in page.nodes);
  const arcsOf = groupBy(onPage, ({ transition }) => transition);
  const [back, middle, front]: Item[][] = [page.notes.map(noteItem), [], []];
  const touching = new Map<Id, ArcItem[]>();
  for (const transition of joined.filter(({ id }) => arcsOf.has(id))) {
    const { arcs, labels } = drawArcs(net, page, transition, arcsOf.get(transition.id) ?? []);
    touching.set(transition.id, arcs);
    for (const item of arcs) {
      append(touching, item.arc.place, item);
      back.push(item);
    }
    for (const label of labels) front.push(label);
  }
  for (const node of [...net.places, ...joined].filter(({ id }) => id in page.nodes)) {
    const [at, arcs] = [page.nodes[node.id], touching.get(node.id) ?? []];
    const shared = net.pages.some((other) => other.id !== page.id && node.id in other.nodes);
    const place = isPlace(node) && node.domain !== undefined ? node : undefined;
    const scope = place && declarationsOf(net);
    const parts = remembered(drawnNodes, node, [at, shared, scope, ...arcs], () =>
      nodeItems({ node, at }, shared, arcs, place && scope && initialColours(scope, place)),
    );
    for (const part of parts) (part.kind === 'node' ? middle : front).push(part);
  }
  const items = back.concat(middle, front);
  return { items, bounds: boxAround(items.map(({ bounds }) => bounds)) };
}

interface DrawnArcs {
  arcs: ArcItem[];
  labels: Item[];
}

function drawArcs(net: Net, page: Page, transition: NetNode, own: Link[]): DrawnArcs {
  const at = page.nodes[transition.id];
  const inputs: unknown[] = [at];
  for (const arc of own) inputs.push(arc, page.arcs[arc.id], page.nodes[arc.place]);
  return remembered(drawnArcs, transition, inputs, () => {
    const arcs = [...groupBy(own, ({ place }) => place)].flatMap(([id, group]) => {
      const node = byId(net.places).get(id);
      return node ? arcItems({ node, at: page.nodes[id] }, { node: transition, at }, group, page) : [];
    });
    return { arcs, labels: arcLabels(transition, arcs, page) };
  });
}

type Memory<Value> = WeakMap<NetNode, { inputs: unknown[]; value: Value }>;

const drawnNodes: Memory<Item[]> = new WeakMap();
const drawnArcs: Memory<DrawnArcs> = new WeakMap();

function remembered<Value>(memory: Memory<Value>, node: NetNode, inputs: unknown[], make: () => Value): Value {
  const known = memory.get(node);
  if (known?.inputs.length === inputs.length && inputs.every((input, i) => input === known.inputs[i]))
    return known.value;
  const value = make();
  memory.set(node, { inputs, value });
  return value;
}
