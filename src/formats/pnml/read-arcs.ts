import { InputError } from '../../net/errors';
import { groupBy } from '../../net/groups';
import type { Arc, ArcLayout, Id } from '../../net/types';
import type { NetBuilder } from '../builder';
import type { ArcObject } from './objects';

/** What an id of the file stands for in the net. */
export interface End {
  kind: 'place' | 'transition';
  id: Id;
  /** For a transition that stands for one output bag of another. */
  bag?: number;
}

export interface FoundArc {
  index: number;
  line: number;
  arc: Omit<Arc, 'id'>;
  layout: ArcLayout;
}

/** Objects that another tool made come after ours. */
export const LAST = Number.MAX_SAFE_INTEGER;

interface Joined {
  object: ArcObject;
  place: End;
  transition: End;
  outwards: boolean;
}

/** The net's arcs. Our own data on an arc counts as far as the standard labels still agree with it. */
export function readArcs(objects: ArcObject[], ends: Map<string, End>, builder: NetBuilder): FoundArc[] {
  const joined = objects.map((object) => join(object, ends));
  const twins = groupBy(joined, ({ object: { own } }) => (own && 'twinOf' in own ? own.twinOf : undefined));
  const absorbed = new Set<Joined>();
  const restored = new Map<Joined, FoundArc>();
  for (const each of joined) {
    const { own, id } = each.object;
    if (!own || 'twinOf' in own) continue;
    const others = twins.get(id) ?? [];
    const intact = others.length === (own.twins ?? 0) && others.every((twin) => agree(twin, each));
    if (intact) for (const twin of others) absorbed.add(twin);
    else if (others.length > 0 || own.arc.kind !== 'read') builder.warn(TWINS_EDITED, `arc ${id}`);
    const { arc, layout, line } = standardArc(each);
    if (intact && own.arc.kind === 'read' && arc.kind === 'input') arc.kind = 'read';
    if (own.written === arc.weight) arc.weight = own.arc.weight;
    restored.set(each, { index: own.index, line, arc, layout: { ...own.layout, ...layout } });
  }
  return joined.flatMap((each) => {
    if (absorbed.has(each)) return [];
    if (each.outwards || !each.transition.bag) return restored.get(each) ?? standardArc(each);
    const owner = builder.net.transitions.find(({ id }) => id === each.transition.id) ?? builder.net;
    const message = 'the bags of a transition share its inputs, so an input of one bag alone was left out';
    builder.caveat(owner, 'structure', message, `arc ${each.object.id}`);
    return [];
  });
}

const TWINS_EDITED = 'arcs that together stood for one were edited apart, and are read one by one';

function agree(a: Joined, b: Joined): boolean {
  return a.place.id === b.place.id && a.transition.id === b.transition.id && a.object.weight === b.object.weight;
}

function join(object: ArcObject, ends: Map<string, End>): Joined {
  const fault = (message: string): InputError =>
    new InputError({ line: object.line, where: `arc ${object.id}`.trim(), message });
  const [source, target] = (['source', 'target'] as const).map((side) => {
    const end = ends.get(object[side]);
    if (!end) throw fault(`its ${side} is ${object[side]}, and no place or transition has that id`);
    return end;
  });
  if (source.kind === target.kind) throw fault(`it joins two ${source.kind}s, ${object.source} and ${object.target}`);
  const outwards = source.kind === 'transition';
  return { object, outwards, place: outwards ? target : source, transition: outwards ? source : target };
}

function standardArc({ object, place, transition, outwards }: Joined): FoundArc {
  const { marked, weight, points, line } = object;
  const kind = marked ?? (outwards ? 'output' : 'input');
  const bag = kind === 'output' ? transition.bag : undefined;
  // Some tools write a reset or an inhibitor arc from the transition, and ours run from the place.
  const bends = marked && outwards ? points.toReversed() : points;
  return {
    index: LAST,
    line,
    arc: { kind, ...(bag && { bag }), place: place.id, transition: transition.id, weight },
    layout: bends.length > 0 ? { bends } : {},
  };
}
