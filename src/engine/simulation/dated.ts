import { constantOf, evaluate } from '../../net/expression/formula';
import { FiringRule } from '../model/firing-rule';
import type { Model } from '../model/model';
import type { Value } from '../queries/measures';
import type { StateGraph } from '../states/explicit/state-space';
import type { Exploration } from './exploration';
import { ON_TIME } from './general/agenda';

/** These end at no given instant, whatever their arguments. */
const CONTINUOUS = ['weibull', 'gamma', 'erlang'];

/**
 * The queries whose value at this time is certain, because a fixed delay that nothing interrupts ends just then, and
 * they have one value in all the markings that it can leave: an outage at the instant of its periodic test.
 */
export function valuesAtDate(model: Model, { complete, found: graph }: Exploration, time = 0): Map<number, Value> {
  const values = new Map<number, Value>();
  if (!complete || !graph) return values;
  const { transitions, queries } = model;
  const isImmediate = (t: number): boolean => transitions[t].kind === 'immediate';
  const mayTie = (t: number): boolean =>
    transitions[t].kind !== 'exponential' && !CONTINUOUS.includes(transitions[t].delay?.distribution ?? '');
  for (const [t, { delay, servers }] of transitions.entries()) {
    if (delay?.distribution !== 'det' || delay.memory === 'resample' || constantOf(servers) !== 1) continue;
    const period = constantOf(delay.arguments[0]) ?? NaN;
    if (!(Math.abs(Math.round(time / period) * period - time) < (ON_TIME / 2) * time)) continue;
    const rule = new FiringRule(model);
    const between = after(graph, (u) => u !== t && !isImmediate(u), isImmediate);
    const all = Array.from({ length: graph.count }, (_, i) => i);
    const running = [...between, ...all.filter((i) => !graph.isVanishing(i))];
    if (!running.every((i) => rule.intensity(t, graph.marking(i)) > 0)) continue;
    const left = after(graph, (u) => u === t, mayTie).filter((i) => !graph.isVanishing(i));
    for (const [at, query] of queries.entries()) {
      if (query.observation !== 'state') continue;
      const [value, ...others] = new Set(left.map((i) => evaluate(query.value, graph.marking(i))));
      if (others.length === 0 && Number.isFinite(value)) values.set(at, { value });
    }
  }
  return values;
}

/** The markings that a firing of a `first` transition leads to, and then any firings of `further` ones. */
function after({ edges, count }: StateGraph, first: (t: number) => boolean, further: (t: number) => boolean): number[] {
  const { start, target, transition } = edges;
  const reached = new Set<number>();
  for (let k = 0; k < start[count]; k++) if (first(transition[k])) reached.add(target[k]);
  for (const i of reached)
    for (let k = start[i]; k < start[i + 1]; k++) if (further(transition[k])) reached.add(target[k]);
  return [...reached];
}
