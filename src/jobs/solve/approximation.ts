import { solveExactly, type ExactResult } from '../../engine/exact/solve';
import type { Model } from '../../engine/model/model';
import { withoutFolding } from '../../engine/model/totals';
import { attempt } from '../../engine/queries/answers';
import type { Value } from '../../engine/queries/measures';
import { objectionTo } from '../../engine/simulation/types';
import { SojournError } from '../../net/errors';
import { asCondition, variable } from '../../net/expression/formula';
import { formatNumber, formatPercent } from '../../net/numbers';
import { stateQuery, type Query } from '../../net/query';
import type { JobContext } from '../../runtime/context';
import type { SolveInput, SolveProgress } from './types';

// More phases do not show the error of an Erlang approximation: they never reach a delay's shape, and beside a jump they
// agree with each other on half the truth. So each value is held against an exact solution, or else a simulation.

/** A value that may be off by a greater share of itself is withheld. */
const MISLEADING = 0.2;
const EXACTLY = { maxStates: 200_000, maxWork: 5e9 };
const SIMULATION = { stop: 'firings', firings: 2_000_000, confidence: 0.999 } as const;

type Range = [low: number, high: number];

/** Where the truth lies, by measure: at the end, and at the points of the curve. */
interface Reference {
  name: string;
  ranges: (Range | undefined)[];
  times: number[];
  curves: (Range | undefined)[][];
}

/** `errors` says how far each measure may be off. */
export type Approximation = ExactResult & { errors?: (number | undefined)[] };

/** The approximation with its errors, and without the values that would mislead. */
export async function checked(
  model: Model,
  found: ExactResult,
  input: SolveInput,
  context: JobContext<SolveProgress>,
): Promise<Approximation> {
  const all = withFigures(model);
  const exact = exactly(all, input);
  const isEnough = exact && found.measures.every(({ value }, at) => value === null || exact.ranges[at]);
  const { name, ranges, times, curves } = isEnough ? exact : better(exact, await simulated(all, input, context));
  const errorOf = (value: number | null, range: Range | undefined): number | undefined =>
    value === null || !range ? undefined : Math.max(...range.map((end) => (end === value ? 0 : Math.abs(end - value))));
  const stands = (value: number, range: Range | undefined): boolean => {
    const error = errorOf(value, range) ?? Infinity;
    return error === 0 || (error < Infinity && error <= MISLEADING * Math.abs(value));
  };
  const kept = (each: Value, range: Range | undefined): Value => {
    if (each.value === null || stands(each.value, range)) return each;
    const truth = range && [...new Set(range.map((end) => formatNumber(end, 3)))].join(' to ');
    const reason = truth
      ? `the Erlang approximation may be off by over ${formatPercent(MISLEADING)} here: ${name} gives ${truth}`
      : 'the error of the Erlang approximation could not be found, by an exact solution or a short simulation';
    return { value: null, reason };
  };
  const measures = found.measures.map((each, at) => kept(each, ranges[at]));
  const [places, first] = [model.places.length, model.measures.length];
  const figures = (own: Float64Array, offset: number, count: number): Float64Array =>
    own.subarray(0, count).map((value, at) => (stands(value, ranges[first + offset + at]) ? value : NaN));
  const [means, utilisations] = [figures(found.means, 0, places), figures(found.utilisations, places, places)];
  const isAstray = utilisations.some((value, place) => Number.isNaN(value) && found.utilisations[place] > 0.01);
  const shapeless = { probability: NaN, reason: 'an Erlang approximation does not keep the shape of a distribution' };
  return {
    ...found,
    ...{ measures, means, utilisations, throughputs: figures(found.throughputs, 2 * places, model.transitions.length) },
    ...(isAstray && { distribution: undefined, lumps: undefined, histograms: undefined }),
    errors: measures.map(({ value }, at) => errorOf(value, ranges[at])),
    curves: found.curves?.map(({ time, measures: own }, step, steps) => {
      // A date has a point before it, which a simulation takes a billionth of the time earlier.
      const point =
        steps.at(step + 1)?.time === time
          ? times.findIndex((each) => Math.abs(each - time) <= 2e-9 * (input.time ?? time))
          : times.findLastIndex((each) => Math.abs(each - time) <= 1e-12 * time);
      return { time, measures: own.map((each, at) => kept(each, curves[at]?.[point])) };
    }),
    passages: found.passages && new Map([...found.passages.keys()].map((each) => [each, shapeless])),
    warnings: [
      ...found.warnings,
      `the errors come from ${name}, and a value that may be off by over ${formatPercent(MISLEADING)} is withheld`,
    ],
  };
}

/** The simulation, with the exact values at the end where there are any. */
function better(exact: Reference | undefined, simulation: Reference): Reference {
  if (!exact) return simulation;
  if (simulation.ranges.length === 0) return exact;
  const ranges = simulation.ranges.map((range, at) => exact.ranges[at] ?? range);
  return { ...simulation, name: `${exact.name} or ${simulation.name}`, ranges };
}

/** After the measures come the mean tokens, the utilisations and the throughputs. */
function withFigures(model: Model): Model {
  const tokens = model.places.map((_, place) => variable(place));
  const added: Query[] = [
    ...[...tokens, ...tokens.map(asCondition)].map(stateQuery),
    ...model.transitions.map((_, transition): Query => ({ observation: 'throughput', statistic: 'mean', transition })),
  ];
  const formulas = [
    ...model.measures.map(({ formula }) => formula),
    ...added.map((_, at) => variable(model.queries.length + at)),
  ];
  const measures = formulas.map((formula, at) => ({ name: `m${at}`, formula, written: true }));
  return { ...withoutFolding(model), queries: [...model.queries, ...added], measures };
}

function exactly(model: Model, { time, points }: SolveInput): Reference | undefined {
  const { found } = attempt(() => solveExactly(model, { time, points, ...EXACTLY }));
  // With a warning it has only some of its figures.
  if (!found || found.warnings.length > 0) return undefined;
  const rangeOf = ({ value }: Value): Range | undefined => (value === null ? undefined : [value, value]);
  return {
    name: 'the exact solution',
    ranges: found.measures.map(rangeOf),
    times: found.curves?.map((point) => point.time) ?? [],
    curves: model.measures.map((_, at) => found.curves?.map(({ measures }) => rangeOf(measures[at])) ?? []),
  };
}

async function simulated(
  model: Model,
  { time, points }: SolveInput,
  context: JobContext<SolveProgress>,
): Promise<Reference> {
  const { simulateModel } = await import('../simulation/simulate');
  const none = {
    name: `a short simulation, at ${formatPercent(SIMULATION.confidence, 4)} confidence`,
    ranges: [],
    times: [],
    curves: [],
  };
  const result = await simulateModel(
    model,
    { ...SIMULATION, time, points },
    { ...context, report: () => undefined },
  ).catch((error: unknown) => {
    if (!(error instanceof SojournError)) throw error;
  });
  if (!result || objectionTo(result) !== undefined) return none;
  const rangeOf = (low: number | null, high: number | null): Range | undefined =>
    low === null || high === null ? undefined : [low, high];
  const bands = model.measures.map(({ name }) => result.curves?.measures[name]);
  return {
    name: none.name,
    ranges: model.measures.map(({ name }) => rangeOf(result.measures[name].low, result.measures[name].high)),
    times: result.curves?.times ?? [],
    curves: bands.map((band) => band?.low.map((low, at) => rangeOf(low, band.high[at])) ?? []),
  };
}
