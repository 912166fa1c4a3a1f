import { bodiesOf, byId, byName, findElement, mapBodies, mapLists } from '../elements';
import { withInherited } from '../modules/inherited';
import { neededBy } from '../modules/needs';
import type { Id, Net } from '../types';
import { removeElements } from './remove';

/**
 * A module's body with what it sees of the net, so that it can be drawn and edited as a net of its own. The net itself
 * if there is no such module.
 */
export function bodyOf(net: Net, module: Id | undefined): Net {
  const body = net.modules?.find(({ id }) => id === module)?.body;
  return body ? withInherited(body, net) : net;
}

/**
 * Applies an edit to `bodyOf(net, module)`. Modules that it adds go to the net, with the new declarations that they
 * build on, and what else is the net's stays as it is.
 */
export function withBody(net: Net, module: Id | undefined, change: (level: Net) => Net): Net {
  const [view, old] = [bodyOf(net, module), net.modules?.find(({ id }) => id === module)];
  if (!old) return change(net);
  const changed = change(view);
  if (changed === view) return net;
  const needed = changed.modules === view.modules ? [] : neededBy(changed, changed.instances ?? []);
  const lifted = new Set([...needed].flatMap(({ id }) => (findElement(view, id) ? [] : id)));
  const grown = mapLists(net, (items, same) => {
    const more = same(changed).filter(({ id }) => lifted.has(id));
    return more.length > 0 ? [...items, ...more] : items;
  });
  const body = mapLists(changed, (items, same) =>
    items === same(view) ? same(old.body) : items.filter(({ id }) => !byId(same(grown)).has(id)),
  );
  const { modules: _, ...own } = body;
  const edited = {
    ...grown,
    modules: changed.modules?.map((each) => (each.id === module ? { ...each, body: own } : each)),
  };
  const gone = old.body.places.flatMap(({ id, name, port }) =>
    port && !byId(own.places).has(id) && !byName(own.places).has(name) ? name : [],
  );
  return gone.length > 0 ? withoutBindings(edited, old.name, gone) : edited;
}

/** Without the bindings of these ports of a module, wherever they are. */
export function withoutBindings(net: Net, module: string, ports: string[]): Net {
  return mapBodies(net, (level) => {
    const isOfModule = (id: Id): boolean => byId(level.instances ?? []).get(id)?.module === module;
    const gone = level.bindings?.flatMap(({ id, instance, port }) =>
      ports.includes(port) && isOfModule(instance) ? id : [],
    );
    return gone?.length ? removeElements(level, gone) : level;
  });
}

/** With the bindings that these ports of a module had in an earlier net, where their ends are still there and free. */
export function withBindingsOf(earlier: Net, net: Net, module: string, ports: string[]): Net {
  const old = bodiesOf(earlier).flatMap(({ bindings = [] }) => bindings.filter(({ port }) => ports.includes(port)));
  return mapBodies(net, (level) => {
    const { instances = [], bindings = [], places } = level;
    const back = old.filter(
      ({ instance, port, place }) =>
        byId(instances).get(instance)?.module === module &&
        byId(places).has(place) &&
        !bindings.some((each) => each.instance === instance && each.port === port),
    );
    return back.length > 0 ? { ...level, bindings: [...bindings, ...back] } : level;
  });
}
