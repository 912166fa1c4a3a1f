// What a simulation takes, reports and returns. Nothing here imports the engine, so the page may load it eagerly.

export const CRITERIA = ['matrix', 'vector', 'matrix-norm', 'vector-norm'] as const;
export const STOPPING_RULES = ['precision', 'firings', ...CRITERIA] as const;
export const ESTIMATORS = ['calibrated', 'published'] as const;
export const METHODS = ['replications', 'batch-means', 'spectral'] as const;

export type Criterion = (typeof CRITERIA)[number];
export type StoppingRule = (typeof STOPPING_RULES)[number];
export type Estimator = (typeof ESTIMATORS)[number];
export type Method = (typeof METHODS)[number];

export const DEFAULTS = {
  seed: 1,
  confidence: 0.95,
  stop: 'precision',
  relError: 0.01,
  markings: 4,
  estimator: 'calibrated',
  method: 'replications',
  maxFirings: 1e9,
} as const;

export interface SimulationOptions {
  seed?: number;
  confidence?: number;
  /** Measures at this instant, and not in the long run. */
  time?: number;
  stop?: StoppingRule;
  /** For `precision`: a half-width within this share of the value, or within `absError`, is enough. */
  relError?: number;
  absError?: number;
  /** For `precision`: no stop before every transition has fired this often. */
  minFirings?: number;
  /** For `firings`: how many, over all replications. */
  firings?: number;
  /** For a product-form criterion. The default is chosen from a pilot run, to finish in seconds. */
  tolerance?: number;
  /** How many markings the pilot walk picks to watch. */
  markings?: number;
  /** More markings to watch, written like `3 p1 + 7 p2` or `p1=3,p2=7`. */
  watch?: string[];
  /** Markings, written likewise, whose probability is wanted through the estimate of G. They may be ever so rare. */
  probabilityOf?: string[];
  estimator?: Estimator;
  /** For the long run: independent replications, or one long run. */
  method?: Method;
  /**
   * In the long run, how many run side by side. Where each replication ends by itself: exactly this many, or at least
   * this many when a precision is given too.
   */
  replications?: number;
  /** Firings to drop from the start of each replication. Found by MSER when absent. */
  warmup?: number;
  /** `stationary` draws each replication's first marking from the exact long-run distribution, and needs no warm-up. */
  start?: 'initial' | 'stationary';
  /** Control variates. They are on by default, and used wherever they are valid and pay. */
  controls?: boolean;
  /** The default, `expected`, applies to long-run measures of nets without general delays. */
  holding?: 'expected' | 'sampled';
  /** In all; under a product-form criterion there is no total by default, and 300 million for a replication. */
  maxFirings?: number;
  /** Model time, for a long-run replication. */
  maxTime?: number;
  maxSeconds?: number;
}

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

/** The first few measures from 0 to the given time, with pointwise bands. */
export interface TransientCurves {
  times: number[];
  measures: Record<string, { value: (number | null)[]; low: (number | null)[]; high: (number | null)[] }>;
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
}

export interface SimulationProgress extends Snapshot {
  /** `calibration`: the criterion is choosing the length of a replication. */
  phase: 'pilot' | 'warm-up' | 'calibration' | 'estimation';
  /** A guess at the share of the work that is done. */
  fraction: number | null;
}

export type StopReason = 'precision' | 'firings' | 'criterion' | 'dead' | 'limit' | 'unsettled';

export type FindingCode =
  'rare-branch' | 'unvisited-markings' | 'depletion' | 'growth' | 'in-phase' | 'warm-up' | 'short-run';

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
  const reasons = [...(limit === undefined ? [] : [limit]), ...findings.map(({ message }) => message)];
  return (
    reasons.map((text, at) => (at === 0 ? text : text[0].toUpperCase() + text.slice(1))).join('. ') ||
    'the run stopped at a limit'
  );
}

export interface SimulationResult extends Snapshot {
  seed: number;
  confidence: number;
  stop: StoppingRule;
  stopReason: StopReason;
  /** With `limit`: which one, and what to try. */
  limit?: string;
  /** With `unsettled`, and at times with `limit`: the evidence against the intervals. */
  findings?: Finding[];
  /** Plain replications would have misled: what showed that, and how the figures were got instead. */
  remedies?: Remedy[];
  method: Method;
  time?: number;
  /** What the user should know before trusting the figures. */
  warnings: string[];
  /** Places whose tokens grow without limit. */
  unstable?: string[];
  /** Firings dropped from each long-run replication. */
  warmup?: number;
  estimator?: Estimator;
  /** Under a criterion: the mean length of a replication, warm-up apart. */
  firingsPerReplication?: number;
  /** G, with g scaled so that the largest watched g is 1, and the logarithm of G for g as the product form gives it. */
  normalisingConstant?: Interval & { log: Interval };
  /** Of the markings in `probabilityOf`. */
  probabilities?: MarkingEstimate[];
  netVersion: string;
}
