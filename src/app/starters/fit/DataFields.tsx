import { useState, type ReactNode } from 'react';
import type { Taken } from '../../../generators/fit/types';
import { FIT } from '../../../options/fit';
import { SelectField } from '../../ui/Field';
import { DecimalField } from '../parts/DecimalField';
import { Source } from '../parts/Source';
import { DataPreview } from './DataPreview';
import { EXAMPLE_TABLES } from './examples';
import { changeInput, changeTable, replaceTable, useFitInput, useFitJob } from './store';

const UNITS = {
  '': 'As in the table',
  us: 'Microseconds',
  ms: 'Milliseconds',
  s: 'Seconds',
  min: 'Minutes',
  h: 'Hours',
  d: 'Days',
};

// Keys with a leading zero keep their order.
const CLOSING = {
  '': 'Automatic',
  ...Object.fromEntries(
    Array.from({ length: 13 }, (_, count) => [`0${count}`, count > 0 ? `The last ${count}` : 'None']),
  ),
};

export function DataFields({ error, taken }: { error: unknown; taken?: Taken }): ReactNode {
  const input = useFitInput();
  // The last preview stays while the next table is read.
  const progress = useFitJob((job) => job.progress);
  const [shown, show] = useState(progress);
  const failed = useFitJob((job) => job.status === 'failed');
  const latest = input.table.trim() === '' ? undefined : failed ? progress : (progress ?? shown);
  if (latest !== shown) show(latest);
  const headings = latest?.preview.headings.map((name, at): [string, string] => [String(at + 1), name]) ?? [];
  const columns = [...headings, ...Object.entries(latest?.columns ?? {})];
  // An object would list keys that are numbers before all others.
  const named = Object.fromEntries(columns.map(([number, name]) => [`#${number}`, name]));
  const keyOf = (choice = ''): string =>
    (columns.find(([, name]) => name === choice && /\p{L}/u.test(name))?.[0] ?? choice).replace(/^\d+$/, '#$&');
  const choiceOf = (key: string): string | undefined => key.replace('#', '') || undefined;
  return (
    <>
      <Source
        label="Data"
        hint="A column of times, or bins with counts such as “80-90; 8”. Paste it as it is."
        text={input.table}
        rows={6}
        error={error}
        examples={EXAMPLE_TABLES}
        onChange={changeTable}
        onReplace={replaceTable}
      />
      {latest && <DataPreview preview={latest.preview} taken={taken} />}
      <div className="fields">
        <SelectField
          label="Column"
          value={keyOf(input.column)}
          options={{ '': 'Automatic', ...named, all: 'All columns' }}
          onChange={(key) => changeInput({ column: choiceOf(key) })}
        />
        <SelectField
          label="Counts"
          value={keyOf(input.counts)}
          options={{ '': 'Automatic', none: 'None', ...named }}
          onChange={(key) => changeInput({ counts: choiceOf(key) })}
        />
        <SelectField<string>
          label={FIT.options.closingRows.label}
          value={input.closingRows === undefined ? '' : `0${input.closingRows}`}
          options={CLOSING}
          onChange={(count) => changeInput({ closingRows: count === '' ? undefined : Number(count) })}
        />
        {input.clock && (
          <SelectField
            label={FIT.options.clock.label}
            value={input.clock}
            options={{ 'mm:ss': 'Minutes and seconds', 'hh:mm': 'Hours and minutes' }}
            onChange={(clock) => changeInput({ clock })}
          />
        )}
        <DecimalField value={input.decimal} onChange={(decimal) => changeInput({ decimal })} />
        <SelectField<string>
          label="Unit of the fit"
          value={input.unit ?? ''}
          options={UNITS}
          onChange={(unit) => changeInput({ unit: unit || undefined })}
        />
      </div>
    </>
  );
}
