import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { runsReport } from '../../../reports/runs';
import { ReportView } from '../../report/ReportView';
import { Button, IconButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { useExactMeasures } from './exact';
import { removeRuns } from './kept-runs';
import type { KeptRun } from './run-archive';
import type { TableExtras } from '../../report/TableView';

export default function Comparison({ runs }: { runs: KeptRun[] }): ReactNode {
  const { hash, result } = runs[runs.length - 1];
  const exactOf = useExactMeasures(hash, result.time);
  const measures = Object.keys(result.measures);
  const [chosen, choose] = useState('');
  const measure = measures.includes(chosen) ? chosen : measures.at(0);
  if (measure === undefined) return <p className="hint">The net has no measure to compare.</p>;
  const last: TableExtras['last'] = {
    heading: <span className="visually-hidden">Remove</span>,
    cell: (_, at) => (
      <IconButton icon={X} label={`Remove the run ${runs[at].label}`} onClick={() => removeRuns([runs[at]])} />
    ),
  };
  return (
    <div className="stack comparison">
      <div className="row">
        <SelectField label="Measure" value={measure} options={measures} onChange={choose} />
        <Button look="quiet" onClick={() => removeRuns(runs)}>
          Remove all
        </Button>
      </div>
      <ReportView report={runsReport(runs, measure, exactOf)} views={{ runs: { last } }} />
    </div>
  );
}
