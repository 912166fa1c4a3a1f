import exp from '@stdlib/math-base-special-exp';

const REACH = 128;
/** From 2^-REACH up. */
const POWERS = new Float64Array(2 * REACH + 1).fill(1);
for (let k = 1; k <= REACH; k++) {
  POWERS[REACH + k] = 2 * POWERS[REACH + k - 1];
  POWERS[REACH - k] = POWERS[REACH - k + 1] / 2;
}

/**
 * The exponential function for draws, within two units of the last place and the same in every runtime. The library's
 * spends most of its time on the final power of two.
 */
export function quickExp(x: number): number {
  if (!(Math.abs(x) < 80)) return exp(x);
  const k = Math.floor(x * Math.LOG2E + 0.5) | 0;
  // The logarithm of 2 in two parts, of which the first has an exact product with k.
  const r = x - k * 0.6931471803691238 - k * 1.9082149292705877e-10;
  const t = r * r;
  // The Padé approximant of order 6.
  const even = 665_280 + t * (75_600 + t * (840 + t));
  const odd = r * (332_640 + t * (10_080 + t * 42));
  return (1 + (2 * odd) / (even - odd)) * POWERS[REACH + k];
}
