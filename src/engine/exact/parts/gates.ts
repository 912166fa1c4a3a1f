import { binary, constantOf, type Formula } from '../../../net/expression/formula';
import { isImmediate } from '../../../net/features';
import { groupBy } from '../../../net/groups';
import { holdersOf } from '../../graph/sets';
import { concessionOf } from '../../model/busy-servers';
import { transitionReads } from '../../model/formulas';
import { placesBearingOn } from '../../model/relevant-part';
import type { Model, ModelTransition } from '../../model/model';
import { changesOf, hasFixedArcs } from '../../model/tables';

/**
 * Immediate transitions that watch the rest of the net and all make or undo one change, which only later gates read: a gate of
 * a fault tree, or "system down".
 */
export interface Gate {
  transitions: number[];
  change: Map<number, number>;
  /** That one which makes the change has concession. */
  condition: Formula;
  /** The same for those that undo it, as "system up" does, if there are any. */
  undoing?: Formula;
}

function mayBeGate(transition: ModelTransition): boolean {
  const { bags, rate, restarts } = transition;
  const isPlain = bags.length === 1 && hasFixedArcs(transition) && !restarts && !transitionReads(transition);
  return isImmediate(transition) && isPlain && (constantOf(rate) ?? 0) > 0;
}

/** Each comes before those that read it. */
export function gatesOf(model: Model): Gate[] {
  const { transitions, initial } = model;
  const changeOf = (t: number, sign = 1): [number, number][] =>
    changesOf(transitions[t], transitions[t].bags[0])
      .map(({ place, delta }): [number, number] => [place, sign * delta])
      .sort(([a], [b]) => a - b);
  const anyOf = (own: number[]): Formula =>
    own.map((t) => concessionOf(model, transitions[t])).reduce((a, b) => binary(a, 'or', b));
  const candidates = [...transitions.keys()].filter((t) => mayBeGate(transitions[t]));
  if (candidates.length === 0) return [];
  const groups = new Set(
    groupBy(candidates, (t) => [1, -1].map((sign) => changeOf(t, sign).join()).sort()[0]).values(),
  );
  const readers = holdersOf(transitions, model.places.length, (each) => placesBearingOn(model, each));
  const inGates = new Set<number>();
  const gates: Gate[] = [];
  for (let found = -1; found < gates.length;) {
    found = gates.length;
    for (const own of groups) {
      const first = own.find((t) => changeOf(t).every(([place, delta]) => initial[place] + delta >= 0)) ?? own[0];
      const change = new Map(changeOf(first));
      const isRead = (place: number): boolean => readers[place].some((t) => !inGates.has(t) && !own.includes(t));
      if ([...change.keys()].some(isRead)) continue;
      const making = own.filter((t) => changeOf(t).join() === changeOf(first).join());
      const undoing = own.filter((t) => !making.includes(t));
      gates.unshift({
        transitions: own,
        change,
        condition: anyOf(making),
        ...(undoing.length > 0 && { undoing: anyOf(undoing) }),
      });
      groups.delete(own);
      for (const t of own) inGates.add(t);
    }
  }
  return gates;
}

/** Those that read several units, or such a gate. `unitsOf` names those that change a place. */
export function tyingGates(model: Model, gates: Gate[], unitsOf: (place: number) => number[]): Gate[] {
  const ofGates = new Map<number, number[]>();
  return gates.filter(({ transitions, change }) => {
    const read = transitions.flatMap((t) => [...placesBearingOn(model, model.transitions[t])]);
    const units = new Set(read.flatMap((place) => [...unitsOf(place), ...(ofGates.get(place) ?? [])]));
    for (const place of change.keys())
      ofGates.set(place, [...new Set([...units, ...(ofGates.get(place) ?? [])])].slice(0, 2));
    return units.size > 1;
  });
}
