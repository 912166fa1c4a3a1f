import { Plus, Trash2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { flagsOf } from '../../../reports/experiments/command';
import { readOptions, writeOptions } from '../../../experiments/saved';
import { SETTINGS, takes } from '../../../experiments/settings';
import { METHOD_NAMES } from '../../../reports/solve';
import { formatNumber, parseNumber } from '../../../net/numbers';
import type { Experiment, Net } from '../../../net/types';
import { useEditor } from '../../store/editor';
import { Button, IconButton } from '../../ui/Button';
import { Checkbox, SelectField, TextField } from '../../ui/Field';
import { Fold } from '../../ui/Section';
import { simulationOptions } from '../simulate/options';
import { useSettings as useSimulateSettings } from '../simulate/settings';
import {
  changeExperiment,
  changeKind,
  withRun,
  deleteExperiment,
  isGoal,
  mistakesIn,
  suggestedAxis,
  suggestedSearch,
  useChosen,
} from './settings';

const KINDS = {
  sweep: 'A sweep',
  least: 'The least value',
  greatest: 'The greatest value',
  sensitivity: 'Sensitivities',
};
const HINTS = {
  sweep: 'A list 0.5,1,2 or a range: 1..5, 0..1:0.25 (step), 0..1:lin20 or 0.01..10:log20 (20 points).',
  least: 'Searches the range upwards for the first value that meets the target.',
  greatest: 'Searches the range downwards for the first value that meets the target.',
  sensitivity: 'An elasticity is the change of a measure, in percent, when a parameter grows by 1%.',
};

interface Props {
  experiment: Experiment;
}

export function ExperimentForm({ experiment }: Props): ReactNode {
  const net = useEditor((editor) => editor.net);
  const { kind, run, vary } = experiment;
  const saved = (net.experiments ?? []).map(({ name }) => name);
  const index = useChosen((chosen) => Math.min(chosen.index, saved.length));
  const unsaved = useChosen((chosen) => chosen.unsaved === experiment);
  return (
    <div className="stack" data-edits-net>
      <div className="fields">
        <SelectField
          label="Experiment"
          value={String(index)}
          options={Object.fromEntries(
            [...saved, unsaved ? `${experiment.name} (deleted)` : 'New experiment'].entries(),
          )}
          onChange={(chosen) => useChosen.setState({ index: Number(chosen), unsaved: undefined })}
        />
        <SelectField label="Find" value={kind} options={KINDS} onChange={(wanted) => changeKind(experiment, wanted)} />
        <SelectField
          label="At each point"
          value={run}
          options={{ solve: 'Solve', simulate: 'Simulate', bounds: 'Bounds' }}
          onChange={(wanted) => changeExperiment(withRun(experiment, wanted))}
        />
      </div>
      {kind === 'sweep' && <Axes experiment={experiment} net={net} />}
      {isGoal(experiment) && <GoalFields experiment={experiment} net={net} />}
      <p className="hint">
        {HINTS[kind]} {isGoal(experiment) && 'Write 1..100:1 to insist on whole numbers.'}
      </p>
      {kind === 'sweep' && vary.some(({ name }) => name === 'run.agreement') && (
        <p className="hint">The agreement is the tolerance; the vector criterion, a sum of squares, gets its square.</p>
      )}
      <Fold title="More settings">
        <MoreSettings experiment={experiment} isSaved={index < saved.length} />
      </Fold>
    </div>
  );
}

/** The names that may be chosen, and the chosen one even if it has gone. */
function choices({ parameters }: Net, chosen: string, settings: string[] = []): Record<string, string> {
  const label = (name: string): string => (SETTINGS.has(name) ? `Setting: ${SETTINGS.get(name)?.[1] ?? ''}` : name);
  return Object.fromEntries(
    [...parameters.map(({ name }) => name), ...settings, chosen].map((name) => [name, label(name)]),
  );
}

function Axes({ experiment, net }: Props & { net: Net }): ReactNode {
  const { vary, run } = experiment;
  const settings = [...SETTINGS].filter(([, [option]]) => takes(run, option)).map(([name]) => name);
  const free = [...net.parameters.map(({ name }) => name), ...settings].find((name) =>
    vary.every((each) => each.name !== name),
  );
  const errors = mistakesIn(experiment).values;
  const add = free !== undefined && (
    <IconButton
      icon={Plus}
      label="Vary another"
      onClick={() => changeExperiment({ vary: [...vary, suggestedAxis(net, free)] })}
    />
  );
  if (vary.length === 0) return add;
  return vary.map(({ name, values }, at) => (
    <div key={at} className="axis">
      <SelectField
        label={at === 0 ? 'Vary' : 'And'}
        value={name}
        options={choices(net, name, settings)}
        onChange={(other) => changeExperiment({ vary: vary.with(at, suggestedAxis(net, other)) })}
      />
      <TextField
        label="Values"
        value={values}
        error={errors[at]}
        onChange={(text) => changeExperiment({ vary: vary.with(at, { name, values: text }) }, `values ${at}`)}
      />
      {at === 0 ? (
        add
      ) : (
        <IconButton
          icon={X}
          label={`Stop varying ${name}`}
          onClick={() => changeExperiment({ vary: vary.toSpliced(at, 1) })}
        />
      )}
    </div>
  ));
}

function GoalFields({ experiment, net }: Props & { net: Net }): ReactNode {
  const { vary, target = '' } = experiment;
  const searched = vary.at(0) ?? { name: '', values: '' };
  const errors = mistakesIn(experiment);
  const change = (part: Partial<typeof searched>, gesture?: string): void =>
    changeExperiment({ vary: vary.toSpliced(0, 1, { ...searched, ...part }) }, gesture);
  return (
    <div className="fields">
      <SelectField
        label="Of parameter"
        value={searched.name}
        options={choices(net, searched.name)}
        onChange={(name) => change(suggestedSearch(net, name))}
      />
      <TextField
        label="In the range"
        value={searched.values}
        error={errors.values[0]}
        onChange={(values) => change({ values }, 'range')}
      />
      <TextField
        label="Target"
        value={target}
        error={errors.target}
        onChange={(text) => changeExperiment({ target: text }, 'target')}
      />
    </div>
  );
}

const OPTION_FIELDS = {
  solve: [
    ['time', 'At time', 'the long run'],
    ['maxStates', 'Most markings', '20000000'],
  ],
  simulate: [
    ['time', 'At time', 'the long run'],
    ['seed', 'Seed', '1'],
    ['maxSeconds', 'Most seconds each', 'no limit'],
  ],
  bounds: [],
};

/** The field takes percent, as in the Simulate tab. A file may have a fraction. */
function inPercent(saved: string): string {
  const fraction = parseNumber(saved);
  return Number.isNaN(fraction) ? saved.replace(/%$/, '') : formatNumber(100 * fraction, 12);
}

function MoreSettings({ experiment: { name, run, options }, isSaved }: Props & { isSaved: boolean }): ReactNode {
  const fields = OPTION_FIELDS[run];
  const shown = [...fields.map(([key]) => key), { solve: 'method', simulate: 'relError', bounds: 'live' }[run]];
  const others = options.filter((option) => !shown.includes(option.name));
  const valueOf = (key: string): string => options.find((option) => option.name === key)?.value ?? '';
  const setOption = (key: string, value: string): void => {
    const rest = options.filter((option) => option.name !== key);
    changeExperiment({ options: value === '' ? rest : [...rest, { name: key, value }] }, key);
  };
  const takeSimulateSettings = (): void => {
    const settings = useSimulateSettings.getState();
    const { study, importance, rareMethod } = settings;
    const rare = study === 'rare' && { rare: true, rareMethod, importance: importance || undefined };
    changeExperiment({ options: writeOptions({ ...simulationOptions(settings), ...rare }) });
  };
  return (
    <>
      <div className="fields">
        <TextField
          label="Experiment’s name"
          value={name}
          onChange={(text) => changeExperiment({ name: text }, 'name')}
        />
        {run === 'solve' && (
          <SelectField<string>
            label="Method"
            value={valueOf('method')}
            options={{ '': 'Automatic', ...METHOD_NAMES }}
            onChange={(method) => setOption('method', method)}
          />
        )}
        {run === 'simulate' && (
          <TextField
            label="Relative error (%)"
            placeholder="1"
            value={inPercent(valueOf('relError'))}
            onChange={(text) => setOption('relError', text.trim() && `${text.replace(/%$/, '')}%`)}
          />
        )}
        {fields.map(([key, label, otherwise]) => (
          <TextField
            key={key}
            label={label}
            placeholder={otherwise}
            value={valueOf(key)}
            onChange={(value) => setOption(key, value)}
          />
        ))}
      </div>
      {run === 'bounds' && (
        <Checkbox
          label="Assume that every transition keeps firing"
          checked={valueOf('live') === 'true'}
          onChange={(live) => setOption('live', live ? 'true' : '')}
        />
      )}
      {others.length > 0 && (
        <p className="hint">
          Also: <code>{flagsOf(readOptions(others)).join(' ')}</code>
        </p>
      )}
      <div className="row">
        {run === 'simulate' && <Button onClick={takeSimulateSettings}>Take the Simulate tab’s settings</Button>}
        {isSaved && (
          <Button icon={Trash2} onClick={deleteExperiment}>
            Delete the experiment
          </Button>
        )}
      </div>
    </>
  );
}
