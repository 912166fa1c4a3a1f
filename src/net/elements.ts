import { quoteName } from './expression/tokens';
import { remembered } from './groups';
import { originOf, type PathStep } from './instances';
import type { Id, Module, Net, Page } from './types';

/** The list of the net that holds each kind of element. Edits that treat all elements alike follow this table. */
export const LISTS = {
  parameter: 'parameters',
  colour: 'colours',
  define: 'defines',
  schedule: 'schedules',
  module: 'modules',
  place: 'places',
  transition: 'transitions',
  arc: 'arcs',
  instance: 'instances',
  binding: 'bindings',
  measure: 'measures',
} as const;

type Kind = keyof typeof LISTS;
export type ListName = (typeof LISTS)[Kind];
export type Element = { [Each in Kind]: { kind: Each; value: NonNullable<Net[(typeof LISTS)[Each]]>[number] } }[Kind];

export interface Named {
  id: Id;
  name: string;
}

const KINDS = Object.keys(LISTS) as Kind[];
export const LIST_NAMES = Object.values(LISTS);
export const NAMED_LISTS = LIST_NAMES.filter((list) => list !== 'arcs' && list !== 'bindings');
/** Their elements are written as bare names, and so share them. */
const BARE_LISTS = ['parameters', 'colours', 'defines', 'schedules', 'measures'] as const;
const NONE: never[] = [];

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
  const index = remembered(indexes, list, () => new Map(list.map((item) => [item.id, item])));
  return index as Map<Id, Item>;
}

const namings = new WeakMap<object, Map<string, unknown>>();

/** As `byId`, by name. Of two with one name the first counts. */
export function byName<Item extends Named>(list: readonly Item[] = NONE): ReadonlyMap<string, Item> {
  const index = remembered(namings, list, () => new Map(list.toReversed().map((item) => [item.name, item])));
  return index as Map<string, Item>;
}

export function findElement(net: Net, id: Id): Element | undefined {
  for (const kind of KINDS) {
    const value = byId<Element['value']>(net[LISTS[kind]] ?? NONE).get(id);
    if (value) return { kind, value } as Element;
  }
  return undefined;
}

/** The module in whose body the element is. */
export function moduleAround(net: Net, id: Id): Module | undefined {
  return net.modules?.find(({ body }) => findElement(body, id));
}

/** The net and the bodies of its modules. */
export function bodiesOf(net: Net): Net[] {
  return [net, ...(net.modules ?? []).map(({ body }) => body)];
}

/** The net with what `change` makes of itself and of the body of each module. */
export function mapBodies(net: Net, change: (level: Net, isModule: boolean) => Net): Net {
  const modules = net.modules?.map((module) => {
    const body = change(module.body, true);
    return body === module.body ? module : { ...module, body };
  });
  const changed = change(net, false);
  if (!modules?.some((module, at) => module !== net.modules?.[at])) return changed;
  return {
    ...changed,
    modules: changed.modules?.map((module, at) =>
      modules[at] === net.modules?.[at] ? module : { ...module, body: modules[at].body },
    ),
  };
}

/** The net with what `change` makes of each list. `same` gives that list of another net. An optional list is never empty. */
export function mapLists(
  net: Net,
  change: <Item extends { id: Id }>(items: Item[], same: (other: Net) => Item[]) => Item[],
): Net {
  const required = emptyNet();
  return LIST_NAMES.reduce((result, list): Net => {
    const same = (other: Net): Element['value'][] => other[list] ?? NONE;
    const items = change(same(net), same);
    if (items === same(net)) return result;
    const changed = { ...result, [list]: items };
    if (items.length === 0 && !(list in required)) delete changed[list];
    return changed;
  }, net);
}

/** The elements that an expression names without a mark such as `#`. */
export function bareNames(net: Net): Named[] {
  return BARE_LISTS.flatMap((list): Named[] => net[list] ?? []);
}

/** What the nodes and the measures build on, as a net of its own. */
export function declarationsIn(net: Net): Net {
  return {
    ...net,
    instances: undefined,
    bindings: undefined,
    places: NONE,
    transitions: NONE,
    arcs: NONE,
    measures: NONE,
    facts: undefined,
  };
}

/** A fact has no id of its own, and goes by its place in the list. */
export function factId(index: number): Id {
  return `fact ${index}`;
}

/** The element in words, such as `place jobs` or `inhibitor arc from jobs to arrive`. */
export function describeElement(net: Net, id: Id): string {
  const { path, element } = originOf(id);
  const module = findElement(net, element) ? undefined : moduleAround(net, element);
  const own = describeOwn(module?.body ?? net, element);
  return module ? `${own} of ${path.length > 0 ? describePath(net, path) : `module ${quoteName(module.name)}`}` : own;
}

/** As in `rack[1].host[2]`. A named colour goes by its number. */
function describePath(net: Net, path: PathStep[]): string {
  const steps = path.map(({ instance, index }) => {
    const name = byId((moduleAround(net, instance)?.body ?? net).instances ?? NONE).get(instance)?.name ?? '';
    return quoteName(name) + (index === undefined ? '' : `[${index}]`);
  });
  return steps.join('.');
}

function describeOwn(net: Net, id: Id): string {
  const element = findElement(net, id);
  const fact = element ? undefined : net.facts?.find((_, index) => factId(index) === id);
  if (!element) return fact === undefined ? 'a deleted element' : `fact ${fact}`;
  if (element.kind === 'colour') return `${element.value.kind} ${quoteName(element.value.name)}`;
  if (element.kind === 'binding')
    return `${describeOwn(net, element.value.instance)}, port ${quoteName(element.value.port)}`;
  if (element.kind !== 'arc') return `${element.kind} ${quoteName(element.value.name)}`;
  const { kind, place, transition } = element.value;
  const ends = [byId(net.places).get(place), byId(net.transitions).get(transition)];
  const [from, to] = (kind === 'output' ? ends.reverse() : ends).map((end) => (end ? quoteName(end.name) : 'nowhere'));
  return `${kind === 'input' || kind === 'output' ? '' : `${kind} `}arc from ${from} to ${to}`;
}
