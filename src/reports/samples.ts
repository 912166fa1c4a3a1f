import { markingText } from '../engine/states/as-text';
import type { SampleResult } from '../jobs/product-form/types';
import { countOf, formatCount } from '../net/numbers';
import { note, section, table, type Report } from './report';

const SAMPLER_NAMES: Record<SampleResult['method'], string> = {
  'product-form': 'the weights of the product form',
  coupling: 'coupling from the past',
};

/** It lists the first `most`, and its sheet has all. */
export function sampleReport({ method, seed, places, samples }: SampleResult, most = Infinity): Report {
  const textOf = (marking: Float64Array): string[] => [
    markingText(Object.fromEntries(places.map((name, place) => [name, marking[place]]))),
  ];
  const blocks = [
    most > 0 && table('Samples', ['Marking'], () => samples.slice(0, most).map(textOf)),
    most > 0 && samples.length > most && note(`The first ${formatCount(most)} are listed; the file has all.`),
  ];
  const hint = `${countOf(samples.length, 'marking')} drawn by ${SAMPLER_NAMES[method]}, with seed ${seed}.`;
  const sheet = { name: 'samples', rows: () => [places, ...samples.map((marking) => Array.from(marking))] };
  return { title: 'Exact samples', blocks: [section('Samples', blocks, { hint, sheet })] };
}
