import { useId, useState, type ReactNode } from 'react';
import { setArguments } from '../../net/edit/timing';
import type { Id, Source } from '../../net/types';
import { currentLevel, edit } from '../store/editor';
import { useProblems } from '../store/problems';
import { notify } from '../store/toasts';
import { asSentence } from '../../net/words';
import { TextArea } from '../ui/Field';
import { splitSample } from './sample';

/** The delays of an empirical distribution. Measurements come by the hundred, so they share one field. */
export function SampleField({ ids, values }: { ids: Id[]; values: Source[] }): ReactNode {
  const gesture = useId();
  const [typed, setTyped] = useState('');
  const written = values.join(', ');
  const problem = useProblems().find(({ element, field }) => element === ids[0] && field?.startsWith('argument.'));
  const type = (text: string): void => {
    setTyped(text);
    edit('Change the delays', (net) => setArguments(net, ids, () => splitSample(text)), { gesture });
  };
  const tidy = async (text: string): Promise<void> => {
    const before = currentLevel();
    const { pastedDelays } = await import('./pasted-delays');
    const found = currentLevel() === before ? pastedDelays(text, before) : undefined;
    if (found?.delays) type(found.delays.join(', '));
    for (const message of found?.remarks ?? []) notify({ tone: 'warning', message: asSentence(message) });
  };
  return (
    <TextArea
      label="Delays"
      hint="With commas between, or one a line."
      error={problem && `delay ${Number(problem.field?.split('.')[1]) + 1}: ${problem.message}`}
      className="mono"
      rows={3}
      spellCheck={false}
      value={splitSample(typed).join(', ') === written ? typed : written}
      onChange={(text, event) => {
        type(text);
        if ((event as InputEvent).inputType === 'insertFromPaste') void tidy(text);
      }}
    />
  );
}
