import { produce } from 'immer';
import { spellColour } from '../colours/classes';
import { bareNames, byId, emptyNet, emptyPage } from '../elements';
import { quoteName } from '../expression/tokens';
import { linksOf } from '../links';
import { domainText, indexName } from '../modules/parse-row';
import { givenParameters } from '../modules/library';
import { Scope } from '../scope';
import type { Id, Instance, Module, Net, NodeLayout, Place, Source } from '../types';
import { withoutBindings } from './body';
import { freshId, freshName } from './fresh';
import { pageOf } from './pages';
import { setProperty } from './properties';
import { removeElements } from './remove';

export function moduleOf({ modules }: Net, { module }: Instance): Module | undefined {
  return modules?.find(({ name }) => name === module);
}

export function portsOf(net: Net, instance: Instance): Place[] {
  return moduleOf(net, instance)?.body.places.filter(({ port }) => port) ?? [];
}

/** The modules of the level's instances, and of theirs, the outer ones first. */
export function modulesUsed(net: Net, level: Pick<Net, 'instances'> = net): Module[] {
  const named = new Map(net.modules?.map((module) => [module.name, module]));
  const usedIn = ({ instances = [] }: typeof level): Module[] =>
    instances.flatMap(({ module }) => named.get(module) ?? []);
  const used = new Set(usedIn(level));
  for (const { body } of used) for (const inner of usedIn(body)) used.add(inner);
  return [...used];
}

function namesIn(list: { name: string }[] = []): Set<string> {
  return new Set(list.map(({ name }) => name));
}

export function addModule(net: Net, id: Id, wanted = 'Module1'): Net {
  const body = { ...emptyNet(''), pages: [emptyPage(freshId(), 'Main')] };
  return { ...net, modules: [...(net.modules ?? []), { id, name: freshName(wanted, namesIn(net.modules)), body }] };
}

/** It is named after its module, and gives 1 for each parameter that has no default. */
export function addInstance(net: Net, module: Id, { id, page, at }: { id: Id; page: Id; at: NodeLayout }): Net {
  const of = byId(net.modules ?? []).get(module);
  if (!of) return net;
  const wanted = of.name.charAt(0).toLowerCase() + of.name.slice(1);
  const name = freshName(wanted, namesIn([...(net.instances ?? []), ...bareNames(net)]));
  const needed = givenParameters(of).flatMap((each) => (each.value === '' ? { name: each.name, value: '1' } : []));
  return produce(net, (draft) => {
    (draft.instances ??= []).push({ id, name, module: of.name, arguments: needed });
    pageOf(draft, page).nodes[id] = { ...at };
  });
}

function changeInstance(net: Net, id: Id, change: (instance: Instance) => Partial<Instance>): Net {
  return { ...net, instances: net.instances?.map((each) => (each.id === id ? { ...each, ...change(each) } : each)) };
}

/** Blank text leaves the parameter to its default. */
export function setArgument(net: Net, id: Id, name: string, value: Source): Net {
  return changeInstance(net, id, ({ arguments: given }) => {
    const at = given.findIndex((each) => each.name === name);
    return { arguments: given.toSpliced(at < 0 ? given.length : at, 1, ...(value.trim() ? [{ name, value }] : [])) };
  });
}

/** The arguments and bindings for which the other module has no use go. */
export function setModule(net: Net, id: Id, module: Module): Net {
  const [parameters, ports] = [givenParameters(module), module.body.places.filter(({ port }) => port)].map(namesIn);
  const idle = net.bindings?.filter(({ instance, port }) => instance === id && !ports.has(port)) ?? [];
  return changeInstance(
    removeElements(
      net,
      idle.map((each) => each.id),
    ),
    id,
    (old) => ({ module: module.name, arguments: old.arguments.filter(({ name }) => parameters.has(name)) }),
  );
}

/** Makes ports of a module's places, or plain places again. Their bindings then go, wherever they are. */
export function setPort(net: Net, module: Id, ids: Id[], isPort: boolean): Net {
  const of = byId(net.modules ?? []).get(module);
  if (!of) return net;
  const marked = produce(of.body, ({ places }) => {
    for (const place of places.filter(({ id }) => ids.includes(id))) {
      if (isPort) place.port = true;
      else delete place.port;
    }
  });
  const changed = { ...net, modules: net.modules?.map((each) => (each === of ? { ...each, body: marked } : each)) };
  const names = of.body.places.flatMap(({ id, name }) => (ids.includes(id) ? name : []));
  return isPort ? changed : withoutBindings(changed, of.name, names);
}

/** The index of the first place of a row, as an expression. */
export function firstIndex(net: Net, row: Source): Source {
  const domain = domainText(row);
  if (domain.includes('..')) return domain.split('..')[0].trim();
  const set = new Scope(net).palette.setNamed(domain);
  return set ? spellColour(set.of, set.of.first) : '1';
}

/** Makes rows of places, or with blank text single places. Their arcs and bindings gain or lose an index. */
export function setRow(net: Net, ids: Id[], row: Source): Net {
  const index = row.trim() === '' ? undefined : firstIndex(net, row);
  const isNew = ({ id, row: old }: Place): boolean => ids.includes(id) && (old === undefined) !== (index === undefined);
  const changed = new Set(net.places.filter(isNew).map(({ id }) => id));
  const links = linksOf(net).flatMap(({ id, place }) => (changed.has(place) ? id : []));
  return setProperty(setProperty(net, ids, 'row', row), links, 'index', index ?? '');
}

/** Whether instances may give a module's parameter. */
export function setGiven(net: Net, id: Id, isGiven: boolean): Net {
  return produce(net, ({ parameters }) => {
    const parameter = parameters.find((each) => each.id === id);
    if (parameter && isGiven) delete parameter.local;
    else if (parameter) parameter.local = true;
  });
}

/**
 * Binds the port, in place of any binding that it has. Each member of a row gets the place of its own index in a row of
 * places. A place from another page comes to stand beside the instance.
 */
export function bindPort(net: Net, id: Id, instance: Id, port: string, place: Id): Net {
  const [owner, target] = [byId(net.instances ?? []).get(instance), byId(net.places).get(place)];
  if (!owner || !target) return net;
  const old = net.bindings?.filter((each) => each.instance === instance && each.port === port) ?? [];
  const isWhole = portsOf(net, owner).some(({ name, row }) => name === port && row !== undefined);
  const named = owner.row && (indexName(owner.row) ?? freshName('i', namesIn(bareNames(net))));
  const index =
    target.row === undefined || isWhole ? undefined : named ? quoteName(named) : firstIndex(net, target.row);
  const isNaming = index !== undefined && owner.row !== undefined && indexName(owner.row) === undefined;
  const ready = isNaming ? changeInstance(net, instance, ({ row }) => ({ row: `${index} in ${row}` })) : net;
  return produce(
    removeElements(
      ready,
      old.map((each) => each.id),
    ),
    (draft) => {
      (draft.bindings ??= []).push({ id, instance, port, place, ...(index !== undefined && { index }) });
      const page = draft.pages.find(({ nodes }) => instance in nodes);
      if (page && !(place in page.nodes))
        page.nodes[place] = { x: page.nodes[instance].x - 140, y: page.nodes[instance].y };
    },
  );
}

/** Adds a place like the port, and binds the port to it. */
export function bindToNew(
  net: Net,
  instance: Instance,
  port: string,
  { id, page, at }: { id: Id; page: Id; at: NodeLayout },
): Net {
  const { tokens = '0', domain } = portsOf(net, instance).find(({ name }) => name === port) ?? {};
  // Anything but a number may use the module's own names.
  const place = {
    id,
    name: freshName(port, namesIn(net.places)),
    tokens: /^\d+$/.test(tokens) ? tokens : '0',
    ...(domain && { domain }),
  };
  const added = produce(net, (draft) => {
    draft.places.push(place);
    pageOf(draft, page).nodes[id] = { ...at };
  });
  return bindPort(added, freshId(), instance.id, port, id);
}
