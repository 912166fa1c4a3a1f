/**
 * Some of the values that were observed, rising, with bounds on the weight before each. Equal values are one entry, so
 * an atom is exact.
 */
export interface Cumulative {
  values: number[];
  /** At least this weight is at the value or below it. */
  upTo: number[];
  /** At most this weight is below the value. */
  below: number[];
  total: number;
  /** How many observations there were. */
  count: number;
  /** One of them was NaN. */
  isUndefined: boolean;
}

/**
 * A distribution in bounded memory, as plain data, in the manner of Greenwald and Khanna's summary. Its bounds always
 * hold, and near its levels they are a small part of the sampling error apart, however many observations come.
 */
export interface Sketch {
  levels: number[];
  /** Anywhere else, the bounds are within the whole weight over this. */
  steps: number;
  kept: Cumulative;
  /** Weights by value, not yet in `kept`, and how many observations those are. */
  pending: Map<number, number>;
  waiting: number;
  /** Doubles whenever the entries would not fit otherwise, as with strongly correlated observations. */
  slack: number;
}

/** A gap between entries is at most this share of its distance from a level, or of two standard errors. */
const FINENESS = 1 / 64;
const ENTRIES = { perStep: 4, perLevel: 2048 };
/** A share of a count, such as 0.1 of 30, may be rounded to just above the whole number. */
const ROUNDING = 1 - 1e-12;

const EMPTY: Cumulative = { values: [], upTo: [], below: [], total: 0, count: 0, isUndefined: false };

export function newSketch(levels: number[], steps = 256): Sketch {
  return { levels, steps, kept: EMPTY, pending: new Map(), waiting: 0, slack: 1 };
}

export function addTo(sketch: Sketch, value: number, weight = 1): void {
  if (!(weight > 0)) return;
  const { pending } = sketch;
  pending.set(value, (pending.get(value) ?? 0) + weight);
  sketch.waiting++;
  if (pending.size < ENTRIES.perStep * sketch.steps) return;
  const whole = cumulativeOf(sketch);
  while ((sketch.kept = pruned(whole, sketch)).values.length > mostEntries(sketch)) sketch.slack *= 2;
  pending.clear();
  sketch.waiting = 0;
}

/** It leaves the sketch as it is, so that no result depends on when it was looked at. */
export function cumulativeOf({ kept, pending, waiting }: Sketch): Cumulative {
  const values = [...Float64Array.from(pending.keys()).sort()].filter((value) => !Number.isNaN(value));
  const [upTo, below]: number[][] = [[], []];
  let total = 0;
  for (const value of values) {
    below.push(total);
    upTo.push((total += pending.get(value) ?? 0));
  }
  return sum(kept, { values, upTo, below, total, count: waiting, isUndefined: pending.has(NaN) });
}

/** All of them as one, each with its weights times a factor. */
export function merged(all: Cumulative[], factors?: number[]): Cumulative {
  if (factors) return merged(all.flatMap((each, at) => (factors[at] > 0 ? scaled(each, factors[at]) : [])));
  const half = all.length >> 1;
  return half === 0 ? (all.at(0) ?? EMPTY) : sum(merged(all.slice(0, half)), merged(all.slice(half)));
}

function scaled(one: Cumulative, factor: number): Cumulative {
  const [upTo, below] = [one.upTo, one.below].map((weights) => weights.map((weight) => weight * factor));
  return { ...one, upTo, below, total: one.total * factor };
}

/** The times of jobs are all different, so most of the work for their quantiles is here. */
function sum(a: Cumulative, b: Cumulative): Cumulative {
  const { values: valuesA, upTo: upToA, below: belowA } = a;
  const { values: valuesB, upTo: upToB, below: belowB } = b;
  const [lengthA, lengthB] = [valuesA.length, valuesB.length];
  const [values, upTo, below] = [valuesA.concat(valuesB), upToA.concat(upToB), belowA.concat(belowB)];
  let reachedA = 0;
  let reachedB = 0;
  let at = 0;
  for (let i = 0, j = 0; i < lengthA || j < lengthB; at++) {
    const value = j === lengthB || (i < lengthA && valuesA[i] <= valuesB[j]) ? valuesA[i] : valuesB[j];
    below[at] = (i < lengthA ? belowA[i] : a.total) + (j < lengthB ? belowB[j] : b.total);
    if (i < lengthA && valuesA[i] === value) reachedA = upToA[i++];
    if (j < lengthB && valuesB[j] === value) reachedB = upToB[j++];
    upTo[at] = reachedA + reachedB;
    values[at] = value;
  }
  values.length = upTo.length = below.length = at;
  const isUndefined = a.isUndefined || b.isUndefined;
  return { values, upTo, below, total: a.total + b.total, count: a.count + b.count, isUndefined };
}

/** No larger than a sketch for these levels would be. `eagerly` spares what it can even where there is room. */
export function compacted(whole: Cumulative, levels: number[], eagerly = false): Cumulative {
  const limits = newSketch(levels);
  let kept = eagerly && whole.values.length > limits.steps ? pruned(whole, limits) : whole;
  for (; kept.values.length > mostEntries(limits); limits.slack *= 2) kept = pruned(whole, limits);
  return kept;
}

function mostEntries({ steps, levels }: Sketch): number {
  return ENTRIES.perStep * steps + ENTRIES.perLevel * levels.length;
}

/** Without the entries that the levels can spare. The first stays, and so do the last two, as the last may be infinite. */
function pruned(whole: Cumulative, { levels, steps, slack }: Sketch): Cumulative {
  const { values, upTo, below, total, count } = whole;
  const targets = levels.map((level) => level * total);
  const errors = levels.map((level) => 2 * total * Math.sqrt((level * (1 - level)) / count));
  const mayJoin = (from: number, to: number): boolean => {
    let widest = total / steps;
    for (let k = 0; k < targets.length; k++)
      widest = Math.min(widest, FINENESS * Math.max(errors[k], from - targets[k], targets[k] - to));
    return to - from <= slack * widest;
  };
  const kept = [0];
  for (let at = 1; at < values.length; at++)
    if (at >= values.length - 2 || !mayJoin(upTo[kept[kept.length - 1]], below[at + 1])) kept.push(at);
  const pick = (list: number[]): number[] => kept.map((at) => list[at]);
  return { ...whole, values: pick(values), upTo: pick(upTo), below: pick(below) };
}

/** How many entries come before the first that passes a test, which all later ones pass too. */
function countBefore({ values }: Cumulative, passes: (at: number) => boolean): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Bounds on the weight up to a value, or `strictly` below it. */
export function weightUpTo(whole: Cumulative, value: number, strictly = false): [least: number, most: number] {
  const next = countBefore(whole, (at) => (strictly ? whole.values[at] >= value : whole.values[at] > value));
  return [next === 0 ? 0 : whole.upTo[next - 1], whole.below.at(next) ?? whole.total];
}

/** Bounds on the least value whose cumulative weight reaches this one. Beyond the observations they are infinite. */
export function valueAtWeight(whole: Cumulative, weight: number): [least: number, most: number] {
  const { values, upTo, below } = whole;
  if (weight <= 0) return [-Infinity, -Infinity];
  const least = countBefore(whole, (at) => below[at] >= weight * ROUNDING) - 1;
  return [values[least], values.at(countBefore(whole, (at) => upTo[at] >= weight * ROUNDING)) ?? Infinity];
}

/** One of the observed values. NaN if there is none, or one was undefined. */
export function quantileOf(whole: Cumulative, level: number): number {
  const { values, upTo, below, total, isUndefined } = whole;
  const reaches = (at: number): boolean => (upTo[at] + (below.at(at + 1) ?? total)) / 2 >= level * total * ROUNDING;
  return isUndefined ? NaN : (values.at(countBefore(whole, reaches)) ?? NaN);
}
