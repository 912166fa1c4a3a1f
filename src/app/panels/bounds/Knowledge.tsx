import { Plus, X } from 'lucide-react';
import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { checkFact } from '../../../engine/bounds/facts';
import { commentedFacts, withFacts, type CommentedFact } from '../../../net/edit/facts';
import type { Source } from '../../../net/types';
import { currentNet, editNet, useEditor } from '../../store/editor';
import { Button, IconButton } from '../../ui/Button';
import { Checkbox, TextField } from '../../ui/Field';
import { asSentence } from '../../../net/words';
import { Fold } from '../../ui/Section';
import { startBounds, useAssumptions, useBounds } from './store';

const NONE: Source[] = [];

/** What the user knows of the net. A change refreshes the bounds, if they were asked for. */
export function Knowledge(): ReactNode {
  const facts = useEditor(({ net }) => net.facts ?? NONE);
  const live = useAssumptions((state) => state.live);
  const [draft, setDraft] = useState('');
  const [mistake, setMistake] = useState<string>();
  const add = (event: SyntheticEvent): void => {
    event.preventDefault();
    const fault = checkFact(currentNet(), draft);
    setMistake(fault && asSentence(fault));
    if (fault) return;
    setFacts('Add a fact', (old) => [...old, { source: draft.trim() }]);
    setDraft('');
  };
  const count = facts.length + Number(live);
  return (
    <Fold title={`What you know${count > 0 ? ` (${count})` : ''}`}>
      {facts.length > 0 && (
        <ul className="lines" aria-label="Facts">
          {facts.map((fact, at) => (
            <li key={at}>
              <span>{fact}</span>
              <IconButton
                icon={X}
                label={`Remove the fact ${fact}`}
                onClick={() => setFacts('Remove a fact', (old) => old.toSpliced(at, 1))}
              />
            </li>
          ))}
        </ul>
      )}
      <form className="field-and-button" onSubmit={add}>
        <TextField
          label="New fact"
          value={draft}
          error={mistake}
          hint="True in every marking where time passes, as #queue <= 3, or on average, as X{serve} = X{arrive}. Facts are taken on trust, and saved with the net."
          onChange={(text) => {
            setDraft(text);
            setMistake(undefined);
          }}
        />
        <Button type="submit" icon={Plus} disabled={draft.trim() === ''}>
          Add
        </Button>
      </form>
      <Checkbox
        label="The net is live: every transition keeps firing"
        checked={live}
        onChange={(checked) => {
          useAssumptions.setState({ live: checked });
          refresh();
        }}
      />
    </Fold>
  );
}

function setFacts(label: string, change: (old: CommentedFact[]) => CommentedFact[]): void {
  editNet(label, (net) => withFacts(net, change(commentedFacts(net))));
  refresh();
}

function refresh(): void {
  if (useBounds.getState().status !== 'idle') startBounds();
}
