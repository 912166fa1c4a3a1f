import { variablesOf } from '../../net/expression/formula';
import { closure, holdersOf } from '../graph/sets';
import type { Model, ModelTransition } from '../model/model';
import { placesRead, placesWritten } from '../model/tables';
import { hasDates, scheduleSlots } from './slots';

/** These are timed by the agenda. The others have an intensity, and race without memory. */
const HAS_CLOCKS: Record<ModelTransition['kind'], boolean> = {
  exponential: false,
  immediate: false,
  general: true,
  calendar: true,
};

export function hasClocks({ kind }: ModelTransition): boolean {
  return HAS_CLOCKS[kind];
}

/** Without one, a run's future depends on its marking alone. */
export function needsAgenda(model: Model): boolean {
  return model.transitions.some(hasClocks) || hasDates(model) || hasRecords(model);
}

export function hasRecords({ places }: Pick<Model, 'places'>): boolean {
  return places.some(({ queue }) => queue);
}

/** Row `i` is `items[start[i]]` up to `items[start[i + 1]]`. */
export interface Lists {
  start: Int32Array;
  items: Int32Array;
}

export function listsOf(rows: Iterable<number>[]): Lists {
  const start = new Int32Array(rows.length + 1);
  const items: number[] = [];
  for (const [row, members] of rows.entries()) {
    for (const item of members) items.push(item);
    start[row + 1] = items.length;
  }
  return { start, items: Int32Array.from(items) };
}

/** By place: the transitions whose intensity depends on it. */
export function transitionsReading(model: Model): number[][] {
  return holdersOf(model.transitions, model.places.length, (transition) => placesRead(model, transition));
}

/** By outcome, as the firing tables number them: the places that it may change, and the totals over tokens that read them. */
export function placesChanged(model: Model): Set<number>[] {
  const { places, transitions } = model;
  const totals =
    hasRecords(model) && holdersOf(places, places.length, ({ holds }) => (holds ? variablesOf(holds) : []));
  return transitions.flatMap((transition) =>
    transition.bags.map((bag) => {
      const written = placesWritten(transition, bag);
      if (!totals) return written;
      // Other tokens may stand in a place that has as many as before.
      const queues = [...(transition.binds ?? []), ...(bag.made ?? [])].map(({ place }) => place);
      return closure([...written, ...queues], (place) => totals[place]);
    }),
  );
}

/** By outcome: the transitions whose clocks it may start, interrupt, restart or speed up. */
export function clocksTouched(model: Model): (outcome: number) => number[] {
  const { transitions } = model;
  const readers = holdersOf(transitions, model.places.length, (each) =>
    hasClocks(each) ? placesTiming(model, each) : [],
  );
  const changed = placesChanged(model);
  const owners = transitions.flatMap(({ bags }, t) => bags.map(() => t));
  const known = owners.map((): number[] | undefined => undefined);
  const find = (outcome: number): number[] => {
    const [t, affected] = [owners[outcome], [...changed[outcome]].flatMap((place) => readers[place])];
    const all = new Set([t, ...affected, ...(transitions[t].restarts ?? [])]);
    return [...all].filter((u) => hasClocks(transitions[u]));
  };
  // Where many clocks share a place, the lists of all outcomes together are the square of the net.
  return (outcome) => (known[outcome] ??= find(outcome));
}

/** The transitions whose intensity or speed a step of the schedules may change. */
export function readingSchedules(model: Model): number[] {
  const { transitions, places } = model;
  if (scheduleSlots(model).length === 0) return [];
  const isTime = (place: number): boolean => places[place].slot !== undefined && !places[place].holds;
  return [...transitions.keys()].filter((t) => [...placesTiming(model, transitions[t])].some(isTime));
}

function placesTiming(model: Model, transition: ModelTransition): Set<number> {
  const read = placesRead(model, transition);
  return transition.delay?.speed ? variablesOf(transition.delay.speed, read) : read;
}
