import type { Cell } from '../../formats/csv';
import { countOf, formatCount, formatEstimate, formatNumber, formatSeconds } from '../../net/numbers';
import { listNames } from '../../net/words';
import { formatBounds } from '../bounds';
import { measureNames, valueAt } from '../../experiments/point-values';
import { labelOf } from '../../experiments/settings';
import type {
  Assignment,
  ExperimentProgress,
  ExperimentResult,
  GoalResult,
  Point,
  PointValue,
  SensitivityResult,
} from '../../experiments/types';
import { parseTarget } from '../../experiments/values';

// An experiment's result in words and tables, the same in the page, on the command line and in the report.

const DIGITS = 7;
const PARTICIPLES = { solve: 'solved', simulate: 'simulated', bounds: 'bounded' };
/** The columns of a measure in a spreadsheet. */
const PARTS = { solve: ['value'], simulate: ['value', 'low', 'high'], bounds: ['low', 'high'] } as const;

/** What a point costs and how sharp it is, for sweeps of the simulation's own settings. */
export const EFFORTS = {
  tolerance: 'tolerance',
  width: 'relative width',
  firingsPerReplication: 'firings per replication',
  firings: 'firings',
} as const;

export function describeProgress({ point, done, total }: ExperimentProgress): string {
  if (total !== null) return `${formatCount(done)} of ${countOf(total, 'point')}`;
  return `Tried ${setText(Object.fromEntries(Object.entries(point.set).slice(0, 1)))}`;
}

export function valueText(value: Cell, digits = 12): string {
  return typeof value === 'number' ? formatNumber(value, digits) : String(value ?? '');
}

export function setText(set: Assignment, digits?: number): string {
  const parts = Object.entries(set).map(([name, value]) => `${labelOf(name)} = ${valueText(value, digits)}`);
  return parts.join(', ') || "the net's own values";
}

export function pointValueText({ value, low, high }: PointValue): string {
  if (value === null) return 'no value';
  if (value === undefined) return boundsText(low ?? null, high ?? null);
  if (typeof low !== 'number' || typeof high !== 'number' || low === high) return formatNumber(value, DIGITS);
  const texts = formatEstimate({ value, low, high });
  return `${texts.value} (${texts.low} to ${texts.high})`;
}

function boundsText(low: number | null, high: number | null): string {
  const texts = formatBounds({ low, high });
  if (low === null) return high === null ? 'no bounds' : `at most ${texts.high}`;
  if (high === null) return `at least ${texts.low}`;
  return texts.low === texts.high ? texts.low : `${texts.low} to ${texts.high}`;
}

export function failedPoints({ points }: ExperimentResult): Point[] {
  return points.filter(({ error }) => error !== undefined);
}

export function describeRun(result: ExperimentResult): string {
  const { run, options, points, resumed, seconds } = result;
  const failed = failedPoints(result).length;
  const parts = [
    `${countOf(points.length - failed, 'point')} ${PARTICIPLES[run]} in ${formatSeconds(seconds)}`,
    run === 'simulate' && !Object.hasOwn(points[0].set, 'run.seed') && `with seed ${options.seed ?? 1}`,
    resumed > 0 && `${formatCount(resumed)} taken from an interrupted run`,
    failed > 0 && `and ${formatCount(failed)} failed`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

/** The answer, and then what it rests on. */
export function describeGoal(result: GoalResult): string[] {
  const { parameter, want, from, to, target, value, measures, exhaustive, run, whole } = result;
  const range = `from ${valueText(from)} to ${valueText(to)}`;
  const { measure } = parseTarget(target);
  if (failedPoints(result).length === result.points.length) return [`No value of ${parameter} ${range} had a result.`];
  if (result.doubtful) {
    return [
      `The ${want} value of ${parameter} with ${target} is not known.`,
      `It holds at ${valueText(value)}, where ${measure} is ${pointValueText(measures[measure])}, but the value before that had no result.`,
    ];
  }
  return [
    value === null
      ? `No ${whole ? 'whole ' : ''}value of ${parameter} that was tried ${range} has ${target}.`
      : `The ${want} ${whole ? 'whole ' : ''}value of ${parameter} ${range} with ${target} is ${valueText(value)}, where ${measure} is ${pointValueText(measures[measure])}.`,
    !exhaustive &&
      'The target could also be met between two of the values that were tried, if the measure turns there.',
    whole &&
      exhaustive &&
      value !== null &&
      value !== (want === 'least' ? from : to) &&
      'Every whole number before it was tried.',
    run === 'simulate' && 'A value counted as meeting the target only if its whole interval did.',
    run === 'bounds' &&
      'A value counted as meeting the target only if both bounds did, so an earlier one may meet it too.',
  ].filter((line) => line !== false);
}

/** Which parameter matters most to a measure, as far as the errors can tell. */
export function describeRanking({ sensitivities }: SensitivityResult, measure: string): string {
  const ranked = sensitivities[measure].flatMap(({ elasticity, error = 0, ...rest }) =>
    elasticity === null ? [] : { ...rest, elasticity, error, size: Math.abs(elasticity) },
  );
  const unranked = sensitivities[measure].filter(({ elasticity }) => elasticity === null).map((each) => each.parameter);
  const first = ranked.at(0);
  if (!first) return `${measure} has no elasticity.`;
  const gaps = unranked.length > 0 ? ` There is no elasticity for ${listNames(unranked)}.` : '';
  if (first.size <= first.error) return `No effect on ${measure} stands out from its error.${gaps}`;
  const rivals = ranked.slice(1).filter(({ size, error }) => size + error >= first.size - first.error);
  const tie =
    rivals.length > 0
      ? ` Within the errors, ${listNames(rivals.map((each) => each.parameter))} may matter as much.`
      : '';
  const size = `an elasticity of ${formatNumber(first.elasticity, 3)}${first.whole ? ' for one more' : ''}`;
  return `${measure} depends most on ${first.parameter}, with ${size}.${tie}${gaps}`;
}

/** What the experiment found, in sentences. A sweep leaves that to its charts. */
export function describeAnswer(result: ExperimentResult): string[] {
  if (result.kind !== 'sensitivity') return result.kind === 'goal' ? describeGoal(result) : [];
  return Object.keys(result.sensitivities).map((measure) => describeRanking(result, measure));
}

/** Why points failed. Those whose reasons differ only in numbers and markings go with the first of them. */
export function failuresOf(result: ExperimentResult): string[] {
  const alike = new Map<string, Point[]>();
  for (const point of failedPoints(result)) {
    const gist = point.error?.replace(/\([^()]*\)|\b[\d.,]+\b/g, '') ?? '';
    if (!alike.get(gist)?.push(point)) alike.set(gist, [point]);
  }
  return [...alike.values()].map(
    (points) => `at ${pointsText(points.map(({ set }) => set))}: ${points[0].error ?? ''}`,
  );
}

function pointsText([first, ...rest]: Assignment[]): string {
  return `${setText(first)}${rest.length > 0 ? ` and ${countOf(rest.length, 'other point')}` : ''}`;
}

/** The warnings of the whole run, and each one of its points once. */
export function warningsOf({ warnings, points }: ExperimentResult): string[] {
  return [...new Set([...warnings, ...gathered(points, 'warnings', 'at')])];
}

export function assumptionsOf({ points }: ExperimentResult): string[] {
  return gathered(points, 'assumptions', 'At');
}

/** Each remark once, with its points unless every one that has an answer made it. */
function gathered(points: Point[], key: 'warnings' | 'assumptions', at: string): string[] {
  const sets = new Map<string, Assignment[]>();
  for (const point of points) {
    for (const remark of point[key] ?? []) if (!sets.get(remark)?.push(point.set)) sets.set(remark, [point.set]);
  }
  const isGeneral = (remark: string): boolean =>
    points.every((point) => point[key]?.includes(remark) ?? point.error !== undefined);
  return [...sets].map(([remark, made]) => (isGeneral(remark) ? remark : `${at} ${pointsText(made)}: ${remark}`));
}

export function variesSettings(result: ExperimentResult): boolean {
  return result.kind === 'sweep' && result.run === 'simulate' && result.vary.some(({ name }) => labelOf(name) !== name);
}

function noteOn({ error, measures }: Point): string {
  const reasons = Object.entries(measures).flatMap(([name, { reason }]) => (reason ? `${name}: ${reason}` : []));
  return error ?? reasons.join('; ');
}

/** The heading and the rows. With `exact` every number is a cell of its own, in full, as a spreadsheet wants it. */
export function tableOf(result: ExperimentResult, exact: boolean): Cell[][] {
  const rows = result.kind === 'sensitivity' ? sensitivityRows(result, exact) : pointRows(result, exact);
  const noted = exact || rows.slice(1).some((row) => row.at(-1));
  return noted ? rows : rows.map((row) => row.slice(0, -1));
}

function pointRows(result: ExperimentResult, exact: boolean): Cell[][] {
  const { points, run } = result;
  const [names, measures] = [Object.keys(points.at(0)?.set ?? {}), measureNames(result)];
  const parts = exact ? PARTS[run] : PARTS.solve;
  const efforts = (Object.keys(EFFORTS) as (keyof typeof EFFORTS)[]).filter(
    (key) => variesSettings(result) && points.some((point) => point[key] !== undefined),
  );
  const distinct = (precision: number): number =>
    new Set(points.map(({ set }) => names.map((name) => valueText(set[name], precision)).join())).size;
  const digits = result.kind === 'sweep' && distinct(DIGITS) === distinct(12) ? DIGITS : 12;
  const cellsOf = (reading: PointValue): Cell[] =>
    exact ? parts.map((part) => reading[part]) : [pointValueText(reading)];
  return [
    [
      ...names.map((name) => (exact ? name : labelOf(name))),
      ...efforts.map((key) => EFFORTS[key]),
      ...measures.flatMap((name) => parts.map((part) => (part === 'value' ? name : `${name} ${part}`))),
      'note',
    ],
    ...points.map((point) => [
      ...names.map((name) => (exact ? point.set[name] : valueText(point.set[name], digits))),
      ...efforts.map((key) => (exact ? point[key] : valueText(point[key], 3))),
      ...measures.flatMap((name) => cellsOf(valueAt(point, name))),
      noteOn(point),
    ]),
  ];
}

function sensitivityRows({ sensitivities }: SensitivityResult, exact: boolean): Cell[][] {
  const cell = (value: number | null | undefined, digits: number): Cell => (exact ? value : valueText(value, digits));
  const rows = Object.entries(sensitivities).flatMap(([measure, ranked]) =>
    ranked.map(({ parameter, elasticity, error, derivative, whole, reason }) => [
      ...[measure, parameter, cell(elasticity, 5), cell(error, 1), cell(derivative, 5)],
      reason ??
        [whole && 'for one more', Math.abs(elasticity ?? 0) <= (error ?? 0) && 'may be 0'].filter(Boolean).join('; '),
    ]),
  );
  return [['measure', 'parameter', 'elasticity', 'error', 'derivative', 'note'], ...rows];
}
