import type { ResponseProgress, ResponseResult } from '../engine/simulation/response/types';
import { countOf, formatNumber, formatPercent } from '../net/numbers';
import { endingOf, estimateTable } from './estimates';
import { charts, section, table, type Cell, type Charts, type Report } from './report';
import { histogramPlot } from './run-distributions';

const BAR_LENGTH = 40;

/** Of a result, or of a run that is still going. */
export function responseReport(
  latest: ResponseProgress | ResponseResult,
  { from, to, confidence }: Pick<ResponseResult, 'from' | 'to' | 'confidence'>,
): Report {
  const { mean, percentiles, histogram, count, lost, exits } = latest;
  const { edges, beyond } = histogram;
  const rows = [
    { name: 'mean', estimate: mean },
    ...percentiles.map((estimate) => ({ name: `${estimate.percent}% within`, estimate })),
  ];
  const rest =
    beyond > 0 ? ` Of them ${formatPercent(beyond)} took longer than ${formatNumber(edges[edges.length - 1])}.` : '';
  const losses = lost > 0 ? ` Of all jobs ${formatPercent(lost)} left another way, and have no time.` : '';
  const ways = exits.map(({ transition, ...estimate }) => ({ name: transition, estimate }));
  const blocks = [
    ...(edges.length > 0 ? [histogramChart(histogram)] : []),
    ...estimateTable('Response times', 'Response time', rows, confidence),
    ...(ways.length > 0 ? estimateTable('Jobs that left another way', 'Share that left by', ways, confidence) : []),
  ];
  return {
    title: 'Response times',
    ...('stopReason' in latest && endingOf(latest)),
    blocks: [
      section(`Response times from ${from} to ${to}`, blocks, {
        hint: `From ${countOf(count, 'response')}.${rest}${losses}`,
      }),
    ],
  };
}

function histogramChart(histogram: ResponseProgress['histogram']): Charts {
  const { edges, shares } = histogram;
  const figure = histogramPlot(histogram, 'Histogram of response times', 'response time');
  const tallest = Math.max(...shares);
  const bins = shares.map((share, bin): Cell[] => [
    edges[bin],
    { text: formatPercent(share), data: [share] },
    '#'.repeat(Math.round((BAR_LENGTH * share) / tallest) || 0),
  ]);
  return charts([figure], { table: table(figure.label, ['From', 'Share', { text: '', parts: [] }], bins) });
}
