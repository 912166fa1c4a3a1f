import { byId, NAMED_LISTS, type Named } from '../elements';
import { append } from '../groups';
import type { Id, Net } from '../types';
import { arcKey } from './properties';

interface Identified {
  id: Id;
}

type Keys<Item> = [ofOld: (item: Item) => string | undefined, ofNew: (item: Item) => string | undefined];

/**
 * Finds, for the elements of a net that was read from text, the ones of the old net that they stand for. Elements
 * match by name. Those left over count as renamed if they have the same arcs, or else the same place in the text.
 */
export function matchElements(old: Net, parsed: Net): Map<Id, Id> {
  const matches = new Map<Id, Id>();
  const [oldArcs, newArcs] = [neighbourhoods(old), neighbourhoods(parsed)];
  for (const list of NAMED_LISTS) {
    const [before, after]: Named[][] = [old[list] ?? [], parsed[list] ?? []];
    pair(before, after, matches, [({ name }) => name, ({ name }) => name]);
    pair(before, after, matches, [({ id }) => oldArcs.get(id), ({ id }) => newArcs.get(id)]);
  }
  // A text with no node in common and other arcs is another net, and the old positions would only tangle it.
  const isAnother =
    old.arcs.length !== parsed.arcs.length &&
    !parsed.places.some(({ id }) => matches.has(id)) &&
    !parsed.transitions.some(({ id }) => matches.has(id));
  for (const list of isAnother ? [] : NAMED_LISTS) {
    const [before, after]: Identified[][] = [old[list] ?? [], parsed[list] ?? []];
    const kept = new Set(matches.values());
    const oldGaps = gapsOf(before, (id) => (kept.has(id) ? id : undefined));
    const newGaps = gapsOf(after, (id) => matches.get(id));
    pair(before, after, matches, [({ id }) => oldGaps.get(id), ({ id }) => newGaps.get(id)]);
  }
  pair(old.arcs, parsed.arcs, matches, [
    arcKey,
    (arc) => arcKey({ ...arc, place: matches.get(arc.place) ?? '', transition: matches.get(arc.transition) ?? '' }),
  ]);
  pair(old.bindings ?? [], parsed.bindings ?? [], matches, [
    ({ instance, port }) => `${instance} ${port}`,
    ({ instance, port }) => `${matches.get(instance)} ${port}`,
  ]);
  for (const { id, body } of parsed.modules ?? []) {
    const before = old.modules?.find((each) => each.id === matches.get(id));
    for (const [now, then] of before ? matchElements(before.body, body) : []) matches.set(now, then);
  }
  return matches;
}

/** Pairs off, in order, the unmatched items that have the same key. */
function pair<Item extends Identified>(old: Item[], parsed: Item[], matches: Map<Id, Id>, keys: Keys<Item>): void {
  const taken = new Set(matches.values());
  const waiting = new Map<string | undefined, Id[]>();
  for (const item of old.toReversed()) {
    const key = taken.has(item.id) ? undefined : keys[0](item);
    if (key !== undefined) append(waiting, key, item.id);
  }
  for (const item of parsed) {
    const partner = matches.has(item.id) ? undefined : waiting.get(keys[1](item))?.pop();
    if (partner !== undefined) matches.set(item.id, partner);
  }
}

/** For each node with arcs, their kinds and the names at their other ends. */
function neighbourhoods(net: Net): Map<Id, string> {
  const [places, transitions] = [byId(net.places), byId(net.transitions)];
  const ends = new Map<Id, string[]>();
  for (const { kind, place, transition } of net.arcs) {
    append(ends, place, `${kind} ${transitions.get(transition)?.name ?? ''}`);
    append(ends, transition, `${kind} ${places.get(place)?.name ?? ''}`);
  }
  return new Map([...ends].map(([node, list]) => [node, list.sort().join('\n')]));
}

/** For each item, the old id of the nearest matched one above it. */
function gapsOf(items: Identified[], matchOf: (id: Id) => Id | undefined): Map<Id, Id> {
  let above = '';
  return new Map(items.map(({ id }) => [id, (above = matchOf(id) ?? above)]));
}
