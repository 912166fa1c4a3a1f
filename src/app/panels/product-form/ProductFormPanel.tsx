import { useState, type ReactNode } from 'react';
import type { ProductFormInput } from '../../../jobs/product-form/types';
import { currentNet } from '../../store/editor';
import { SelectField } from '../../ui/Field';
import { Fold } from '../../ui/Section';
import { JobFrame } from '../JobFrame';
import { useNoNet } from '../NoNet';
import './product-form.css';
import { Samples } from './Samples';
import { useProductForm } from './stores';
import { Results } from './Results';
import { describeProgress } from '../../../reports/product-form';

type Algorithm = NonNullable<ProductFormInput['algorithm']>;

const ALGORITHM_LABELS: Record<Algorithm, string> = {
  auto: 'Chosen for the net',
  convolution: 'Convolution',
  mva: 'Mean value analysis',
  diagram: 'Decision diagram',
};

export function ProductFormPanel(): ReactNode {
  const job = useProductForm();
  const [algorithm, setAlgorithm] = useState<Algorithm>(job.input?.algorithm ?? 'auto');
  const start = (): void => job.start({ net: currentNet(), algorithm, distributions: true });
  const empty = useNoNet();
  const verdict = job.result ?? job.progress?.verdict;
  return (
    <div className="stack">
      <JobFrame
        job={job}
        action="Check product form"
        onStart={start}
        form={algorithm}
        settings={
          <Fold title="More settings">
            <SelectField
              label="Algorithm"
              hint="How to find the normalising constant G for places that constrain each other."
              value={algorithm}
              options={ALGORITHM_LABELS}
              onChange={setAlgorithm}
            />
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
