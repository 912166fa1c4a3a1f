import type { ChiSquare } from '../../engine/fit/chi-square';
import type { FamilyName, FamilyMember } from '../../engine/fit/families';
import type { KolmogorovSmirnov } from '../../engine/fit/kolmogorov';
import type { Ranking } from '../../engine/fit/rank';
import type { Cells } from '../../engine/fit/sample';

/** What can be given to a transition. */
export interface FittedDelay extends FamilyMember<FamilyName | 'det' | 'empirical'> {
  /** The parameters as they are written into a net. */
  arguments: string[];
}

export interface Fit extends FittedDelay {
  mean: number;
  /** The rest is absent for a constant delay, and a test also when there are too few values for it. */
  logLikelihood?: number;
  bic?: number;
  chiSquare?: ChiSquare;
  kolmogorovSmirnov?: KolmogorovSmirnov;
  /** The count that it expects in each bar of the histogram. */
  expected?: number[];
  quantiles?: { observed: number[]; fitted: number[] };
}

/** The part of a table that was fitted. Columns and lines count from 1. */
export interface Taken {
  columns: number[];
  counts?: number;
  lines: [first: number, last: number];
}

export interface Preview {
  headings: string[];
  rows: { line: number; cells: string[] }[];
  /** The rows between the first and the last ones. */
  hidden: { after: number; count: number };
}

export interface FitResult {
  taken: Taken;
  column?: string;
  unit?: string;
  count: number;
  mean: number;
  sd: number;
  /** The coefficient of variation, sd / mean. */
  cv: number;
  /** How the likelihood took the data. */
  data: 'exact' | 'rounded' | 'binned';
  histogram?: Cells;
  /** Best first. */
  fits: Fit[];
  skipped: Ranking['skipped'];
  /** The data themselves as a delay, for when nothing fits. */
  empirical: FittedDelay;
  warnings: string[];
}

export interface FitProgress {
  /** The heading of each column that holds numbers, by its number from 1. It is told first, since a choice may be needed. */
  columns: Record<string, string>;
  preview: Preview;
  /** The fits, while their p-values are being simulated. */
  untested?: FitResult;
}
