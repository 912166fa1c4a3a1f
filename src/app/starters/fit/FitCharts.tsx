import type { ReactNode } from 'react';
import type { Fit, FitResult } from '../../../generators/fit/types';
import { Chart } from '../../charts/Chart';

const withUnit = (label: string, unit: string | undefined): string => (unit ? `${label} (${unit})` : label);

/** As densities, since bins may differ in width. */
export function Histogram({ result: { histogram, count, unit }, fit }: { result: FitResult; fit?: Fit }): ReactNode {
  if (!histogram) return null;
  const { edges, counts } = histogram;
  const steps = (bars: number[]): number[] => {
    const heights = bars.map((bar, at) => bar / count / (edges[at + 1] - edges[at]));
    return [...heights, heights[heights.length - 1]];
  };
  const observed = steps(counts);
  const fitted = fit?.expected
    ? [{ label: `Expected by ${fit.distribution}`, values: steps(fit.expected), dashed: true }]
    : [];
  return (
    <Chart
      label="Histogram"
      kind="steps"
      x={edges}
      xLabel={withUnit('Delay', unit)}
      yLabel="Density"
      series={[{ label: 'Observed', values: observed, band: { low: edges.map(() => 0), high: observed } }, ...fitted]}
    />
  );
}

export function QuantilePlot({ fit: { quantiles, distribution }, unit }: { fit: Fit; unit?: string }): ReactNode {
  if (!quantiles) return null;
  return (
    <Chart
      label="Q-Q plot"
      kind="points"
      x={quantiles.fitted}
      xLabel={withUnit(`Quantile of ${distribution}`, unit)}
      yLabel="Observed"
      series={[
        { label: 'Q-Q plot', values: quantiles.observed },
        {
          label: 'A perfect fit',
          values: quantiles.fitted.map((x, at, all) => (at === 0 || at === all.length - 1 ? x : undefined)),
          dashed: true,
        },
      ]}
    />
  );
}
