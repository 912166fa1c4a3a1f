import type { ReactNode } from 'react';
import type { SolveMethod } from '../../../jobs/solve/types';
import { METHOD_NAMES } from '../../../reports/solve';
import { Checkbox, SelectField, TextField } from '../../ui/Field';
import { Fold } from '../../ui/Section';
import { mistakesIn, useSettings } from './solve-store';

const METHOD_HINTS: Record<SolveMethod, string> = {
  auto: 'Takes the fastest exact method that applies, and says which.',
  ctmc: 'Lists the markings. For exponential and immediate transitions.',
  'product-form': 'A closed formula, for nets of any size that have one. Long run only.',
  regenerative: 'For nets where at most one non-exponential delay runs at a time. Long run only.',
  erlang: 'Puts a series of exponential phases in place of each other delay. Not exact.',
};

export function SolveSettings(): ReactNode {
  const settings = useSettings();
  const mistakes = mistakesIn(settings);
  const set = useSettings.setState;
  return (
    <>
      <TextField
        label="Time"
        placeholder="the long run"
        hint="Give a time to see the values then, and their curves from 0."
        inputMode="decimal"
        value={settings.time}
        error={mistakes.time}
        onChange={(time) => set({ time })}
      />
      <Fold title="More settings" startOpen={Boolean(mistakes.maxStates ?? mistakes.phases)}>
        <SelectField<SolveMethod>
          label="Method"
          hint={METHOD_HINTS[settings.method]}
          value={settings.method}
          options={{ auto: 'Automatic', ...METHOD_NAMES }}
          onChange={(method) => set({ method })}
        />
        {settings.method === 'erlang' && (
          <TextField
            label="Phases"
            placeholder="automatic"
            hint="More phases come closer to each delay, and make the chain larger."
            value={settings.phases}
            error={mistakes.phases}
            onChange={(phases) => set({ phases })}
          />
        )}
        <TextField
          label="Limit on markings"
          placeholder="20000000"
          hint="A million markings take about 250 MB."
          value={settings.maxStates}
          error={mistakes.maxStates}
          onChange={(maxStates) => set({ maxStates })}
        />
        <Checkbox
          label="Find the distribution of the time for each T{…} measure"
          checked={settings.passage}
          onChange={(passage) => set({ passage })}
        />
      </Fold>
    </>
  );
}
