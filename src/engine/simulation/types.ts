import type { CRITERIA, SimulationOptions } from '../../options/simulate';

// What a simulation reports and returns. Nothing here imports the engine, so the page may load it eagerly.

export type Criterion = (typeof CRITERIA)[number];
export type StopOption = NonNullable<SimulationOptions['stop']>;
export type LongRunMethod = NonNullable<SimulationOptions['method']>;

/** Bounds may be infinite. */
export interface Interval {
  value: number;
  low: number;
  high: number;
}

/** The whole width over the estimate, as the literature on stopping criteria gives it. */
export function relativeWidth({ value, low, high }: Interval): number {
  return low === high ? 0 : (high - low) / Math.abs(value);
}

export interface Estimated extends Interval {
  /** Proved, so the interval is a point. */
  exact?: true;
  /** Control variates were used. */
  controlled?: true;
  /** Why the interval is a bound and not the usual one, as for an event that was never seen. */
  note?: string;
}

export type Estimate = Estimated | { value: null; low: null; high: null; reason: string };

export type MarkingEstimate = Estimate & { marking: Record<string, number> };

export interface CriterionState {
  name: Criterion;
  tolerance: number;
  /** Of the replication in view, or of all together once its length is chosen. Null until each watched marking is seen. */
  statistic: number | null;
  /** Z, by watched marking and watched marking. It tends to 1 everywhere. */
  matrix: (number | null)[][];
}

/** Averages across the replications along the run. At most 256 points, which lie closer together near the start. */
export interface WelchCurve {
  /** Of one replication, at the end of each point. */
  firings: number[];
  /** For the first few measures. */
  measures: Record<string, (number | null)[]>;
  /** Firings dropped from each replication. */
  cut: number;
}

/** The measures from 0 to the given time, with pointwise bands. */
export interface TransientCurves {
  times: number[];
  measures: Record<string, { value: (number | null)[]; low: (number | null)[]; high: (number | null)[] }>;
}

/** Bins of one width, each from its edge up to but without the next, and the shares outside the first and last edge. */
export interface Bars {
  edges: number[];
  shares: number[];
  below?: number;
  beyond: number;
}

/** Of the outcome that a quantile, a probability or a mean over runs is about. */
export interface Distribution {
  /** The runs that it comes from. */
  count: number;
  /** Those of them that were ended early, since they could change no estimate. They count as outside the bins. */
  cut?: number;
  /** What the outcome is compared with. */
  thresholds?: number[];
  /** Of the quantiles that are asked for. */
  levels?: number[];
  histogram: Bars;
  /** The probability of at most each value, with a pointwise band. */
  cumulative: Record<'values' | 'probabilities' | 'low' | 'high', number[]>;
}

/** `low` and `high` are a pointwise band around the probabilities. */
export type SimulatedPassageCurve = Record<'times' | 'probabilities' | 'survival' | 'low' | 'high', number[]>;

/** The distribution of a time to a goal. `probability` is that of ever meeting it. */
export interface SimulatedPassage extends SimulatedPassageCurve {
  count: number;
  probability: number;
  probabilityLow: number;
  probabilityHigh: number;
  percentiles: { percent: number; time: number; low: number; high: number; reason?: string }[];
  upToTime?: SimulatedPassageCurve;
}

/** The state of a simulation. Its size does not grow with the run, so a chart keeps its own history. */
export interface Snapshot {
  /** All of them, pilot and warm-up too. */
  firings: number;
  /** Under a criterion, once the replications that count have begun: the firings made before them. */
  pilotFirings?: number;
  seconds: number;
  measures: Record<string, Estimate>;
  /** Long-run replications run side by side, so they are `running` until the end. */
  replications: { done: number; running: number; planned: number | null };
  watched?: MarkingEstimate[];
  criterion?: CriterionState;
  welch?: WelchCurve;
  curves?: TransientCurves;
  /** By measure. Those about the same outcome have the same one. */
  distributions?: Record<string, Distribution>;
  passages?: Record<string, SimulatedPassage>;
}

export interface SimulationProgress extends Snapshot {
  /** `calibration`: the criterion is choosing the length of a replication. */
  phase: 'pilot' | 'warm-up' | 'calibration' | 'estimation';
  /** A guess at the share of the work that is done. */
  fraction: number | null;
  /** With the option of that name: the next piece of the file, in the reports that have one. */
  replicationsCsv?: string;
}

export type StopReason = 'precision' | 'firings' | 'criterion' | 'dead' | 'limit' | 'unsettled';

export type FindingCode =
  'rare-branch' | 'unvisited-markings' | 'depletion' | 'growth' | 'in-phase' | 'warm-up' | 'short-run' | 'undecided';

/** Evidence against the intervals of a run. */
export interface Finding {
  code: FindingCode;
  /** The names of the measures in doubt. */
  measures: string[];
  message: string;
}

export interface Remedy {
  method: 'solved' | 'forced-branches' | 'time-skipping' | 'smaller-stock';
  findings: Finding[];
}

export type Verdict = Pick<SimulationResult, 'stopReason' | 'limit' | 'findings'>;

/** Why the figures of a run are no answer, if they are none. */
export function objectionTo({ stopReason, limit, findings = [] }: Verdict): string | undefined {
  if (stopReason !== 'limit' && stopReason !== 'unsettled') return undefined;
  const reasons = [...(limit === undefined ? [] : [limit]), ...new Set(findings.map(({ message }) => message))];
  return (
    reasons.map((text, at) => (at === 0 ? text : text[0].toUpperCase() + text.slice(1))).join('. ') ||
    'the run stopped at a limit'
  );
}

export interface SimulationResult extends Snapshot {
  seed: number;
  confidence: number;
  stop: StopOption;
  stopReason: StopReason;
  /** With `limit`: which one, and what to try. */
  limit?: string;
  /** With `unsettled`, and at times with `limit`: the evidence against the intervals. */
  findings?: Finding[];
  /** Plain replications would have misled: what showed that, and how the figures were got instead. */
  remedies?: Remedy[];
  method: LongRunMethod;
  time?: number;
  /** What the user should know before trusting the figures. */
  warnings: string[];
  /** By calendar transition: the mean number of skipped turns up to the time or, in the long run, in a unit of time. */
  transitions?: Record<string, { skips: number; bindings?: Record<string, { skips: number }> }>;
  /** Places whose tokens grow without limit. */
  unstable?: string[];
  /** Firings dropped from each long-run replication. */
  warmup?: number;
  estimator?: SimulationOptions['estimator'];
  /** Under a criterion: the mean length of a replication, warm-up apart. */
  firingsPerReplication?: number;
  /** G, with g scaled so that the largest watched g is 1, and the logarithm of G for g as the product form gives it. */
  normalisingConstant?: Interval & { log: Interval };
  /** Of the markings in `probabilityOf`. */
  probabilities?: MarkingEstimate[];
  netVersion: string;
}
