import { Plus, X } from 'lucide-react';
import { useId, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { bodyOf } from '../../../net/edit/body';
import { addColour } from '../../../net/edit/colours';
import { freeName } from '../../../net/edit/definitions';
import { freshId } from '../../../net/edit/fresh';
import { addField, removeField, setFieldType } from '../../../net/edit/record-fields';
import { quoteName } from '../../../net/expression/tokens';
import { fieldNameFault, renameField } from '../../../net/edit/rename-field';
import { outlineRecord, type WrittenField } from '../../../net/records/outline';
import type { ColourDeclaration, Net } from '../../../net/types';
import { scopeOf } from '../../expression/check';
import { SCALARS } from '../../expression/record-completion';
import { edit, openModule, reviseNet } from '../../store/editor';
import { Button, IconButton } from '../../ui/Button';
import { TextField } from '../../ui/Field';
import { NEW_CLASS } from '../colour-declarations';
import { ChoiceField, PropertyField } from '../fields';
import { useMistake } from '../state';
import './records.css';

/** No type is written so. */
const A_NEW_CLASS = '+';

/** The fields of a record, a row each. They are text only while that cannot be taken apart. */
export default function RecordFields({ net, record }: { net: Net; record: ColourDeclaration }): ReactNode {
  const { id, name, definition } = record;
  const frame = useRef<HTMLDivElement>(null);
  const mistake = useMistake([id], 'definition');
  const fields = outlineRecord(definition);
  if (!fields) return <PropertyField ids={[id]} property="definition" quantity="record" label={`Fields of ${name}`} />;
  const add = (): void => {
    flushSync(() => edit('Add a field', (before) => addField(before, id)));
    const input = [...(frame.current?.querySelectorAll('input') ?? [])].at(-1);
    input?.focus();
    input?.select();
  };
  return (
    <div ref={frame} className="record-fields" role="group" aria-label={`Fields of ${name}`}>
      {fields.map((field, at) => (
        <FieldRow
          key={at}
          net={net}
          record={record}
          field={field}
          others={fields.toSpliced(at, 1).map(([each]) => each)}
        />
      ))}
      {mistake && <p className="field-error">{mistake}</p>}
      <Button className="small add-field" look="quiet" icon={Plus} onClick={add}>
        Add a field
      </Button>
    </div>
  );
}

interface FieldRowProps {
  net: Net;
  record: ColourDeclaration;
  field: WrittenField;
  /** The names of the record's other fields. */
  others: string[];
}

function FieldRow({ net, record: { id }, field: [name, type], others }: FieldRowProps): ReactNode {
  const gesture = useId();
  const [typed, setTyped] = useState<{ text: string; name: string; fault?: string }>();
  const rename = (text: string): void => {
    const wanted = text.trim();
    let fault: string | undefined =
      wanted === '' ? 'a field needs a name' : others.includes(wanted) ? 'another field has this name' : undefined;
    let kept = name;
    reviseNet('Rename a field', gesture, (before) => {
      const fields =
        outlineRecord(bodyOf(before, openModule()).colours?.find((each) => each.id === id)?.definition ?? '') ?? [];
      kept = fields.find(([each]) => !others.includes(each))?.[0] ?? name;
      fault ??= fieldNameFault(before, id, kept, wanted);
      return fault ? before : renameField(before, id, kept, wanted);
    });
    setTyped({ text, fault, name: fault ? kept : wanted });
  };
  // Undo outdates what was typed.
  const shown = typed?.name === name ? typed : undefined;
  const declared = (net.colours ?? []).filter((each) => each.kind !== 'variable' && each.id !== id);
  const types = new Set([...Object.keys(SCALARS), ...declared.map((each) => quoteName(each.name)), type]);
  const remove = (row: Element | null): void => {
    row?.parentElement?.querySelector<HTMLElement>('.add-field')?.focus();
    edit('Delete a field', (before) => removeField(before, id, name));
  };
  return (
    <div className="record-field">
      <TextField
        label="Name of the field"
        value={shown?.text ?? name}
        error={shown?.fault}
        onChange={rename}
        onBlur={() => setTyped(undefined)}
      />
      <ChoiceField
        label={`Type of ${name}`}
        values={[type]}
        options={{ ...Object.fromEntries([...types].map((each) => [each, each])), [A_NEW_CLASS]: 'A new colour class' }}
        step="Change the type of a field"
        change={(before, chosen) =>
          chosen === A_NEW_CLASS ? withNewClass(before, id, name) : setFieldType(before, id, name, chosen)
        }
      />
      <IconButton
        icon={X}
        label={`Delete field ${name}`}
        onClick={(event) => remove(event.currentTarget.parentElement)}
      />
    </div>
  );
}

function withNewClass(net: Net, record: string, field: string): Net {
  const name = freeName(net, field.charAt(0).toUpperCase() + field.slice(1));
  const isFree = (colour: string): boolean =>
    freeName(net, colour) === colour && !scopeOf(net).palette.isColourName(colour);
  const colours = ['high', 'low'].every(isFree) ? '{high, low}' : NEW_CLASS;
  return setFieldType(addColour(net, freshId(), 'class', name, colours), record, field, quoteName(name));
}
