import { bodyOf } from '../../net/edit/body';
import { moduleOf, modulesUsed } from '../../net/edit/instances';
import { byId, findElement, moduleAround } from '../../net/elements';
import type { Problem } from '../../net/errors';
import { flatId, originOf, type PathStep } from '../../net/instances';
import type { Id, Instance, Net } from '../../net/types';
import { openModule, select, showLevel, showPage, useEditor, type Opening } from './editor';

export function openInstance(id: Id): boolean {
  const { level, inside } = useEditor.getState();
  const instance = byId(level.instances ?? []).get(id);
  const module = instance && moduleOf(level, instance)?.id;
  if (module !== undefined) showLevel([...inside, { module, instance: id }]);
  return module !== undefined;
}

/** Goes back to the level of this depth, where the instance that was open is selected. */
export function closeModule(depth = useEditor.getState().inside.length - 1): void {
  const { inside } = useEditor.getState();
  showLevel(inside.slice(0, depth));
  const instance = inside.at(depth)?.instance;
  const page = useEditor.getState().level.pages.find(({ nodes }) => instance !== undefined && instance in nodes);
  if (!page || instance === undefined) return;
  showPage(page.id);
  select([instance]);
}

function leadsTo(net: Net, instance: Instance, module: Id): boolean {
  return modulesUsed(net, { instances: [instance] }).some(({ id }) => id === module);
}

/** By the first instances that lead to it, or by itself if none do. */
export function showModule(module: Id): void {
  const { net } = useEditor.getState();
  const ways = new Map<Id | undefined, Opening[]>([[undefined, []]]);
  for (const [outer, way] of ways) {
    for (const instance of bodyOf(net, outer).instances ?? []) {
      const inner = moduleOf(net, instance)?.id;
      if (inner !== undefined && !ways.has(inner)) ways.set(inner, [...way, { module: inner, instance: instance.id }]);
    }
  }
  showLevel(ways.get(module) ?? [{ module }]);
}

/** Opens the level of an element, which may be given by its flat id, and gives the element as it is drawn. */
export function showLevelOf(id: Id): Id {
  const { net, inside } = useEditor.getState();
  const { path, element } = originOf(id);
  const module = moduleAround(net, element)?.id;
  const way = path.flatMap((step): Opening | never[] => {
    const instance = byId((moduleAround(net, step.instance)?.body ?? net).instances ?? []).get(step.instance);
    const inner = instance && moduleOf(net, instance);
    return inner ? { ...step, module: inner.id } : [];
  });
  if (way.length > 0) showLevel(way);
  if (module === undefined) {
    if (inside.length > 0 && findElement(net, element)) showLevel([]);
  } else if (module !== openModule()) showModule(module);
  return element;
}

/** Whether a path of the flat net leads through the instances that are open. */
export function passesThrough(path: PathStep[], inside: readonly Opening[]): boolean {
  return inside.every(
    ({ instance, index }, depth) =>
      instance !== undefined &&
      path.at(depth)?.instance === instance &&
      (index === undefined || (path[depth].index ?? index) === index),
  );
}

/** What stands for an element on the level that is shown: itself, or the boxes around it. Its id may be a flat one. */
export function shownAs(id: Id, { net, level, inside } = useEditor.getState()): Id[] {
  const { path, element } = originOf(id);
  if (path.length > 0) return passesThrough(path, inside) ? [path.at(inside.length)?.instance ?? element] : [];
  const module = moduleAround(net, element)?.id;
  if (module === undefined || module === openModule({ inside })) return [element];
  return (level.instances ?? []).filter((each) => leadsTo(net, each, module)).map((each) => each.id);
}

/** Where a mistake of the net is marked. One in the wording is told of one instance, and holds for all. */
export function markedAt(mistake: Problem): Id {
  return (mistake.span && !mistake.code ? mistake.element : idAt(mistake)) ?? '';
}

/** The element of a problem, within its instance if it has one. */
export function idAt({ element, path = [] }: Problem): Id | undefined {
  return element === undefined ? undefined : flatId({ path, element });
}
