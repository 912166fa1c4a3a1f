import { checkSpn } from '../../formats/spn/read';
import { LIST_NAMES } from '../../net/elements';
import type { Problem } from '../../net/errors';
import { keepingLatest } from '../../net/latest';
import type { Net } from '../../net/types';
import { amend, currentNet, editNet, useEditor, type TypedText } from '../store/editor';
import { problemsOf, useTextStatus } from '../store/problems';
import { applyText, forgetDeparted } from './apply';
import { linesIn, outlineOf } from './blocks';
import { appliedText, HIDDEN, patchText, textOf } from './patch';

// The text is part of the editor's state, so one history undoes it with everything else. The net follows at each pause.

const PAUSE_MILLISECONDS = 300;

let timer: ReturnType<typeof setTimeout> | undefined;
let shown: { typed: TypedText | undefined; result: TypedText } | undefined;

/** The text of the open net: as the user typed it, with whatever has changed since. */
export function currentText(): TypedText {
  const { net, typed } = useEditor.getState();
  if (typed?.net === net) return typed;
  // Moving a node changes no statement.
  const isSame = shown && shown.typed === typed && hasSameStatements(shown.result.net, net);
  const result =
    shown && isSame ? { ...shown.result, net } : typed ? patchText(typed, net) : appliedText(textOf(net), net);
  shown = { typed, result };
  return result;
}

function hasSameStatements(one: Net, other: Net): boolean {
  const keys = [...LIST_NAMES, 'facts', 'comments'] as const;
  return keys.every((key) => one[key] === other[key]);
}

export const checkText = keepingLatest((text: string) => [text], checkSpn);

/** The user has typed. Keystrokes undo as one step until the gesture ends. */
export function typeText(text: string): void {
  clearTimeout(timer);
  timer = setTimeout(settle, PAUSE_MILLISECONDS);
  useTextStatus.setState({ isPending: true });
  editNet('Edit the text', (net) => net, { gesture: 'text', typed: { ...currentText(), text } });
}

/** Gives the net the text's changes now, unless the text has a mistake that the net has not. */
function settle(): void {
  clearTimeout(timer);
  timer = undefined;
  const { typed } = useEditor.getState();
  const { text, applied } = typed && typed.text !== typed.applied ? currentText() : { text: '', applied: '' };
  const { net, problems } = text === applied ? { net: undefined, problems: [] } : checkText(text);
  const known = new Set(net && problemsOf(currentNet()).map(essenceOf));
  const mistake = problems.find((problem) => !known.has(essenceOf(problem)));
  if (net && !mistake) applyText(text, net);
  const status = useTextStatus.getState();
  if (status.isPending || status.mistake !== mistake) useTextStatus.setState({ isPending: false, mistake });
}

function essenceOf({ where, message }: Problem): string {
  return `${where ?? ''}: ${message}`;
}

/** The user has left the text. Statements such as `draw` are done with, and go. */
export function leaveText(): void {
  settle();
  const { text, applied, net } = currentText();
  if (text !== applied || !HIDDEN.test(text)) return;
  const outline = outlineOf(text);
  const blocks = outline.blocks.filter(({ line }) => !HIDDEN.test(line));
  forgetDeparted();
  amend(net, appliedText(linesIn({ ...outline, blocks }).join('\n'), net));
}

/** Drops whatever the text has that the net has not, as a step that can be undone. */
export function resetText(): void {
  const { applied, net } = currentText();
  editNet('Drop the changes to the text', () => net, { typed: appliedText(applied, net) });
}

// Undo may bring back a text that waits, and a change elsewhere, such as a new parameter, may mend one.
useEditor.subscribe((now, before) => {
  const isKeystroke = timer !== undefined && now.gesture === 'text';
  if (!isKeystroke && (now.typed !== before.typed || now.net !== before.net)) settle();
});

useTextStatus.setState({ typing: { settle, current: currentText } });
