import { produce } from 'immer';
import {
  bareNames,
  bodiesOf,
  byName,
  declarationsIn,
  describeElement,
  emptyNet,
  findElement,
  mapLists,
  moduleAround,
  NAMED_LISTS,
  type Named,
} from '../elements';
import { fieldsOf } from '../fields';
import { groupBy } from '../groups';
import { linksOf } from '../links';
import { neededBy } from '../modules/needs';
import { Scope } from '../scope';
import type { Id, Module, Net, Point } from '../types';
import { moveElements } from './arrange';
import { freshName } from './fresh';
import { contentsOf, layoutsOf, pageOf } from './pages';
import { renameAll } from './rename';
import { boundAround, usageFinder } from './usages';

/** The chosen nodes and notes of a page, with the arcs between them and the definitions they use, as a net. */
export function copyFragment(net: Net, page: Id, ids: Iterable<Id>): Net {
  const [chosen, source] = [new Set(ids), pageOf(net, page)];
  const isCopied = (id: Id): boolean => chosen.has(id) && id in source.nodes;
  const places = net.places.filter(({ id }) => isCopied(id));
  const transitions = net.transitions.filter(({ id }) => isCopied(id));
  const arcs = net.arcs.filter((arc) => isCopied(arc.place) && isCopied(arc.transition));
  const instances = net.instances?.filter(({ id }) => isCopied(id)) ?? [];
  const bindings = net.bindings?.filter(({ place, instance }) => isCopied(place) && isCopied(instance)) ?? [];
  const drawing = {
    ...source,
    nodes: layoutsOf(chosen, source.nodes),
    arcs: layoutsOf(
      [...arcs, ...bindings].map(({ id }) => id),
      source.arcs,
    ),
    notes: source.notes.filter(({ id }) => chosen.has(id)),
  };
  const fragment = {
    ...emptyNet(net.name),
    places,
    transitions,
    arcs,
    ...(instances.length > 0 && { instances }),
    ...(bindings.length > 0 && { bindings }),
    pages: [drawing],
  };
  const declarations = declarationsIn(net);
  const uses = groupBy(usesIn(net, declarations), ({ user }) => user);
  const used = new Set(usesIn(net, fragment).map(({ target }) => target));
  // The loop also visits what it adds, and so follows parameters that use others.
  for (const id of used) for (const { target } of uses.get(id) ?? []) used.add(target);
  for (const { id } of neededBy(net, instances)) used.add(id);
  // A module that contains itself would bring the copied elements a second time, with the same ids.
  used.delete(moduleAround(net, instances.at(0)?.id ?? '')?.id ?? '');
  return mapLists(fragment, (items, same) => [...items, ...same(declarations).filter(({ id }) => used.has(id))]);
}

/** Which element of a part of the net names which of the whole. */
function usesIn(net: Net, part: Net): { user: Id; target: Id }[] {
  const within = (level: Net, usagesIn: ReturnType<typeof usageFinder>): { user: Id; target: Id }[] => [
    ...[...fieldsOf(level)].flatMap((field) => usagesIn(field).map(({ target }) => ({ user: field.element, target }))),
    ...(level.instances ?? []).map(({ id, module }) => ({
      user: id,
      target: byName(net.modules).get(module)?.id ?? '',
    })),
  ];
  return [
    ...within(part, usageFinder(net)),
    ...(part.modules ?? []).flatMap(({ id, body }) =>
      within(body, usageFinder(body, net)).map(({ target }) => ({ user: id, target })),
    ),
  ];
}

/**
 * The ids that a fragment keeps when it is pasted into the net that it came from: those of its definitions, and those
 * of the shared places that were cut from its page, and so are still in the net. A define that reads a place which is
 * doubled is doubled with it.
 */
export function ownIds(net: Net, fragment: Net): Map<Id, Id> {
  const source = net.pages.find(({ id }) => id === fragment.pages[0].id);
  const isShared = ({ id }: Named): boolean => !(source && id in source.nodes) && findElement(net, id) !== undefined;
  const doubled = withUsers(
    fragment,
    namesakesIn(net, fragment).filter((place) => !isShared(place)),
  );
  const definitions = definitionsIn(fragment).filter(({ id }) => findElement(net, id) && !doubled.has(id));
  return new Map([...definitions, ...fragment.places.filter(isShared)].map(({ id }) => [id, id]));
}

function definitionsIn(net: Net): Named[] {
  return [...bareNames(net), ...(net.modules ?? [])];
}

/** The fragment's places whose names are in use in the net. */
function namesakesIn(net: Net, fragment: Net): Named[] {
  const names = new Set(net.places.map(({ name }) => name));
  return fragment.places.filter(({ name }) => names.has(name));
}

/** These elements, and the fragment's definitions that build on them. */
function withUsers(fragment: Net, elements: Named[]): Set<Id> {
  const users = groupBy(usesIn(fragment, declarationsIn(fragment)), ({ target }) => target);
  const found = new Set(elements.map(({ id }) => id));
  // The loop also visits what it adds.
  for (const id of found) for (const { user } of users.get(id) ?? []) found.add(user);
  return found;
}

/** The names that the fragment's elements get in the net, where they differ from their own. */
export function pastedNames(net: Net, fragment: Net): Map<Id, string> {
  const isNew = ({ id }: Named): boolean => !findElement(net, id);
  const { palette } = new Scope(net);
  const isModule = (each: Named): boolean => 'body' in each;
  const unlike = strangersIn(net, fragment);
  const strangers = unlike.filter((each) => !isModule(each));
  const colours = strangers.filter(({ name }) => palette.isColourName(name));
  const bound = [...boundAround(fragment).values()].flatMap((names) => Array.from(names, (name) => ({ name })));
  const own = [...definitionsIn(net), ...net.places].filter(({ id }) => findElement(fragment, id));
  return new Map([
    ...own.map(({ id, name }): [Id, string] => [id, name]),
    ...freeNames(net.places, fragment.places.filter(isNew), fragment.places),
    ...freeNames(net.transitions, fragment.transitions),
    ...freeNames(net.instances ?? [], fragment.instances ?? []),
    ...freeNames(net.modules ?? [], unlike.filter(isModule), fragment.modules),
    ...freeNames([...bareNames(net), ...colours], strangers, [...bodiesOf(fragment).flatMap(bareNames), ...bound]),
  ]);
}

/**
 * Adds a fragment. An element with an id of the net is that element, and so is a definition that the net has in the same
 * words. Any other whose name is in use gets a number, and the fragment's expressions follow it.
 */
export function pasteFragment(net: Net, page: Id, fragment: Net, shift: Point): Net {
  const [source] = fragment.pages;
  const pasted = moveElements(renameAll(fragment, pastedNames(net, fragment)), source.id, contentsOf(source), shift);
  const joined = mapLists(net, (present, same) => {
    const known = new Set(present.map(keyOf));
    return [...present, ...same(pasted).filter((each) => !known.has(keyOf(each)))];
  });
  return produce(joined, (draft) => {
    const [target, { nodes, arcs, notes }] = [pageOf(draft, page), pasted.pages[0]];
    target.nodes = { ...nodes, ...pageOf(net, page).nodes };
    Object.assign(target.arcs, arcs);
    target.notes.push(...notes);
  });
}

function keyOf(element: { id: Id; name?: string }): string {
  return element.name ?? element.id;
}

/** A definition's text, without its name and its spacing. */
export function wordingOf(definition: object): string {
  if ('body' in definition) return bodyWording((definition as Module).body);
  const fields = Object.entries<unknown>({ ...definition, id: undefined, name: undefined, comment: undefined });
  return JSON.stringify(fields.filter(([, text]) => text !== undefined).sort()).replace(/\s/g, '');
}

function bodyWording(body: Net): string {
  const nameOf = (id: Id): string => describeElement(body, id);
  const links = linksOf(body).map(({ place, transition, ...link }) =>
    wordingOf({ ...link, ends: [place, transition].map(nameOf) }),
  );
  const elements = NAMED_LISTS.flatMap(
    (list) => body[list]?.map((each) => `${nameOf(each.id)} ${wordingOf(each)}`) ?? [],
  );
  return [...links.sort(), ...elements, ...(body.facts ?? [])].join('\n');
}

/** The fragment's definitions that the net does not have, in the same words and from the same places and definitions. */
function strangersIn(net: Net, fragment: Net): Named[] {
  const known = new Set(definitionsIn(net).map((each) => `${each.name}\n${wordingOf(each)}`));
  const isNew = ({ id }: Named): boolean => !findElement(net, id);
  const arriving = definitionsIn(declarationsIn(fragment)).filter(isNew);
  const strangers = withUsers(fragment, [
    ...arriving.filter((each) => !known.has(`${each.name}\n${wordingOf(each)}`)),
    ...namesakesIn(net, fragment).filter(isNew),
  ]);
  return arriving.filter(({ id }) => strangers.has(id));
}

function* freeNames(
  present: Named[],
  arriving: Named[],
  beside: { name: string }[] = arriving,
): Generator<[Id, string]> {
  const inUse = new Set(present.map(({ name }) => name));
  const taken = new Set([...inUse, ...beside.map(({ name }) => name)]);
  // Counting on from the last name of each stem keeps a large paste linear.
  const latest = new Map<string, string>();
  for (const { id, name } of arriving.filter((each) => inUse.has(each.name))) {
    const stem = name.replace(/\d{1,9}$/, '');
    const fresh = freshName(latest.get(stem) ?? name, taken);
    taken.add(fresh);
    latest.set(stem, fresh);
    yield [id, fresh];
  }
}
