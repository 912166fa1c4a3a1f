import { MethodError } from '../../../net/errors';
import { countOf, formatNumber } from '../../../net/numbers';
import { inflowsOf, sizeOf, type RateMatrix } from '../matrix';
import type { SolverOptions } from '../report';
import { isPlainlyDearer, solveDirectly } from './direct';
import { TOLERANCE } from './iteration';
import { solveIteratively } from './iterative';
import { residualOf } from './sweep';

/** Multiplications that elimination may take: as the first choice, and when iteration has failed. */
const QUICK_WORK = 1e8;
const QUICK_WORK_AN_EDGE = 1500;
const MOST_QUICK_WORK = 1e9;
const LAST_RESORT_WORK = 1e11;

/** The stationary distribution of an irreducible chain, each probability to a small relative error. */
export function stationary(matrix: RateMatrix, options: SolverOptions = {}, guess?: Float64Array): Float64Array {
  if (sizeOf(matrix) === 1) return Float64Array.of(1);

  const eliminate = (limit: number): Float64Array | undefined => {
    const most = Math.min(limit, options.maxWork ?? limit);
    if (isPlainlyDearer(matrix, most)) return undefined;
    const chain = inflowsOf(matrix);
    const x = solveDirectly(matrix, chain.into, most, options);
    if (x) options.onSolved?.({ name: 'gth', iterations: 0, residual: residualOf(chain, x) });
    return x;
  };

  const quick = eliminate(Math.min(QUICK_WORK + QUICK_WORK_AN_EDGE * matrix.target.length, MOST_QUICK_WORK));
  if (quick) return quick;
  const { x, ...report } = solveIteratively(matrix, options, guess);
  if (report.errorEstimate <= TOLERANCE) {
    options.onSolved?.(report);
    return x;
  }
  const slow = eliminate(LAST_RESORT_WORK);
  if (slow) return slow;
  const error = report.errorEstimate < 1 ? `may still be ${formatNumber(report.errorEstimate, 2)}` : 'is unknown';
  throw new MethodError({
    code: 'no-convergence',
    message:
      `the solution did not converge: after ${countOf(report.iterations, 'sweep')} its relative error ${error}, ` +
      `and ${countOf(sizeOf(matrix), 'state')} are too many to eliminate`,
    advice: ['make the model smaller', { run: 'simulate' }],
  });
}
