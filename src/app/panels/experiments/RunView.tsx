import { FileText } from 'lucide-react';
import { memo, useMemo, type ReactNode } from 'react';
import { countOf } from '../../../net/numbers';
import { commandOf } from '../../../reports/experiments/command';
import { experimentReport } from '../../../reports/experiments/report';
import { failedPoints } from '../../../reports/experiments/wording';
import { inBackground } from '../../files/background';
import { failure } from '../../files/state';
import { ReportView } from '../../report/ReportView';
import { Button, LinkButton } from '../../ui/Button';
import { download } from '../../ui/download';
import { Notice } from '../../ui/Notice';
import { Fold } from '../../ui/Section';
import type { StoredRun } from './stored-run';
import { RunChooser } from './RunChooser';
import { follow, resultSoFar, startRun, useRuns } from './runs';
import { changeExperiment, chooseOrAdd, withRun } from './settings';

export const RunView = memo(function RunView({ run, busy }: { run: StoredRun; busy: boolean }): ReactNode {
  const compared = useRuns(({ runs, compared: id }) => runs.find((each) => each.id === id && each.id !== run.id));
  const report = useMemo(() => {
    const result = resultSoFar(run);
    const other =
      compared?.result && compared.result.kind === result?.kind ? { ...compared, result: compared.result } : undefined;
    return result && experimentReport({ net: run.net, result }, { other, unfinished: !run.result });
  }, [run, compared]);
  return (
    <>
      {!busy && <RunChooser run={run} />}
      {!run.result && !busy && (
        <Notice>
          This run stopped after {countOf(run.points.length, 'point')}.{' '}
          <LinkButton onClick={() => follow(run)}>Go on from there</LinkButton>
        </Notice>
      )}
      {!busy && <SimulateInstead run={run} />}
      {report && <ReportView report={report} />}
      {run.result && (
        <>
          <Fold title="On the command line">
            <code className="command">{commandOf(run.result, 'net.spn')}</code>
          </Fold>
          <Button icon={FileText} onClick={() => void saveReport(run).catch(failure('The report failed'))}>
            Report
          </Button>
        </>
      )}
    </>
  );
});

async function saveReport({ net, experiment: { name }, result }: StoredRun): Promise<void> {
  const html = result && (await inBackground('Writing the report…', 'report', { net, result, title: name }));
  if (html !== undefined) download(` ${name}.html`, html, 'text/html');
}

/** Offered when the solver refused a point of a sound net. */
function SimulateInstead({ run: { experiment, result } }: { run: StoredRun }): ReactNode {
  if (result?.run !== 'solve' || failedPoints(result).every(({ cause }) => cause !== undefined)) return null;
  const simulate = (): void => {
    const simulated = withRun(experiment, 'simulate');
    chooseOrAdd(simulated);
    changeExperiment(simulated);
    startRun(simulated);
  };
  return <Button onClick={simulate}>Simulate each point instead</Button>;
}
