import { bodyOf } from '../../../net/edit/body';
import { moduleOf } from '../../../net/edit/instances';
import { byId, findElement, type Element, type Named } from '../../../net/elements';
import { quoteName } from '../../../net/expression/tokens';
import { flatId, originOf } from '../../../net/instances';
import type { Id, Instance, Net, Source } from '../../../net/types';
import type { PickKind } from './answers';

/** A place, a transition or a define that a question can be about, in the net or in its instances. */
export type Reached = Extract<Element, { kind: PickKind }> & {
  /** The instances around it, from the outermost. */
  within: Instance[];
  /** The net or the module that it is written in. */
  level: Net;
};

/** A longer menu is of no use, and nested rows could make one without end. */
const MOST = { offered: 500, depth: 8 };

/** `id` is a flat id without indices. */
export function reach(net: Net, id: Id): Reached | undefined {
  const { path, element } = originOf(id);
  const within: Instance[] = [];
  let level = net;
  for (const step of path) {
    const instance = byId(level.instances ?? []).get(step.instance);
    const module = instance && moduleOf(net, instance);
    if (!module) return undefined;
    within.push(instance);
    level = bodyOf(net, module.id);
  }
  const found = findElement(level, element);
  return found && ({ ...found, within, level } as Reached);
}

/** With their dotted names. A bound port is left out, since it is the place outside. */
export function offered(net: Net, kind: PickKind): Named[] {
  const ownOf = ({ places, transitions, defines = [] }: Net): Named[] =>
    ({ place: places, transition: transitions, define: defines.filter((each) => each.arguments === undefined) })[kind];
  const found = [...ownOf(net)];
  const waiting = [{ level: net, within: [] as Instance[] }];
  for (const { level, within: outer } of waiting) {
    for (const instance of level.instances ?? []) {
      const [body, within] = [moduleOf(net, instance)?.body, [...outer, instance]];
      if (!body || within.length > MOST.depth || waiting.length > MOST.offered) continue;
      const bound = kind === 'place' ? level.bindings?.filter((each) => each.instance === instance.id) : [];
      const path = within.map(({ id }) => ({ instance: id }));
      for (const { id, name } of ownOf(body).filter((each) => !bound?.some(({ port }) => port === each.name)))
        found.push({ id: flatId({ path, element: id }), name: [...within.map((each) => each.name), name].join('.') });
      waiting.push({ level: body, within });
    }
  }
  return found;
}

/** The rows on the way to it, and its own if it is one. */
export function rowsOf({ within, value }: Reached): { name: string; row?: Source }[] {
  return [...within, value].filter((each) => 'row' in each && each.row !== undefined);
}

/** As an expression names it. `members` has an index for each row, parted by commas; a row without one is taken whole. */
export function spell(reached: Reached, members = ''): Source {
  const [rows, indices] = [rowsOf(reached), members.split(',')];
  const steps = [...reached.within, reached.value].map((step) => {
    const index = rows.includes(step) ? indices.at(rows.indexOf(step))?.trim() : undefined;
    return quoteName(step.name) + (index ? `[${index}]` : '');
  });
  return steps.join('.');
}
