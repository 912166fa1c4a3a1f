import { lazy, Suspense, useEffect, type ReactNode } from 'react';
import { hasCode } from '../../../net/errors';
import { describeProgress } from '../../../reports/simulation-progress';
import { meaningHash } from '../../../net/meaning';
import { countOf } from '../../../net/numbers';
import { useEditor } from '../../store/editor';
import { Fold } from '../../ui/Section';
import { JobFrame } from '../JobFrame';
import { comparable, loadRuns, useKeptRuns } from './kept-runs';
import { startStudy, useResponse, useSimulation } from './runs';
import { endsIn, formOf, useSettings } from './settings';
import { SettingsForm } from './SettingsForm';
import './simulate.css';
import { SAMPLING } from '../../../options/sampling';

// This tab is on the first screen, which needs no charts.
const ResponseView = lazy(() => import('./ResponseView'));
const JobQuestion = lazy(() => import('./JobQuestion'));
const SimulationView = lazy(() => import('./SimulationView'));
const Comparison = lazy(() => import('./Comparison'));

const SETTINGS = (
  <>
    <SettingsForm />
    <RunsCompared />
  </>
);

function RunsCompared(): ReactNode {
  const hash = useEditor(({ net }) => meaningHash(net));
  useEffect(() => void loadRuns(hash), [hash]);
  const runs = comparable(
    useKeptRuns(({ runs }) => runs),
    hash,
  );
  if (runs.length < 2) return null;
  return (
    <Fold title={`Compare ${runs.length} runs`}>
      <Suspense>
        <Comparison runs={runs} />
      </Suspense>
    </Fold>
  );
}

export default function SimulatePanel(): ReactNode {
  const [job, response] = [useSimulation(), useResponse()];
  const settings = useSettings();
  const transitions = useEditor(({ net }) => (settings.study === 'response' ? endsIn(net) : net.transitions));
  const endsChosen = [settings.from, settings.to].every((end) => transitions.some(({ name }) => name === end));
  const frame = {
    action: 'Simulate',
    onStart: startStudy,
    form: settings,
    pausable: true,
    blocked: !formOf(settings).isSound || (settings.study === 'response' && !endsChosen),
    settings: SETTINGS,
    invitation:
      'Simulate the net on all cores, and watch the confidence intervals close in. Finished runs are kept, to compare.',
  };

  if (response.status !== 'idle') {
    const { progress, result, error } = response;
    const question = hasCode(error, 'open-job') && (
      <Suspense>
        <JobQuestion advice={error.problems[0].advice ?? []} />
      </Suspense>
    );
    return (
      <JobFrame {...frame} job={response} otherWays={question} doing={progress && countOf(progress.count, 'response')}>
        {response.status !== 'failed' && (result ?? progress) && <ResponseView />}
      </JobFrame>
    );
  }

  const { input, progress, result } = job;
  const latest = job.status === 'failed' ? undefined : (result ?? progress);
  return (
    <JobFrame
      {...frame}
      job={job}
      doing={progress && describeProgress(progress)}
      share={progress?.fraction ?? undefined}
    >
      {input && latest && (
        <SimulationView latest={latest} confidence={input.confidence ?? SAMPLING.confidence.default} net={input.net} />
      )}
    </JobFrame>
  );
}
