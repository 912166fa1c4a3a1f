import { exitRates, rateAt, type RateMatrix } from '../../numerics/matrix';
import { storedOperator } from '../../numerics/operator';
import { Squaring } from '../../numerics/transient/squaring';
import { Uniformisation } from '../../numerics/transient/uniformisation';

/** Terms of the series beyond those that reach every state. The next is below 1e-19 of the sum. */
const TERMS = 26;

/**
 * The distribution of a chain of a few states at any time, in about a microsecond: an integral asks each of many parts
 * for hundreds of them. The series for less than a tick is kept, and whole ticks are taken by squaring.
 */
export function smallChainCourse(matrix: RateMatrix, initial: Float64Array): (time: number) => Float64Array {
  const squaring = new Squaring(new Uniformisation(storedOperator(matrix)));
  const [{ tick }, { length: size }, exits] = [squaring, initial, exitRates(matrix)];
  // At twice the fastest rate no probability of staying is a small difference.
  const rate = 2 / tick;
  const series = [Array.from(initial)];
  while (series.length < size + TERMS) {
    const last = series[series.length - 1];
    const next = last.map((share, i) => share * (1 - exits[i] / rate));
    for (let i = 0; i < size; i++)
      for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++)
        if (matrix.target[k] !== i) next[matrix.target[k]] += (last[i] * rateAt(matrix, k)) / rate;
    series.push(next);
  }
  const before = new Float64Array(size);
  return (time) => {
    const [at, events] = [new Float64Array(size), (time % tick) * rate];
    for (let k = 0, weight = Math.exp(-events); k < series.length && weight > 0; weight *= events / ++k)
      for (let i = 0; i < size; i++) at[i] += weight * series[k][i];
    for (let ticks = Math.floor(time / tick), level = 0; ticks > 0; ticks = Math.floor(ticks / 2), level++) {
      if (ticks % 2 === 0) continue;
      const power = squaring.power(level);
      for (let i = 0; i < size; i++) [before[i], at[i]] = [at[i], 0];
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) at[j] += before[i] * power[i][j];
    }
    return at;
  };
}
