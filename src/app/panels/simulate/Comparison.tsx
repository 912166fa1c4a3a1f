import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Estimate } from '../../../engine/simulation/types';
import type { Intervals, Plot } from '../../../formats/charts/types';
import { toCsv } from '../../../formats/csv';
import { relativeWidth } from '../../../reports/simulation';
import { formatCount, formatNumber, formatSeconds } from '../../../net/numbers';
import { FigureView } from '../../charts/FigureView';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { SelectField } from '../../ui/Field';
import { Table } from '../../ui/Table';
import { DIGITS } from '../digits';
import { estimateColumns, Remarks, Verdict, type EstimateRow } from './EstimateTable';
import { useExactMeasures } from './exact';
import { forgetRuns, RUNS_KEPT, type KeptRun } from './kept-runs';

interface RunRow extends EstimateRow {
  run: KeptRun;
}

/** Finished runs of one net side by side: what each found for a measure, and what it cost. */
export default function Comparison({ runs }: { runs: KeptRun[] }): ReactNode {
  const { hash, result } = runs[runs.length - 1];
  const exactOf = useExactMeasures(hash, result.time);
  const measures = Object.keys(result.measures);
  const [chosen, choose] = useState('');
  const measure = measures.includes(chosen) ? chosen : measures.at(0);
  if (measure === undefined) return <p className="hint">The net has no measure to compare.</p>;
  const rowsOf = (name: string): RunRow[] =>
    runs
      .filter((run) => Object.hasOwn(run.result.measures, name))
      .map((run) => ({ run, name: nameOf(run), estimate: run.result.measures[name], exact: exactOf(name) }));
  const [rows, exact] = [rowsOf(measure), exactOf(measure)];
  const save = (): void => {
    const lines = measures.flatMap((each) =>
      rowsOf(each).map(({ name, estimate: { value, low, high }, exact, run: { result } }) => [
        ...[each, name, value, low, high, exact],
        ...[result.firings, result.seconds, result.seed],
      ]),
    );
    const headings = ['measure', 'run', 'estimate', 'low', 'high', 'exact', 'firings', 'seconds', 'seed'];
    download(' runs.csv', toCsv([headings, ...lines]), 'text/csv');
  };
  return (
    <div className="stack estimates comparison">
      <div className="row">
        <SelectField
          label="Measure"
          value={measure}
          options={Object.fromEntries(measures.map((name) => [name, name]))}
          onChange={choose}
        />
        <Button look="quiet" icon={Download} aria-label="Save the runs as CSV" onClick={save}>
          CSV
        </Button>
        <Button look="quiet" onClick={forgetRuns}>
          Forget
        </Button>
      </div>
      <Table<RunRow>
        label="Runs"
        rows={rows}
        columns={[
          {
            heading: 'Run',
            cell: ({ name }) =>
              name.split(/(?<= )/).map((word, at) => (
                <span key={at} className="word">
                  {word}
                </span>
              )),
          },
          ...estimateColumns('Interval'),
          {
            heading: 'Firings',
            numeric: true,
            cell: ({ run: { result } }) => (
              <>
                {formatCount(result.firings)}
                <div className="interval">{formatSeconds(result.seconds)}</div>
              </>
            ),
            value: ({ run }) => run.result.firings,
          },
          ...(exact === undefined ? [] : [{ heading: 'Inside', cell: (row: RunRow) => <Verdict row={row} /> }]),
        ]}
      />
      <Remarks rows={rows} />
      <p className="hint">
        {exact !== undefined && `The exact value is ${formatNumber(exact, DIGITS)}. `}
        The last {RUNS_KEPT} runs are kept, until a reload.
      </p>
      <FigureView figure={intervalsOf(measure, rows, exact)} />
      <FigureView figure={widthsOf(measure, rows)} />
    </div>
  );
}

function nameOf({ label, result }: KeptRun): string {
  if (result.stopReason === 'unsettled') return `${label} (not settled)`;
  return result.stopReason === 'limit' ? `${label} (stopped at a limit)` : label;
}

function intervalsOf(measure: string, rows: RunRow[], exact: number | undefined): Intervals {
  return {
    kind: 'intervals',
    label: `${measure} by run`,
    xLabel: measure,
    rows: rows.flatMap(({ name, estimate: { value, low, high } }, colour) =>
      value === null || !Number.isFinite(value) ? [] : { label: name, value, low, high, colour },
    ),
    level: exact !== undefined && Number.isFinite(exact) ? { value: exact, label: 'exact' } : undefined,
  };
}

function widthsOf(measure: string, rows: RunRow[]): Plot {
  const percent = (estimate: Estimate | undefined): number | null =>
    !estimate || estimate.value === null ? null : 100 * relativeWidth(estimate) || null;
  const curves = rows.map(
    ({ run }) =>
      new Map(
        run.history
          .map(({ firings, pilotFirings, measures }): [number, number | null] => [
            pilotFirings + firings,
            percent(measures[measure]),
          ])
          .filter(([, width]) => width !== null),
      ),
  );
  const x = [...new Set(curves.flatMap((curve) => [...curve.keys()]))].sort((a, b) => a - b);
  return {
    label: `Relative width of ${measure} against firings`,
    x,
    xLabel: 'firings in all',
    yLabel: 'relative width (%)',
    logX: true,
    logY: true,
    series: rows.map(({ name }, at) => ({ label: name, values: x.map((firings) => curves[at].get(firings)) })),
  };
}
