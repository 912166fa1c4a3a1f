import { byId, mapLists } from '../elements';
import { remembered } from '../groups';
import type { Id, Net } from '../types';

/** What a module sees of the net. */
const INHERITED = ['parameters', 'colours', 'schedules'] as const;

const views = new WeakMap<Net, { inputs: unknown[]; view: Net }>();
const joinedLists = new WeakMap<object, WeakMap<object, unknown>>();
const NONE: never[] = [];

/**
 * A module's body with what it sees of the net, so that it can be drawn and edited as a net of its own. The net itself
 * if there is no such module.
 */
export function bodyOf(net: Net, module: Id | undefined): Net {
  const body = module === undefined ? undefined : byId(net.modules ?? NONE).get(module)?.body;
  if (!body) return net;
  const [inputs, known] = [[net.modules, ...INHERITED.map((list) => net[list])], views.get(body)];
  if (known?.inputs.every((input, at) => input === inputs[at])) return known.view;
  const view: Net = { ...body, modules: net.modules };
  for (const list of INHERITED) if (net[list]) Object.assign(view, { [list]: joined(net[list], body[list] ?? NONE) });
  views.set(body, { inputs, view });
  return view;
}

/** The same lists give the same object, so that what is remembered of it lasts through other edits. */
function joined(outer: { name: string }[], own: { name: string }[]): unknown {
  return remembered(
    remembered(joinedLists, outer, () => new WeakMap<object, unknown>()),
    own,
    () => [...outer.filter(({ name }) => !own.some((each) => each.name === name)), ...own],
  );
}

/** Applies an edit to `bodyOf(net, module)`. Modules that it adds go to the net, and what else is the net's stays as it is. */
export function withBody(net: Net, module: Id | undefined, change: (level: Net) => Net): Net {
  const [view, old] = [bodyOf(net, module), net.modules?.find(({ id }) => id === module)];
  if (!old) return change(net);
  const changed = change(view);
  if (changed === view) return net;
  const body = mapLists(changed, (items, same) =>
    items === same(view) ? same(old.body) : items.filter(({ id }) => !byId(same(net)).has(id)),
  );
  const { modules: _, ...own } = body;
  return { ...net, modules: changed.modules?.map((each) => (each.id === module ? { ...each, body: own } : each)) };
}
