export type SolverName =
  | 'renewal'
  | 'gth'
  | 'gauss-seidel'
  | 'multilevel'
  | 'uniformisation'
  | 'squaring'
  | 'implicit-euler'
  | 'truncation'
  | 'dates'
  | 'periodic';

/** How one vector was computed. */
export interface SolverReport {
  name: SolverName;
  /** Sweeps over the chain, products with its matrix, or 0 for a direct method. */
  iterations: number;
  /** For balance equations: the largest gap between a state's inflow and outflow, relative to them. */
  residual?: number;
  /** The estimated relative error of any one probability or, for a truncation, of any one result. */
  errorEstimate?: number;
  /** At a time: a bound on the sum of the errors of all probabilities, rounding aside. */
  errorBound?: number;
}

export interface SolverProgress {
  stage: 'eliminating' | 'iterating' | 'stepping';
  /** From 0 to 1. */
  share: number;
}

export interface SolverOptions {
  /** A guess at the long-run distribution, such as that of a similar chain. It can only save sweeps. */
  start?: Float64Array;
  /** The multiplications after which a solver gives up, if that is sooner than it would anyway. */
  maxWork?: number;
  /** The relative error that an iteration may leave in each probability, if less than usual is needed. */
  tolerance?: number;
  /** At a time: what the errors of probabilities that have no small relative one may add up to, if less than usual. */
  leftOver?: number;
  /** May be called very often. */
  onProgress?: (progress: SolverProgress) => void;
  /** Told of every system that is solved. */
  onSolved?: (report: SolverReport) => void;
}

/** One report for each method used, with its iterations added up and its worst errors. */
export class SolverLog {
  private readonly byName = new Map<SolverName, SolverReport>();

  readonly add = (report: SolverReport): void => {
    const merged = this.byName.get(report.name) ?? { name: report.name, iterations: 0 };
    merged.iterations += report.iterations;
    for (const key of ['residual', 'errorEstimate', 'errorBound'] as const) {
      if (report[key] !== undefined) merged[key] = Math.max(merged[key] ?? 0, report[key]);
    }
    this.byName.set(report.name, merged);
  };

  get reports(): SolverReport[] {
    return [...this.byName.values()];
  }

  /** The reports since it was last asked. */
  take(): SolverReport[] {
    const { reports } = this;
    this.byName.clear();
    return reports;
  }
}

export function mergedReports(reports: SolverReport[]): SolverReport[] {
  const log = new SolverLog();
  reports.forEach(log.add);
  return log.reports;
}
