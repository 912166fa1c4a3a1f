import type { Anderson } from './anderson';

/** The relative error that every probability is to stay within. */
export const TOLERANCE = 1e-9;
/** The error is taken to be at least this many times the change that a step makes. */
export const LEAST_AMPLIFICATION = 30;
export const SWEEPS_A_STEP = 5;
export const HISTORY = 3;
export const RELAXATION = 1.15;

export interface Iteration {
  /** Improves the distribution in place. */
  step: () => void;
  /** Steps within which the change must have fallen to a tenth. */
  patience: number;
  /** The largest relative change at which to stop. */
  goal: () => number;
  /** May replace the step by another, and says whether it did. `idle` counts the steps since the last tenth. */
  adapt?: (change: number, idle: number) => boolean;
  onShare: (share: number) => void;
}

/** Repeats a step of Gauss-Seidel sweeps, with acceleration, until it meets its goal or stalls. */
export function iterate(
  anderson: Anderson,
  { step, patience, goal, adapt, onShare }: Iteration,
): { converged: boolean; change: number; steps: number } {
  anderson.restart();
  for (let [steps, idle, mark] = [1, 1, Infinity]; ; steps++, idle++) {
    const change = anderson.iterate(step);
    onShare(Math.min(1, Math.max(0, Math.log(change) / Math.log(goal()))));
    if (change < mark / 10) [mark, idle] = [change, 0];
    const converged = change <= goal();
    if (converged || idle >= patience || Number.isNaN(change)) return { converged, change, steps };
    if (adapt?.(change, idle)) anderson.restart();
    else anderson.extrapolate();
  }
}
