import type { PassageAnswer } from '../engine/markov/solve-chain';
import type { PassageCurve } from '../engine/markov/transient/passage-time';
import type { Histogram } from '../engine/markov/histogram';
import type { SolverName, SolverReport } from '../engine/markov/report';
import type { Value } from '../engine/queries/measures';
import type { Cell } from '../formats/csv';
import { countOf, formatCount, formatNumber } from '../net/numbers';
import { markingText } from './states';
import type { MarkingTable, PlaceFigures, SolveProgress, SolveResult } from '../jobs/solve/types';

// Results in words and tables, for both the page and the command line.

export const METHOD_NAMES: Record<SolveResult['method'], string> = {
  ctmc: 'Markov chain',
  'product-form': 'Product form',
  regenerative: 'Embedded Markov chain',
  erlang: 'Erlang approximation',
};

const SOLVERS: Record<SolverName, [name: string, step: string]> = {
  gth: ['GTH elimination', ''],
  'gauss-seidel': ['accelerated Gauss-Seidel', 'sweep'],
  multilevel: ['multilevel aggregation', 'sweep'],
  uniformisation: ['uniformisation', 'step'],
  squaring: ['uniformisation with squaring', 'step'],
};
const STAGES = { eliminating: 'Eliminating markings…', iterating: 'Iterating…', stepping: 'Stepping through time…' };

export function describeProgress(progress: SolveProgress): string {
  if (progress.stage === 'exploring') return `${countOf(progress.found, 'marking')} found`;
  return `${STAGES[progress.stage]} ${Math.floor(100 * progress.share)}%`;
}

export function solverText({ name, iterations, residual, errorEstimate, errorBound }: SolverReport): string {
  const [title, step] = SOLVERS[name];
  const parts = [title];
  if (step) parts.push(countOf(iterations, step));
  if (residual !== undefined) parts.push(`residual ${formatNumber(residual, 2)}`);
  if (errorEstimate !== undefined) parts.push(`relative error about ${formatNumber(errorEstimate, 1)}`);
  if (errorBound !== undefined) parts.push(`truncation error at most ${formatNumber(errorBound, 2)}`);
  return parts.join(', ');
}

export function statesText({ states, tangible }: SolveResult): string | undefined {
  if (states === undefined) return undefined;
  return (
    formatCount(states) + (tangible === undefined || tangible === states ? '' : ` (${formatCount(tangible)} tangible)`)
  );
}

export function valueText(found: Value, digits: number): string {
  return found.value === null ? `no value: ${found.reason}` : formatNumber(found.value, digits);
}

export function markingAt({ places, tokens }: MarkingTable, row: number): Record<string, number> {
  return Object.fromEntries(places.map((name, place) => [name, tokens[row * places.length + place]]));
}

export function markingTextAt(table: MarkingTable, row: number): string {
  return markingText(Object.fromEntries(Object.entries(markingAt(table, row)).filter(([, tokens]) => tokens > 0)));
}

/** The fewest and the most tokens of each bar. */
export function barsOf({ least, width, probabilities }: Histogram): [from: number, to: number, probability: number][] {
  return probabilities.map((probability, bar) => [least + bar * width, least + (bar + 1) * width - 1, probability]);
}

/** Each place, followed by its colours as in `link[1, 2]`. */
export function placeRows(places: SolveResult['places']): [string, PlaceFigures][] {
  return withParts(places, ({ colours }) => colours);
}

/** Each transition, followed by its bindings as in `send[x = 1]`. */
export function transitionRows(transitions: SolveResult['transitions']): [string, { throughput: number }][] {
  return withParts(transitions, ({ bindings }) => bindings);
}

function withParts<Part, Whole extends Part>(
  wholes: Record<string, Whole>,
  partsOf: (whole: Whole) => Record<string, Part> | undefined,
): [string, Part][] {
  return Object.entries(wholes).flatMap(([name, whole]): [string, Part][] => [
    [name, whole],
    ...Object.entries(partsOf(whole) ?? {}).map(([label, part]): [string, Part] => [`${name}[${label}]`, part]),
  ]);
}

/** The curve up to the time that was asked for, or else the whole one. */
export function passageCurve(found: PassageAnswer): PassageCurve | undefined {
  return found.upToTime ?? ('times' in found ? found : undefined);
}

/** Whether the condition is met by the time that was asked for, as labels and probabilities. */
export function passageByTime({ upToTime }: PassageAnswer): [string, number][] {
  if (!upToTime) return [];
  const { times, probabilities, survival } = upToTime;
  const last = times.length - 1;
  const when = `by time ${formatNumber(times[last], 12)}`;
  return [
    [`met ${when}`, probabilities[last]],
    [`not met ${when} (reliability)`, survival[last]],
  ];
}

/** The tables that can be saved as CSV. One that the result lacks is undefined. */
export const TABLES = {
  results: ({ measures, places, transitions }: SolveResult): Cell[][] => [
    ['kind', 'name', 'value', 'reason'],
    ...Object.entries(measures).map(([name, found]) => [
      'measure',
      name,
      found.value,
      found.value === null ? found.reason : '',
    ]),
    ...placeRows(places).map(([name, { mean }]) => ['mean tokens', name, mean, '']),
    ...placeRows(places).map(([name, { utilisation }]) => ['utilisation', name, utilisation, '']),
    ...transitionRows(transitions).map(([name, { throughput }]) => ['throughput', name, throughput, '']),
  ],
  curves: ({ curves }: SolveResult): Cell[][] | undefined =>
    curves && [
      ['time', ...Object.keys(curves.measures)],
      ...curves.times.map((time, at) => [time, ...Object.values(curves.measures).map((values) => values[at])]),
    ],
  passages: ({ passages }: SolveResult): Cell[][] | undefined =>
    passages && [
      ['measure', 'time', 'probability', 'survival'],
      ...Object.entries(passages).flatMap(([name, found]) => {
        const curve = passageCurve(found);
        return curve?.times.map((time, at) => [name, time, curve.probabilities[at], curve.survival[at]]) ?? [];
      }),
    ],
  histograms: ({ histograms }: SolveResult): Cell[][] | undefined =>
    histograms && [
      ['place', 'from tokens', 'to tokens', 'probability'],
      ...Object.entries(histograms).flatMap(([name, histogram]) => barsOf(histogram).map((bar) => [name, ...bar])),
    ],
};
