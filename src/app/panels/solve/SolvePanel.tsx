import type { ReactNode } from 'react';
import { describeProgress } from '../../../reports/solve';
import { currentNet } from '../../store/editor';
import { useStale } from '../../store/job-store';
import { JobFrame } from '../JobFrame';
import { OtherWays } from './OtherWays';
import { Results } from './Results';
import { inputOf, mistakesIn, useSettings, useSolve } from './solve-store';
import './solve.css';
import { SolveSettings } from './SolveSettings';

export function SolvePanel(): ReactNode {
  const job = useSolve();
  const stale = useStale(job.hash);
  const settings = useSettings();
  const { input, progress, result } = job;
  return (
    <div className="stack">
      <JobFrame
        job={job}
        form={settings}
        action="Solve"
        onStart={() => job.start(inputOf(currentNet(), settings))}
        blocked={Object.values(mistakesIn(settings)).some(Boolean)}
        settings={<SolveSettings />}
        doing={progress && describeProgress(progress)}
        share={progress && 'share' in progress ? progress.share : undefined}
        invitation="Solve computes the measures exactly, with the mean tokens of each place and the throughput of each transition."
      >
        {input && result && <Results input={input} result={result} />}
      </JobFrame>
      {job.status === 'failed' && !stale && <OtherWays error={job.error} input={input} />}
    </div>
  );
}
