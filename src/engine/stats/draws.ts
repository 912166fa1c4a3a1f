import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';
import { quickExp } from './quick-exp';
import { nextWord, uniform, type Stream } from './random';
import { exponential } from './ziggurat';

/** Up to here, adding exponential stages is faster than drawing from the gamma distribution. */
const STAGES_ADDED = 6;

// A ziggurat, as for the exponential: the right edges of its layers from the bottom up, and the density there.
const LAYERS = 256;
const TAIL = 3.654152885361009;
const AREA = 0.004928673233974655;
const edges = new Float64Array(LAYERS + 1);
const heights = new Float64Array(LAYERS + 1);
heights[1] = exp((-TAIL * TAIL) / 2);
edges.set([AREA / heights[1], TAIL]);
for (let layer = 2; layer < LAYERS; layer++) {
  heights[layer] = heights[layer - 1] + AREA / edges[layer - 1];
  edges[layer] = Math.sqrt(-2 * ln(heights[layer]));
}
heights[LAYERS] = 1;

export function normal(random: Stream): number {
  const word = nextWord(random);
  const layer = word & (LAYERS - 1);
  const x = ((word >> 8) * 0x1000_0000 + (nextWord(random) >>> 4) + 0.5) * 2 * Number.EPSILON * edges[layer];
  return Math.abs(x) < edges[layer + 1] ? x : beyondCore(random, layer, x);
}

function beyondCore(random: Stream, layer: number, x: number): number {
  if (layer === 0) return Math.sign(x) * (TAIL + normalBeyond(random, TAIL));
  const height = heights[layer] + uniform(random) * (heights[layer + 1] - heights[layer]);
  return height < exp((-x * x) / 2) ? x : normal(random);
}

/** By how much a standard normal value exceeds `least`, given that it does. For `least` of 0 or more. */
export function normalBeyond(random: Stream, least: number): number {
  // The best rate of the exponential proposal is `least + peak`.
  const peak = 2 / (least + Math.sqrt(least * least + 4));
  for (;;) {
    const excess = exponential(random) * peak;
    if (2 * exponential(random) >= (excess - peak) * (excess - peak)) return excess;
  }
}

export function cutNormal(random: Stream, mean: number, sd: number): number {
  if (mean < 0) return sd * normalBeyond(random, -mean / sd);
  for (;;) {
    const delay = mean + sd * normal(random);
    if (delay >= 0) return delay;
  }
}

/** Of scale 1. */
export function weibull(random: Stream, shape: number): number {
  const draw = exponential(random);
  return shape === 1 ? draw : shape === 2 ? Math.sqrt(draw) : quickExp(ln(draw) / shape);
}

export function erlang(random: Stream, stages: number): number {
  if (stages > STAGES_ADDED) return gamma(random, stages);
  let sum = 0;
  for (let stage = 0; stage < stages; stage++) sum += exponential(random);
  return sum;
}

/** The method of Marsaglia and Tsang, for rate 1. */
export function gamma(random: Stream, shape: number): number {
  if (shape < 1) return gamma(random, shape + 1) * exp(-exponential(random) / shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = normal(random);
    const root = 1 + c * x;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = uniform(random);
    if (u < 1 - 0.0331 * x * x * x * x || ln(u) < (x * x) / 2 + d * (1 - v + ln(v))) return d * v;
  }
}

export function triangular(random: Stream, from: number, mode: number, to: number): number {
  const at = uniform(random) * (to - from);
  if (at < mode - from) return from + Math.sqrt(at * (mode - from));
  return Math.max(from, to - Math.sqrt((to - from - at) * (to - mode)));
}

export function hyperexp(random: Stream, values: number[]): number {
  let rate = 0;
  for (let at = 0, rest = uniform(random); at < values.length && rest >= 0; at += 2) {
    if (values[at] > 0) rate = values[at + 1];
    rest -= values[at];
  }
  return exponential(random) / rate;
}
