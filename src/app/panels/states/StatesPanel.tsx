import type { ReactNode } from 'react';
import { describeProgress, estimateText } from '../../../reports/states';
import { useEditor } from '../../store/editor';
import { useStale } from '../../store/job-store';
import { useProblems } from '../../store/problems';
import { JobFrame } from '../JobFrame';
import { useJobOnNet } from '../unasked';
import { Reach } from './Reach';
import { Results } from './Results';

import { startStates, useEstimate, useSettings, useStates } from './store';
import { ChosenMarking } from '../../report/chosen-marking';
import { readForm } from '../../../options/form';
import { STATES } from '../../../options/states';
import { OptionForm } from '../OptionForm';

export default function StatesPanel(): ReactNode {
  const job = useStates();
  const { progress, result } = job;
  const texts = useSettings();
  const form = readForm(STATES, texts);
  const stale = useStale(job.hash);
  const drawn = useEditor(({ net }) => net.places.length > 0 || net.instances !== undefined);
  const sound = useProblems().length === 0;
  const estimate = useEstimate((each) => each.result);
  const expected = estimate?.method === 'exact' ? Number(estimate.states) : undefined;
  return (
    <div className="stack">
      <JobFrame
        job={job}
        action="Explore"
        onStart={() => startStates('small')}
        form={texts}
        blocked={!form.isSound}
        doing={progress && describeProgress(progress)}
        share={progress?.stage === 'listing' && expected ? progress.found / expected : undefined}
        invitation="Finds every marking that the net can reach: bounds, deadlocks, liveness and the reachability graph."
        settings={
          <>
            {(!result || stale) && drawn && sound && <Estimate />}
            <OptionForm form={form} onChange={useSettings.setState} />
          </>
        }
      >
        {job.input && result && <Results net={job.input.net} result={result} />}
      </JobFrame>
      <Reach />
      <ChosenMarking />
    </div>
  );
}

function Estimate(): ReactNode {
  const job = useJobOnNet(useEstimate());
  if (job?.status === 'failed') return null;
  return <p className="hint">Expected size: {job?.result ? estimateText(job.result) : '…'}</p>;
}
