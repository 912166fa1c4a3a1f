import type { NetClass } from '../engine/product-form/classify';
import type { Algorithm } from '../engine/product-form/solution/block';
import type { Cell } from '../formats/csv';
import { quoteName } from '../net/expression/tokens';
import { countOf, formatNumber } from '../net/numbers';
import type { Holds, MergedTransition, SampleResult, SolutionReport, WorkingReport } from '../jobs/product-form/types';

export const CLASSES: Record<NetClass, { name: string; meaning: string }> = {
  cartesian: { name: 'Cartesian', meaning: 'the tokens of each place vary freely of the others' },
  'p-invariant': { name: 'P-invariant reachable', meaning: 'every marking that keeps the P-invariants is reachable' },
  mixed: { name: 'mixed', meaning: 'some places are unbounded, and independent of a bounded rest' },
  general: { name: 'general', meaning: 'some markings that keep the P-invariants cannot be reached' },
  unknown: { name: 'unknown', meaning: 'the shape of the reachable set was not proved' },
};

const ALGORITHM_NAMES: Record<Algorithm, string> = {
  series: 'closed form',
  convolution: 'convolution',
  mva: 'mean value analysis',
  diagram: 'decision diagram',
};

export const SAMPLER_NAMES: Record<SampleResult['method'], string> = {
  'product-form': 'the weights of the product form',
  coupling: 'coupling from the past',
};

export const NOT_A_DISPROOF =
  'The theorem is only a sufficient test, so this does not show that the net has no product form.';

export function ratesText({ allRates }: Holds): string {
  return allRates
    ? 'at all rates (deficiency zero)'
    : 'at these rates, and at others only if they meet the same conditions';
}

export function algorithmsText({ algorithms }: SolutionReport): string {
  return algorithms.map((algorithm) => ALGORITHM_NAMES[algorithm]).join(' and ') || ALGORITHM_NAMES.series;
}

export function statesText({ states }: SolutionReport): string {
  if (states === undefined) return 'infinitely many markings';
  return states.length > 24
    ? `about ${states[0]}.${states.slice(1, 4)}e+${states.length - 1} markings`
    : countOf(states, 'marking');
}

export function loadText({ loads }: Holds, place: string): string {
  if (!Object.hasOwn(loads, place)) return '1';
  const { servers, step, speed } = loads[place];
  if (servers === Infinity) return '1 / k!';
  return `φ(k − ${step}) / ${servers === undefined ? `(${speed})` : speed}`;
}

export function rankText({ rank, deficiency }: WorkingReport): string {
  return `${countOf(rank + deficiency, 'equation')} of rank ${rank}, so the deficiency is ${deficiency}`;
}

export function conditionVerdict({ holds, ratio }: WorkingReport['conditions'][number]): string {
  return holds
    ? 'holds'
    : `fails: the left side is ${formatNumber(ratio, Math.abs(ratio - 1) < 1e-4 ? 15 : 6)} times the right`;
}

export function mergedText({ transitions }: MergedTransition): string {
  return transitions.map(quoteName).join(', ');
}

export function routeTexts({ outputs }: MergedTransition): string[] {
  return outputs.map(({ bag, probability }) => (outputs.length > 1 ? `[${formatNumber(probability, 4)}] ${bag}` : bag));
}

/** A number from its logarithm, also where a double could not hold it. */
export function fromLogText(log: number, digits = 6): string {
  if (Math.abs(log) < 700 || !Number.isFinite(log)) return formatNumber(Math.exp(log), digits);
  const power = Math.floor(log / Math.LN10);
  return `${formatNumber(Math.exp(log - power * Math.LN10), digits)}e${power > 0 ? '+' : ''}${power}`;
}

export function sampleRows({ places, samples }: SampleResult): Cell[][] {
  return [places, ...samples.map((marking) => Array.from(marking))];
}
