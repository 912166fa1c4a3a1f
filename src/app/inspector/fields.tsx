import { useId, useState, type ReactNode } from 'react';
import { getProperty, setComment, setProperty, type Property } from '../../net/edit/properties';
import { nameFault, rename } from '../../net/edit/rename';
import type { FieldContext } from '../../net/fields';
import { isModular } from '../../net/modules/site';
import type { Quantity } from '../../net/quantities';
import type { Commented, Id, Net, Source } from '../../net/types';
import { ExpressionField } from '../expression/ExpressionField';
import { currentLevel, edit, revise, reviseNet, stateBefore, useEditor } from '../store/editor';
import { SelectField, TextArea, TextField, type FieldProps } from '../ui/Field';
import { DefineButton } from './DefineButton';
import { common, useMistake } from './state';

const MIXED = 'Mixed';

interface ExpressionProps extends Omit<FieldProps, 'error'>, FieldContext {
  ids: Id[];
  quantity: Quantity;
  placeholder?: string;
  around?: [before: Source, after: Source];
}

interface NetFieldProps extends ExpressionProps {
  /** Its key, by which a problem names it. */
  field: string;
  /** Undefined where the elements differ. */
  value: Source | undefined;
  /** Names the undo step. */
  step: string;
  change: (net: Net, text: Source) => Net;
  /** Each keystroke changes the net as it was before the first, so that what the text passes through leaves no trace. */
  revises?: true;
}

/** One expression of one or more elements. Each keystroke goes straight into the net. */
export function NetField({ ids, field, value, placeholder, step, change, revises, ...rest }: NetFieldProps): ReactNode {
  const gesture = useId();
  const error = useMistake(ids, field);
  // What the text may name then depends on the member and on the instance, which the check of the net goes through.
  const isChecked = useEditor(({ net }) => isModular(net)) && !rest.around;
  const type = (text: Source): void =>
    revises ? revise(step, gesture, (net) => change(net, text)) : edit(step, (net) => change(net, text), { gesture });
  return (
    <>
      <ExpressionField
        {...rest}
        value={value ?? ''}
        error={error}
        isChecked={isChecked}
        placeholder={value === undefined ? MIXED : placeholder}
        onChange={type}
      />
      {error !== undefined && (
        <DefineButton source={value ?? ''} quantity={rest.quantity} domain={rest.domain} signature={rest.signature} />
      )}
    </>
  );
}

export function PropertyField({ property, ...rest }: ExpressionProps & { property: Property }): ReactNode {
  const value = useEditor(({ level: net }) => common(rest.ids.map((id) => getProperty(net, id, property))));
  const change = (net: Net, text: Source): Net => setProperty(net, rest.ids, property, text);
  return <NetField {...rest} field={property} value={value} step={`Change the ${property}`} change={change} />;
}

/** Renames as the user types. While the text is no possible name, the element keeps its old one. */
export function NameField({ id, name, label = 'Name' }: { id: Id; name: string; label?: string }): ReactNode {
  const gesture = useId();
  const [typed, setTyped] = useState<{ text: string; fault: string | undefined; net: Net }>();
  const mistake = useMistake([id], 'name');
  const type = (text: string): void => {
    const fault = nameFault(stateBefore(gesture).net, id, text.trim());
    reviseNet('Rename', gesture, (net) => rename(net, id, text.trim()));
    setTyped({ text, fault, net: currentLevel() });
  };
  // Undo, or any other edit, outdates what was typed.
  const shown = useEditor(({ level: net }) => (typed?.net === net ? typed : undefined));
  return <TextField label={label} value={shown?.text ?? name} error={shown?.fault ?? mistake} onChange={type} />;
}

/** The lines above the element's statement, and last the words at its end, if it has any. */
export function CommentField({ id, comment, label = 'Comment' }: Commented & { id: Id; label?: string }): ReactNode {
  const gesture = useId();
  const type = (text: string): void => {
    const ending = comment?.end === undefined ? null : /^(?:(.+)\n)?([^\n]+)$/s.exec(text);
    const typed = ending ? { above: ending[1], end: ending[2] } : { above: text };
    edit('Change a comment', (net) => setComment(net, id, typed), { gesture });
  };
  return (
    <TextArea
      label={label}
      className="comment"
      rows={1}
      placeholder="No comment"
      value={[comment?.above, comment?.end].filter(Boolean).join('\n')}
      onChange={type}
    />
  );
}

interface ChoiceFieldProps<Value extends string> extends FieldProps {
  /** One for each element. */
  values: Value[];
  options: Record<Value, string>;
  /** Names the undo step. */
  step: string;
  change: (net: Net, value: Value) => Net;
}

export function ChoiceField<Value extends string>(props: ChoiceFieldProps<Value>): ReactNode {
  const { values, options, step, change, ...field } = props;
  const gesture = useId();
  const value = common(values);
  return (
    <SelectField<string>
      {...field}
      value={value ?? MIXED}
      options={value === undefined ? { [MIXED]: MIXED, ...options } : options}
      onChange={(choice) => revise(step, gesture, (net) => change(net, choice as Value))}
    />
  );
}
