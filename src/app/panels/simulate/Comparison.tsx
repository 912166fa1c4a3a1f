import { useState, type ReactNode } from 'react';
import { runsReport } from '../../../reports/runs';
import { ReportView } from '../../report/ReportView';
import { Button } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { useExactMeasures } from './exact';
import { forgetRuns, RUNS_KEPT, type KeptRun } from './kept-runs';

export default function Comparison({ runs }: { runs: KeptRun[] }): ReactNode {
  const { hash, result } = runs[runs.length - 1];
  const exactOf = useExactMeasures(hash, result.time);
  const measures = Object.keys(result.measures);
  const [chosen, choose] = useState('');
  const measure = measures.includes(chosen) ? chosen : measures.at(0);
  if (measure === undefined) return <p className="hint">The net has no measure to compare.</p>;
  return (
    <div className="stack comparison">
      <div className="row">
        <SelectField
          label="Measure"
          value={measure}
          options={Object.fromEntries(measures.map((name) => [name, name]))}
          onChange={choose}
        />
        <Button look="quiet" onClick={forgetRuns}>
          Forget
        </Button>
      </div>
      <ReportView report={runsReport(runs, measure, exactOf)} />
      <p className="hint">The last {RUNS_KEPT} runs are kept, until a reload.</p>
    </div>
  );
}
