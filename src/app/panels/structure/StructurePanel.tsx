import { useMemo, type ReactNode } from 'react';
import { structureReport } from '../../../reports/structure';
import { ReportView } from '../../report/ReportView';
import { currentNet } from '../../store/editor';
import { createJobStore, isBusy } from '../../store/job-store';
import { LinkButton } from '../../ui/Button';
import { Fold } from '../../ui/Section';
import { JobFrame } from '../JobFrame';
import { Matrices } from './Matrices';

const useStructure = createJobStore('structure');

const FIRST_LIMIT = 10_000;

export default function StructurePanel(): ReactNode {
  const job = useStructure();
  const { input } = job;
  const [found, busy] = [job.result ?? job.progress, isBusy(job.status)];
  const report = useMemo(() => found && structureReport(found, busy), [found, busy]);
  const further = (): void => job.start({ net: currentNet(), limit: 10 * (input?.limit ?? FIRST_LIMIT) });
  const partial = (usual: ReactNode): ReactNode => (
    <>
      {usual}
      <LinkButton onClick={further}>Search ten times as far</LinkButton>
    </>
  );
  const findings = (usual: ReactNode): ReactNode => (
    <>
      <p className="hint">Point at a line to see it on the net.</p>
      {usual}
      <Fold title="Matrices">{input && found && <Matrices net={input.net} result={found} />}</Fold>
    </>
  );
  return (
    <JobFrame
      job={job}
      action="Analyse"
      onStart={() => job.start({ net: currentNet(), limit: FIRST_LIMIT })}
      doing={found && 'Listing…'}
      invitation="Finds what the arcs alone decide, at any size: invariants, bounds, siphons, traps, conflicts and the net's class."
    >
      {report && <ReportView report={report} net={input?.net} views={{ partial, findings }} savable={!busy} />}
    </JobFrame>
  );
}
