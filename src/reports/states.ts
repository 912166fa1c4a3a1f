import type { LivenessLevel } from '../engine/states/liveness';
import type { NamedFiring } from '../engine/states/witness';
import type { Cell } from '../formats/csv';
import { quoteName } from '../net/expression/tokens';
import { countOf, formatCount } from '../net/numbers';
import type { SizeEstimate } from '../jobs/states/estimate';
import type { StatesProgress, StatesResult } from '../jobs/states/types';

// Results in words and tables, for both the page and the command line.

export const LEVELS: Record<LivenessLevel, string> = {
  0: 'never fires',
  1: 'fires finitely often',
  3: 'can fire without end',
  4: 'live',
};

const STAGES = {
  diagram: 'Building the decision diagram…',
  behaviour: 'Finding the verdicts…',
  coverability: 'Building the coverability graph…',
};
const DIGITS_IN_FULL = 15;

export function describeProgress(progress: StatesProgress): string {
  return progress.stage === 'listing' ? `${countOf(progress.found, 'marking')} found` : STAGES[progress.stage];
}

export function markingText(marking: Record<string, number>): string {
  const parts = Object.entries(marking).map(
    ([name, tokens]) => `${tokens === 1 ? '' : `${tokens === Infinity ? 'ω' : tokens} `}${quoteName(name)}`,
  );
  return parts.join(' + ') || 'no tokens';
}

export function firingText({ transition, bag }: NamedFiring): string {
  return quoteName(transition) + (bag === undefined ? '' : `[${bag + 1}]`);
}

export function sequenceText(firings: NamedFiring[]): string {
  return firings.map(firingText).join(', ') || 'no firing';
}

export function verdictText(verdict: boolean | null | undefined): string {
  return verdict === true ? 'yes' : verdict === false ? 'no' : 'not known';
}

export function boundText(bound: number | null): string {
  return bound === null ? 'not known' : bound === Infinity ? 'unbounded' : formatCount(bound);
}

export function estimateText(estimate: SizeEstimate): string {
  if (estimate.method === 'unbounded') return 'infinitely many markings';
  if (estimate.method === 'exact') return `${shortCount(estimate.states)} marking${estimate.states === '1' ? '' : 's'}`;
  const limit = estimate.atMost === null ? 'no upper limit is known' : `at most ${shortCount(estimate.atMost)}`;
  return `roughly ${shortCount(estimate.about)} markings or more (${limit})`;
}

function shortCount(digits: string): string {
  return digits.length > DIGITS_IN_FULL
    ? `${digits[0]}.${digits.slice(1, 3)}e${digits.length - 1}`
    : formatCount(digits);
}

/** One row for each place, and for each transition whose liveness is known. */
export function statesRows(result: StatesResult): Cell[][] {
  const { liveness = {}, mutualExclusion = {} } = result.bounded ? result : {};
  const exclusive = new Map(Object.entries(mutualExclusion));
  return [
    ['element', 'name', 'bound', 'never marked with', 'liveness level'],
    ...Object.entries(result.bounds).map(([name, bound]) => [
      'place',
      name,
      bound === Infinity ? 'unbounded' : bound,
      exclusive.get(name)?.map(quoteName).join(' '),
      null,
    ]),
    ...Object.entries(liveness).map(([name, level]) => ['transition', name, null, null, level]),
  ];
}
