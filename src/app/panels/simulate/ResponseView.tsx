import type { ReactNode } from 'react';
import type { ResponseProgress, ResponseResult } from '../../../engine/simulation/response/types';
import { responseEstimates } from '../../../reports/simulation';
import { countOf, formatNumber, formatPercent } from '../../../net/numbers';
import { Chart } from '../../charts/Chart';
import { Section } from '../../ui/Section';
import { Ending } from './Ending';
import { EstimateTable } from './EstimateTable';

interface ResponseViewProps {
  /** The result, or the last report before it. */
  latest: ResponseProgress;
  result: ResponseResult | undefined;
  confidence: number;
}

export default function ResponseView({ latest, result, confidence }: ResponseViewProps): ReactNode {
  const { edges, shares, beyond } = latest.histogram;
  const rest =
    beyond > 0 ? ` Another ${formatPercent(beyond)} took longer than ${formatNumber(edges[edges.length - 1])}.` : '';
  return (
    <>
      {result && <Ending result={result} />}
      <Section title="Response times" hint={`From ${countOf(latest.count, 'response')}.${rest}`}>
        <Chart
          label="Histogram of response times"
          kind="bars"
          x={shares.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2)}
          xLabel="response time"
          yLabel="share"
          series={[{ label: 'share', values: shares }]}
        />
        <EstimateTable
          label="Response times"
          subject="Response time"
          rows={responseEstimates(latest).map(([name, estimate]) => ({ name, estimate }))}
          confidence={confidence}
        />
      </Section>
    </>
  );
}
