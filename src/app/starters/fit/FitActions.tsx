import { useState, type ReactNode } from 'react';
import { giveDelay, queueWith } from '../../../generators/fit/nets';
import type { Fit } from '../../../generators/fit/types';
import { delayText } from '../../../reports/fit';
import { countOf } from '../../../net/numbers';
import { edit, useEditor } from '../../store/editor';
import { notify } from '../../store/toasts';
import { Button } from '../../ui/Button';
import { openAsNet, showStarter } from '../starter';

/** No element has this id. */
const SELECTED = '';

/** Opens the fit as a net, or gives it to a transition of the open one: at first, to those that are selected. */
export function FitActions({ fit }: { fit: Fit | undefined }): ReactNode {
  const { level: net, selection } = useEditor();
  const selected = net.transitions.filter(({ id }) => selection.has(id));
  const [target, setTarget] = useState(selected.length > 1 ? SELECTED : (selected.at(0) ?? net.transitions.at(0))?.id);
  const targets = target === SELECTED ? selected : net.transitions.filter(({ id }) => id === target);
  const name = targets.length === 1 ? targets[0].name : countOf(targets.length, 'transition');
  const give = (): void => {
    if (!fit) return;
    const ids = targets.map(({ id }) => id);
    edit('Fit a delay', (old) => giveDelay(old, ids, fit), { select: ids });
    showStarter(undefined);
    notify({ message: `Gave ${delayText(fit)} to ${name}.` });
  };
  return (
    <>
      {targets.length > 0 && (
        <>
          <label className="row">
            Transition
            <select className="fit-target" value={target} onChange={(event) => setTarget(event.target.value)}>
              {selected.length > 1 && <option value={SELECTED}>The {selected.length} selected</option>}
              {net.transitions.map((each) => (
                <option key={each.id} value={each.id}>
                  {each.name}
                </option>
              ))}
            </select>
          </label>
          <Button look={selected.length > 0 ? 'primary' : 'plain'} disabled={!fit} onClick={give}>
            Give to transition
          </Button>
        </>
      )}
      <Button
        look={selected.length > 0 ? 'plain' : 'primary'}
        title="A new net: a queue whose server has this delay"
        disabled={!fit}
        onClick={() => fit && openAsNet(queueWith(fit, fit.mean))}
      >
        Open as net
      </Button>
    </>
  );
}
