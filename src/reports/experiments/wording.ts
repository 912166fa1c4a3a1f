import { append, groupBy } from '../../net/groups';
import { formatBounds, countOf, formatCount, formatNumber, formatSeconds } from '../../net/numbers';
import { listNames } from '../../net/words';
import { SAMPLING } from '../../options/sampling';
import { shown, valueCell } from '../cells';
import { present, type Cell } from '../report';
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

const FAILURES_LISTED = 3;
const PARTICIPLES = { solve: 'solved', simulate: 'simulated', bounds: 'bounded' };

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

/** A parameter's value, with the digits that tell the steps of a search apart. */
export function setValueText(value: number | string): string {
  return typeof value === 'number' ? formatNumber(value, 12) : value;
}

export function setText(set: Assignment): string {
  const parts = Object.entries(set).map(([name, value]) => `${labelOf(name)} = ${setValueText(value)}`);
  return parts.join(', ') || "the net's own values";
}

export function pointCell({ value, low, high }: PointValue): Cell {
  return value === undefined ? boundsText(low ?? null, high ?? null) : valueCell({ value, low, high });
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
    run === 'simulate' &&
      !Object.hasOwn(points[0].set, 'run.seed') &&
      `with seed ${options.seed ?? SAMPLING.seed.default}`,
    resumed > 0 && `${formatCount(resumed)} taken from an interrupted run`,
    failed > 0 && `and ${formatCount(failed)} failed`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

/** The answer, and then what it rests on. */
export function describeGoal(result: GoalResult): string[] {
  const { parameter, want, from, to, target, value, missedAt, measures, exhaustive, run, whole, points } = result;
  const range = `from ${setValueText(from)} to ${setValueText(to)}`;
  const subject = `${whole ? 'whole ' : ''}value of ${parameter}`;
  if (failedPoints(result).length === points.length) return [`No value of ${parameter} ${range} had a result.`];
  if (value === null) return [`No ${subject} that was tried ${range} has ${target}.`];
  const { measure } = parseTarget(target);
  const found = `${setValueText(value)}, where ${measure} is ${shown(pointCell(measures[measure])).text}`;
  if (result.doubtful)
    return [`The ${want} value of ${parameter} with ${target} is not known.`, `It holds at ${found}.`];
  const between = run === 'simulate' && !whole && missedAt !== undefined;
  const answer = between ? `lies between ${setValueText(missedAt)} and` : 'is';
  const unsound = points.filter(({ cause }) => cause !== undefined);
  return present([
    run === 'bounds'
      ? `The ${want} ${subject} ${range} at which the bounds prove ${target} is ${found}.`
      : `The ${want} ${subject} ${range} with ${target} ${answer} ${found}.`,
    exhaustive
      ? whole && missedAt !== undefined && 'Every whole number before it was tried.'
      : 'The values before it were scanned, and each turn of the measure towards the target was followed.',
    unsound.length > 0 && `The net is ${unsound[0].cause} at ${pointsText(unsound.map(({ set }) => set))}.`,
    run === 'simulate' && 'A value counted as meeting the target only if its whole interval did.',
  ]);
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

/** Why the result is not a whole answer. */
export function doubtsOf(result: ExperimentResult): string[] {
  // A goal's answer may be sure although some value failed.
  if (result.kind === 'goal' && !result.doubtful && result.value !== null) return [];
  const failures = failuresOf(result).map((line) => `no answer ${line}`);
  const rest = failures.length - FAILURES_LISTED;
  return present([
    ...(result.kind !== 'goal' ? [] : result.doubtful ? result.warnings : ['widen the range, or ease the target']),
    ...failures.slice(0, FAILURES_LISTED),
    rest > 0 && `the table has ${countOf(rest, 'more reason')}`,
  ]);
}

/** Points whose reasons differ only in numbers and markings go with the first of them. */
function failuresOf(result: ExperimentResult): string[] {
  const alike = groupBy(failedPoints(result), ({ error }) => error?.replace(/\([^()]*\)|\b[\d.,]+\b/g, ''));
  return [...alike.values()].map(
    (points) => `at ${pointsText(points.map(({ set }) => set))}: ${points[0].error ?? ''}`,
  );
}

function pointsText([first, ...rest]: Assignment[]): string {
  return `${setText(first)}${rest.length > 0 ? ` and ${countOf(rest.length, 'other point')}` : ''}`;
}

/** The warnings of the whole run, and each one of its points once. */
export function warningsOf(result: ExperimentResult): string[] {
  const { warnings, points } = result;
  // Those of a doubtful goal are its doubts.
  return [
    ...new Set([...(result.kind === 'goal' && result.doubtful ? [] : warnings), ...gathered(points, 'warnings', 'at')]),
  ];
}

export function assumptionsOf({ points }: ExperimentResult): string[] {
  return gathered(points, 'assumptions', 'At');
}

/** Each remark once, with its points unless every one that has an answer made it. */
function gathered(points: Point[], key: 'warnings' | 'assumptions', at: string): string[] {
  const sets = new Map<string, Assignment[]>();
  for (const point of points) for (const remark of point[key] ?? []) append(sets, remark, point.set);
  const isGeneral = (remark: string): boolean =>
    points.every((point) => point[key]?.includes(remark) ?? point.error !== undefined);
  return [...sets].map(([remark, made]) => (isGeneral(remark) ? remark : `${at} ${pointsText(made)}: ${remark}`));
}

export function variesSettings(result: ExperimentResult): boolean {
  return result.kind === 'sweep' && result.run === 'simulate' && result.vary.some(({ name }) => labelOf(name) !== name);
}
