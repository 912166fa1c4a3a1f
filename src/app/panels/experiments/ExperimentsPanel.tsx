import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { describeProgress } from '../../../reports/experiments/wording';
import { meaningHash } from '../../../net/meaning';
import type { Experiment } from '../../../net/types';
import { currentNet, useEditor } from '../../store/editor';
import { isBusy } from '../../store/job-store';
import { Button } from '../../ui/Button';
import { Section } from '../../ui/Section';
import { JobFrame } from '../JobFrame';
import { ExperimentForm } from './ExperimentForm';
import './experiments.css';
import { runsOf, settingsOf } from './ownership';
import { RunChooser } from './RunChooser';
import { startRun, useRuns } from './runs';
import { RunView } from './RunView';
import { chooseOrAdd, chosenExperiment, mistakesIn, saveExperiment, useChosen } from './settings';
import { CRITERION_STUDIES } from './studies';

function start(): void {
  saveExperiment();
  const experiment = chosenExperiment(currentNet(), useChosen.getState().index);
  if (!isFaulty(experiment)) startRun(experiment);
}

function isFaulty(experiment: Experiment): boolean {
  const { values, target } = mistakesIn(experiment);
  return values.some(Boolean) || target !== undefined;
}

export default function ExperimentsPanel(): ReactNode {
  const { runs, shown, active, job: store } = useRuns();
  const job = useStore(store);
  const net = useEditor((editor) => editor.net);
  const experiment = chosenExperiment(net, useChosen().index);
  const own = runsOf(experiment, net, active && !runs.some(({ id }) => id === active.id) ? [...runs, active] : runs);
  const isActive = job.status !== 'idle' && own.some(({ id }) => id === active?.id);
  const stored = own.filter((each) => runs.includes(each));
  // A run that has no point yet, or failed without one, is not stood in for by an earlier one.
  const run = stored.find(({ id }) => id === shown) ?? (isActive && shown === active?.id ? undefined : stored.at(-1));
  const { progress } = job;
  const busy = isBusy(job.status);
  // An earlier run is shown as what it is, whatever became of the latest job.
  const status = busy || (isActive && (!run || run.id === active?.id)) ? job.status : run ? 'done' : 'idle';
  const study = (preset: Experiment) => (): void => {
    chooseOrAdd(preset);
    start();
  };
  return (
    <div className="stack experiments">
      <JobFrame
        job={{ ...job, status, hash: run ? meaningHash(run.net) : job.hash }}
        action="Run"
        onStart={start}
        blocked={isFaulty(experiment)}
        pausable
        otherSettings={run && settingsOf(run.experiment) !== settingsOf(experiment)}
        settings={<ExperimentForm experiment={experiment} />}
        doing={progress && describeProgress(progress)}
        share={progress?.total ? progress.done / progress.total : undefined}
        invitation="See how the measures depend on the parameters, how much of something is enough, or which rate matters most."
      >
        {run && <RunView run={run} busy={busy} />}
      </JobFrame>
      {!run && !busy && runs.length > 0 && <RunChooser />}
      <Section
        title="Study the stopping criteria"
        hint="For a net with product form: interval width and firings under the matrix and the vector criterion, side by side."
      >
        <div className="row">
          {CRITERION_STUDIES.map((preset) => (
            <Button key={preset.name} disabled={busy} onClick={study(preset)}>
              {preset.name}
            </Button>
          ))}
        </div>
      </Section>
    </div>
  );
}
