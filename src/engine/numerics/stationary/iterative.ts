import { inflowsOf, type Inflows, type RateMatrix } from '../matrix';
import type { SolverOptions, SolverReport } from '../report';
import { Anderson } from './anderson';
import { HISTORY, iterate, LEAST_AMPLIFICATION, RELAXATION, SWEEPS_A_STEP, TOLERANCE } from './iteration';
import { Multilevel } from './multilevel';
import { FLOOR, sweeper } from './sweep';
import { dropUntrusted } from './underflow';

/** Steps, or cycles, within which the change must have fallen to a tenth. */
const SWEEP_PATIENCE = 10;
const CYCLE_PATIENCE = 150;
const CYCLES_BETWEEN_REGROUPINGS = 40;

export type Iterated = Pick<SolverReport, 'name' | 'iterations'> & { x: Float64Array; errorEstimate: number };

/** The stationary distribution, which is to be used only if its error estimate is within the tolerance. */
export function solveIteratively(
  matrix: RateMatrix,
  chain = inflowsOf(matrix),
  options: SolverOptions = {},
  guess?: Float64Array,
): Iterated {
  const found = sweepAndCycle(chain, options, guess);
  const solve = (other: RateMatrix): Float64Array | undefined => {
    const { x, errorEstimate } = sweepAndCycle(inflowsOf(other), options);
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
  chain: Inflows,
  { onProgress, tolerance = TOLERANCE }: SolverOptions,
  guess?: Float64Array,
): Iterated {
  const size = chain.exit.length;
  const x = guess?.length === size ? guess.map((p) => p + FLOOR) : new Float64Array(size).fill(1 / size);
  const anderson = new Anderson(x, HISTORY);
  const onShare = (share: number): void => onProgress?.({ stage: 'iterating', share });

  const sweep = sweeper(chain, x, RELAXATION);
  const sweeps = iterate(anderson, {
    step() {
      for (let k = 0; k < SWEEPS_A_STEP; k++) sweep();
    },
    patience: SWEEP_PATIENCE,
    goal: () => tolerance / LEAST_AMPLIFICATION,
    onShare,
  });

  let multilevel = new Multilevel(chain, x);
  let [drift, age] = [0, 0];
  anderson.amplification = 1;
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
  const iterations = SWEEPS_A_STEP * sweeps.steps + 2 * cycles.steps;
  return { x, name, iterations, errorEstimate: cycles.change * amplification() };
}
