import type { ReactNode } from 'react';
import { countOf } from '../../../net/numbers';
import { readForm } from '../../../options/form';
import { SAMPLE, type SampleOptions } from '../../../options/product-form';
import { currentNet } from '../../store/editor';
import { JobFrame } from '../JobFrame';
import { OptionFields } from '../OptionForm';
import { useSamples, useSampleSettings } from './stores';
import { sampleReport } from '../../../reports/samples';
import { ReportView } from '../../report/ReportView';

const MOST_LISTED = 1000;

export function Samples(): ReactNode {
  const job = useSamples();
  const form = readForm<SampleOptions>(SAMPLE, useSampleSettings());
  const drawn = job.progress?.drawn;
  return (
    <JobFrame
      job={job}
      form={form.texts}
      action="Draw markings"
      onStart={() => job.start({ net: currentNet(), ...form.values })}
      blocked={!form.isSound}
      doing={drawn === undefined ? undefined : `${countOf(drawn, 'marking')} drawn`}
      share={drawn && drawn / (job.input?.count ?? SAMPLE.options.count.default)}
      settings={<OptionFields names={['count', 'seed']} form={form} onChange={useSampleSettings.setState} />}
      invitation="Draws independent markings with exactly the long-run distribution, with no warm-up. It works under a product form, and for other bounded exponential nets."
    >
      {job.result && <ReportView report={sampleReport(job.result, MOST_LISTED)} net={job.input?.net} savable />}
    </JobFrame>
  );
}
