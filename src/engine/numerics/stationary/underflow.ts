import { stronglyConnected } from '../../graph/components';
import { MatrixBuilder, rateAt, stoppedAt, type RateMatrix } from '../matrix';
import { TRUSTED } from './sweep';

/** The least share of its jumps with which the way back from the untrusted states may end. */
const LEAST_RETURN = 1e-50;
const LIKELY = 1e-110;

/**
 * Sets the probabilities that an iteration cannot be trusted on to 0, and says whether the rest stands without them.
 * It does not when those states form a barrier, since doubles cannot then weigh its two sides against each other.
 */
export function dropUntrusted(
  matrix: RateMatrix,
  x: Float64Array,
  solve: (matrix: RateMatrix) => Float64Array | undefined,
): boolean {
  if (x.every((probability) => probability >= TRUSTED)) return true;
  for (let i = 0; i < x.length; i++) if (x[i] < TRUSTED) x[i] = 0;
  const { component } = stronglyConnected(stoppedAt(matrix, (i) => x[i] === 0));
  const likely = component.filter((_, i) => x[i] > LIKELY);
  if (likely.some((each) => each !== likely[0])) return false;
  // The far side of a barrier may have sunk out of sight. It would show as a very long way back.
  return (solve(waysBack(matrix, x))?.[0] ?? 0) > LEAST_RETURN;
}

/** The jumps among the dropped states. State 0 stands for all others, and leads to each dropped state alike. */
function waysBack(matrix: RateMatrix, x: Float64Array): RateMatrix {
  const { start, target } = matrix;
  let count = 0;
  const number = Int32Array.from(x, (probability) => (probability === 0 ? ++count : 0));
  const builder = new MatrixBuilder();
  for (let state = 1; state <= count; state++) builder.add(state, 1 / count);
  builder.endRow();
  for (let i = 0; i < x.length; i++) {
    if (number[i] === 0) continue;
    let exit = 0;
    for (let k = start[i]; k < start[i + 1]; k++) exit += rateAt(matrix, k);
    for (let k = start[i]; k < start[i + 1]; k++) builder.add(number[target[k]], rateAt(matrix, k) / exit);
    builder.endRow();
  }
  return builder.finish();
}
