import type { SolverName, SolverReport } from '../engine/numerics/report';
import type { Cell as Datum } from '../formats/csv';
import type { MarkingTable, SolveProgress, SolveResult } from '../jobs/solve/types';
import { countOf, formatHugeCount, formatNumber, formatPercent, formatSeconds } from '../net/numbers';
import { SOLVE } from '../options/solve';
import { valueCell } from './cells';
import { skipsHeading } from './due';
import { curveSection, histogramSection, passageSection } from './distributions';
import {
  facts,
  note,
  present,
  section,
  table,
  type Block,
  type Cell,
  type Elements,
  type Report,
  type Row,
  type Section,
} from './report';
import { markingText } from '../engine/states/as-text';
import { listOf } from '../net/words';

const SOLVERS: Record<SolverName, [name: string, step: string]> = {
  gth: ['GTH elimination', ''],
  'gauss-seidel': ['accelerated Gauss-Seidel', 'sweep'],
  multilevel: ['multilevel aggregation', 'sweep'],
  uniformisation: ['uniformisation', 'step'],
  'implicit-euler': ['extrapolated implicit Euler', 'step'],
  dates: ['from date to date', 'date'],
  periodic: ['fixed point of the common period', 'period'],
  renewal: ['polynomials in time, on two grids', ''],
  truncation: ['growing truncation', 'round'],
  squaring: ['uniformisation with squaring', 'step'],
};
const STAGES = { eliminating: 'Eliminating markings…', iterating: 'Iterating…', stepping: 'Stepping through time…' };

export function describeProgress(progress: SolveProgress): string {
  if (progress.stage === 'exploring') return `${countOf(progress.found, 'marking')} found`;
  const { stage, share, secondsLeft = 0 } = progress;
  return `${STAGES[stage]} ${Math.floor(100 * share)}%${secondsLeft >= 1 ? `, about ${durationOf(secondsLeft)} left` : ''}`;
}

function durationOf(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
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

/** `hasMeasures` is whether the net has its own. Without any, its places and transitions stand in their place. */
export function solveReport(result: SolveResult, hasMeasures: boolean): Report {
  const { time, measures, places, transitions, curves, passages, histograms, markings, warnings } = result;
  const when = time === undefined ? 'in the long run' : `at time ${formatNumber(time, 15)}`;
  const share = Math.max(0, ...result.solvers.map(({ errorEstimate = 0 }) => errorEstimate));
  const cellOf = (value: number): Cell => valueCell({ value, error: share * Math.abs(value) });
  const measureRows = Object.entries(measures).map(([name, found]) => [
    name,
    found.value === null
      ? valueCell(found)
      : found.error
        ? valueCell({ value: found.value, low: found.value - found.error, high: found.value + found.error })
        : cellOf(found.value),
  ]);
  const elements = elementTables(result, cellOf);
  return {
    title: 'Solution',
    warnings,
    blocks: present([
      section(`Results ${when}`, hasMeasures ? [table('Measures', ['Measure', 'Value'], measureRows)] : elements, {
        sheet: { name: 'results', rows: () => resultRows(result) },
      }),
      curves && curveSection(curves, cellOf),
      passages && Object.keys(passages).length > 0 && passageSection(passages, cellOf),
      ...methodBlocks(result),
      hasMeasures && section('Places and transitions', elements, { fold: 'aside' }),
      histograms && Object.keys(histograms).length > 0 && histogramSection(histograms),
      markings && markingSection(markings),
    ]),
    onNet: {
      places: Object.entries(places).map(([name, { mean }]) => [name, mean]),
      transitions: Object.entries(transitions).map(([name, { throughput }]) => [name, throughput]),
    },
  };
}

/** `2^200 markings, solved as 402 states`. */
function reductionText({ states, tangible, solved, lumped, parts = 1 }: SolveResult): string | undefined {
  if (!lumped && parts < 2 && (solved === undefined || solved === '0' || solved === (tangible ?? solved)))
    return undefined;
  const markings = states ?? tangible;
  const size = markings === undefined ? '' : `${formatHugeCount(markings)} markings, `;
  const asStates = solved === undefined ? '' : ` as ${countOf(solved, 'state')}`;
  const inParts = parts < 2 ? '' : ` in ${countOf(parts, 'independent part')}`;
  return `${size}solved${asStates}${inParts}${lumped ? ', by counting symmetric members' : ''}`;
}

function methodBlocks(result: SolveResult): Block[] {
  const { method, seconds, states, tangible = states, solvers, cutOff } = result;
  const limits = Object.entries(cutOff ?? {}).map(([place, tokens]) => `${countOf(tokens, 'token')} in ${place}`);
  const ofThem = tangible === undefined || tangible === states ? '' : ` (${formatHugeCount(tangible)} tangible)`;
  return present([
    facts([
      ['Method', `${SOLVE.options.method.type.choices?.[method].label}, in ${formatSeconds(seconds)}`],
      ['Markings', states !== undefined && formatHugeCount(states) + ofThem],
      ['Reduced', reductionText(result) ?? false],
      ['Cut off at', limits.length > 0 && listOf(limits)],
      ...solvers.map((solver): [string, string] => ['Solver', solverText(solver)]),
    ]),
    solvers.some(({ residual }) => residual !== undefined) &&
      note('The residual is the largest relative gap between the flows into and out of a marking.'),
  ]);
}

function elementTables(result: SolveResult, cellOf: (value: number) => Cell): Block[] {
  const worded = (rowsOf: typeof placeRows) => (): Row[] =>
    rowsOf(result).map(({ cells: [name, ...figures], ...row }) => ({ ...row, cells: [name, ...figures.map(cellOf)] }));
  return [
    table('Places', ['Place', 'Mean tokens', 'Utilisation'], worded(placeRows)),
    table('Transitions', ['Transition', 'Throughput'], worded(transitionRows)),
    ...(skipRows(result).length > 0
      ? [table('Calendars', ['Transition', skipsHeading(result.time)], worded(skipRows))]
      : []),
    note('Utilisation is the probability that a place holds a token, and throughput is firings per unit of time.'),
  ];
}

type ElementRow = Omit<Row, 'cells'> & { cells: [name: string, ...figures: number[]] };

/** Each place, followed by its colours as in `link[1, 2]`. */
function placeRows({ places }: SolveResult): ElementRow[] {
  return Object.entries(places).flatMap(([name, place]) =>
    withParts({ places: [name] }, name, place, place.colours, ({ mean, utilisation }) => [mean, utilisation]),
  );
}

/** Each transition, followed by its bindings as in `send[x = 1]`. */
function transitionRows({ transitions }: SolveResult): ElementRow[] {
  return Object.entries(transitions).flatMap(([name, each]) =>
    withParts({ transitions: [name] }, name, each, each.bindings, ({ throughput }) => [throughput]),
  );
}

function skipRows({ transitions }: SolveResult): ElementRow[] {
  return Object.entries(transitions).flatMap(([name, each]) =>
    each.skips === undefined
      ? []
      : withParts({ transitions: [name] }, name, each, each.bindings, ({ skips = NaN }) => [skips]),
  );
}

function withParts<Figures>(
  element: Elements,
  name: string,
  total: NoInfer<Figures>,
  parts: Record<string, Figures> | undefined,
  numbersOf: (figures: Figures) => number[],
): ElementRow[] {
  return [
    { ...element, cells: [name, ...numbersOf(total)] },
    ...Object.entries(parts ?? {}).map(([label, part]): ElementRow => ({
      ...element,
      part: true,
      cells: [`${name}[${label}]`, ...numbersOf(part)],
    })),
  ];
}

function resultRows(result: SolveResult): Datum[][] {
  const column = (kind: string, rows: ElementRow[], at: number): Datum[][] =>
    rows.map(({ cells }) => [kind, cells[0], cells[at], '']);
  return [
    ['kind', 'name', 'value', 'reason'],
    ...Object.entries(result.measures).map(([name, found]) => [
      'measure',
      name,
      found.value,
      found.value === null ? found.reason : '',
    ]),
    ...column('mean tokens', placeRows(result), 1),
    ...column('utilisation', placeRows(result), 2),
    ...column('throughput', transitionRows(result), 1),
    ...column('skips', skipRows(result), 1),
  ];
}

export function markingAt({ places, tokens }: MarkingTable, row: number): Record<string, number> {
  return Object.fromEntries(places.map((name, place) => [name, tokens[row * places.length + place]]));
}

export function markingCells(markings: MarkingTable, row: number): [probability: number, marking: string] {
  return [markings.probabilities[row], markingText(markingAt(markings, row))];
}

function markingSection(markings: MarkingTable): Section {
  const { probabilities } = markings;
  const [listed, covered] = [
    countOf(probabilities.length, 'marking'),
    probabilities.reduce((sum, each) => sum + each, 0),
  ];
  const list = table('Markings by probability', ['Probability', 'Marking'], () =>
    Array.from(probabilities, (_, row) => markingCells(markings, row)),
  );
  return section('Markings by probability', [list], {
    id: 'markings',
    fold: 'closed',
    hint:
      covered < 1 - 1e-9
        ? `The likeliest ${listed}, with ${formatPercent(covered)} of the probability.`
        : `${listed}, the likeliest first.`,
  });
}
