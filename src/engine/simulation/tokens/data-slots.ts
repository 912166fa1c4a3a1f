import {
  binary,
  constant,
  isDataNode,
  substituteTime,
  timeLeavesOf,
  variable,
  type DataNode,
  type Formula,
} from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import { valueAt } from '../../model/dates';
import { mapNewTokens } from '../../model/formulas';
import type { Model, ModelPlace } from '../../model/model';
import { isDifference, roundedDifference } from './differences';

const [ZERO, ONE] = [0, 1].map(constant);

/** Plain data with `map` applied to the outermost nodes that `wanted` accepts. */
export function mapNodes<Data, Node extends { kind: string }>(
  data: Data,
  wanted: (node: { kind: string }) => node is Node,
  map: (node: Node) => unknown,
): Data {
  const mapped = (part: unknown): unknown => {
    if (typeof part !== 'object' || part === null) return part;
    if (Array.isArray(part)) return part.map(mapped);
    const node = part as { kind: string };
    if (wanted(node)) return map(node);
    return Object.fromEntries(Object.entries(part).map(([key, each]) => [key, mapped(each)]));
  };
  return mapped(data) as Data;
}

function withRounding<Data>(data: Data, withNow: boolean): Data {
  return mapNodes(data, (node) => isDifference(node, withNow), roundedDifference);
}

/** The model with a slot for each field, draw and total that it reads, and for `serial`. A total comes after those in it. */
export function withDataSlots(model: Model): Model {
  const { places, transitions, queries, initial, schedules = [] } = model;
  if (!places.some(({ queue }) => queue)) return model;
  const slots: ModelPlace[] = [];
  const known = new Map<string, Formula>();
  const lowered = <Data>(data: Data): Data => mapNodes(data, isDataNode, slotFor);
  const slotFor = (node: DataNode): Formula => {
    const holds: DataNode =
      node.kind === 'total'
        ? { ...node, operands: lowered(node.operands) }
        : node.kind === 'field'
          ? { kind: 'field', token: node.token, slot: node.slot }
          : node;
    const slot = remembered(known, exactKey(holds), () =>
      variable(places.length + slots.push({ id: '', name: holds.kind, capacity: Infinity, slot: 'data', holds }) - 1),
    );
    if (holds.kind === 'field' || holds.kind === 'serial') return slot;
    // Generated code takes a bare variable never to be NaN. And what reads the time must be seen to.
    return timeLeavesOf(holds).reduce(
      (sum: Formula, leaf) => binary(sum, '+', binary(ZERO, '*', leaf)),
      binary(slot, '*', ONE),
    );
  };
  const atStart = (formula: Formula): Formula =>
    lowered(
      substituteTime(formula, (leaf) => (leaf.kind === 'now' ? ZERO : constant(valueAt(schedules[leaf.schedule], 0)))),
    );
  const own = places.map((place) => {
    const { queue } = place;
    return queue
      ? { ...place, queue: { ...queue, initial: queue.initial.map((each) => mapNewTokens(each, atStart)) } }
      : place;
  });
  return {
    ...model,
    // A measure that reads the time allows for its rounding where it compares.
    ...lowered({ transitions: withRounding(transitions, true), queries: withRounding(queries, false) }),
    places: [...own, ...slots],
    initial: Float64Array.from([...initial, ...slots.map(() => 0)]),
  };
}
