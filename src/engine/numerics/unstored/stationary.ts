import { MethodError } from '../../../net/errors';
import { countOf } from '../../../net/numbers';
import { randomStream, uniform } from '../../stats/random';
import type { SolverName, SolverOptions } from '../report';
import { Anderson } from '../stationary/anderson';
import { HISTORY, iterate, LEAST_AMPLIFICATION, RELAXATION, SWEEPS_A_STEP, TOLERANCE } from '../stationary/iteration';
import { TRUSTED } from '../stationary/sweep';
import { normalise } from '../vectors';
import { exitsOf, type Rows } from './rows';
import { correctGroups, renumber, Sweeps } from './sweeps';

const MOST_GROUPS = 256;
/** Steps within which the change must have fallen to a tenth. */
const PATIENCE = { sweeps: 10, cycles: 100 };
/** Under-relaxed sweeps cannot circle for ever. */
const DAMPING = 0.95;
const DISTURBANCE = 0.25;

/**
 * The stationary distribution of an irreducible chain, in the memory of a few vectors. Small steps also occur when two
 * parts of a chain seldom exchange probability, and the multilevel cycle that would show this needs the stored chain.
 * So an answer counts only when the iteration comes back to it after every probability has been disturbed at random.
 */
export function unstoredStationary(rows: Rows, { onProgress, onSolved }: SolverOptions): Float64Array {
  const { size } = rows;
  if (size === 1) return Float64Array.of(1);
  const x = new Float64Array(size).fill(1 / size);
  const sweeps = new Sweeps(rows, exitsOf(rows).exit, x);
  const anderson = new Anderson(x, HISTORY);
  const stream = randomStream(0, 0);

  const settle = (step: () => void, patience: number, goal: number, half: number): boolean => {
    const onShare = (share: number): void => onProgress?.({ stage: 'iterating', share: (half + share) / 2 });
    return iterate(anderson, { step, patience, goal: () => goal, onShare }).converged;
  };
  const solve = (name: SolverName, improve: () => void, patience: number, goal: number): boolean => {
    if (!settle(improve, patience, goal, 0)) return false;
    const first = x.slice();
    for (let i = 0; i < size; i++) x[i] *= 1 + DISTURBANCE * (2 * uniform(stream) - 1);
    normalise(x);
    if (!settle(improve, patience, goal, 1)) return false;
    let errorEstimate = goal;
    for (let i = 0; i < size; i++) errorEstimate = Math.max(errorEstimate, Math.abs(x[i] / first[i] - 1));
    if (!(errorEstimate <= TOLERANCE)) return false;
    onSolved?.({ name, iterations: sweeps.count, errorEstimate });
    return true;
  };
  const withGroups = (): boolean => {
    const { group, count } = rows.slowGroups(x, MOST_GROUPS);
    const used = renumber(group, count);
    const cycle = (): void => {
      if (used > 1) correctGroups(rows, group, used, x);
      sweeps.run(SWEEPS_A_STEP, 1, DAMPING);
      sweeps.run(SWEEPS_A_STEP, -1, DAMPING);
    };
    return solve('multilevel', cycle, PATIENCE.cycles, TOLERANCE / LEAST_AMPLIFICATION ** 2);
  };

  const forwards = (): void => sweeps.run(SWEEPS_A_STEP, 1, RELAXATION);
  const found = solve('gauss-seidel', forwards, PATIENCE.sweeps, TOLERANCE / LEAST_AMPLIFICATION) || withGroups();
  if (found && x.every((probability) => probability >= TRUSTED)) return x;
  const fault = found
    ? `some probabilities are under ${TRUSTED}`
    : `${countOf(sweeps.count, 'sweep')} did not converge`;
  throw new MethodError(`without the stored chain there is no sure answer: ${fault}; use the sparse method`);
}
