import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { toCsv } from '../../../formats/csv';
import type { SampleResult } from '../../../jobs/product-form/types';
import { SAMPLER_NAMES, sampleRows } from '../../../reports/product-form';
import { markingText } from '../../../reports/states';
import { countOf } from '../../../net/numbers';
import { currentNet } from '../../store/editor';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { TextField } from '../../ui/Field';
import { Table } from '../../ui/Table';
import { JobFrame } from '../JobFrame';
import { useSamples } from './stores';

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
      {job.result && <Drawn result={job.result} />}
    </JobFrame>
  );
}

function Drawn({ result }: { result: SampleResult }): ReactNode {
  const textOf = (marking: Float64Array): string =>
    markingText(
      Object.fromEntries(result.places.flatMap((name, place) => (marking[place] > 0 ? [[name, marking[place]]] : []))),
    );
  return (
    <>
      <div className="row">
        <p className="hint">
          {countOf(result.samples.length, 'marking')} drawn by {SAMPLER_NAMES[result.method]}.
        </p>
        <Button icon={Download} onClick={() => download(' samples.csv', toCsv(sampleRows(result)), 'text/csv')}>
          Save as CSV
        </Button>
      </div>
      <Table label="Samples" rows={result.samples} columns={[{ heading: 'Marking', cell: textOf }]} />
    </>
  );
}
