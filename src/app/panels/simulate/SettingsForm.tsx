import type { ReactNode } from 'react';
import { useEditor } from '../../store/editor';
import { SelectField, TextField } from '../../ui/Field';
import { OptionForm } from '../OptionForm';
import { endsIn, formOf, setTexts, useSettings, type Study } from './settings';

const STUDIES: Record<Study, string> = {
  'long-run': 'The long run',
  transient: 'Up to a time',
  rare: 'Rare events',
  response: 'Response times',
};

const EXPLANATIONS: Partial<Record<Study, string>> = {
  rare: 'For events too rare for plain simulation, and the time until one: runs are steered towards the event, and weighted back.',
  response: 'The time that a job takes from the firing that begins it to the one that ends it.',
};

const set = useSettings.setState;

export function SettingsForm(): ReactNode {
  const settings = useSettings();
  const { study } = settings;
  return (
    <OptionForm form={formOf(settings)} onChange={setTexts} hint={EXPLANATIONS[study]}>
      <SelectField label="Estimate" value={study} options={STUDIES} onChange={(study) => set({ study })} />
      {study === 'response' && <ResponseEnds />}
    </OptionForm>
  );
}

function ResponseEnds(): ReactNode {
  const settings = useSettings();
  const transitions = useEditor(({ net }) => endsIn(net));
  const options = Object.fromEntries([
    ['', 'Choose…'],
    ...transitions.map(({ name }): [string, string] => [name, name]),
  ]);
  const coloured = useEditor(({ net }) => net.colours !== undefined);
  const chosen = (name: string): string => (Object.hasOwn(options, name) ? name : '');
  const binding = (label: string, key: 'fromBinding' | 'toBinding'): ReactNode => (
    <TextField label={label} placeholder="any, or x = 1" value={settings[key]} onChange={(to) => set({ [key]: to })} />
  );
  return (
    <>
      <SelectField label="From" value={chosen(settings.from)} options={options} onChange={(from) => set({ from })} />
      <SelectField label="To" value={chosen(settings.to)} options={options} onChange={(to) => set({ to })} />
      {coloured && binding('From binding', 'fromBinding')}
      {coloured && binding('To binding', 'toBinding')}
    </>
  );
}
