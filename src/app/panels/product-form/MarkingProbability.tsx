import { useState, type ReactNode } from 'react';
import { markingProbability } from '../../../reports/product-form';
import { messageOf } from '../../../net/errors';
import { currentNet } from '../../store/editor';
import { isBusy, useStale } from '../../store/job-store';
import { Button } from '../../ui/Button';
import { TextField } from '../../ui/Field';
import { asSentence } from '../../../net/words';
import { useMarkingQuery } from './stores';
import { CellView } from '../../report/CellView';

export function MarkingProbability(): ReactNode {
  const job = useMarkingQuery();
  const asked = job.input?.markings?.at(0);
  const [text, setText] = useState(asked ?? '');
  const current = !useStale(job.hash) && text === asked;
  const result = current ? job.result : undefined;
  const answer = result && 'solution' in result ? result.solution.markings[0] : undefined;
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        job.start({ net: currentNet(), markings: [text] });
      }}
    >
      <TextField
        label="Marking"
        hint="Tokens by place, such as 2 idle + busy. Write 0 for no tokens."
        error={current && job.status === 'failed' ? asSentence(messageOf(job.error)) : undefined}
        value={text}
        onChange={setText}
      />
      <div className="row">
        <Button type="submit" disabled={text.trim() === '' || isBusy(job.status)}>
          Find probability
        </Button>
        <output aria-label="Probability">
          {answer && <CellView cell={markingProbability(answer)} />}
          {result && !answer && 'The net has changed, and is no longer solved by its product form.'}
        </output>
      </div>
    </form>
  );
}
