import { useMemo, type ReactNode } from 'react';
import type { StatesResult } from '../../../jobs/states/states';
import type { Net } from '../../../net/types';
import { statesReport } from '../../../reports/states';
import { ReportView } from '../../report/ReportView';
import { Button } from '../../ui/Button';
import { Graph } from './Graph';
import { startStates } from './store';

/** The default limit of a listing. */
const LISTABLE = 20_000_000;

export function Results({ net, result }: { net: Net; result: StatesResult }): ReactNode {
  const report = useMemo(() => statesReport(result), [result]);
  const behaviour = (usual: ReactNode): ReactNode => (
    <>
      {usual}
      {result.bounded && !result.witnesses && Number(result.states) <= LISTABLE && (
        <div className="row">
          <Button onClick={() => startStates(true)}>Find liveness and witnesses</Button>
          <span className="hint">This lists every marking and edge.</span>
        </div>
      )}
    </>
  );
  return (
    <ReportView report={report} net={net} views={{ behaviour }} savable>
      <Graph />
    </ReportView>
  );
}
