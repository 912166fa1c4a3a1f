import type { ReactNode } from 'react';
import { readForm } from '../../../options/form';
import { PRODUCT_FORM, type ProductFormOptions } from '../../../options/product-form';
import { currentNet } from '../../store/editor';
import { Fold } from '../../ui/Section';
import { JobFrame } from '../JobFrame';
import { useNoNet } from '../NoNet';
import './product-form.css';
import { OptionFields } from '../OptionForm';
import { Samples } from './Samples';
import { useProductForm, useSettings } from './stores';
import { Results } from './Results';
import { describeProgress } from '../../../reports/product-form';

export default function ProductFormPanel(): ReactNode {
  const job = useProductForm();
  const form = readForm<ProductFormOptions>(PRODUCT_FORM, useSettings());
  const start = (): void => job.start({ net: currentNet(), ...form.values, distributions: true });
  const empty = useNoNet();
  const verdict = job.result ?? job.progress?.verdict;
  return (
    <div className="stack">
      <JobFrame
        job={job}
        action="Check product form"
        onStart={start}
        form={form.texts}
        settings={
          <Fold title="More settings">
            <OptionFields names={['algorithm']} form={form} onChange={useSettings.setState} />
          </Fold>
        }
        doing={job.progress && describeProgress(job.progress)}
        invitation="A net has a product form when the long-run probability of a marking is a product of one factor for each place. It can then be solved exactly without listing its markings, however many there are."
      >
        {job.input && verdict && <Results net={job.input.net} result={verdict} onRatesChanged={start} />}
      </JobFrame>
      {!empty && (
        <Fold title="Exact samples">
          <Samples />
        </Fold>
      )}
    </div>
  );
}
