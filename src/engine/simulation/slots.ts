import {
  constant,
  isTimeLeaf,
  substitute,
  timeLeavesOf,
  variable,
  variablesOf,
  type Formula,
  type TimeLeaf,
} from '../../net/expression/formula';
import { formulasOf, stateQuery, type Query } from '../../net/query';
import { nowAsSchedules } from '../markov/dated/timed-guards';
import { Dates, valueAt } from '../model/dates';
import { formulasIn } from '../model/formulas';
import type { Marking, Model, ModelPlace, ModelSchedule } from '../model/model';
import { mapNodes, withDataSlots } from './tokens/data-slots';

// A run keeps the present value of each schedule, and the time, behind its tokens. Formulas then read them like places,
// and a step of a schedule refreshes just what a firing on that place would.

/** The model as kernels take it: with a slot, after its places, for what is read of tokens with data, for each schedule that is read, and last for `now`. */
export function withSlots(source: Model): Model {
  const model = withDataSlots(source);
  const { places, transitions, initial } = model;
  const schedules = [...(model.schedules ?? [])];
  const queries = model.queries.map((query) => withDatedGoals(query, model, schedules));
  const leaves = [...transitions.flatMap(formulasIn), ...queries.flatMap(formulasOf)].flatMap(timeLeavesOf);
  if (leaves.length === 0) return model;
  const indexOf = (leaf: TimeLeaf): number => (leaf.kind === 'now' ? schedules.length : leaf.schedule);
  const read = [...new Set(leaves.map(indexOf))].sort((a, b) => a - b);
  const slots = read.map((index): ModelPlace => {
    const schedule = schedules.at(index);
    return { id: schedule?.id ?? '', name: schedule?.name ?? 'now', capacity: Infinity, slot: schedule ?? 'now' };
  });
  const variables = new Map(read.map((index, at) => [index, variable(places.length + at)]));
  const lowered = <Data>(data: Data): Data => mapNodes(data, isTimeLeaf, (leaf) => variables.get(indexOf(leaf)));
  return {
    ...model,
    ...lowered({ transitions, queries }),
    places: [...places.map((place) => (place.holds ? lowered(place) : place)), ...slots],
    initial: Float64Array.from([...initial, ...slots.map(() => 0)]),
  };
}

/** A goal such as `now >= 100` comes true between firings, so it must be a date. Its schedule is added to `schedules`. */
function withDatedGoals<Each extends Query>(query: Each, model: Model, schedules: ModelSchedule[]): Each {
  if ('parts' in query) return { ...query, parts: query.parts.map((part) => withDatedGoals(part, model, schedules)) };
  if (!('goal' in query)) return query;
  const within = 'within' in query ? query.within : undefined;
  // A fixed delay, or the end of the run, would tie with a date that is only just after it.
  const isClear = (time: number): boolean =>
    !model.transitions.some(({ delay }) => delay && ['det', 'empirical'].includes(delay.distribution)) &&
    !(Math.abs(time - (within ?? NaN)) <= 1e-9 * time);
  const dated = (formula: Formula): Formula => nowAsSchedules(formula, schedules, isClear);
  return { ...query, goal: dated(query.goal), ...('holds' in query && { holds: dated(query.holds) }) };
}

/** Puts in constants for the slots, as they are in a marking. */
export function frozenIn(model: Model, marking: Marking): (formula: Formula) => Formula {
  const first = firstSlot(model);
  return (formula) => substitute(formula, (place) => (place < first ? undefined : constant(marking[place])));
}

/** The places that hold tokens come first. */
export function firstSlot({ places }: Pick<Model, 'places'>): number {
  return places.findLastIndex(({ slot }) => !slot) + 1;
}

export function scheduleSlots(model: Pick<Model, 'places'>): { place: number; schedule: ModelSchedule }[] {
  const first = firstSlot(model);
  return model.places
    .slice(first)
    .flatMap(({ slot }, at) => (typeof slot === 'object' ? { place: first + at, schedule: slot } : []));
}

export function rangeOfValues({ values }: ModelSchedule): [least: number, most: number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** -1 when nothing reads the time. */
export function nowSlot({ places }: Pick<Model, 'places'>): number {
  return places.at(-1)?.slot === 'now' ? places.length - 1 : -1;
}

/** Whether a formula reads a schedule or the time. */
export function readsSlot({ places }: Pick<Model, 'places'>, formula: Formula): boolean {
  return places.at(-1)?.slot !== undefined && [...variablesOf(formula)].some((index) => places.at(index)?.slot);
}

export function readsNow(model: Pick<Model, 'places'>, formula: Formula): boolean {
  return nowSlot(model) >= 0 && variablesOf(formula).has(nowSlot(model));
}

/** Puts in the values that hold after everything at that instant. */
export function setSlots({ places }: Pick<Model, 'places'>, marking: Marking, time: number): void {
  for (let place = places.length - 1; place >= 0; place--) {
    const { slot } = places[place];
    if (!slot || slot === 'data') return;
    marking[place] = slot === 'now' ? time : valueAt(slot, time);
  }
}

export function hasDates(model: Pick<Model, 'places' | 'transitions'>): boolean {
  return scheduleSlots(model).length > 0 || model.transitions.some(({ calendar }) => calendar);
}

/** Of a model with slots. */
export function datesOf(model: Pick<Model, 'places' | 'transitions'>): Dates {
  const schedules = scheduleSlots(model).map(({ schedule }) => schedule);
  const queries = schedules.map((_, schedule) => stateQuery({ kind: 'schedule', schedule }));
  return new Dates({ transitions: model.transitions, queries, schedules });
}
