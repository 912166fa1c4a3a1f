import type { MethodName } from '../../engine/exact/types';
import type { Histogram } from '../../engine/markov/histogram';
import type { SolverProgress, SolverReport } from '../../engine/numerics/report';
import type { PassageAnswer } from '../../engine/markov/solve-chain';
import type { Value } from '../../engine/queries/measures';
import type { Net } from '../../net/types';
import type { SolveOptions } from '../../options/solve';

export interface SolveInput extends SolveOptions {
  net: Net;
}

export type SolveProgress = { stage: 'exploring'; found: number } | (SolverProgress & { secondsLeft?: number });

/** A text file in pieces, since it may be longer than a string can be. */
export type TextFile = Uint8Array<ArrayBuffer>[];

/** Markings by falling probability. Row i of `tokens` starts at `i * places.length`. */
export interface MarkingTable {
  places: string[];
  tokens: Float64Array;
  probabilities: Float64Array;
  /** For a coloured net of which only what can occur was unfolded: the numbers of each place's colours. */
  kept?: number[][];
}

export interface PlaceFigures {
  mean: number;
  /** The probability of holding a token. */
  utilisation: number;
}

export interface TransitionFigures {
  /** At a time it is NaN for a calendar transition. */
  throughput: number;
  /** Of a calendar transition: the mean number of skipped turns up to the time or, in the long run, in a unit of time. */
  skips?: number;
}

export interface SolveResult {
  method: MethodName;
  /** Absent for the long run. */
  time?: number;
  /** Reachable markings, when they are finitely many and were counted. */
  states?: string;
  tangible?: string;
  /** The states that were solved for: the tangible markings or, after a reduction, fewer. A product form has none. */
  solved?: string;
  /** Whether symmetric markings were taken as one state. */
  lumped?: true;
  /** The independent parts that were solved apart. */
  parts?: number;
  solvers: SolverReport[];
  /** For each unbounded place of a net that was truncated: the tokens at which it was cut off. */
  cutOff?: Record<string, number>;
  /** Under the Erlang approximation, `error` is how far a value may be off. */
  measures: Record<string, Value & { error?: number }>;
  /** In a coloured net these are totals, with each colour (`1, 2`) and each binding (`x = 1, y = 2`) inside. */
  places: Record<string, PlaceFigures & { colours?: Record<string, PlaceFigures> }>;
  transitions: Record<string, TransitionFigures & { bindings?: Record<string, TransitionFigures> }>;
  curves?: { times: number[]; measures: Record<string, (number | null)[]> };
  passages?: Record<string, PassageAnswer>;
  histograms?: Record<string, Histogram>;
  markings?: MarkingTable;
  markingsCsv?: TextFile;
  warnings: string[];
  seconds: number;
  netVersion: string;
}
