import { produce } from 'immer';
import {
  bareNames,
  bodiesOf,
  byId,
  byName,
  describeElement,
  findElement,
  LISTS,
  mapBodies,
  moduleAround,
  NAMED_LISTS,
  type Named,
} from '../elements';
import { isFunctionWord } from '../expression/parse';
import { quoteName } from '../expression/tokens';
import { withInherited } from '../modules/inherited';
import { Scope } from '../scope';
import type { Id, Net } from '../types';
import { renameInExperiments } from './rename-experiments';
import { allUsages, boundAround, respell, rewriteUsages } from './usages';

/** Why the element cannot have this name, if it cannot. */
export function nameFault(whole: Net, id: Id, name: string): string | undefined {
  const net: Net = moduleAround(whole, id)?.body ?? whole;
  const element = findElement(net, id);
  if (!element || element.kind === 'arc' || element.kind === 'binding')
    return 'only places, transitions, parameters, measures and declarations have names';
  if (name === element.value.name) return undefined;
  if (name.trim() === '') return 'the name is empty';
  const { kind } = element;
  const bare = !['place', 'transition', 'module', 'instance'].includes(kind);
  if (bare && net.colours && name.toLowerCase() === 'all') return '"all" stands for every colour';
  const rivals: Named[] = bare ? bareNames(net) : (net[LISTS[kind]] ?? []);
  const rival = rivals.find((other) => other.name === name);
  if (rival)
    return `there is already a ${describeElement(net, rival.id).replace(' ', ' named ')}`.replace(
      ' a instance',
      ' an instance',
    );
  if (
    bare &&
    (net.colours ?? whole.colours) &&
    new Scope(withInherited(net, net === whole ? undefined : whole)).palette.isColourName(name)
  )
    return `there is already a colour named ${quoteName(name)}`;
  if (kind === 'define' && element.value.arguments !== undefined && isFunctionWord(name))
    return `there is a function named ${quoteName(name)}`;
  if (name === 'x' && isUsedInDensity(whole, id)) return 'a density uses this parameter, and there x is the delay';
  if (bare && boundAround(whole).get(id)?.has(name))
    return `it is used where ${quoteName(name)} is an argument or the variable of a sum`;
  if (whole.modules && (bare || kind === 'instance') && changesMeaning(whole, id, name))
    return `${quoteName(name)} has another meaning where this is used, in a module or in the net`;
  return undefined;
}

function isUsedInDensity(net: Net, id: Id): boolean {
  return [...allUsages(net)].some(
    ([{ quantity }, usages]) => quantity === 'density' && usages.some(({ target }) => target === id),
  );
}

/** Whether a name that stands for something would then stand for something else. */
function changesMeaning(net: Net, id: Id, name: string): boolean {
  const [before, after] = [net, renameAll(net, new Map([[id, name]]))].map((each) =>
    Array.from(allUsages(each), ([, usages]) => usages.map(({ target }) => target)),
  );
  const count = (list: Id[], target: Id): number => list.filter((each) => each === target).length;
  return before.some(
    (targets, at) =>
      String(targets) !== String(after[at]) &&
      targets.some((target) => count(after[at], target) < count(targets, target)),
  );
}

/** Renames an element and rewrites the expressions that use it. A name with a `nameFault` changes nothing. */
export function rename(net: Net, id: Id, name: string): Net {
  return nameFault(net, id, name) ? net : renameAll(net, new Map([[id, name]]));
}

/** Renames all at once, so names may be swapped. The caller sees to it that the new names are free. */
export function renameAll(net: Net, names: ReadonlyMap<Id, string>): Net {
  const renamed = (list: Named[] | undefined, name: string): string =>
    names.get(byName(list).get(name)?.id ?? '') ?? name;
  return mapBodies(rewriteUsages(net, names, respell), (level, isModule) =>
    produce(level, (draft) => {
      for (const list of NAMED_LISTS) {
        level[list]?.forEach(({ id }, index) => {
          const name = names.get(id);
          if (name !== undefined) (draft[list] ?? [])[index].name = name;
        });
      }
      const bodyOf = (instance: Id): Net | undefined =>
        byName(net.modules).get(byId(level.instances ?? []).get(instance)?.module ?? '')?.body;
      for (const binding of draft.bindings ?? [])
        binding.port = renamed(bodyOf(binding.instance)?.places, binding.port);
      for (const instance of draft.instances ?? []) {
        for (const given of instance.arguments) given.name = renamed(bodyOf(instance.id)?.parameters, given.name);
        instance.module = renamed(net.modules, instance.module);
      }
      if (!isModule) renameInExperiments(draft.experiments ?? [], net, names);
    }),
  );
}

/** Carries the renames from `old` to `net` into the facts and experiments of `net`, where they use the old names. */
export function followRenames(old: Net, net: Net): Net {
  if (!net.facts && !net.experiments) return net;
  const [before, now] = [old, net].map((each) =>
    bodiesOf(each).flatMap((level) => NAMED_LISTS.flatMap((list): Named[] => level[list] ?? [])),
  );
  const names = new Map<Id, string>();
  for (const { id, name } of before) {
    const renamed = byId(now).get(id)?.name ?? name;
    if (renamed !== name) names.set(id, renamed);
  }
  if (names.size === 0) return net;
  const { facts, experiments } = renameAll({ ...old, facts: net.facts, experiments: net.experiments }, names);
  if (facts === net.facts && experiments === net.experiments) return net;
  return { ...net, ...(facts && { facts }), ...(experiments && { experiments }) };
}
