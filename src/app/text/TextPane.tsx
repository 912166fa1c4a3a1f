import { defaultKeymap } from '@codemirror/commands';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { type Text, type Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { CircleAlert, X } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { describeProblem, type Problem } from '../../net/errors';
import { bodyOf } from '../../net/edit/body';
import { byName } from '../../net/elements';
import type { Id, Net } from '../../net/types';
import { focusCanvas } from '../canvas/focus';
import { completing, onTyped, showText, syntax } from '../expression/codemirror';
import '../expression/expression.css';
import { currentNet, endGesture, useEditor } from '../store/editor';
import { useTextStatus } from '../store/problems';
import { useView } from '../store/view';
import { IconButton, LinkButton } from '../ui/Button';
import { asSentence } from '../../net/words';
import { lineOf, moduleAtEnd } from './blocks';
import { suggestInText } from './completion';
import './text.css';
import { checkText, currentText, leaveText, resetText, typeText } from './typing';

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
  onTyped(type),
  EditorView.updateListener.of(({ transactions }) => {
    if (transactions.some((each) => each.isUserEvent('select'))) endGesture();
  }),
  placeholder(`For example:\n${EXAMPLE}`),
  completing((before, above) => suggestInText(levelAt(above), before)),
  keymap.of([{ key: 'Escape', run: backToCanvas }, ...defaultKeymap]),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'The net as text', tabindex: '0' }),
];

function backToCanvas(): boolean {
  focusCanvas();
  return true;
}

/** A step to undo ends with its line, or when the caret is moved or text is replaced. A cut and a paste are steps of their own. */
function type(text: string, change: Transaction): void {
  const isWhole = ['input.paste', 'input.drop', 'move.drop', 'delete.cut'].some((name) => change.isUserEvent(name));
  // The browser may report a new selection only after the text that replaces it.
  const continues = ['input.type.compose', 'input.complete'].some((name) => change.isUserEvent(name));
  change.changes.iterChangedRanges((from, to, newFrom, newTo) => {
    if (isWhole || (!continues && to > from && newTo > newFrom)) endGesture();
  });
  typeText(text);
  if (isWhole || change.newDoc.lines > change.startState.doc.lines) endGesture();
}

export default function TextPane(): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const [problems, setProblems] = useState<Problem[]>([]);
  const { mistake } = useTextStatus();

  useLayoutEffect(() => {
    const view = new EditorView({ parent: frame.current ?? undefined, doc: currentText().text, extensions: EDITING });
    let marked: Problem[] | undefined;
    const mark = (): void => {
      const found = useTextStatus.getState().isPending ? marked : checkText(currentText().text).mistakes;
      if (!found || found === marked) return;
      showText(view, currentText().text);
      const diagnostics = found.map((problem) => diagnosticOf(view.state.doc, problem));
      view.dispatch(setDiagnostics(view.state, diagnostics));
      setProblems((marked = found));
    };
    mark();
    const stopMarking = useTextStatus.subscribe(mark);
    const stopShowing = useEditor.subscribe(({ net, typed, selection }, before) => {
      if (net !== before.net || typed !== before.typed) showText(view, currentText().text);
      mark();
      if (selection === before.selection || selection.size !== 1 || view.hasFocus) return;
      showLine(view, [...selection][0]);
    });
    editor.current = view;
    return () => {
      stopMarking();
      stopShowing();
      view.destroy();
    };
  }, []);

  const textAt = useView((view) => view.textAt);
  useEffect(() => {
    if (textAt === undefined || !editor.current) return;
    editor.current.focus();
    showLine(editor.current, textAt);
    useView.setState({ textAt: undefined });
  }, [textAt]);

  const goTo = (problem: Problem): void => {
    const view = editor.current;
    if (!view) return;
    view.focus();
    view.dispatch({ selection: { anchor: diagnosticOf(view.state.doc, problem).from }, scrollIntoView: true });
  };
  const leave = (): void => {
    leaveText();
    endGesture();
  };
  const first = mistake ?? problems.at(0);
  return (
    <section className="text-pane" aria-label="Text">
      <div ref={frame} className="text-editor" data-edits-net onBlur={leave} />
      <footer>
        <div role="status">
          {first ? (
            <button type="button" className="text-problem" onClick={() => goTo(first)}>
              <CircleAlert size={14} aria-hidden /> {asSentence(describeProblem({ ...first, column: undefined }))}
              {problems.length > 1 && ` And ${problems.length - 1} more.`}
            </button>
          ) : (
            <p className="hint">The net follows as you type. Ctrl+Space completes.</p>
          )}
          {mistake && (
            <p className="hint">
              The net stays as it was until this is mended.{' '}
              <LinkButton onClick={resetText}>Back to the net’s text</LinkButton>
            </p>
          )}
        </div>
        <IconButton icon={X} label="Close the text" onClick={() => useView.setState({ text: false })} />
      </footer>
    </section>
  );
}

/** The net, or the module that the line after these stands in. */
function levelAt(above: () => string): Net {
  const net = currentNet();
  return net.modules ? bodyOf(net, byName(net.modules).get(moduleAtEnd(above()) ?? '')?.id) : net;
}

function showLine(view: EditorView, id: Id): void {
  const index = lineOf(currentText().text, currentNet(), id);
  if (index >= 0) view.dispatch({ selection: { anchor: view.state.doc.line(index + 1).to }, scrollIntoView: true });
}

function diagnosticOf(text: Text, { line = 1, column = 1, span, message }: Problem): Diagnostic {
  const { from: start, to: end } = text.line(Math.min(line, text.lines));
  const from = Math.min(start + column - 1, end);
  return { from, to: span ? Math.min(from + span.end - span.start, end) : end, severity: 'error', message };
}
