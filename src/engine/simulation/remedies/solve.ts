import { constant, variable, variablesOf } from '../../../net/expression/formula';
import { stateQuery } from '../../../net/query';
import { solveExactly } from '../../exact/solve';
import type { Model, ModelMeasure } from '../../model/model';
import { relevantPart } from '../../model/relevant-part';
import { attempt } from '../../queries/answers';
import type { Value } from '../../queries/measures';

/** Exact values of some queries, and of the measures that are made of them alone. */
export interface Solved {
  queries: Map<number, Value>;
  measures: Map<string, Value>;
}

/** For a solution that a simulation cannot do without: about ten seconds. */
export const SOLVING = { maxStates: 300_000, maxWork: 5e9 };
/** Markings times the net's size, since each marking of a large net takes more time and memory. */
const MOST_LISTED = 1.5e8;
/** As a share of a time: a point just before a date is as near to it as this. */
const NEAR = 2e-9;

export interface Effort {
  maxStates: number;
  maxWork: number;
  onProgress: () => void;
}

/** By the exact solvers, on the part of the net that bears on the queries. Undefined if they cannot give them all. */
export function solveQueries(
  whole: Model,
  wanted: number[],
  time: number | undefined,
  effort: Effort,
): Solved | undefined {
  const chosen = new Set(wanted);
  const measures = whole.measures.filter(({ formula }) => [...variablesOf(formula)].every((at) => chosen.has(at)));
  const model = partFor(whole, wanted, measures);
  const { found } = attempt(() =>
    solveExactly(model, { ...effort, maxStates: statesFor(model, effort), time, onExplore: effort.onProgress }),
  );
  if (!found || wanted.some((query) => found.values[query].value === null)) return undefined;
  return {
    queries: new Map(wanted.map((query) => [query, found.values[query]])),
    measures: new Map(measures.map(({ name }, at) => [name, found.measures[at]])),
  };
}

/** The values of queries at each of these times, which are so many equal steps and the two sides of each date. */
export function solveCurves(whole: Model, wanted: number[], times: number[], points: number): Map<number, Value>[] {
  const measures = wanted.map((at) => ({ ...whole.measures[0], name: String(at), formula: variable(at) }));
  const model = partFor(whole, wanted, measures);
  const question = { ...SOLVING, maxStates: statesFor(model, SOLVING), time: times.at(-1), points };
  const curves = attempt(() => solveExactly(model, question)).found?.curves ?? [];
  let first = 0;
  return times.map((time) => {
    while (first < curves.length && curves[first].time < time * (1 - NEAR)) first++;
    let last = first;
    while (last < curves.length && curves[last].time <= time * (1 + NEAR)) last++;
    const sides = curves.slice(first, last);
    const side = sides.some((each) => each.time > time * (1 + NEAR / 4)) ? sides.at(0) : sides.at(-1);
    return new Map(side?.measures.map((value, k) => [wanted[k], value]));
  });
}

function statesFor({ places, transitions }: Model, { maxStates }: { maxStates: number }): number {
  return Math.min(maxStates, Math.floor(MOST_LISTED / (places.length + transitions.length + 1)));
}

function partFor(whole: Model, wanted: number[], measures: ModelMeasure[]): Model {
  const chosen = new Set(wanted);
  const queries = whole.queries.map((query, at) => (chosen.has(at) ? query : stateQuery(constant(0))));
  return { ...relevantPart(whole, wanted), queries, measures };
}
