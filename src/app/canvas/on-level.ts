import type { ColouredTokens } from '../../drawing/coloured-tokens';
import { append, remembered } from '../../net/groups';
import { originOf } from '../../net/instances';
import { keepingLatest } from '../../net/latest';
import { meaningHash } from '../../net/meaning';
import { isModular } from '../../net/modules/site';
import { formatNumber } from '../../net/numbers';
import type { Id } from '../../net/types';
import { useEditor } from '../store/editor';
import { passesThrough, shownAs } from '../store/levels';
import type { Figures, ShownMarking } from '../store/overlay';
import { flatNodes, withResults } from '../store/scopes';

// Panels speak of the flat net. Here that becomes what is drawn on the level that is shown.

const MEMBERS_SPELLED = 8;

function levelShown(): unknown[] {
  const { inside, net } = useEditor.getState();
  return [inside, meaningHash(net), withResults(net).solved];
}

/** `project`, whose result for a value is kept for as long as the same instances are open. */
function kept<Value extends object, Shown>(
  project: (value: Value) => Shown,
): (value: Value | undefined) => Shown | undefined {
  const known = new WeakMap<Value, (_: undefined) => Shown>();
  return (value) => value && remembered(known, value, () => keepingLatest(levelShown, () => project(value)))(undefined);
}

export function useOnLevel<Value, Shown>(project: (value: Value) => Shown, value: Value): Shown {
  return useEditor(() => project(value));
}

/**
 * For each node that is drawn, those of the flat net that it stands for. A bound port stands for the place outside, and
 * only once, however many members share it. Undefined if the net is drawn as it is.
 */
const nodesOnLevel = keepingLatest<undefined, Map<Id, Id[]> | undefined>(levelShown, () => {
  const { net, level, inside } = useEditor.getState();
  if (!isModular(net)) return undefined;
  const nodes = new Map<Id, Id[]>();
  const { scope, places = [], instances = [] } = flatNodes(net) ?? {};
  const paths = instances.map(({ id }) => originOf(`${id}:`).path);
  for (const path of [[], ...paths].filter((each) => each.length === inside.length && passesThrough(each, inside))) {
    const site = scope?.site?.at(path);
    if (!site) continue;
    for (const { id } of level.transitions) append(nodes, id, site.idOf(id));
    for (const { id, row } of level.places)
      for (const index of site.declarations.members.indices(row))
        append(nodes, id, places[site.place(id, index).index].id);
  }
  return new Map([...nodes].map(([id, flat]) => [id, [...new Set(flat)]]));
});

export const idsOnLevel = kept((ids: ReadonlySet<Id>): ReadonlySet<Id> => {
  return isModular(useEditor.getState().net) ? new Set([...ids].flatMap((id) => shownAs(id))) : ids;
});

/** A place that stands for several shows their total, and a short row its members' counts beside it. */
export const markingOnLevel = kept((marking: ShownMarking): ShownMarking | undefined => {
  const nodes = nodesOnLevel(undefined);
  if (!nodes) return marking;
  // A module without an instance is no part of the marking.
  if (nodes.size === 0) return undefined;
  return new Map(
    useEditor.getState().level.places.map(({ id, row }): [Id, number | ColouredTokens] => {
      const held = (nodes.get(id) ?? []).map((each) => marking.get(each) ?? 0);
      if (held.length === 1) return [id, held[0]];
      const counts = held.map((each) => (typeof each === 'object' ? each.total : each));
      const total = counts.reduce((sum, count) => sum + count, 0);
      const isSpelled = row !== undefined && total > 0 && counts.length <= MEMBERS_SPELLED;
      return [
        id,
        isSpelled ? { total, text: counts.map((count) => (count === Infinity ? 'ω' : count)).join(' | ') } : total,
      ];
    }),
  );
});

/** Means and throughputs add up. A total is shown only if each of its parts is known. */
export const figuresOnLevel = kept(({ values, estimated }: Figures): ReadonlyMap<Id, string> => {
  const nodes = nodesOnLevel(undefined) ?? new Map([...values.keys()].map((id) => [id, [id]]));
  return new Map(
    [...nodes].flatMap(([id, parts]) => {
      const total = parts.reduce((sum, part) => sum + (values.get(part) ?? NaN), 0);
      const text = `${parts.length > 1 ? 'Σ ' : ''}${estimated ? '≈ ' : ''}${formatNumber(total, 3)}`;
      return Number.isNaN(total) ? [] : [[id, text] as const];
    }),
  );
});
