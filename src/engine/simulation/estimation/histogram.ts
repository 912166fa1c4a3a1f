import ln from '@stdlib/math-base-special-ln';
import pow from '@stdlib/math-base-special-pow';
import type { Bars } from '../types';
import { valueAtWeight, weightUpTo, type Cumulative } from './sketch';

const BARS = 40;
/** The share of the values at each end that may be left out, an atom at the other end apart. */
const TAIL = 0.005;
const SLIGHT = 1e-7;

/** The range that shows a distribution, within the values strictly between `from` and `to`. Undefined if there is none. */
export function shownRange(whole: Cumulative, [from, to]: [number, number]): [number, number] | undefined {
  const inside = whole.values.filter((value) => value > from && value < to);
  if (inside.length === 0) return undefined;
  const [first, last] = [inside[0], inside[inside.length - 1]];
  const [start, end] = [weightUpTo(whole, first)[0], weightUpTo(whole, last, true)[1]];
  const margin = TAIL * Math.max(0, end - start);
  const low = Math.max(first, valueAtWeight(whole, weightUpTo(whole, first, true)[1] + margin)[0]);
  return [
    Math.min(low, last),
    Math.max(low, Math.min(last, valueAtWeight(whole, weightUpTo(whole, last)[0] - margin)[1])),
  ];
}

/** Bars of one round width, which is whole if the values are. None reaches past `known`. */
export function barsOf(whole: Cumulative, known: [number, number]): Bars {
  const range = shownRange(whole, known);
  if (!range) return { edges: [], shares: [], beyond: whole.count > 0 ? 1 : 0 };
  const [low, high] = range;
  const areWhole = whole.values.every((value) => value < low || value > high || Number.isInteger(value));
  const width = Math.max(areWhole ? 1 : 0, roundUp((high - low || Math.abs(high) || 1) / BARS));
  const tidy = (value: number): number => Number(value.toPrecision(15));
  const [first, last] = [low, high].map((value) => Math.floor(tidy(value / width)));
  const edges = Array.from({ length: last - first + 2 }, (_, at) => tidy((first + at) * width)).filter(
    (edge) => edge > known[0] && edge <= known[1],
  );
  const before = edges.map((edge) => weightUpTo(whole, edge, true)).map(([least, most]) => (least + most) / 2);
  const [below, reached] = [before.at(0) ?? 0, before.at(-1) ?? 0];
  return {
    edges,
    shares: before.slice(1).map((weight, at) => (weight - before[at]) / whole.total),
    ...(below > 0 && { below: below / whole.total }),
    beyond: (whole.total - reached) / whole.total,
  };
}

/** The same from 0, for durations. One that is an edge but for rounding belongs to the bar that begins there. */
export function barsFromZero(whole: Cumulative): Bars {
  const [, reach] = valueAtWeight(whole, (1 - TAIL) * whole.total);
  const width = roundUp((reach || 1) / BARS);
  const length = Math.floor((reach / width) * (1 + SLIGHT)) + 2;
  const edges = Array.from({ length }, (_, at) => Number((at * width).toPrecision(15)));
  const before = edges
    .map((edge) => weightUpTo(whole, edge * (1 - SLIGHT), true))
    .map(([least, most]) => (least + most) / 2);
  const shares = before.slice(1).map((weight, at) => (weight - before[at]) / whole.total);
  return { edges, shares, beyond: 1 - before[length - 1] / whole.total };
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(width: number): number {
  const power = pow(10, Math.floor(ln(width) / Math.LN10));
  return power * ([1, 2, 5].find((factor) => factor * power >= width) ?? 10);
}
