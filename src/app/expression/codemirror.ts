import {
  autocompletion,
  completionKeymap,
  completionStatus,
  snippetCompletion,
  type Completion,
} from '@codemirror/autocomplete';
import { Annotation, Prec, type Extension, type Transaction } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  keymap,
  MatchDecorator,
  ViewPlugin,
  type KeyBinding,
  type ViewUpdate,
} from '@codemirror/view';
import type { Suggestion, Suggestions } from './suggestion';

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"?`;
const WORD = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const OPERATOR_WORDS = String.raw`and|or|not|if|until|inf|in|of|all|ordered|succ|pred|now|serial|true|false|with(?= )|draw(?=\()|[PEQXNAT](?=\{)|(?:sum|count|any)(?=\()|(?:ever|within|fires|at)(?= )(?<=\{.*)`;
const STATEMENT_WORDS = String.raw`(?<=^\s*|;\s*)${WORD}`;

/** Colours by a pattern and not by the parser, since most of the time the text is half typed. */
export function syntax(language: 'expression' | 'spn'): Extension {
  const keywords = language === 'spn' ? `${STATEMENT_WORDS}|${OPERATOR_WORDS}` : OPERATOR_WORDS;
  const classes = {
    comment: '//.*',
    place: `#(?:${WORD}|${QUOTED})`,
    keyword: String.raw`(?:${keywords})(?!\p{ID_Continue})`,
    name: `${WORD}|${QUOTED}`,
    number: String.raw`(?:\d+(?:\.(?!\.)\d*)?|(?<!\.)\.\d+)(?:e[-+]?\d+)?`,
  };
  const marks = Object.keys(classes).map((name) => Decoration.mark({ class: `syntax-${name}` }));
  const groups = Object.values(classes).map((pattern) => `(${pattern})`);
  const decorator = new MatchDecorator({
    regexp: new RegExp(groups.join('|'), 'giu'),
    decoration: (match) => marks[match.indexOf(match[0], 1) - 1],
  });
  return ViewPlugin.define(
    (view) => ({
      decorations: decorator.createDeco(view),
      update(update: ViewUpdate) {
        this.decorations = decorator.updateDeco(update, this.decorations);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
}

/** A list that is still being made has no claim on Escape, which a quick typist means for something else. */
const COMPLETION_KEYS = completionKeymap.map((binding): KeyBinding => {
  if (binding.key !== 'Escape') return binding;
  return {
    ...binding,
    run(view) {
      const isShown = completionStatus(view.state) === 'active';
      return binding.run?.(view) === true && isShown;
    },
  };
});

/** `suggest` is given the line up to the caret, and a way to the lines above it. */
export function completing(suggest: (before: string, above: () => string) => Suggestions | undefined): Extension {
  const completion = autocompletion({
    defaultKeymap: false,
    icons: false,
    activateOnCompletion: (chosen) => 'continues' in chosen,
    filterStrict: true,
    override: [
      ({ state, pos, explicit }) => {
        const { from } = state.doc.lineAt(pos);
        const found = suggest(state.sliceDoc(from, pos), () => state.sliceDoc(0, from));
        if (!found) return null;
        const { typed, options, eager } = found;
        // A finished word needs no list, and Enter should then do what it does elsewhere.
        const isWanted =
          (eager ?? typed !== '') && !options.some((each) => (each.displayLabel ?? each.label) === typed);
        return explicit || isWanted ? { from: pos - typed.length, options: options.map(asCompletion) } : null;
      },
    ],
  });
  return [completion, Prec.highest(keymap.of(COMPLETION_KEYS))];
}

function asCompletion({ template, ...completion }: Suggestion): Completion {
  if (template !== undefined) return snippetCompletion(template, completion);
  return { ...completion, apply: completion.displayLabel, boost: 1 };
}

const fromOutside = Annotation.define<true>();

export function onTyped(listener: (text: string, change: Transaction) => void): Extension {
  return EditorView.updateListener.of(({ transactions, state }) => {
    const change = transactions.find((each) => each.docChanged && !each.annotation(fromOutside));
    if (change) listener(state.doc.toString(), change);
  });
}

/** Replaces only the part that differs, so that the scroll position stays. In a focused editor the caret goes there. */
export function showText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    ...(view.hasFocus && { selection: { anchor: text.length - tail }, scrollIntoView: true }),
    annotations: fromOutside.of(true),
  });
}
