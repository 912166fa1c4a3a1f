import { produce } from 'immer';
import { bareNames, byId, describeElement, findElement, LISTS, NAMED_LISTS, type Named } from '../elements';
import { isFunctionWord } from '../expression/parse';
import { quoteName } from '../expression/tokens';
import { fieldsOf } from '../fields';
import { Scope } from '../scope';
import type { Id, Net } from '../types';
import { renameInExperiments } from './rename-experiments';
import { boundAround, respell, rewriteUsages, usageFinder } from './usages';

/** Why the element cannot have this name, if it cannot. */
export function nameFault(net: Net, id: Id, name: string): string | undefined {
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
  if (rival) return `there is already a ${describeElement(net, rival.id).replace(' ', ' named ')}`;
  if (bare && net.colours && new Scope(net).palette.isColourName(name))
    return `there is already a colour named ${quoteName(name)}`;
  if (kind === 'define' && element.value.arguments !== undefined && isFunctionWord(name))
    return `there is a function named ${quoteName(name)}`;
  if (name === 'x' && isUsedInDensity(net, id)) return 'a density uses this parameter, and there x is the delay';
  if (bare && boundAround(net).get(id)?.has(name))
    return `it is used where ${quoteName(name)} is an argument or the variable of a sum`;
  return undefined;
}

function isUsedInDensity(net: Net, id: Id): boolean {
  const usagesIn = usageFinder(net);
  const densities = [...fieldsOf(net)].filter(({ quantity }) => quantity === 'density');
  return densities.flatMap(usagesIn).some(({ target }) => target === id);
}

/** Renames an element and rewrites the expressions that use it. A name with a `nameFault` changes nothing. */
export function rename(net: Net, id: Id, name: string): Net {
  return nameFault(net, id, name) ? net : renameAll(net, new Map([[id, name]]));
}

/** Renames all at once, so names may be swapped. The caller sees to it that the new names are free. */
export function renameAll(net: Net, names: ReadonlyMap<Id, string>): Net {
  return produce(rewriteUsages(net, names, respell), (draft) => {
    for (const list of NAMED_LISTS) {
      net[list]?.forEach(({ id }, index) => {
        const name = names.get(id);
        if (name !== undefined) (draft[list] ?? [])[index].name = name;
      });
    }
    renameInExperiments(draft.experiments ?? [], net, names);
  });
}

/** Carries the renames from `old` to `net` into the facts and experiments of `net`, where they use the old names. */
export function followRenames(old: Net, net: Net): Net {
  if (!net.facts && !net.experiments) return net;
  const names = new Map<Id, string>();
  for (const list of NAMED_LISTS) {
    const now: Named[] = net[list] ?? [];
    for (const { id, name } of old[list] ?? []) {
      const renamed = byId(now).get(id)?.name ?? name;
      if (renamed !== name) names.set(id, renamed);
    }
  }
  if (names.size === 0) return net;
  const { facts, experiments } = renameAll({ ...old, facts: net.facts, experiments: net.experiments }, names);
  if (facts === net.facts && experiments === net.experiments) return net;
  return { ...net, ...(facts && { facts }), ...(experiments && { experiments }) };
}
