import { useState, type ReactNode } from 'react';
import type { Snapshot } from '../../../engine/simulation/types';
import { estimateCells } from '../../../reports/simulation';
import { Chart } from '../../charts/Chart';
import type { ChartProps } from '../../charts/options';
import { Button } from '../../ui/Button';
import { Section } from '../../ui/Section';
import type { EstimateRow } from './EstimateTable';
import { firingsLabel, type Moment } from './history';

const CHARTS_AT_A_TIME = 4;

/** Each measure with its band against firings. */
export function ConvergenceCharts({ rows, history }: { rows: EstimateRow[]; history: Moment[] }): ReactNode {
  const chartOf = ({ name, exact }: EstimateRow): ChartProps => {
    const moments = history.filter(({ measures }) => Object.hasOwn(measures, name) && measures[name].value !== null);
    const column = (key: 'value' | 'low' | 'high'): (number | null)[] =>
      moments.map(({ measures }) => measures[name][key]);
    return {
      label: `${name} with its confidence band, against firings`,
      x: moments.map(({ firings }) => firings),
      xLabel: firingsLabel(history),
      logX: true,
      series: [{ label: name, values: column('value'), band: { low: column('low'), high: column('high') } }],
      levels: exact === undefined || !Number.isFinite(exact) ? [] : [{ value: exact, label: 'exact' }],
    };
  };
  return (
    <ChartGrid title="Convergence" hint="The band is the confidence interval so far." rows={rows} chartOf={chartOf} />
  );
}

/** Each measure with its band against model time. */
export function TimeCharts({
  rows,
  curves,
}: {
  rows: EstimateRow[];
  curves: NonNullable<Snapshot['curves']>;
}): ReactNode {
  const chartOf = ({ name }: EstimateRow): ChartProps => {
    const { value, low, high } = curves.measures[name];
    return {
      label: `${name} with its confidence band, against model time`,
      x: curves.times,
      xLabel: 'time',
      series: [{ label: name, values: value, band: { low, high } }],
    };
  };
  const drawn = rows.filter(({ name }) => Object.hasOwn(curves.measures, name));
  return <ChartGrid title="Over time" hint="The band holds at each time by itself." rows={drawn} chartOf={chartOf} />;
}

interface ChartGridProps {
  title: string;
  hint: string;
  rows: EstimateRow[];
  chartOf: (row: EstimateRow) => ChartProps;
}

function ChartGrid({ title, hint, rows, chartOf }: ChartGridProps): ReactNode {
  const [turns, setTurns] = useState(0);
  const drawn = rows.filter(({ estimate }) => estimate.value !== null);
  if (drawn.length === 0) return null;
  const first = (turns % Math.ceil(drawn.length / CHARTS_AT_A_TIME)) * CHARTS_AT_A_TIME;
  const shown = drawn.slice(first, first + CHARTS_AT_A_TIME);
  const more = drawn.length > CHARTS_AT_A_TIME && (
    <Button onClick={() => setTurns(turns + 1)}>
      Next measures ({first + 1}–{first + shown.length} of {drawn.length})
    </Button>
  );
  return (
    <Section title={title} hint={hint} actions={more}>
      <div className="chart-grid">
        {shown.map((row) => (
          <div key={row.name} role="group" aria-label={`${title} of ${row.name}`}>
            <p className="chart-title">
              <b>{row.name}</b>{' '}
              <span title={estimateCells(row.estimate).interval}>{estimateCells(row.estimate).value}</span>
            </p>
            <Chart {...chartOf(row)} height={drawn.length === 1 ? 190 : 130} />
          </div>
        ))}
      </div>
    </Section>
  );
}
