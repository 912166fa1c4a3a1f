import { constantOf, evaluate, type Formula } from '../../net/expression/formula';
import { rangeOf } from '../../net/expression/interval';
import { CLOCKS, DROPS, MARKOVIAN, unsupported, type Support } from '../../net/features';
import { impulsesOf, type Query } from '../../net/query';
import { hasTurn } from '../model/dates';
import { featuresOf } from '../model/features';
import { FiringRule } from '../model/firing-rule';
import type { Model, ModelTransition } from '../model/model';
import type { Value } from '../queries/measures';
import type { StateGraph } from '../states/explicit/state-space';
import { hasRecords, readingSchedules } from './dependencies';
import { atTimeZero, Exploration } from './exploration';
import { ON_TIME } from './general/agenda';
import { readsTokens } from './records/reading';
import { asRates } from './rewards';
import { firstSlot, frozenIn, readsSlot, scheduleSlots, setSlots } from './slots';

/** These end at no given instant, whatever their arguments. */
const CONTINUOUS = ['weibull', 'gamma', 'erlang'];

/** With these, a fixed delay that nothing interrupts takes just its length. */
const PHASES: Support = {
  name: 'the dates of fixed delays',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, 'calendar', 'waits'],
};
const MOST_TURNS = 64;

/** A fixed delay that nothing interrupts. `runs` is by marking. */
interface Phase {
  t: number;
  length: number;
  runs: boolean[];
}

/**
 * The queries whose value at this time is certain, because a fixed delay is sure to end or a turn comes just then, and they have one
 * value in all the markings that it can leave: an outage at the instant of its periodic test.
 */
export function valuesAtDate(model: Model, { complete, found: graph }: Exploration, time = 0): Map<number, Value> {
  const values = new Map<number, Value>();
  if (!complete || !graph || time === 0 || hasRecords(model)) return values;
  const { transitions, queries } = model;
  const scheduled = new Set(readingSchedules(model));
  const turns = [...transitions.entries()].filter(
    ([t, { calendar }]) => calendar && hasTurn(calendar, time) && !scheduled.has(t),
  );
  const phases = unsupported(featuresOf(model), PHASES) ? [] : [...endingAt(model, graph, time)];
  const afterwards = [
    ...phases.map((t) => targetsOf(graph, t)),
    ...turns.slice(0, MOST_TURNS).map(([t]) => [...targetsOf(graph, t), ...skippingIn(graph, t)]),
  ];
  for (const markings of afterwards) {
    const left = tangibleFrom(graph, markings, (each) => mayTie(transitions[each], time));
    for (const [at, query] of queries.entries()) {
      if (query.observation !== 'state' || readsSlot(model, query.value)) continue;
      const [value, ...others] = new Set(left.map((i) => evaluate(query.value, graph.marking(i))));
      if (others.length === 0 && Number.isFinite(value)) values.set(at, { value });
    }
  }
  return values;
}

/**
 * The queries at an instant that the schedules' values then settle, whatever the marking: a throughput outside the shift,
 * or a mean given that it is night, at noon.
 */
export function valuesBySchedules(model: Model, whole: Exploration, time: number | undefined): Map<number, Value> {
  const values = new Map<number, Value>();
  if (time === undefined || scheduleSlots(model).length === 0) return values;
  const exploration = time === 0 ? new Exploration(atTimeZero(model)) : whole;
  const marking = model.initial.slice();
  setSlots(model, marking, time);
  const frozen = frozenIn(model, marking);
  const [low, high] = [0, Number.MAX_SAFE_INTEGER].map((tokens) => marking.slice().fill(tokens, 0, firstSlot(model)));
  for (const [at, query] of model.queries.entries()) {
    const formula = readAtInstant(model, query);
    if (!formula || !readsSlot(model, formula) || readsTokens(model, formula)) continue;
    const [least, most] = exploration.range(frozen(formula), false) ?? rangeOf(formula, low, high);
    if (least === most && Number.isFinite(least)) values.set(at, { value: least + 0 });
  }
  return values;
}

/** The function of the marking whose mean at an instant is the query, if there is one. */
function readAtInstant(model: Model, query: Query): Formula | undefined {
  if (query.observation === 'state') return query.value;
  if (query.observation !== 'throughput' && query.observation !== 'impulse-rate') return undefined;
  const { rate, impulses } = asRates(model, impulsesOf(query));
  return impulses.length === 0 ? rate : undefined;
}

function mayTie({ kind, delay, calendar }: ModelTransition, time: number): boolean {
  const continuous = CONTINUOUS.includes(delay?.distribution ?? '');
  const turn = calendar !== undefined && (calendar.waits || hasTurn(calendar, time));
  return { exponential: false, immediate: true, general: !continuous, calendar: turn }[kind];
}

/** Follows each chain of phases from time 0, in which the end of one begins the next, until it comes round. */
function endingAt(model: Model, graph: StateGraph, time: number): Set<number> {
  const phases = phasesOf(model, graph);
  const isImmediate = (t: number): boolean => model.transitions[t].priority > 0;
  const runningAfter = (markings: number[]): Phase[] => {
    const left = tangibleFrom(graph, markings, isImmediate);
    return phases.filter(({ runs }) => left.every((i) => runs[i]));
  };
  const nextOf = (phase: Phase): Phase | undefined =>
    runningAfter(targetsOf(graph, phase.t)).find(
      (each) => each === phase || !each.runs.some((runs, i) => runs && phase.runs[i]),
    );
  const ending = new Set<number>();
  for (const first of runningAfter([0])) {
    const dates = new Map<Phase, number>();
    let [phase, date]: [Phase | undefined, number] = [first, 0];
    for (; phase && !dates.has(phase); phase = nextOf(phase)) dates.set(phase, (date += phase.length));
    const again = (phase && dates.get(phase)) ?? Infinity;
    const period = date + (phase?.length ?? 0) - again;
    for (const [{ t }, each] of dates) {
      const later = each >= again ? Math.max(0, Math.round((time - each) / period)) * period : 0;
      if (Math.abs(each + later - time) < (ON_TIME / 2) * time) ending.add(t);
    }
  }
  return ending;
}

function phasesOf(model: Model, graph: StateGraph): Phase[] {
  const { start, target, transition } = graph.edges;
  let rule: FiringRule | undefined;
  return model.transitions.flatMap(({ delay, servers }, t) => {
    const length = delay?.distribution === 'det' && delay.memory !== 'resample' && constantOf(delay.arguments[0]);
    if (!length || constantOf(servers) !== 1) return [];
    const runs = Array.from(
      { length: graph.count },
      (_, i) => (rule ??= new FiringRule(model)).intensity(t, graph.marking(i)) > 0,
    );
    for (let i = 0; i < graph.count; i++)
      for (let k = start[i]; runs[i] && k < start[i + 1]; k++) if (transition[k] !== t && !runs[target[k]]) return [];
    return { t, length, runs };
  });
}

function targetsOf({ edges: { start, target, transition }, count }: StateGraph, t: number): number[] {
  return [...target.subarray(0, start[count])].filter((_, k) => transition[k] === t);
}

/** The tangible markings in which a turn finds no concession. */
function skippingIn(graph: StateGraph, t: number): number[] {
  const { start, transition } = graph.edges;
  return [...graph.kinds.keys()].filter(
    (i) => !graph.isVanishing(i) && !transition.subarray(start[i], start[i + 1]).includes(t),
  );
}

/** The tangible markings among these, and among those that such transitions lead to from them. */
function tangibleFrom(graph: StateGraph, markings: number[], fires: (t: number) => boolean): number[] {
  const { start, target, transition } = graph.edges;
  const reached = new Set(markings);
  for (const i of reached)
    for (let k = start[i]; k < start[i + 1]; k++) if (fires(transition[k])) reached.add(target[k]);
  return [...reached].filter((i) => !graph.isVanishing(i));
}
