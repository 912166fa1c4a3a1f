import { Elimination, PivotUnderflow } from '../elimination';
import { MatrixBuilder, sizeOf, transposed, type RateMatrix } from '../matrix';
import type { SolverOptions } from '../report';
import { dissection, eliminationWork, farthestFirst, levelOrder, type Neighbours } from './ordering';

/** With less work than this for each edge, a better order is not worth looking for. */
const CHEAP = 100;
const SAMPLED_STATES = 2 ** 15;

/** The stationary distribution by elimination, if some order needs at most `limit` multiplications. */
export function solveDirectly(
  matrix: RateMatrix,
  into: RateMatrix,
  limit: number,
  { onProgress }: SolverOptions = {},
): Float64Array | undefined {
  const solve = (removed: Int32Array, work: number): Float64Array =>
    new Elimination(matrix, removed, (done) => onProgress?.({ stage: 'eliminating', share: done / work })).stationary();

  const banded = farthestFirst(into);
  const bandedWork = eliminationWork([matrix, into], banded, limit);
  const dissected = bandedWork > CHEAP * into.target.length && dissection([matrix, into], 1.5 * Math.cbrt(limit));
  if (dissected) {
    const work = eliminationWork([matrix, into], dissected, Math.min(limit, bandedWork));
    const found = work < Infinity && keepingLikeliest(dissected, (removed) => solve(removed, work));
    if (found) return found;
  }
  return bandedWork < Infinity ? keepingLikeliest(banded, (removed) => solve(removed, bandedWork)) : undefined;
}

/** Whether the first states of a large chain alone would pass the limit. That spares it a transpose and two searches. */
export function isPlainlyDearer(matrix: RateMatrix, limit: number): boolean {
  if (sizeOf(matrix) < 4 * SAMPLED_STATES) return false;
  const { start, target } = matrix;
  const builder = new MatrixBuilder(start[SAMPLED_STATES]);
  for (let i = 0; i < SAMPLED_STATES; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) if (target[k] < SAMPLED_STATES) builder.add(target[k], 1);
    builder.endRow();
  }
  const sample = builder.finish();
  return cheapestOrder([sample, transposed(sample)], limit) === undefined;
}

/** The better of two orders of all states of any chain, if it takes at most `limit` multiplications. */
export function cheapestOrder(neighbours: Neighbours, limit: number): { order: Int32Array; work: number } | undefined {
  let best: ReturnType<typeof cheapestOrder>;
  for (const order of [levelOrder(neighbours), dissection(neighbours, 1.5 * Math.cbrt(limit))]) {
    const work = order ? eliminationWork(neighbours, order, best?.work ?? limit) : Infinity;
    if (order && work < Infinity) best = { order, work };
  }
  return best;
}

/** A state whose pivot underflows is far likelier than all later ones, so the next attempt keeps that state. */
function keepingLikeliest(order: Int32Array, solve: (removed: Int32Array) => Float64Array): Float64Array | undefined {
  let kept = order[order.length - 1];
  for (let attempt = 0; attempt < 4; attempt++) {
    try {
      const distribution = solve(order.filter((state) => state !== kept));
      return distribution.every(Number.isFinite) ? distribution : undefined;
    } catch (error) {
      if (!(error instanceof PivotUnderflow)) throw error;
      kept = error.state;
    }
  }
  return undefined;
}
