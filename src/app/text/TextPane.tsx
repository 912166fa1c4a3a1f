import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { CircleAlert, X } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { describeProblem, type Problem } from '../../net/errors';
import { focusCanvas } from '../canvas/focus';
import { completing, onTyped, syntax } from '../expression/codemirror';
import '../expression/expression.css';
import { currentNet, useEditor } from '../store/editor';
import { useView } from '../store/view';
import { IconButton } from '../ui/Button';
import { asSentence } from '../../net/words';
import { suggestInText } from './completion';
import { diagnosticOf, TextSync, type TextStatus } from './sync';
import './text.css';

const EXAMPLE = [
  'place jobs; capacity 4',
  'transition arrive: -> jobs; rate 2',
  'transition serve: jobs -> ; rate 3',
  'measure delay = E{#jobs} / X{serve}',
].join('\n');

/** Tab is left unbound, so that it always leaves the pane. */
const EDITING = [
  syntax('spn'),
  lineNumbers(),
  highlightActiveLine(),
  history(),
  placeholder(`For example:\n${EXAMPLE}`),
  completing((before) => suggestInText(currentNet(), before)),
  keymap.of([{ key: 'Escape', run: backToCanvas }, ...defaultKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'The net as text', tabindex: '0' }),
];

function backToCanvas(): boolean {
  focusCanvas();
  return true;
}

export default function TextPane(): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<{ view: EditorView; sync: TextSync }>(null);
  const [status, setStatus] = useState<TextStatus>();
  // Each net gets a new editor, so that undo cannot bring back another net's text.
  const opened = useEditor((state) => state.opened);

  useLayoutEffect(() => {
    const view: EditorView = new EditorView({
      parent: frame.current ?? undefined,
      extensions: [EDITING, onTyped(() => sync.typed())],
    });
    const sync: TextSync = new TextSync(view, setStatus);
    editor.current = { view, sync };
    return () => {
      sync.close();
      view.destroy();
    };
  }, [opened]);

  const goTo = (problem: Problem): void => {
    const view = editor.current?.view;
    if (!view) return;
    view.focus();
    view.dispatch({ selection: { anchor: diagnosticOf(view.state.doc, problem).from }, scrollIntoView: true });
  };
  return (
    <section className="text-pane" aria-label="Text">
      <div ref={frame} className="text-editor" onBlur={() => editor.current?.sync.leave()} />
      <footer>
        <div role="status">
          {status && <Status {...status} goTo={goTo} reset={() => editor.current?.sync.reset()} />}
        </div>
        <IconButton icon={X} label="Close the text" onClick={() => useView.setState({ text: false })} />
      </footer>
    </section>
  );
}

interface StatusProps extends TextStatus {
  goTo: (problem: Problem) => void;
  reset: () => void;
}

function Status({ problems, isApplied, hasComments, goTo, reset }: StatusProps): ReactNode {
  if (problems.length === 0) {
    return (
      <p className="hint">
        The net follows as you type. {hasComments ? 'Comments are not saved with it.' : 'Ctrl+Space completes.'}
      </p>
    );
  }
  return (
    <>
      <button type="button" className="text-problem" onClick={() => goTo(problems[0])}>
        <CircleAlert size={14} aria-hidden /> {asSentence(describeProblem({ ...problems[0], column: undefined }))}
        {problems.length > 1 && ` And ${problems.length - 1} more.`}
      </button>
      {!isApplied && (
        <p className="hint">
          The net stays as it was until this is mended.{' '}
          <button type="button" className="link" onClick={reset}>
            Back to the net’s text
          </button>
        </p>
      )}
    </>
  );
}
