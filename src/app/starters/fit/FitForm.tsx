import { useCallback, useState, type ReactNode } from 'react';
import type { Fit, FitResult } from '../../../generators/fit/types';
import { delayText, fitReport } from '../../../reports/fit';
import { SelectField } from '../../ui/Field';
import { Answers } from '../parts/Answers';
import { useLive } from '../parts/live';
import { StarterLayout } from '../parts/StarterLayout';
import { DataFields } from './DataFields';
import './fit.css';
import { FitActions } from './FitActions';
import { changeInput, useFitInput, useFitJob } from './store';

function offered({ fits, empirical, mean, histogram }: FitResult): Fit[] {
  return histogram ? [...fits, { ...empirical, mean }] : fits;
}

function fitNamed(result: FitResult, name: string | undefined): Fit {
  return offered(result).find(({ distribution }) => distribution === name) ?? result.fits[0];
}

export default function FitForm(): ReactNode {
  const input = useFitInput();
  const tested = useLive(useFitJob, input.table.trim() ? input : undefined);
  // The fits can be looked at and used while their tests are simulated.
  const untested = !tested.current && tested.job.input === input ? tested.job.progress?.untested : undefined;
  const live = untested ? { ...tested, result: untested, error: undefined, current: true } : tested;
  const { result, error, current } = live;
  const [choice, setChoice] = useState<{ table: string; distribution: string }>();
  const wanted = choice?.table === input.table ? choice.distribution : undefined;
  const fit = result && fitNamed(result, wanted);
  const reportOf = useCallback((found: FitResult) => fitReport(found, fitNamed(found, wanted)), [wanted]);
  const options = (result ? offered(result) : []).map((each): [string, string] => [
    each.distribution,
    each.distribution === 'empirical' ? 'empirical: the data as they are' : delayText(each),
  ]);
  const withChoice = (table: ReactNode): ReactNode => (
    <>
      {table}
      <SelectField<string>
        label="Chosen fit"
        value={fit?.distribution ?? ''}
        options={Object.fromEntries(options)}
        onChange={(distribution) => setChoice({ table: input.table, distribution })}
      />
    </>
  );
  return (
    <StarterLayout
      input={<DataFields error={error} taken={result?.taken} />}
      actions={<FitActions fit={current ? fit : undefined} />}
    >
      <Answers
        live={live}
        invitation="Paste or open measured times, to see which distribution fits them best."
        describe={(progress) => (progress.untested ? 'Simulating the Kolmogorov-Smirnov test…' : 'Fitting…')}
        reportOf={reportOf}
        onAnswer={(option, value) => changeInput({ [option]: value })}
        views={{ fits: withChoice }}
      />
    </StarterLayout>
  );
}
