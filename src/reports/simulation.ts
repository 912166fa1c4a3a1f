import type { ResponseProgress } from '../engine/simulation/response/types';
import type {
  Estimate,
  Interval,
  MarkingEstimate,
  Method,
  SimulationProgress,
  SimulationResult,
  StopReason,
} from '../engine/simulation/types';
import { describeMarking } from '../engine/model/markings';
import { countOf, formatCount, formatEstimate, formatNumber, formatPercent, formatSeconds } from '../net/numbers';
import { listOf } from '../net/words';

// A simulation's result in words, the same in the page and on the command line.

export type Ended = Pick<
  SimulationResult,
  'stopReason' | 'firings' | 'seconds' | 'seed' | 'limit' | 'findings' | 'warnings'
>;

const ENDINGS: Record<StopReason, string> = {
  precision: 'Reached the precision',
  firings: 'Finished',
  criterion: 'Met the criterion',
  dead: 'Every run ended in a dead marking',
  limit: 'Stopped at a limit',
  unsettled: 'Not settled',
};

export function describeEnding({ stopReason, firings, seconds, seed }: Ended): string {
  return `${ENDINGS[stopReason]} after ${countOf(firings, 'firing')} in ${formatSeconds(seconds)}, with seed ${seed}.`;
}

export function markingName({ marking }: MarkingEstimate): string {
  const places = Object.keys(marking).map((name) => ({ name }));
  return describeMarking({ places }, Object.values(marking));
}

/** The whole width over the estimate, as the literature on stopping criteria gives it. */
export function relativeWidth({ value, low, high }: Interval): number {
  return low === high ? 0 : (high - low) / Math.abs(value);
}

export function estimateCells(estimate: Estimate): Record<'value' | 'interval' | 'width', string> {
  if (estimate.value === null) return { value: 'no value', interval: '', width: '' };
  const { value, low, high } = formatEstimate(estimate);
  if (estimate.exact) return { value, interval: 'exact', width: '' };
  const width = relativeWidth(estimate);
  return { value, interval: `${low} to ${high}`, width: Number.isFinite(width) ? formatPercent(width) : '' };
}

/** Why an estimate has no value, or no ordinary interval. */
export function remarkOn(estimate: Estimate): string | undefined {
  return estimate.value === null ? estimate.reason : estimate.note;
}

const PHASES: Record<SimulationProgress['phase'], string> = {
  pilot: 'Pilot walk',
  'warm-up': 'Warming up',
  calibration: 'Choosing the length',
  estimation: 'Estimating',
};

export function describeProgress({
  phase,
  firings,
  replications: { done, running, planned },
}: SimulationProgress): string {
  const finished = `${formatCount(done)}${planned === null ? '' : ` of ${formatCount(planned)}`} replications done`;
  const replications = done > 0 || planned !== null ? finished : running > 1 ? `${running} replications running` : '';
  const fired = `${new Intl.NumberFormat('en-US', { notation: 'compact' }).format(firings)} firings`;
  return [PHASES[phase], fired, replications].filter(Boolean).join(' · ');
}

const METHOD_NAMES: Record<Method, string> = {
  replications: 'independent replications',
  'batch-means': 'one long run, by batch means',
  spectral: 'one long run, by its spectrum',
};

/** How a result was got. */
export function runFacts(result: SimulationResult): [name: string, value: string][] {
  const { method, replications, time, warmup, estimator, criterion, firingsPerReplication, normalisingConstant } =
    result;
  const controlled = Object.entries(result.measures).filter(([, each]) => each.value !== null && each.controlled);
  const G = normalisingConstant && estimateCells(normalisingConstant);
  const facts: [string, string | false | undefined][] = [
    [
      'Intervals from',
      method === 'replications' ? `${formatCount(replications.done)} ${METHOD_NAMES[method]}` : METHOD_NAMES[method],
    ],
    ['At time', time !== undefined && formatNumber(time)],
    ['Warm-up', warmup !== undefined && `${countOf(warmup, 'firing')} dropped from each run`],
    ['Criterion', criterion && `${criterion.name}, with tolerance ${formatNumber(criterion.tolerance, 3)}`],
    ['Estimator', estimator],
    ['Mean length', firingsPerReplication !== undefined && countOf(Math.round(firingsPerReplication), 'firing')],
    ['Control variates', controlled.length > 0 && `for ${listOf(controlled.map(([name]) => name))}`],
    ['Normalising constant G', G && `${G.value} (${G.interval}), where the likeliest watched marking weighs 1`],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

export function responseEstimates({ mean, percentiles }: ResponseProgress): [name: string, estimate: Estimate][] {
  return [['mean', mean], ...percentiles.map((each): [string, Estimate] => [`${each.percent}% within`, each])];
}
