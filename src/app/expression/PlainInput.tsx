import { useLayoutEffect, useRef, type KeyboardEvent, type ReactNode, type RefObject } from 'react';
import type { Span } from '../../net/errors';
import type { FieldContext } from '../../net/fields';
import type { Quantity } from '../../net/quantities';
import type { Net, Source } from '../../net/types';
import type { ControlProps } from '../ui/Field';

export interface InputProps extends FieldContext {
  /** The net or module whose names it may use. */
  netOf: () => Net;
  label: string;
  quantity: Quantity;
  value: Source;
  onChange: (value: Source) => void;
  placeholder?: string;
  around?: [before: Source, after: Source];
  control: ControlProps;
  mistake: Span | undefined;
  /** Where the plain input leaves its selection, if it has the focus when the rich one takes over. */
  caretRef: RefObject<Span | undefined>;
}

/** Stands in until CodeMirror has loaded. It wraps long text in the same way, so nothing moves at the change. */
export function PlainInput({ value, onChange, placeholder, control, caretRef }: InputProps): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const element = area.current;
    return () => {
      if (element?.matches(':focus')) caretRef.current = { start: element.selectionStart, end: element.selectionEnd };
    };
  }, [caretRef]);
  return (
    <textarea
      ref={area}
      rows={1}
      spellCheck={false}
      autoCapitalize="off"
      {...control}
      value={value}
      placeholder={placeholder}
      onChange={({ target }) => onChange(asOneLine(target.value))}
      onFocus={({ target }) => isEnteredByKeys(target) && target.select()}
      onKeyDown={submitOnEnter}
    />
  );
}

/**
 * Call it as a field gets the focus. As in an input, what is typed after Tab replaces the old value; a click, or a
 * return from another window, leaves the caret where it is.
 */
export function isEnteredByKeys(field: Element): boolean {
  const isReturn = field === leftWithWindow;
  leftWithWindow = null;
  return !isReturn && !field.matches(':active');
}

let leftWithWindow: Element | null = null;
window.addEventListener('blur', () => (leftWithWindow = document.activeElement));

export function asOneLine(text: string): string {
  return text.replace(/[\r\n]/g, ' ');
}

function submitOnEnter(event: KeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}
