import { useState, type ReactNode } from 'react';
import { countOf } from '../../../net/numbers';
import { currentNet } from '../../store/editor';
import { TextField } from '../../ui/Field';
import { JobFrame } from '../JobFrame';
import { useSamples } from './stores';
import { sampleReport } from '../../../reports/samples';
import { ReportView } from '../../report/ReportView';

const MOST_LISTED = 1000;
const WHOLE = /^\s*\d+\s*$/;

export function Samples(): ReactNode {
  const job = useSamples();
  const [count, setCount] = useState(String(job.input?.count ?? 10));
  const [seed, setSeed] = useState(String(job.input?.seed ?? 1));
  const errorOf = (text: string): string | undefined => (WHOLE.test(text) ? undefined : 'Must be a whole number.');
  const drawn = job.progress?.drawn;
  return (
    <JobFrame
      job={job}
      form={{ count, seed }}
      action="Draw markings"
      onStart={() => job.start({ net: currentNet(), count: Number(count), seed: Number(seed) })}
      blocked={!WHOLE.test(count) || !WHOLE.test(seed)}
      doing={drawn === undefined ? undefined : `${countOf(drawn, 'marking')} drawn`}
      share={drawn && drawn / (job.input?.count ?? 1)}
      settings={
        <div className="fields">
          <TextField label="Markings" inputMode="numeric" value={count} error={errorOf(count)} onChange={setCount} />
          <TextField label="Seed" inputMode="numeric" value={seed} error={errorOf(seed)} onChange={setSeed} />
        </div>
      }
      invitation="Draws independent markings with exactly the long-run distribution, with no warm-up. It works under a product form, and for other bounded exponential nets."
    >
      {job.result && <ReportView report={sampleReport(job.result, MOST_LISTED)} />}
    </JobFrame>
  );
}
