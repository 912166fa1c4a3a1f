import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { showRun } from './settings';
import { titleOf, type StoredRun } from './stored-run';
import { forgetRun, useRuns } from './runs';

/** It lists the runs of all the net's experiments, and the form follows the choice. */
export function RunChooser({ run }: { run?: StoredRun }): ReactNode {
  const { runs, compared } = useRuns();
  const named = (list: StoredRun[]): Record<string, string> =>
    Object.fromEntries(list.toReversed().map((each) => [each.id, `${runs.indexOf(each) + 1}. ${titleOf(each)}`]));
  const rivals = runs.filter((each) => each !== run && each.result && each.result.kind === run?.result?.kind);
  return (
    <div className="field-and-button axis runs">
      <SelectField
        label="Show run"
        value={String(run?.id ?? '')}
        options={{ ...(!run && { '': 'Choose an earlier run' }), ...named(runs) }}
        onChange={(id) => runs.filter((each) => String(each.id) === id).forEach(showRun)}
      />
      <SelectField
        label="Compare with"
        value={rivals.some(({ id }) => id === compared) ? String(compared) : ''}
        options={{ '': rivals.length > 0 ? 'Nothing' : 'No other run yet', ...named(rivals) }}
        disabled={rivals.length === 0}
        onChange={(id) => useRuns.setState({ compared: id === '' ? undefined : Number(id) })}
      />
      {run && <IconButton icon={Trash2} label="Delete this run" onClick={() => forgetRun(run)} />}
    </div>
  );
}
