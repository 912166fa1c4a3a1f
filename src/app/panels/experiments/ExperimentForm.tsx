import { Plus, Trash2, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { savedOptions, textsOf } from '../../../experiments/saved';
import { labelOf, SETTINGS, settingsOf } from '../../../experiments/settings';
import { unlessInvalid } from '../../../net/errors';
import { needsTimeAsked } from '../../../net/typed/needs-time';
import type { Experiment, Net } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import { useEditor } from '../../store/editor';
import { Button, IconButton } from '../../ui/Button';
import { SelectField, TextField } from '../../ui/Field';
import { Fold } from '../../ui/Section';
import { formOf, useSettings as useSimulateSettings } from '../simulate/settings';
import {
  changeExperiment,
  changeKind,
  withRun,
  deleteExperiment,
  isGoal,
  mistakesIn,
  renameExperiment,
  suggestedAxis,
  suggestedSearch,
  useChosen,
  variableNames,
} from './settings';
import { POINT_SCHEMAS } from '../../../options/experiments';
import { readForm, type Form } from '../../../options/form';
import type { Texts } from '../../../options/text';
import { OptionFields } from '../OptionForm';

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
  const { shown, ...settings } = settingsFormOf(experiment);
  const inView = shown.filter((key) => key === 'time' && hasTimedMeasure(net));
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
      <OptionFields names={inView} {...settings} />
      <Fold title="More settings">
        <NameField experiment={experiment} />
        <OptionFields names={shown.filter((key) => !inView.includes(key))} {...settings} />
        <Actions experiment={experiment} isSaved={index < saved.length} />
      </Fold>
    </div>
  );
}

function hasTimedMeasure(net: Net): boolean {
  return net.measures.some(({ expression }) => unlessInvalid(() => needsTimeAsked(scopeOf(net).measure(expression))));
}

/** The names that may be chosen, and the chosen one even if it has gone. */
function choices(net: Net, chosen: string, settings: string[] = []): Record<string, string> {
  const label = (name: string): string => (SETTINGS.has(name) ? `Setting: ${labelOf(name)}` : name);
  return Object.fromEntries([...variableNames(net), ...settings, chosen].map((name) => [name, label(name)]));
}

function Axes({ experiment, net }: Props & { net: Net }): ReactNode {
  const { vary, run } = experiment;
  const settings = [...settingsOf(run).keys()];
  const free = [...variableNames(net), ...settings].find((name) => vary.every((each) => each.name !== name));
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
    <div key={at} className="field-and-button axis">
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

/** The texts of the options that a form passes on, or has still to be mended in. */
function textsInUse({ options, texts, values }: Form<object>): Texts {
  const inUse = Object.entries(values).filter(
    ([key, value]) => value !== undefined && key in texts && !options[key].extra,
  );
  return Object.fromEntries(inUse.map(([key, value]) => [key, options[key].type.choices ? String(value) : texts[key]]));
}

/** While the text is no possible name, the experiment keeps its last one. */
function NameField({ experiment }: Props): ReactNode {
  const [typed, setTyped] = useState<{ text: string; name: string; fault?: string }>();
  const type = (text: string): void => {
    const fault = renameExperiment(experiment, text.trim());
    setTyped({ text, name: fault ? experiment.name : text.trim(), fault });
  };
  const { text = experiment.name, fault } = typed?.name === experiment.name ? typed : {};
  return (
    <TextField
      label="Experiment’s name"
      value={text}
      error={fault}
      onChange={type}
      onBlur={() => setTyped(undefined)}
    />
  );
}

/** The settings of the job at each point. */
function settingsFormOf({ kind, run, vary, options }: Experiment): {
  form: Form<object>;
  shown: string[];
  onChange: (changed: Texts) => void;
} {
  const varied = kind === 'sweep' ? vary.filter((axis) => SETTINGS.has(axis.name)) : [];
  // The first value of a varied setting stands for them all.
  const fixed = Object.fromEntries(
    varied.map((axis) => [SETTINGS.get(axis.name)?.key ?? '', axis.values.split(',')[0].trim()]),
  );
  const texts = textsOf(options);
  const form = readForm(POINT_SCHEMAS[run], texts, fixed);
  const shown = Object.keys(form.options).filter(
    (key) => form.applying.includes(key) || (key in texts && !(key in fixed)),
  );
  const onChange = (changed: Texts): void => {
    const typed = { ...texts, ...changed };
    const kept = varied.length > 0 ? typed : { ...textsInUse(readForm(POINT_SCHEMAS[run], typed)), ...changed };
    changeExperiment({ options: savedOptions(kept) }, Object.keys(changed).join());
  };
  return { form, shown, onChange };
}

function Actions({ experiment: { run }, isSaved }: Props & { isSaved: boolean }): ReactNode {
  const takeSimulateSettings = (): void => {
    const settings = useSimulateSettings.getState();
    const taken = formOf(settings.study === 'response' ? { ...settings, study: 'long-run' } : settings);
    changeExperiment({ options: savedOptions({ ...textsInUse(taken), rare: taken.values.rare ? 'true' : undefined }) });
  };
  return (
    <div className="row">
      {run === 'simulate' && <Button onClick={takeSimulateSettings}>Take the Simulate tab’s settings</Button>}
      {isSaved && (
        <Button icon={Trash2} onClick={deleteExperiment}>
          Delete the experiment
        </Button>
      )}
    </div>
  );
}
