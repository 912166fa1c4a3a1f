import type { Snapshot } from '../engine/simulation/types';

/** What the charts keep of one report. */
export interface Moment {
  /** Since the pilot runs, if they are over. */
  firings: number;
  pilotFirings: number;
  measures: Snapshot['measures'];
  statistic: number | null;
}

export const MAX_MOMENTS = 300;
const MOST_ESTIMATES_STORED = 10_000;

/** Adds a report. When full, it drops the moment that a logarithmic axis misses least, so memory stays flat. */
export function withReport(history: Moment[], report: Snapshot): Moment[] {
  const { pilotFirings = 0, measures, criterion } = report;
  const firings = report.firings - pilotFirings;
  if (firings <= 0) return history;
  // The pilot's estimates are thrown away, and would fill most of a chart.
  const earlier = history.filter((moment) => moment.pilotFirings === pilotFirings && moment.firings < firings);
  const moments = [...earlier, { firings, pilotFirings, measures, statistic: criterion?.statistic ?? null }];
  if (moments.length <= MAX_MOMENTS) return moments;
  const gap = (at: number): number => moments[at + 1].firings / moments[at - 1].firings;
  let closest = 1;
  for (let at = 2; at < moments.length - 1; at++) if (gap(at) < gap(closest)) closest = at;
  return moments.toSpliced(closest, 1);
}

/** For storage: a net with thousands of measures keeps fewer moments, and always the last. */
export function thinned(history: Moment[]): Moment[] {
  const step =
    Math.ceil((history.length * Object.keys(history.at(0)?.measures ?? {}).length) / MOST_ESTIMATES_STORED) || 1;
  return history.filter((_, at) => (history.length - 1 - at) % step === 0);
}

export function firingsLabel(history: Moment[]): string {
  return history.at(0)?.pilotFirings ? 'firings after the pilot' : 'firings';
}
