import quantile from '@stdlib/stats-base-dists-t-quantile';
import { sumBy } from '../numerics/arithmetic';

const KEPT = 1000;
const known = new Map<string, number>();

/** How many standard errors a two-sided interval reaches to either side. */
export function studentQuantile(confidence: number, freedom: number): number {
  // A quantile takes an iteration to find, and a run asks for the same few again and again.
  const whole = Math.min(Math.max(1, Math.floor(freedom)), 100_000);
  const key = `${confidence} ${whole}`;
  const value = known.get(key) ?? -quantile((1 - confidence) / 2, whole);
  if (known.size >= KEPT) known.clear();
  known.set(key, value);
  return value;
}

/** An estimate's variance, and the degrees of freedom with which that is known. */
export interface Spread {
  variance: number;
  freedom: number;
  /** The estimate's third central moment. */
  third: number;
}

/**
 * From independent errors. Where a few of them make up the variance, as when an event was seen only once or twice,
 * it is known less well than their number suggests, and the degrees of freedom are lowered to match.
 */
export function independentSpread(errors: Float64Array, freedom: number): Spread {
  const variance = lagged(errors, 0);
  let [concentration, third] = [0, 0];
  for (const error of errors) {
    concentration += square((error * error) / variance);
    third += error * error * error;
  }
  const matched = 2 / (concentration - 1 / errors.length);
  return { variance, freedom: matched > 0 ? Math.min(freedom, matched) : freedom, third };
}

/** The share of a series that the lag window spans. */
const WINDOW = 1 / 16;

/** From a correlated series of errors: its spectrum at frequency 0, through Parzen's lag window. */
export function spectralSpread(errors: Float64Array): Spread {
  const span = WINDOW * errors.length;
  let [variance, area, squares] = [lagged(errors, 0), 1, 1];
  for (let lag = 1; lag < span; lag++) {
    const x = lag / span;
    const weight = x <= 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * square(1 - x) * (1 - x);
    variance += 2 * weight * lagged(errors, lag);
    area += 2 * weight;
    squares += 2 * square(weight);
  }
  // Errors are taken about their own mean, which removes this share of what the window sees.
  const kept = 1 - area / errors.length;
  return { ...independentSpread(errors, errors.length / squares), variance: Math.max(0, variance) / kept };
}

/** Of a sum of independent estimates, by Welch and Satterthwaite's rule. */
export function combinedSpread(spreads: Spread[]): Spread {
  if (spreads.length === 1) return spreads[0];
  const variance = sumBy(spreads, (each) => each.variance);
  const inverse = sumBy(spreads, (each) => square(each.variance / variance) / each.freedom);
  return { variance, freedom: inverse > 0 ? 1 / inverse : 1, third: sumBy(spreads, (each) => each.third) };
}

/**
 * How much further an interval must reach on the side of a long tail, upwards when positive. A sample that has missed
 * the tail is both low and narrow; this is the first term of Student's statistic's expansion in the skewness.
 */
export function leanOf({ variance, third }: Spread, confidence: number): number {
  const z = studentQuantile(confidence, Infinity);
  return variance > 0 ? ((third / variance) * (2 * z * z + 1)) / 6 : 0;
}

/** NaN when either series is constant. */
export function correlation(first: number[], second: number[]): number {
  const [a, b] = [first, second].map((series) => {
    const mean = series.reduce((sum, each) => sum + each, 0) / series.length;
    // Differences that are only rounding must not pass for a pattern.
    return Float64Array.from(series, (each) => (Math.abs(each - mean) > 1e-9 * Math.abs(mean) ? each - mean : 0));
  });
  return a.reduce((sum, each, i) => sum + each * b[i], 0) / Math.sqrt(lagged(a, 0) * lagged(b, 0));
}

function lagged(series: Float64Array, lag: number): number {
  let sum = 0;
  for (let i = lag; i < series.length; i++) sum += series[i] * series[i - lag];
  return sum;
}

function square(x: number): number {
  return x * x;
}
