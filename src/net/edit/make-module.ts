import {
  bareNames,
  byId,
  declarationsIn,
  describeElement,
  emptyNet,
  emptyPage,
  findElement,
  mapLists,
} from '../elements';
import { InputError } from '../errors';
import { quoteName } from '../expression/tokens';
import { fieldsOf } from '../fields';
import { groupBy } from '../groups';
import { linksOf } from '../links';
import type { Id, Instance, Module, Net, Page, Place } from '../types';
import { withBody } from './body';
import { freshId, freshName } from './fresh';
import { withIds } from './ids';
import { layoutsOf, pageOf } from './pages';
import { centroid, placeMissing } from './placement';
import { removeElements } from './remove';
import { rewriteUsages, usageFinder } from './usages';

/**
 * Puts the chosen nodes and notes of a page into a new module, and one instance of it in their stead. The net behaves
 * as before: a place that the rest uses too stays outside, bound to a port, and names out there lead into the instance.
 * `within` is the module that the page is in, if any. Throws an InputError that says why, if it cannot be done.
 */
export function makeModule(net: Net, within: Id | undefined, page: Id, ids: Iterable<Id>, instanceId: Id): Net {
  const level = net.modules?.find(({ id }) => id === within)?.body ?? net;
  const chosen = new Set(ids);
  const { inner, outer, copied } = partsOf(net, level, chosen);
  if (inner.size === 0) throw new InputError('choose a transition, or a place that no other transition uses');
  const drawing = pageOf(level, page);
  const body = bodyFrom(level, drawing, inner, outer, copied, chosen);
  const taken = (list: { name: string }[] = []): Set<string> => new Set(list.map(({ name }) => name));
  const module: Module = { id: freshId(), name: freshName('Module1', taken(net.modules)), body };
  const name = freshName('part1', taken([...(level.instances ?? []), ...bareNames(level), ...bareNames(net)]));
  const passed = body.parameters.filter(({ index }) => index === undefined);
  const instance: Instance = {
    id: instanceId,
    name,
    module: module.name,
    arguments: passed.map((each) => ({ name: each.name, value: quoteName(each.name) })),
  };
  const led = rewriteUsages(
    net,
    new Map(Array.from(inner, (id) => [id, name])),
    (source, { start }) =>
      `${source.slice(0, start).replace(/\p{ID_Continue}$/u, '$& ')}${name}.${source.slice(start)}`,
  );
  const spots = [...inner].flatMap((id) => drawing.nodes[id] ?? []);
  return withBody(led, within, (view) => {
    const rest = removeElements(view, [...inner, ...body.pages[0].notes.map(({ id }) => id)]);
    const bindings = [
      ...(rest.bindings ?? []),
      ...outer.map(({ id, name: port }) => ({ id: freshId(), instance: instanceId, port, place: id })),
    ];
    const pages = rest.pages.map((each) =>
      each.id === drawing.id && spots.length > 0
        ? { ...each, nodes: { ...each.nodes, [instanceId]: centroid(spots) } }
        : each,
    );
    const lists = { modules: [...(rest.modules ?? []), module], instances: [...(rest.instances ?? []), instance] };
    return placeMissing({ ...rest, ...lists, ...(bindings.length > 0 && { bindings }), pages }, page);
  });
}

/** The nodes that move, the places that become ports, and the declarations of which the module needs a copy. */
function partsOf(net: Net, level: Net, chosen: Set<Id>): { inner: Set<Id>; outer: Place[]; copied: Set<Id> } {
  const links = linksOf(level);
  const shared = new Set(links.flatMap(({ place, transition }) => (chosen.has(transition) ? [] : place)));
  const own = level.places.filter(({ id, port }) => !port && !shared.has(id));
  const inner = new Set(
    [...own, ...level.transitions, ...(level.instances ?? [])].flatMap(({ id }) => (chosen.has(id) ? id : [])),
  );
  const moving = links.filter(({ transition }) => inner.has(transition));
  const usagesIn = usageFinder(level, level === net ? undefined : net);
  const fields = groupBy(fieldsOf(level), ({ element }) => element);
  const targetsOf = (id: Id): Id[] =>
    (fields.get(id) ?? []).flatMap(usagesIn).flatMap(({ target }) => (findElement(level, target) ? target : []));
  const reached = new Set([...inner, ...moving.flatMap(({ id, place }) => [id, place])]);
  // The loop also visits what it adds. A parameter is passed or seen, whatever it reads.
  for (const id of reached) {
    const element = findElement(level, id);
    if (element?.kind !== 'parameter' || (level !== net && element.value.index !== undefined))
      for (const target of targetsOf(id)) reached.add(target);
  }
  const copied = new Set<Id>();
  for (const id of reached) {
    const element = inner.has(id) ? undefined : findElement(level, id);
    const isLocalClass = element?.kind === 'colour' && element.value.kind !== 'variable' && level !== net;
    if (element?.kind === 'transition' || element?.kind === 'instance')
      throw new InputError(
        `what is chosen names ${describeElement(level, id)}, which a module could not see; choose that too`,
      );
    if (isLocalClass)
      throw new InputError(
        `what is chosen uses ${describeElement(level, id)}, which only this module sees; declare it in the net`,
      );
    if (element && (level !== net ? byId(bareNames(declarationsIn(level))).has(id) : element.kind === 'define'))
      copied.add(id);
  }
  // The net's defines are seen from inside, unless they read the marking.
  const readsNodes = (id: Id, open = new Set<Id>()): boolean =>
    !open.has(id) &&
    targetsOf(id).some(
      (target) => !byId(bareNames(level)).has(target) || (copied.has(target) && readsNodes(target, open.add(id))),
    );
  const needed = level === net ? new Set([...copied].filter((id) => readsNodes(id))) : copied;
  return { inner, outer: level.places.filter(({ id }) => reached.has(id) && !inner.has(id)), copied: needed };
}

function asPort({ comment: _comment, caveats: _caveats, ...place }: Place): Place {
  return { ...place, port: true };
}

function bodyFrom(
  level: Net,
  drawing: Page,
  inner: Set<Id>,
  outer: Place[],
  copied: Set<Id>,
  chosen: Set<Id>,
): Module['body'] {
  const links = linksOf(level).flatMap(({ id, transition }) => (inner.has(transition) ? id : []));
  const notes = drawing.notes.filter(({ id }) => chosen.has(id));
  const moved = new Set([...inner, ...links, ...notes.map(({ id }) => id)]);
  const ports = new Set(outer.map(({ id }) => id));
  const part = mapLists(emptyNet(''), (_, same) =>
    same(level).filter(({ id }) => moved.has(id) || ports.has(id) || copied.has(id)),
  );
  const page = {
    ...emptyPage('page', 'Main'),
    nodes: layoutsOf([...inner, ...ports], drawing.nodes),
    arcs: layoutsOf(links, drawing.arcs),
    notes,
  };
  const body: Net = {
    ...part,
    // They are given, so they need no default, which might read what the new module cannot see.
    parameters: part.parameters.map(({ id, name, index, value }) =>
      index === undefined ? { id, name, value: '' } : { id, name, index, value },
    ),
    places: part.places.map((place) => (ports.has(place.id) ? asPort(place) : place)),
    pages: [page],
  };
  // What stays outside too needs another id in here.
  return withIds(placeMissing(body, page.id), new Map(Array.from(moved, (id) => [id, id])));
}
