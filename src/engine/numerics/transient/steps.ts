import { normalise, times } from '../vectors';

/** Each distribution after a number of steps: one step at a time, or by squaring the matrix where that is less work. */
export function afterSteps(rows: Float64Array[], starts: Float64Array[], steps: number): Float64Array[] {
  let [now, power, left] = [starts, rows, steps];
  // Rows are scaled back to 1, since each squaring would double a rounding error in their sums.
  const advance = (vectors: Float64Array[]): Float64Array[] => vectors.map((vector) => normalise(times(vector, power)));
  for (; left * starts.length > 2 * rows.length; left = Math.floor(left / 2)) {
    if (left % 2 === 1) now = advance(now);
    power = advance(power);
  }
  for (; left > 0; left--) now = advance(now);
  return now;
}
