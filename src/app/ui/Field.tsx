import { useId, type ComponentProps, type ReactNode } from 'react';

export interface FieldProps {
  label: string;
  /** One line that explains the term. An error takes its place. */
  hint?: string;
  error?: string;
}

export interface ControlProps {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

export function Field({
  label,
  hint,
  error,
  children,
}: FieldProps & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const remark = error ?? hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-invalid': error !== undefined, 'aria-describedby': remark && `${id}-remark` })}
      {remark && (
        <p id={`${id}-remark`} className={error === undefined ? 'hint' : 'field-error'}>
          {remark}
        </p>
      )}
    </div>
  );
}

type InputProps = Omit<ComponentProps<'input'>, 'onChange'> & { onChange: (text: string) => void };

export function TextField({ label, hint, error, onChange, ...input }: FieldProps & InputProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <input
          spellCheck={false}
          autoComplete="off"
          {...control}
          {...input}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
    </Field>
  );
}

type AreaProps = Omit<ComponentProps<'textarea'>, 'onChange'> & { onChange: (text: string, event: Event) => void };

export function TextArea({ label, hint, error, onChange, ...area }: FieldProps & AreaProps): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <textarea {...control} {...area} onChange={(event) => onChange(event.target.value, event.nativeEvent)} />
      )}
    </Field>
  );
}

interface SelectProps<Value extends string> extends FieldProps {
  value: Value;
  /** The label of each value, or values that are their own labels. */
  options: Record<Value, string> | Value[];
  onChange: (value: Value) => void;
  disabled?: boolean;
}

export function SelectField<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { value, options, onChange, disabled, ...field } = props;
  const labelled = Array.isArray(options) ? options.map((each) => [each, each]) : Object.entries<string>(options);
  return (
    <Field {...field}>
      {(control) => (
        <select
          {...control}
          value={value}
          disabled={disabled}
          onChange={({ target }) => onChange(target.value as Value)}
        >
          {labelled.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
}

export function Checkbox({ label, onChange, ...input }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} onChange={({ target }) => onChange(target.checked)} />
      {label}
    </label>
  );
}
