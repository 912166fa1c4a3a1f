import { useEffect, type ReactNode } from 'react';
import { describeProgress, estimateText } from '../../../reports/states';
import { meaningHash } from '../../../net/meaning';
import { currentNet, useEditor } from '../../store/editor';
import { useStale } from '../../store/job-store';
import { useProblems } from '../../store/problems';
import { JobFrame } from '../JobFrame';
import { Reach } from './Reach';
import { Results } from './Results';
import './states.css';
import { startStates, useEstimate, useSettings, useStates } from './store';
import { ChosenMarking } from '../../report/chosen-marking';
import { readForm } from '../../../options/form';
import { STATES } from '../../../options/states';
import { OptionForm } from '../OptionForm';

/** So that typing does not start a worker for each key. */
const MILLISECONDS_BEFORE_ESTIMATE = 300;

export function StatesPanel(): ReactNode {
  const job = useStates();
  const { progress, result } = job;
  const texts = useSettings((settings) => settings.texts);
  const form = readForm(STATES, texts);
  const stale = useStale(job.hash);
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
            {(!result || stale) && <Estimate />}
            <OptionForm form={form} onChange={(changed) => useSettings.setState({ texts: { ...texts, ...changed } })} />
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
  const { result, hash, status } = useEstimate();
  const meaning = useEditor(({ net }) => meaningHash(net));
  const drawn = useEditor(({ net }) => net.places.length > 0);
  const wanted = useProblems().length === 0 && drawn;
  useEffect(() => {
    if (!wanted || hash === meaning) return undefined;
    const timer = setTimeout(() => useEstimate.getState().start({ net: currentNet() }), MILLISECONDS_BEFORE_ESTIMATE);
    return () => clearTimeout(timer);
  }, [wanted, hash, meaning]);
  if (!wanted || (status === 'failed' && hash === meaning)) return null;
  return <p className="hint">Expected size: {result && hash === meaning ? estimateText(result) : '…'}</p>;
}
