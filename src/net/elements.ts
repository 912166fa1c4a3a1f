import { quoteName } from './expression/tokens';
import type { Arc, ColourDeclaration, Id, Measure, Net, Page, Parameter, Place, Transition } from './types';

export type Element =
  | { kind: 'parameter'; value: Parameter }
  | { kind: 'colour'; value: ColourDeclaration }
  | { kind: 'place'; value: Place }
  | { kind: 'transition'; value: Transition }
  | { kind: 'arc'; value: Arc }
  | { kind: 'measure'; value: Measure };

export function emptyPage(id: Id, name: string): Page {
  return { id, name, nodes: {}, arcs: {}, notes: [] };
}

export function emptyNet(name = 'Untitled net'): Net {
  const pages = [emptyPage('page', 'Main')];
  return { name, description: '', parameters: [], places: [], transitions: [], arcs: [], measures: [], pages };
}

const indexes = new WeakMap<object, Map<Id, unknown>>();

/** The list by id. The index is kept with the list, so pass only lists that no longer change, and no drafts. */
export function byId<Item extends { id: Id }>(list: readonly Item[]): ReadonlyMap<Id, Item> {
  const index = indexes.get(list) ?? new Map(list.map((item) => [item.id, item]));
  indexes.set(list, index);
  return index as Map<Id, Item>;
}

export function findElement(net: Net, id: Id): Element | undefined {
  const place = byId(net.places).get(id);
  if (place) return { kind: 'place', value: place };
  const transition = byId(net.transitions).get(id);
  if (transition) return { kind: 'transition', value: transition };
  const arc = byId(net.arcs).get(id);
  if (arc) return { kind: 'arc', value: arc };
  const parameter = byId(net.parameters).get(id);
  if (parameter) return { kind: 'parameter', value: parameter };
  const colour = net.colours && byId(net.colours).get(id);
  if (colour) return { kind: 'colour', value: colour };
  const measure = byId(net.measures).get(id);
  return measure && { kind: 'measure', value: measure };
}

/** A fact has no id of its own, and goes by its place in the list. */
export function factId(index: number): Id {
  return `fact ${index}`;
}

/** The element in words, such as `place jobs` or `inhibitor arc from jobs to arrive`. */
export function describeElement(net: Net, id: Id): string {
  const element = findElement(net, id);
  const fact = element ? undefined : net.facts?.find((_, index) => factId(index) === id);
  if (!element) return fact === undefined ? 'a deleted element' : `fact ${fact}`;
  if (element.kind === 'colour') return `${element.value.kind} ${quoteName(element.value.name)}`;
  if (element.kind !== 'arc') return `${element.kind} ${quoteName(element.value.name)}`;
  const { kind, place, transition } = element.value;
  const ends = [byId(net.places).get(place), byId(net.transitions).get(transition)];
  const [from, to] = (kind === 'output' ? ends.reverse() : ends).map((end) => (end ? quoteName(end.name) : 'nowhere'));
  return `${kind === 'input' || kind === 'output' ? '' : `${kind} `}arc from ${from} to ${to}`;
}
