import { formatCount, formatNumber } from '../net/numbers';
import type { Fit, FitResult, FittedDelay } from '../generators/fit/types';

const ARGUMENTS_SHOWN = 4;

/** `gamma(2.1, 0.5)`, with `digits` in place of those that a net gets. */
export function delayText({ distribution, arguments: written }: FittedDelay, digits?: number): string {
  const shown = written.slice(0, ARGUMENTS_SHOWN).map((text) => (digits ? formatNumber(Number(text), digits) : text));
  return `${distribution}(${shown.join(', ')}${written.length > shown.length ? ', …' : ''})`;
}

export function summaryFacts({ column, unit, count, mean, sd, cv, data }: FitResult): [string, string][] {
  const time = (value: number): string => [formatNumber(value), unit].filter(Boolean).join(' ');
  return [
    ['Values', `${formatCount(count)}${data === 'binned' ? ', in bins' : column ? `, of “${column}”` : ''}`],
    [data === 'binned' ? 'Mean, by the middles' : 'Mean', time(mean)],
    ['Standard deviation', time(sd)],
    ['Coefficient of variation', formatNumber(cv, 4)],
  ];
}

/** By how much its criterion is behind the best. */
export function behindText({ bic }: Fit, [best]: Fit[]): string {
  return bic === undefined || best.bic === undefined ? '–' : (bic - best.bic).toFixed(1);
}

export function chiSquareText({ chiSquare }: Fit): string {
  return !chiSquare ? '–' : chiSquare.p < 0.001 ? '< 0.001' : formatNumber(chiSquare.p, 2);
}

export function kolmogorovText({ kolmogorovSmirnov: test }: Fit): string {
  return !test ? '–' : `${test.p * (test.replicates + 1) < 1.5 ? '≤ ' : ''}${formatNumber(test.p, 2)}`;
}

export function skippedLines({ skipped }: FitResult): string[] {
  return [...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
    const names = skipped.filter((each) => each.reason === reason).map(({ distribution }) => distribution);
    return `Not listed: ${names.join(', ')} (${reason}).`;
  });
}
