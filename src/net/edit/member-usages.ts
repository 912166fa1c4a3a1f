import { bareNames, byName } from '../elements';
import type { Reference } from '../expression/syntax';
import type { Id, Module, Net } from '../types';

/** A name in an expression, and the element that it stands for. */
export interface Usage extends Reference {
  target: Id;
}

/**
 * What the names of a path stand for, as far as it leads, and the body that it ends in. Undefined if it begins at no
 * instance or module, as the path to a record's field does.
 */
export function memberUsages(
  member: Reference,
  level: Net,
  modules?: Module[],
): { usages: Usage[]; body?: Net } | undefined {
  const usages: Usage[] = [];
  const note = ({ kind, name, start, end }: Reference, found: { id: Id } | undefined): void => {
    if (found) usages.push({ kind, name, start, end, target: found.id });
  };
  let body: Net | undefined = level;
  for (const step of member.path ?? []) {
    const instance = step.given ? undefined : byName(body.instances).get(step.name);
    const module: Module | undefined = byName(modules).get(step.given ? step.name : (instance?.module ?? ''));
    note(step, instance ?? module);
    for (const { name } of step.given ?? []) note(name, byName(module?.body.parameters).get(name.name));
    body = module?.body;
    if (!body) return usages.length > 0 || step.given ? { usages } : undefined;
  }
  const list = member.kind === 'name' ? bareNames(body) : member.kind === 'place' ? body.places : body.transitions;
  note(
    member,
    list.find(({ name }) => name === member.name),
  );
  return { usages, body };
}
