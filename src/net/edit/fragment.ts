import { produce } from 'immer';
import { emptyNet, findElement } from '../elements';
import { fieldsOf } from '../fields';
import { Scope } from '../scope';
import type { ColourDeclaration, Id, Net, Parameter, Point } from '../types';
import { moveElements } from './arrange';
import { freshName } from './fresh';
import { contentsOf, layoutsOf, pageOf } from './pages';
import { renameAll } from './rename';
import { usageFinder } from './usages';

/** The chosen nodes and notes of a page, with the arcs between them and the definitions they use, as a net. */
export function copyFragment(net: Net, page: Id, ids: Iterable<Id>): Net {
  const [chosen, source] = [new Set(ids), pageOf(net, page)];
  const isCopied = (id: Id): boolean => chosen.has(id) && id in source.nodes;
  const places = net.places.filter(({ id }) => isCopied(id));
  const transitions = net.transitions.filter(({ id }) => isCopied(id));
  const arcs = net.arcs.filter((arc) => isCopied(arc.place) && isCopied(arc.transition));
  const drawing = {
    ...source,
    nodes: layoutsOf(chosen, source.nodes),
    arcs: layoutsOf(
      arcs.map(({ id }) => id),
      source.arcs,
    ),
    notes: source.notes.filter(({ id }) => chosen.has(id)),
  };
  const fragment = { ...emptyNet(net.name), places, transitions, arcs, pages: [drawing] };
  return { ...fragment, ...definitionsUsed(net, fragment) };
}

function definitionsUsed(net: Net, fragment: Net): Pick<Net, 'parameters' | 'colours'> {
  const usagesIn = usageFinder(net);
  const targetsIn = (part: Net): Id[] => [...fieldsOf(part)].flatMap(usagesIn).map(({ target }) => target);
  const used = new Set(targetsIn(fragment));
  // The loop also visits what it adds, and so follows parameters that use others.
  for (const id of used) {
    const parameters = net.parameters.filter((parameter) => parameter.id === id);
    const colours = net.colours?.filter((colour) => colour.id === id);
    for (const target of targetsIn({ ...emptyNet(), parameters, colours })) used.add(target);
  }
  const colours = net.colours?.filter(({ id }) => used.has(id));
  return { parameters: net.parameters.filter(({ id }) => used.has(id)), ...(colours?.length && { colours }) };
}

/**
 * The ids that a fragment keeps when it is pasted into the net that it came from: those of its definitions, and those
 * of the shared places that were cut from its page, and so are still in the net.
 */
export function ownIds(net: Net, fragment: Net): Map<Id, Id> {
  const source = net.pages.find(({ id }) => id === fragment.pages[0].id);
  const cut = fragment.places.filter(({ id }) => !source || !(id in source.nodes));
  const own = [...bareNames(fragment), ...cut].filter(({ id }) => findElement(net, id));
  return new Map(own.map(({ id }) => [id, id]));
}

/** The names that the fragment's elements get in the net, where they differ from their own. */
export function pastedNames(net: Net, fragment: Net): Map<Id, string> {
  const isNew = ({ id }: Named): boolean => !findElement(net, id);
  const { palette } = new Scope(net);
  const strangers = strangersIn(net, fragment);
  const colours = strangers.filter(({ name }) => palette.isColourName(name));
  const own = [...bareNames(net), ...net.places].filter(({ id }) => findElement(fragment, id));
  return new Map([
    ...own.map(({ id, name }): [Id, string] => [id, name]),
    ...freeNames(net.places, fragment.places.filter(isNew), fragment.places),
    ...freeNames(net.transitions, fragment.transitions),
    ...freeNames([...bareNames(net), ...colours], strangers, bareNames(fragment)),
  ]);
}

/**
 * Adds a fragment. An element with an id of the net is that element, and so is a definition that the net has in the same
 * words. Any other whose name is in use gets a number, and the fragment's expressions follow it.
 */
export function pasteFragment(net: Net, page: Id, fragment: Net, shift: Point): Net {
  const [source] = fragment.pages;
  const pasted = moveElements(renameAll(fragment, pastedNames(net, fragment)), source.id, contentsOf(source), shift);
  const joined = <Item extends Named>(present: Item[] = [], arriving: Item[] = []): Item[] => {
    const known = new Set(present.map(({ name }) => name));
    return [...present, ...arriving.filter(({ name }) => !known.has(name))];
  };
  return produce(net, (draft) => {
    draft.parameters = joined(net.parameters, pasted.parameters);
    if (pasted.colours) draft.colours = joined(net.colours, pasted.colours);
    draft.places = joined(net.places, pasted.places);
    draft.transitions = [...net.transitions, ...pasted.transitions];
    draft.arcs = [...net.arcs, ...pasted.arcs];
    const [target, { nodes, arcs, notes }] = [pageOf(draft, page), pasted.pages[0]];
    target.nodes = { ...nodes, ...pageOf(net, page).nodes };
    Object.assign(target.arcs, arcs);
    target.notes.push(...notes);
  });
}

interface Named {
  id: Id;
  name: string;
}

function bareNames({ parameters, measures, colours = [] }: Net): Named[] {
  return [...parameters, ...measures, ...colours];
}

/** The fragment's definitions that the net does not have, in the same words and from the same other definitions. */
function strangersIn(net: Net, fragment: Net): Named[] {
  const wording = (each: Parameter | ColourDeclaration): string =>
    ('value' in each ? `${each.name} = ${each.value}` : `${each.kind} ${each.name}: ${each.definition}`).replace(
      /\s/g,
      '',
    );
  const known = new Set([...net.parameters, ...(net.colours ?? [])].map(wording));
  const arriving = [...fragment.parameters, ...(fragment.colours ?? [])].filter(({ id }) => !findElement(net, id));
  const strangers = new Set(arriving.filter((each) => !known.has(wording(each))).map(({ id }) => id));
  const usagesIn = usageFinder(fragment);
  const users = new Map<Id, Id[]>();
  for (const field of fieldsOf({ ...emptyNet(), parameters: fragment.parameters, colours: fragment.colours })) {
    for (const { target } of usagesIn(field)) users.set(target, [...(users.get(target) ?? []), field.element]);
  }
  // The loop also visits what it adds.
  for (const id of strangers) for (const user of users.get(id) ?? []) strangers.add(user);
  return arriving.filter(({ id }) => strangers.has(id));
}

function* freeNames(present: Named[], arriving: Named[], beside = arriving): Generator<[Id, string]> {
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
