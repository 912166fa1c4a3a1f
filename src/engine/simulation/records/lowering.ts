import { asCondition, constant, type Formula } from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import { formulasOf, type Impulse, type Query } from '../../../net/query';
import { eraseRecords } from '../../model/erase';
import { formulasIn } from '../../model/formulas';
import type { Model } from '../../model/model';
import { hasRecords } from '../dependencies';
import { withTimeTolerance } from '../runs/rounding';

const ONE = constant(1);

/** The net without its records, if no measure can tell the difference. It is quicker, and has every check and remedy. */
export function plainIfPossible(model: Model): Model {
  if (!hasRecords(model)) return model;
  const { model: plain } = eraseRecords(model);
  return plain?.queries.every((query, at) => query === model.queries[at]) ? plain : model;
}

/** The net as the simulator's estimators take it. Its places and transitions keep their numbers. */
export function lowered(whole: Model): Model {
  const model = plainIfPossible(whole);
  if (!hasRecords(model)) return model;
  const monitored = withMonitors(withCounters(model));
  return { ...monitored, queries: monitored.queries.map(withTolerantFirings) };
}

/** Records that nothing reads again are only counted, or a place of finished jobs would fill the memory. */
function withCounters(model: Model): Model {
  const { places, transitions, queries } = model;
  const read = new Set(transitions.flatMap(({ binds = [] }) => binds.map(({ place }) => place)));
  const visit = (formula: Formula): void => {
    if (!('operands' in formula)) return;
    const [first] = formula.operands;
    if (formula.kind === 'total' && first.kind === 'variable') read.add(first.index);
    formula.operands.forEach(visit);
  };
  [...transitions.flatMap(formulasIn), ...queries.flatMap(formulasOf)].forEach(visit);
  if (places.every(({ queue }, place) => !queue || read.has(place))) return model;
  const orAbsent = <Item>(items: Item[] = []): Item[] | undefined => (items.length > 0 ? items : undefined);
  return {
    ...model,
    places: places.map((each, place) => (read.has(place) ? each : { ...each, queue: undefined })),
    transitions: transitions.map((each) => ({
      ...each,
      clears: orAbsent(each.clears?.filter((place) => read.has(place))),
      bags: each.bags.map((bag) => ({ ...bag, made: orAbsent(bag.made?.filter(({ place }) => read.has(place))) })),
    })),
  };
}

/** A goal that only some firings meet becomes that of an immediate transition, which follows them before all else. */
function withMonitors(model: Model): Model {
  const [places, transitions] = [[...model.places], [...model.transitions]];
  const priority = 1 + transitions.reduce((most, each) => Math.max(most, each.priority), 0);
  const monitors = new Map<string, number>();
  const monitorOf = (firesIf: Impulse[]): number => {
    const { id, name } = transitions[firesIf[0].transition];
    const place = places.push({ id, name: `firings of ${name}`, capacity: Infinity }) - 1;
    for (const { transition: t, value } of firesIf) {
      const arc = { place, weight: asCondition(value) };
      const bags = transitions[t].bags.map((bag) => ({ ...bag, outputs: [...bag.outputs, arc] }));
      transitions[t] = { ...transitions[t], bags };
    }
    const arcs = { inputs: [{ place, weight: ONE }], inhibitors: [], bags: [{ share: ONE, outputs: [] }] };
    return transitions.push({ id, name, kind: 'immediate', priority, rate: ONE, servers: ONE, ...arcs }) - 1;
  };
  const monitored = <Each extends Query>(query: Each): Each => {
    if ('parts' in query) return { ...query, parts: query.parts.map(monitored) };
    if (!('firesIf' in query) || !query.firesIf) return query;
    const { fires = [], firesIf } = query;
    const always = fires.filter((t) => !firesIf.some(({ transition }) => transition === t));
    const monitor = remembered(monitors, exactKey(firesIf), () => monitorOf(firesIf));
    return { ...query, fires: [...always, monitor], firesIf: undefined };
  };
  const queries = model.queries.map(monitored);
  const initial = Float64Array.from(places, (_, place) => model.initial.at(place) ?? 0);
  return { ...model, places, transitions, queries, initial };
}

function withTolerantFirings<Each extends Query>(query: Each): Each {
  const tolerant = (each: Impulse & { condition?: Formula }): typeof each => ({
    ...each,
    value: withTimeTolerance(each.value),
    ...(each.condition && { condition: withTimeTolerance(each.condition) }),
  });
  if ('parts' in query) return { ...query, parts: query.parts.map(withTolerantFirings) };
  if ('samples' in query) return { ...query, samples: query.samples.map(tolerant) };
  return 'impulses' in query ? { ...query, impulses: query.impulses.map(tolerant) } : query;
}
