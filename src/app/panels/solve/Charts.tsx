import { useState, type ReactNode } from 'react';
import type { SolveResult } from '../../../jobs/solve/types';
import { barsOf, passageByTime, passageCurve } from '../../../reports/solve';
import { formatNumber } from '../../../net/numbers';
import { Chart } from '../../charts/Chart';
import { SelectField } from '../../ui/Field';
import { asSentence, Notice } from '../../ui/Notice';
import { Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import { CsvButton } from './Exports';

interface Props {
  result: SolveResult;
}

/** One of some named things, and the field that chooses it. */
function useChoice<Item>(label: string, items: Record<string, Item> = {}): [[string, Item] | undefined, ReactNode] {
  const [wanted, choose] = useState<string>();
  const entries = Object.entries(items);
  const chosen = entries.find(([name]) => name === wanted) ?? entries.at(0);
  const options = Object.fromEntries(entries.map(([name]) => [name, name]));
  return [chosen, chosen && <SelectField label={label} value={chosen[0]} options={options} onChange={choose} />];
}

export function Curves({ result }: Props): ReactNode {
  const [chosen, field] = useChoice('Measure to plot', result.curves?.measures);
  if (!result.curves || !chosen) return null;
  const [label, values] = chosen;
  return (
    <Section title="Over time" actions={<CsvButton table="curves" result={result} />}>
      {field}
      <Chart label={`${label} over time`} x={result.curves.times} series={[{ label, values }]} xLabel="time" />
    </Section>
  );
}

export function Passages({ result }: Props): ReactNode {
  const [chosen, field] = useChoice('Time to plot', result.passages);
  const [shown, show] = useState<'probabilities' | 'survival'>('probabilities');
  if (!chosen) return null;
  const [label, found] = chosen;
  const curve = passageCurve(found);
  const subject = shown === 'survival' ? 'Reliability' : 'Distribution';
  return (
    <Section
      title="Time to a condition"
      hint={`The probability that the condition has ${shown === 'survival' ? 'not yet ' : ''}been met by each time.`}
      actions={<CsvButton table="passages" result={result} />}
    >
      <div className="fields">
        {field}
        <SelectField
          label="Curve"
          value={shown}
          options={{ probabilities: 'Distribution', survival: 'Reliability' }}
          onChange={show}
        />
      </div>
      {found.probability < 1 && (
        <Notice>The condition is met at all with probability {formatNumber(found.probability)}.</Notice>
      )}
      {curve && (
        <Chart
          label={`${subject} of ${label}`}
          x={curve.times}
          series={[{ label, values: curve[shown] }]}
          xLabel="time"
          yLabel={shown === 'survival' ? 'reliability' : 'probability'}
          yRange={found.upToTime ? undefined : [0, 1]}
        />
      )}
      {found.upToTime ? (
        <Table
          label={`Probability of ${label} by the time`}
          rows={passageByTime(found)}
          columns={[
            { heading: 'The condition is', cell: ([words]) => words },
            { heading: 'Probability', numeric: true, cell: ([, probability]) => formatNumber(probability, 8) },
          ]}
        />
      ) : (
        <p className="hint">For the curve up to a mission time, give that time above.</p>
      )}
      {'reason' in found ? (
        <Notice tone="warning">{asSentence(found.reason)}</Notice>
      ) : (
        <Table
          label={`Percentiles of ${label}`}
          rows={found.percentiles}
          columns={[
            { heading: 'Percentile', cell: ({ percent }) => `${percent}%` },
            { heading: 'Time', numeric: true, cell: ({ time }) => formatNumber(time) },
          ]}
        />
      )}
    </Section>
  );
}

export function Histograms({ result }: Props): ReactNode {
  const [chosen, field] = useChoice('Place', result.histograms);
  if (!chosen) return null;
  const [place, histogram] = chosen;
  return (
    <>
      {field}
      <Chart
        label={`Distribution of the tokens in ${place}`}
        kind="bars"
        x={barsOf(histogram).map(([from]) => from)}
        series={[{ label: 'probability', values: histogram.probabilities }]}
        xLabel={histogram.width === 1 ? 'tokens' : `tokens, ${histogram.width} to a bar`}
        yLabel="probability"
      />
      <div className="row">
        <CsvButton table="histograms" result={result} />
      </div>
    </>
  );
}
