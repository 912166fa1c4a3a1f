import { Plus, X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { Plot } from '../../formats/charts/types';
import { withPastedSteps } from '../../formats/table';
import { setSchedule } from '../../net/edit/schedules';
import { asOperand } from '../../net/edit/timing';
import { byId } from '../../net/elements';
import { unlessInvalid } from '../../net/errors';
import { formatNumber, parseNumber } from '../../net/numbers';
import { stepsOf } from '../../net/schedules';
import type { Scope } from '../../net/scope';
import type { Net, Schedule, Source } from '../../net/types';
import { Chart } from '../charts/Chart';
import { scopeOf } from '../expression/check';
import { edit, useEditor } from '../store/editor';
import { useProblems } from '../store/problems';
import { Button, IconButton } from '../ui/Button';
import { CellGrid } from './CellGrid';
import { NetField } from './fields';

const KEYS = ['from', 'value'] as const;

/** The steps of a schedule as a table beside their chart, and its period. */
export default function ScheduleFields({ schedule }: { schedule: Schedule }): ReactNode {
  const { id, name, steps, every = '' } = schedule;
  const problems = useProblems().filter(({ element, field }) => element === id && field !== 'name');
  const withSteps = (net: Net, change: (old: Schedule['steps']) => Schedule['steps']): Net =>
    setSchedule(net, id, { steps: change(byId(net.schedules ?? []).get(id)?.steps ?? []) });
  const remove = (row: number, button: HTMLElement): void => {
    button.closest('.schedule')?.querySelector<HTMLElement>('.add-step')?.focus();
    edit('Delete a step', (net) => withSteps(net, (old) => old.toSpliced(row, 1)));
  };
  return (
    <div className="schedule stack">
      <CellGrid
        label={`Steps of ${name}`}
        step="Change a step"
        columns={['From', 'Value']}
        cells={steps.map((step) => KEYS.map((key) => step[key]))}
        labelOf={({ row, column }) => `${column === 0 ? 'Time' : 'Value'} ${row + 1} of ${name}`}
        faultOf={({ row, column }) => problems.find(({ field }) => field === `${KEYS[column]}.${row}`)?.message}
        type={(net, { row, column }, text) =>
          withSteps(net, (old) => old.with(row, { ...old[row], [KEYS[column]]: text }))
        }
        paste={(net, at, text, options) => withSteps(net, (old) => withPastedSteps(old, text, at, options))}
        beside={<StepChart schedule={schedule} isSound={problems.length === 0} />}
        after={(row) => (
          <IconButton
            icon={X}
            label={`Delete step ${row + 1} of ${name}`}
            disabled={steps.length === 1}
            onClick={({ currentTarget }) => remove(row, currentTarget)}
          />
        )}
      />
      <Button
        className="small add-step"
        icon={Plus}
        onClick={() => edit('Add a step', (net) => withSteps(net, (old) => [...old, nextStep(schedule)]))}
      >
        Add a step
      </Button>
      <div className="labelled">
        <span aria-hidden>Repeats every</span>
        <NetField
          ids={[id]}
          field="every"
          quantity="parameter"
          label={`Period of ${name}`}
          placeholder="Never"
          value={every}
          step="Change the period"
          change={(net, text) => setSchedule(net, id, { every: text })}
        />
      </div>
    </div>
  );
}

/** One that leaves the schedule as it was: halfway to the end of the period, or as far on again as the last. */
function nextStep({ steps, every }: Schedule): Schedule['steps'][number] {
  const { from, value } = steps.at(-1) ?? { from: undefined, value: '1' };
  if (from === undefined) return { from: '0', value };
  const [last, before] = [parseNumber(from), parseNumber(steps.at(-2)?.from ?? '')];
  const time = every === undefined ? last + (last - before || 1) : (last + parseNumber(every)) / 2;
  const symbolic: Source = every === undefined ? `${from} + 1` : `(${asOperand(from)} + ${asOperand(every)}) / 2`;
  return { from: Number.isNaN(time) ? symbolic : String(Number(time.toPrecision(12))), value };
}

/** While there is a mistake the last chart stays, paler, so that nothing moves under the user's hands. */
function StepChart({ schedule, isSound }: { schedule: Schedule; isSound: boolean }): ReactNode {
  const scope = useEditor(({ level: net }) => scopeOf(net));
  const plot = useMemo(
    () => (isSound ? unlessInvalid(() => plotOf(schedule, scope)) : undefined),
    [scope, schedule, isSound],
  );
  const [last, setLast] = useState(plot);
  if (plot && plot !== last) setLast(plot);
  return (
    <div className="step-chart" data-outdated={!plot}>
      {last && <Chart {...last} height={104} />}
    </div>
  );
}

/** One period, or a little past the last step. */
function plotOf(schedule: Schedule, scope: Scope): Plot {
  const { name, every } = schedule;
  const { times, values } = stepsOf(schedule, (source) => scope.constant(source));
  const end = every === undefined ? 1.25 * times[times.length - 1] || 1 : scope.constant(every);
  const steps = times.map((time, at) => `${formatNumber(values[at])} from ${formatNumber(time)}`).slice(0, 6);
  return {
    kind: 'steps',
    label: `${name} over time: ${steps.join(', ')}${times.length > 6 ? ', …' : ''}`,
    xLabel: 'Time',
    x: [...times, end],
    yRange: [Math.min(0, ...values), Math.max(0, ...values) || 1],
    series: [{ label: name, values: [...values, values[values.length - 1]] }],
  };
}
