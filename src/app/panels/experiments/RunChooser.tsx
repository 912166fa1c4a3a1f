import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { labelOf } from '../../../experiments/settings';
import { IconButton } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import type { StoredRun } from './archive';
import { forgetRun, useRuns } from './runs';

/** What tells runs apart comes first, since the field cuts it short. */
function titleOf({ id, experiment: { name, kind, run, vary } }: StoredRun): string {
  const varied = vary.map((axis) => `${labelOf(axis.name)} ${axis.values}`);
  const subject = { sweep: varied.join(', '), sensitivity: 'Sensitivities' }[kind as string] ?? `${kind} ${varied[0]}`;
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'short', timeStyle: 'short' }).format(id);
  return `${subject}, ${run} (${name}, ${when})`;
}

/** No run is shown after one that ended without a point. */
export function RunChooser({ run }: { run?: StoredRun }): ReactNode {
  const { runs, compared } = useRuns();
  const named = (list: StoredRun[]): Record<string, string> =>
    Object.fromEntries(list.toReversed().map((each) => [each.id, `${runs.indexOf(each) + 1}. ${titleOf(each)}`]));
  const rivals = runs.filter((each) => each !== run && each.result && each.result.kind === run?.result?.kind);
  return (
    <div className="axis runs">
      <SelectField
        label="Show run"
        value={String(run?.id ?? '')}
        options={{ ...(!run && { '': 'Choose an earlier run' }), ...named(runs) }}
        onChange={(id) => useRuns.setState({ shown: Number(id) })}
      />
      <SelectField
        label="Compare with"
        value={rivals.some(({ id }) => id === compared) ? String(compared) : ''}
        options={{ '': rivals.length > 0 ? 'Nothing' : 'No other run yet', ...named(rivals) }}
        disabled={rivals.length === 0}
        onChange={(id) => useRuns.setState({ compared: id === '' ? undefined : Number(id) })}
      />
      {run && <IconButton icon={Trash2} label="Delete this run" onClick={() => forgetRun(run.id)} />}
    </div>
  );
}
