import { history, historyKeymap, selectAll, standardKeymap } from '@codemirror/commands';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, placeholder } from '@codemirror/view';
import { useEffectEvent, useLayoutEffect, useRef, type ReactNode } from 'react';
import { completing, onTyped, showText, syntax } from './codemirror';
import { suggestInExpression } from './completion';
import { asOneLine, isEnteredByKeys, type InputProps } from './PlainInput';

const MISTAKE = Decoration.mark({ class: 'syntax-mistake' });
const appearance = new Compartment();

/** Tab is left unbound, so that it always leaves the field. */
const BEHAVIOUR: Extension = [
  syntax('expression'),
  history(),
  keymap.of([{ key: 'Enter', run: submit, shift: submit }, ...standardKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  EditorView.clipboardInputFilter.of(asOneLine),
];

/** An expression with colours, completion and its mistake underlined. */
export function RichInput(props: InputProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const latest = useEffectEvent(() => props);

  useLayoutEffect(() => {
    const { value, caretRef } = latest();
    const caret = caretRef.current;
    const state = EditorState.create({
      doc: asOneLine(value),
      selection: caret && { anchor: caret.start, head: caret.end },
      extensions: [
        completing((before) => {
          const { netOf, quantity, around } = latest();
          return suggestInExpression(netOf(), quantity, (around?.[0] ?? '') + before, latest());
        }),
        onTyped((text) => latest().onChange(asOneLine(text))),
        appearance.of([]),
        BEHAVIOUR,
      ],
    });
    const view = new EditorView({ state, parent: frame.current ?? undefined });
    if (caret) view.focus();
    view.contentDOM.addEventListener('focus', () => {
      if (isEnteredByKeys(view.contentDOM)) selectAll(view);
    });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    if (!editor.current) return;
    showText(editor.current, asOneLine(props.value));
    editor.current.dispatch({ effects: appearance.reconfigure(appearanceOf(props)) });
  });

  return <div ref={frame} />;
}

function appearanceOf({ label, control, mistake, placeholder: text }: InputProps): Extension {
  const described = control['aria-describedby'];
  return [
    EditorView.contentAttributes.of({
      id: control.id,
      tabindex: '0',
      'aria-label': label,
      'aria-multiline': 'false',
      'aria-invalid': String(control['aria-invalid']),
      ...(described && { 'aria-describedby': described }),
    }),
    text === undefined ? [] : placeholder(text),
    mistake && mistake.end > mistake.start
      ? EditorView.decorations.of(Decoration.set(MISTAKE.range(mistake.start, mistake.end)))
      : [],
  ];
}

function submit(view: EditorView): boolean {
  view.dom.closest('form')?.requestSubmit();
  return true;
}
