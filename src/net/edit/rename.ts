import { produce } from 'immer';
import { byId, findElement } from '../elements';
import { quoteName } from '../expression/tokens';
import { fieldsOf } from '../fields';
import { Scope } from '../scope';
import type { Id, Net } from '../types';
import { renameInExperiments } from './rename-experiments';
import { respell, rewriteUsages, usageFinder } from './usages';

const NAMED_LISTS = {
  parameter: 'parameters',
  place: 'places',
  transition: 'transitions',
  measure: 'measures',
} as const;

export const NAMED = [...Object.values(NAMED_LISTS), 'colours'] as const;

/** Why the element cannot have this name, if it cannot. */
export function nameFault(net: Net, id: Id, name: string): string | undefined {
  const element = findElement(net, id);
  if (!element || element.kind === 'arc')
    return 'only places, transitions, parameters, measures and declarations have names';
  if (name === element.value.name) return undefined;
  if (name.trim() === '') return 'the name is empty';
  const { kind } = element;
  // A measure writes parameters and measures alike, so one would hide the other.
  const bare = kind !== 'place' && kind !== 'transition';
  const rivals = bare ? (['parameter', 'measure'] as const) : [kind];
  const rival =
    rivals.find((each) => net[NAMED_LISTS[each]].some((other) => other.name === name)) ??
    (bare ? colourRival(net, name) : undefined);
  if (bare && net.colours && name.toLowerCase() === 'all') return '"all" stands for every colour';
  if (rival) return `there is already a ${rival} named ${quoteName(name)}`;
  if (name === 'x' && isUsedInDensity(net, id)) return 'a density uses this parameter, and there x is the delay';
  return undefined;
}

function colourRival(net: Net, name: string): string | undefined {
  if (!net.colours) return undefined;
  if (new Scope(net).palette.isColourName(name)) return 'colour';
  return net.colours.find((each) => each.name === name)?.kind;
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
    for (const list of NAMED) {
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
  for (const list of NAMED) {
    const now: { id: Id; name: string }[] = net[list] ?? [];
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
