import { useMemo, type ReactNode } from 'react';
import type { ChainInput } from '../../../options/chains';
import { chainReport } from '../../../reports/chains';
import { describeProgress } from '../../../reports/solve';
import { parseNumber } from '../../../net/numbers';
import { createJobStore } from '../../store/job-store';
import { Checkbox, SelectField, TextField } from '../../ui/Field';
import { Answers } from '../parts/Answers';
import { DecimalField } from '../parts/DecimalField';
import { formStore } from '../../files/form-store';
import { problemAt, useLive } from '../parts/live';
import { OpenAsNet } from '../parts/OpenAsNet';
import { Source } from '../parts/Source';
import { StarterLayout } from '../parts/StarterLayout';
import { ChainDrawing } from './ChainDrawing';
import { EXAMPLE_CHAINS } from './examples';

const KINDS = { auto: 'Automatic', probabilities: 'Probabilities', rates: 'Rates' };

const useChainJob = createJobStore('chain');
type Draft = Omit<ChainInput, 'after'> & { after: string };

const useChain = formStore<Draft>('chain', { text: EXAMPLE_CHAINS.Weather, after: '3' });
const change = useChain.setState;

/** What was chosen for one matrix says nothing of the next. */
function replace(text: string): void {
  useChain.setState(({ after }) => ({ text, after }), true);
}

export default function ChainForm(): ReactNode {
  const draft = useChain();
  const input = useMemo(
    () => ({ ...draft, after: draft.after.trim() ? parseNumber(draft.after) : undefined }),
    [draft],
  );
  const live = useLive(useChainJob, input.text.trim() ? input : undefined);
  const { result, error } = live;
  return (
    <StarterLayout
      input={
        <>
          <Source
            label="Matrix"
            hint="A row holds the ways out of one state. Names are optional, and so is the diagonal of rates."
            text={input.text}
            rows={6}
            error={error}
            examples={EXAMPLE_CHAINS}
            onChange={(text) => change({ text })}
            onReplace={replace}
          />
          <div className="fields">
            <SelectField
              label="Kind of matrix"
              value={input.kind ?? 'auto'}
              options={KINDS}
              onChange={(kind) => change({ kind: kind === 'auto' ? undefined : kind })}
            />
            <DecimalField value={input.decimal} onChange={(decimal) => change({ decimal })} />
            <TextField
              label="Start"
              placeholder="The first state"
              title="A state, or a probability for each"
              error={problemAt(live, 'initial')}
              value={input.initial ?? ''}
              onChange={(initial) => change({ initial })}
            />
            <TextField
              label={result ? { rates: 'Time', probabilities: 'Steps' }[result.kind] : 'Steps or time'}
              value={draft.after}
              onChange={(after) => change({ after })}
            />
          </div>
          <Checkbox
            label="Normalise rows that do not add up"
            checked={input.normalise ?? false}
            onChange={(normalise) => change({ normalise })}
          />
          {result && <ChainDrawing result={result} />}
        </>
      }
      actions={<OpenAsNet live={live} builder="chainNet" input={input} />}
    >
      <Answers
        live={live}
        invitation="Type, paste or open a matrix of probabilities or rates."
        describe={describeProgress}
        reportOf={chainReport}
        onAnswer={(option, value) => change({ [option]: value })}
      />
    </StarterLayout>
  );
}
