import type { Plot } from '../formats/charts/types';
import type { Fit, FitResult, FittedDelay, Taken } from '../generators/fit/types';
import { groupBy } from '../net/groups';
import { formatCount, formatNumber, formatValue } from '../net/numbers';
import { listOf } from '../net/words';
import { charts, facts, note, present, section, table, type Block, type Cell, type Report } from './report';

const ARGUMENTS_SHOWN = 4;

const withUnit = (label: string, unit: string | undefined): string => (unit ? `${label} (${unit})` : label);

/** `gamma(2.1, 0.5)`, as a net gets it. */
export function delayText({ distribution, arguments: written }: FittedDelay): string {
  return `${distribution}(${written.slice(0, ARGUMENTS_SHOWN).join(', ')}${written.length > ARGUMENTS_SHOWN ? ', …' : ''})`;
}

/** The charts and the details are those of the `chosen` fit. */
export function fitReport(result: FitResult, chosen: Fit = result.fits[0]): Report {
  const { taken, column, unit, count, mean, sd, cv, data, fits, skipped, histogram, warnings } = result;
  const time = (value: number): Cell => ({ text: [formatValue(value), unit].filter(Boolean).join(' '), data: [value] });
  const headings = ['Fit, best first', 'Mean', 'ΔBIC', 'χ² p', 'K-S p'];
  const rows = fits.map((fit) => fitRow(fit, fits[0]));
  return {
    title: 'Fit of a delay',
    warnings,
    blocks: present([
      facts([
        ['Values', `${formatCount(count)}${data === 'binned' ? ', in bins' : ''}`],
        ['Taken from', takenText(taken, column)],
        [data === 'binned' ? 'Mean, by the middles' : 'Mean', time(mean)],
        ['Standard deviation', time(sd)],
        ['Coefficient of variation', cv],
      ]),
      table('Fits', headings, rows, { id: 'fits' }),
      note(
        histogram
          ? 'A ΔBIC under 2 is as good as the best. A p under 0.05 speaks against a fit.'
          : 'All values are alike.',
      ),
      ...[...groupBy(skipped, ({ reason }) => reason)].map(([reason, group]) =>
        note(`Not listed: ${group.map(({ distribution }) => distribution).join(', ')} (${reason}).`),
      ),
      charts(present([histogramPlot(result, chosen), quantilePlot(chosen, unit)])),
      chosen.logLikelihood !== undefined && testSection(chosen),
    ]),
  };
}

function takenText({ columns, counts, lines: [first, last] }: Taken, heading: string | undefined): string {
  const named = `${columns.length > 1 ? 'columns' : 'column'} ${listOf(columns.map(String))}${heading ? `, “${heading}”` : ''}`;
  const lines = first === last ? `line ${first}` : `lines ${first} to ${last}`;
  return `${named}, in ${lines}${counts === undefined ? '' : `, with the counts of column ${counts}`}`;
}

function fitRow(fit: Fit, best: Fit): Cell[] {
  const { bic, chiSquare, kolmogorovSmirnov: distance } = fit;
  const behind = (bic ?? NaN) - (best.bic ?? NaN);
  return [
    delayText(fit),
    fit.mean,
    Number.isNaN(behind) ? null : { text: behind.toFixed(1), data: [behind] },
    chiSquare ? { text: chiSquare.p < 0.001 ? '< 0.001' : formatNumber(chiSquare.p, 2), data: [chiSquare.p] } : null,
    distance
      ? {
          text: `${distance.p * (distance.replicates + 1) < 1.5 ? '≤ ' : ''}${formatNumber(distance.p, 2)}`,
          data: [distance.p],
        }
      : null,
  ];
}

function testSection({ distribution, chiSquare, kolmogorovSmirnov, logLikelihood }: Fit): Block {
  const cells = chiSquare?.cells.map(({ from, to, observed, expected }) => [from, to, observed, expected]);
  const blocks = [
    facts([
      ['Log-likelihood', logLikelihood],
      ['Kolmogorov-Smirnov distance', kolmogorovSmirnov?.statistic],
      ["Pearson's sum", chiSquare?.pearson],
      ['Chi-square, allowing for the fit', chiSquare?.statistic],
      ['Degrees of freedom', chiSquare?.freedom],
    ]),
    cells && table('Cells of the chi-square test', ['From', 'To', 'Observed', 'Expected'], cells),
  ];
  return section(`The tests of ${distribution}`, blocks, { id: 'tests', fold: 'aside' });
}

/** As densities, since bins may differ in width. */
function histogramPlot({ histogram, count, unit }: FitResult, { expected, distribution }: Fit): Plot | undefined {
  if (!histogram) return undefined;
  const { edges, counts } = histogram;
  const steps = (bars: number[]): number[] => {
    const heights = bars.map((bar, at) => bar / count / (edges[at + 1] - edges[at]));
    return [...heights, heights[heights.length - 1]];
  };
  const observed = steps(counts);
  const series = present([
    { label: 'Observed', values: observed, band: { low: edges.map(() => 0), high: observed } },
    expected && { label: `Expected by ${distribution}`, values: steps(expected), dashed: true },
  ]);
  return { label: 'Histogram', kind: 'steps', x: edges, xLabel: withUnit('Delay', unit), yLabel: 'Density', series };
}

function quantilePlot({ quantiles, distribution }: Fit, unit: string | undefined): Plot | undefined {
  if (!quantiles) return undefined;
  const ends = quantiles.fitted.map((x, at, all) => (at === 0 || at === all.length - 1 ? x : undefined));
  return {
    label: 'Q-Q plot',
    kind: 'points',
    x: quantiles.fitted,
    xLabel: withUnit(`Quantile of ${distribution}`, unit),
    yLabel: 'Observed',
    series: [
      { label: 'Q-Q plot', values: quantiles.observed },
      { label: 'A perfect fit', values: ends, dashed: true },
    ],
  };
}
