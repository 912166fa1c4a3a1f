import { inflowsOf, sizeOf, type RateMatrix } from '../matrix';
import type { SolverOptions, SolverReport } from '../report';
import { Anderson } from './anderson';
import { changeByCycle } from './confirmation';
import { HISTORY, iterate, LEAST_AMPLIFICATION, SWEEPS_A_STEP, TOLERANCE, type Iteration } from './iteration';
import { Multilevel } from './multilevel';
import { OutflowSweeps } from './outflow-sweeps';
import { Relaxation } from './relaxation';
import { residualOf } from './sweep';
import { dropUntrusted } from './underflow';

/** Steps, or cycles, within which the change must have fallen to a tenth. */
const SWEEP_PATIENCE = 10;
const CYCLE_PATIENCE = 150;
const CYCLES_BETWEEN_REGROUPINGS = 40;
/** A step measures the error that was there before it, so the cycle that follows usually finds less. */
const SWEPT_MARGIN = LEAST_AMPLIFICATION / 2;
/** A few more sweeps mend an error of less than this many tolerances. */
const NEAR_MISS = 5;
const SAMPLED_FROM = 2 ** 18;

export type Iterated = Pick<SolverReport, 'name' | 'iterations' | 'residual'> & {
  x: Float64Array;
  errorEstimate: number;
};

/** The stationary distribution, which is to be used only if its error estimate is within the tolerance. */
export function solveIteratively(matrix: RateMatrix, options: SolverOptions = {}, guess?: Float64Array): Iterated {
  const found = sweepAndCycle(matrix, options, guess);
  const solve = (other: RateMatrix): Float64Array | undefined => {
    const { x, errorEstimate } = sweepAndCycle(other, options);
    return errorEstimate < 1e-3 ? x : undefined;
  };
  const unfounded = found.errorEstimate <= TOLERANCE && !dropUntrusted(matrix, found.x, solve);
  return unfounded ? { ...found, errorEstimate: Infinity } : found;
}

/**
 * Sweeps while they make headway, and then runs multilevel cycles. Only a cycle may declare convergence: sweeps hardly
 * move probability across a rare switch, so their steps can be tiny while the answer is far off.
 */
function sweepAndCycle(
  matrix: RateMatrix,
  { onProgress, tolerance = TOLERANCE }: SolverOptions,
  guess?: Float64Array,
): Iterated {
  const onShare = (share: number): void => onProgress?.({ stage: 'iterating', share });

  let swept = sweep(matrix, guess?.length === sizeOf(matrix) ? guess : undefined, tolerance / SWEPT_MARGIN, onShare);
  if (swept.errorEstimate > tolerance && swept.errorEstimate < NEAR_MISS * tolerance) {
    const again = sweep(matrix, swept.x, tolerance / SWEPT_MARGIN / NEAR_MISS, onShare);
    swept = { ...again, iterations: swept.iterations + again.iterations };
  }
  if (swept.errorEstimate <= tolerance) return swept;

  // Cycles read the chain by target, which takes as much memory again.
  const { x } = swept;
  const chain = inflowsOf(matrix);
  const anderson = new Anderson(x, HISTORY);
  let multilevel = new Multilevel(chain, x);
  let [drift, age] = [0, 0];
  const amplification = (): number => Math.max(LEAST_AMPLIFICATION, 3 * anderson.amplification);
  const cycles = iterate(anderson, {
    step: () => multilevel.cycle(),
    patience: CYCLE_PATIENCE,
    goal: () => tolerance / amplification(),
    // Groups follow the flows, so they are chosen again when those have changed, or when they serve badly.
    adapt(change, idle) {
      drift += change;
      if (drift <= 2 && Math.min(++age, idle) < CYCLES_BETWEEN_REGROUPINGS) return false;
      multilevel = new Multilevel(chain, x);
      [drift, age] = [0, 0];
      return true;
    },
    onShare,
  });

  const name = cycles.steps > 3 ? 'multilevel' : 'gauss-seidel';
  const iterations = swept.iterations + 2 * cycles.steps;
  return { x, name, iterations, residual: residualOf(chain, x), errorEstimate: cycles.change * amplification() };
}

/** Sweeps until they settle or stall. If they settle, one cycle gives the error. */
function sweep(
  matrix: RateMatrix,
  guess: Float64Array | undefined,
  goal: number,
  onShare: Iteration['onShare'],
): Iterated {
  const sweeps = new OutflowSweeps(matrix, guess);
  const { converged, steps } = settle(sweeps, goal, onShare);
  const x = sweeps.distribution();
  const found = { x, name: 'gauss-seidel', iterations: SWEEPS_A_STEP * steps } as const;
  if (!converged) return { ...found, errorEstimate: Infinity };
  const { change, residual } = changeByCycle(matrix, x, sweeps.kernel);
  return { ...found, residual, errorEstimate: change * LEAST_AMPLIFICATION };
}

/** The history ends with this call, which leaves its memory to the cycle. */
function settle(sweeps: OutflowSweeps, goal: number, onShare: Iteration['onShare']): ReturnType<typeof iterate> {
  const { waiting } = sweeps.kernel;
  const anderson = new Anderson(waiting, HISTORY, waiting.length >= SAMPLED_FROM);
  const relaxation = new Relaxation(sweeps.kernel);
  const iteration: Iteration = {
    step: () => sweeps.run(SWEEPS_A_STEP, relaxation.factor),
    patience: SWEEP_PATIENCE,
    goal: () => goal,
    adapt(change) {
      relaxation.adapt(change);
      return false;
    },
    onShare,
  };
  const first = iterate(anderson, iteration);
  if (first.converged || !relaxation.mayRecover(first.change)) return first;
  const second = iterate(anderson, iteration);
  return { ...second, steps: first.steps + second.steps };
}
