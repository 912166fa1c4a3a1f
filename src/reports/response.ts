import type { ResponseProgress, ResponseResult } from '../engine/simulation/response/types';
import type { Plot } from '../formats/charts/types';
import { countOf, formatNumber, formatPercent } from '../net/numbers';
import { endingOf, estimateTable } from './estimates';
import { charts, section, table, type Cell, type Charts, type Report } from './report';

const BAR_LENGTH = 40;

/** Of a result, or of a run that is still going. */
export function responseReport(
  latest: ResponseProgress | ResponseResult,
  { from, to, confidence }: Pick<ResponseResult, 'from' | 'to' | 'confidence'>,
): Report {
  const { mean, percentiles, histogram, count, lost } = latest;
  const { edges, beyond } = histogram;
  const rows = [
    { name: 'mean', estimate: mean },
    ...percentiles.map((estimate) => ({ name: `${estimate.percent}% within`, estimate })),
  ];
  const rest =
    beyond > 0 ? ` Of them ${formatPercent(beyond)} took longer than ${formatNumber(edges[edges.length - 1])}.` : '';
  const losses = lost > 0 ? ` Of all jobs ${formatPercent(lost)} never came to ${to}, and have no time.` : '';
  const blocks = [
    ...(edges.length > 0 ? [histogramChart(histogram)] : []),
    ...estimateTable('Response times', 'Response time', rows, confidence),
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

function histogramChart({ edges, shares }: ResponseProgress['histogram']): Charts {
  const figure: Plot = {
    label: 'Histogram of response times',
    kind: 'bars',
    x: shares.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2),
    xLabel: 'response time',
    yLabel: 'share',
    series: [{ label: 'share', values: shares }],
  };
  const tallest = Math.max(...shares);
  const bins = shares.map((share, bin): Cell[] => [
    edges[bin],
    { text: formatPercent(share), data: [share] },
    '#'.repeat(Math.round((BAR_LENGTH * share) / tallest) || 0),
  ]);
  return charts([figure], { table: table(figure.label, ['From', 'Share', { text: '', parts: [] }], bins) });
}
