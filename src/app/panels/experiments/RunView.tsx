import { Download, FileText } from 'lucide-react';
import { memo, useMemo, type ReactNode } from 'react';
import { toCsv, type Cell } from '../../../formats/csv';
import { commandOf } from '../../../reports/experiments/command';
import { comparison, describeChanges, describeSettings } from '../../../reports/experiments/compare';
import type { ExperimentResult } from '../../../experiments/types';
import {
  assumptionsOf,
  describeGoal,
  describeRun,
  failedPoints,
  failuresOf,
  tableOf,
  valueText,
  warningsOf,
} from '../../../reports/experiments/wording';
import { countOf } from '../../../net/numbers';
import { inBackground } from '../../files/background';
import { failure } from '../../files/state';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Notice } from '../../ui/Notice';
import { asSentence } from '../../../net/words';
import { Fold, Section } from '../../ui/Section';
import { Table } from '../../ui/Table';
import type { StoredRun } from './archive';
import { Figures } from './Figures';
import { RunChooser } from './RunChooser';
import { follow, resultSoFar, startRun, useRuns } from './runs';
import { changeExperiment, chooseOrAdd, withRun } from './settings';

const REMARKS_SHOWN = 3;

export const RunView = memo(function RunView({ run, busy }: { run: StoredRun; busy: boolean }): ReactNode {
  const compared = useRuns(({ runs, compared: id }) => runs.find((each) => each.id === id && each.id !== run.id));
  const result = useMemo(() => resultSoFar(run), [run]);
  const other = compared?.result?.kind === result?.kind ? compared?.result : undefined;
  return (
    <>
      {!busy && <RunChooser run={run} />}
      {!run.result && !busy && (
        <Notice>
          This run stopped after {countOf(run.points.length, 'point')}.{' '}
          <button type="button" className="link" onClick={() => follow(run)}>
            Go on from there
          </button>
        </Notice>
      )}
      {result && (
        <>
          <Remarks result={result} />
          {result.run === 'solve' && !busy && <SimulateInstead run={run} />}
          <Figures key={result.kind} result={result} other={other} />
          {compared && other && (
            <Comparison
              result={result}
              other={other}
              changes={[describeChanges(run.net, compared.net), describeSettings(result, other)].join(' ').trim()}
            />
          )}
          <Section title="Values" actions={<Exports run={run} result={result} />}>
            <Cells label="Results of the experiment" shown={tableOf(result, false)} />
          </Section>
        </>
      )}
      {run.result && (
        <>
          <p className="hint">{describeRun(run.result)}</p>
          {run.result.run === 'bounds' && (
            <Fold title="What the bounds rest on">
              {assumptionsOf(run.result).map((line) => (
                <p key={line} className="hint">
                  {line}
                </p>
              ))}
            </Fold>
          )}
          <Fold title="On the command line">
            <code className="command">{commandOf(run.result, 'net.spn')}</code>
          </Fold>
        </>
      )}
    </>
  );
});

function Remarks({ result }: { result: ExperimentResult }): ReactNode {
  const failures = failuresOf(result).map((line) => `No answer ${line}`);
  const remarks = [...failures, ...warningsOf(result)];
  const [answer, ...grounds] = result.kind === 'goal' ? describeGoal(result) : [];
  return (
    <>
      {result.kind === 'goal' && (
        <Notice tone={result.value === null || result.doubtful ? 'warning' : 'good'}>
          <b>{answer}</b> {grounds.join(' ')}
        </Notice>
      )}
      {remarks.length > 0 && (
        <Notice tone="warning">
          {remarks.slice(0, REMARKS_SHOWN).map((remark, at) => (
            <p key={at}>{asSentence(remark)}</p>
          ))}
          {remarks.length > REMARKS_SHOWN && (
            <p>And {remarks.length - REMARKS_SHOWN} more, in the table and the report.</p>
          )}
        </Notice>
      )}
    </>
  );
}

/** Offered when the solver's refusal of a point advises it. */
function SimulateInstead({ run: { experiment, result } }: { run: StoredRun }): ReactNode {
  if (!result || !failedPoints(result).some(({ error }) => error?.includes('simulat'))) return null;
  const simulate = (): void => {
    const simulated = withRun(experiment, 'simulate');
    chooseOrAdd(simulated);
    changeExperiment(simulated);
    startRun(simulated);
  };
  return (
    <div className="row">
      <Button onClick={simulate}>Simulate each point instead</Button>
    </div>
  );
}

function Exports({
  run: { net, experiment, result: finished },
  result,
}: {
  run: StoredRun;
  result: ExperimentResult;
}): ReactNode {
  const saveReport = async (): Promise<void> => {
    const html = await inBackground('Writing the report…', 'report', { net, result, title: experiment.name });
    if (html !== undefined) download(` ${experiment.name}.html`, html, 'text/html');
  };
  return (
    <>
      <Button
        icon={Download}
        onClick={() => download(` ${experiment.name}.csv`, toCsv(tableOf(result, true)), 'text/csv')}
      >
        CSV
      </Button>
      <Button
        icon={FileText}
        disabled={!finished}
        onClick={() => void saveReport().catch(failure('The report failed'))}
      >
        Report
      </Button>
    </>
  );
}

function Comparison({
  result,
  other,
  changes,
}: {
  result: ExperimentResult;
  other: ExperimentResult;
  changes: string;
}): ReactNode {
  const rows = comparison(result, other);
  return (
    <Section title="Comparison" hint={rows.length > 1 ? changes : 'The two runs have no point in common.'}>
      {rows.length > 1 && <Cells label="Comparison" shown={rows} />}
    </Section>
  );
}

/** The first row is the heading. */
function Cells({ label, shown: [heading, ...rows] }: { label: string; shown: Cell[][] }): ReactNode {
  const columns = heading.map((name, at) => ({
    heading: String(name),
    cell: (row: Cell[]) => cellOf(name, row[at]),
    value: (row: Cell[]) => String(row[at] ?? ''),
  }));
  return <Table label={label} columns={columns} rows={rows} />;
}

/** The panel is narrow, so a note wraps, a point has a line for each value, and a change has few digits. */
function cellOf(heading: Cell, cell: Cell): ReactNode {
  const text = valueText(cell, heading === 'difference' || heading === 'change (%)' ? 3 : 6);
  if (heading === 'at') return <span className="where">{text.replaceAll(', ', ',\n')}</span>;
  return heading === 'note' && text ? <span className="note">{text}</span> : text;
}
