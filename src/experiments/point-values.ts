import type { Point, PointValue } from './types';
import type { Run } from '../options/experiments';

/** What an exact value is taken to be good to, relatively. */
export const SOLVER_ERROR = 1e-9;

/** The measures of all points, since one that failed may not know the default ones. */
export function measureNames({ points }: { points: Point[] }): string[] {
  return [...new Set(points.flatMap(({ measures }) => Object.keys(measures)))];
}

export function valueAt({ measures }: Point, name: string): PointValue {
  return Object.hasOwn(measures, name) ? measures[name] : { value: null };
}

/** What a failed point had reached is no answer. */
export function answerAt(point: Point, name: string): PointValue {
  return point.error === undefined ? valueAt(point, name) : { value: null, reason: point.error };
}

/** Where the true value lies: at an exact value, in a confidence interval, or between bounds. */
export function rangeOf({ value, low, high }: PointValue): [low: number, high: number] | undefined {
  if (value === null || (value ?? low ?? high ?? null) === null) return undefined;
  return [low ?? value ?? -Infinity, high ?? value ?? Infinity];
}

/** A point at which no measure has a value has failed, although its method did not. */
export function failedIfEmpty(point: Point): Point {
  const found = Object.values(point.measures);
  if (point.error !== undefined || found.length === 0 || found.some(({ value }) => value !== null)) return point;
  return { ...point, error: found[0].reason ?? 'no measure has a value' };
}

/** A failed point with the reason in place of each of these measures that it lacks. */
export function withGaps(point: Point, names: string[], run: Run): Point {
  if (point.error === undefined) return point;
  const gap = {
    ...(run !== 'bounds' && { value: null }),
    ...(run !== 'solve' && { low: null, high: null }),
    reason: point.error,
  };
  return { ...point, measures: { ...Object.fromEntries(names.map((name) => [name, gap])), ...point.measures } };
}
