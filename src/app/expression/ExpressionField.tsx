import { createContext, use, useMemo, useRef, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Span } from '../../net/errors';
import type { FieldContext } from '../../net/fields';
import type { Quantity } from '../../net/quantities';
import type { Source } from '../../net/types';
import { currentLevel, currentNet, useEditor } from '../store/editor';
import { Field, type FieldProps } from '../ui/Field';
import { checkExpression, scopeOf } from './check';
import './expression.css';
import { PlainInput, type InputProps } from './PlainInput';

interface ExpressionFieldProps extends FieldProps, FieldContext {
  /** Decides which names it offers and which values it takes. A condition is a `guard`. */
  quantity: Quantity;
  value: Source;
  onChange: (value: Source) => void;
  placeholder?: string;
  /** Without an `error` it is sound. */
  isChecked?: boolean;
  /** What stands before and after the text, where that is only a part of the quantity, such as one field of a token. */
  around?: [before: Source, after: Source];
}

/** True around fields that belong to the level that is shown. Any other is about the whole net. */
export const OnLevel = createContext(false);

const useInput = create<{ Input: (props: InputProps) => ReactNode }>(() => ({ Input: PlainInput }));

function loadRichInput(): void {
  import('./RichInput').then(
    ({ RichInput }) => useInput.setState({ Input: RichInput }),
    // The plain input goes on working, without completion.
    () => undefined,
  );
}

/** An expression on the open net. Unless it is empty or `error` is given, it shows its own mistakes. */
export function ExpressionField({ hint, error, isChecked, ...input }: ExpressionFieldProps): ReactNode {
  const { label, quantity, domain, index, signature, arc, value } = input;
  const [before, after] = input.around ?? ['', ''];
  const { Input } = useInput();
  const caretRef = useRef<Span>(undefined);
  const netOf = use(OnLevel) ? currentLevel : currentNet;
  const scope = useEditor(() => scopeOf(netOf()));
  const isSound = isChecked === true && error === undefined;
  const problem = useMemo(
    () =>
      value.trim() === '' || isSound
        ? undefined
        : checkExpression(scope, quantity, before + value + after, { domain, index, signature, arc }),
    [isSound, scope, quantity, before, value, after, domain, index, signature, arc],
  );
  const within = (at: number): number => Math.max(0, Math.min(value.length, at - before.length));
  const mistake = problem?.span && { start: within(problem.span.start), end: within(problem.span.end) };
  return (
    <Field label={label} hint={hint} error={error ?? problem?.message}>
      {(control) => (
        <div className="expression" data-invalid={control['aria-invalid']} onFocus={loadRichInput}>
          <Input {...input} netOf={netOf} control={control} mistake={mistake} caretRef={caretRef} />
        </div>
      )}
    </Field>
  );
}
