import { create } from 'zustand';
import { bodyOf, withBody } from '../../net/edit/body';
import { emptyNet, findElement } from '../../net/elements';
import type { Id, Net, Page } from '../../net/types';

/** The text pane's content as the user typed it. */
export interface TypedText {
  text: string;
  /** The text as it was when the net last took it in. They differ while the text has a mistake. */
  applied: string;
  /** The net that `applied` stands for. Later changes are patched in when the text is shown. */
  net: Net;
}

/** A module that is open, and the instance by which it was opened, if it has any. */
export interface Opening {
  module: Id;
  instance?: Id;
  /** The member of a row whose tokens and results are shown. Without one, they are the row's totals. */
  index?: number;
}

/** What undo brings back. Edits share all that they leave alone, so a step is small. */
interface Snapshot {
  net: Net;
  /** From the outermost. */
  inside: readonly Opening[];
  /** What the canvas and the inspector show: the net, or the body of the module that is open. */
  level: Net;
  typed: TypedText | undefined;
  /** Ids of places, transitions, arcs and notes, or of one parameter or measure. */
  selection: ReadonlySet<Id>;
  page: Id;
}

interface Step extends Snapshot {
  label: string;
}

interface EditorState extends Snapshot {
  past: Step[];
  future: Step[];
  /** Counts the nets opened, so that whatever belongs to one net can let go when another comes. */
  opened: number;
  gesture: string | undefined;
}

interface EditOptions {
  /** Edits in a row with the same gesture, such as keystrokes in one field, undo as one. */
  gesture?: string;
  select?: Iterable<Id>;
  typed?: TypedText;
}

const UNDO_STEPS = 1000;

function blank(net: Net, typed?: TypedText): Omit<EditorState, 'opened'> {
  return {
    net,
    inside: [],
    level: net,
    typed,
    selection: new Set(),
    page: net.pages[0].id,
    past: [],
    future: [],
    gesture: undefined,
  };
}

export const useEditor = create<EditorState>(() => ({ ...blank(emptyNet()), opened: 0 }));

/** Replaces the document, and forgets the history. */
export function openNet(net: Net, typed?: TypedText): void {
  useEditor.setState(({ opened }) => ({ ...blank(net, typed), opened: opened + 1 }));
}

/** Changes the level that is shown. `change` is a pure operation from `net/edit`; `label` names the step, as in "Move". */
export function edit(label: string, change: (level: Net) => Net, options?: EditOptions): void {
  editNet(label, (net) => withBody(net, openModule(), change), options);
}

/** The one gate for changes. It gives the whole net, whichever module is open. */
export function editNet(label: string, change: (net: Net) => Net, options: EditOptions = {}): void {
  const state = useEditor.getState();
  const { gesture, select, typed } = { typed: state.typed, ...options };
  const net = change(state.net);
  if (net === state.net && typed === state.typed) return;
  const continues = gesture !== undefined && gesture === state.gesture;
  const past = continues ? state.past : [...state.past.slice(1 - UNDO_STEPS), stepOf(state, label)];
  // A gesture that is back at its start leaves no step.
  const isBack = net === past.at(-1)?.net && typed === past.at(-1)?.typed;
  useEditor.setState({
    ...showing(net, state),
    ...(select && { selection: new Set(select) }),
    typed,
    past: isBack ? past.slice(0, -1) : past,
    future: [],
    gesture: isBack ? undefined : gesture,
  });
}

/** The state before the gesture began; the present one if it is not under way. */
export function stateBefore(gesture: string): Snapshot {
  const state = useEditor.getState();
  return (state.gesture === gesture ? state.past.at(-1) : undefined) ?? state;
}

/**
 * An edit that takes the place of the gesture's earlier ones. What a name or a menu passes through on the way to its
 * last value then leaves no trace.
 */
export function revise(label: string, gesture: string, change: (level: Net) => Net): void {
  reviseNet(label, gesture, (net) => withBody(net, openModule(), change));
}

export function reviseNet(label: string, gesture: string, change: (net: Net) => Net): void {
  const { net, typed } = stateBefore(gesture);
  editNet(label, () => change(net), { gesture, typed });
}

/** Completes the present step with what follows from it, such as the net of a text that was typed. */
export function amend(net: Net, typed: TypedText | undefined): void {
  useEditor.setState((state) => ({ ...showing(net, state), typed }));
}

/** The net, with the open modules, the page and the selection as far as it still has them. */
function showing(net: Net, state: Snapshot): Omit<Snapshot, 'typed'> {
  const inside = stillInside(net, state.inside);
  const level = bodyOf(net, openModule({ inside }));
  const page = currentPage({ level, page: state.page });
  const exists = (id: Id): boolean => findElement(level, id) !== undefined || page.notes.some((note) => note.id === id);
  const kept = [...state.selection].filter(exists);
  return {
    net,
    inside,
    level,
    page: page.id,
    selection: kept.length === state.selection.size ? state.selection : new Set(kept),
  };
}

function stillInside(net: Net, inside: Snapshot['inside']): Snapshot['inside'] {
  const broken = inside.findIndex(({ module, instance }, depth) => {
    const name = net.modules?.find(({ id }) => id === module)?.name;
    const { instances = [] } = bodyOf(net, inside[depth - 1]?.module);
    return (
      name === undefined ||
      (instance !== undefined && !instances.some((each) => each.id === instance && each.module === name))
    );
  });
  return broken < 0 ? inside : inside.slice(0, broken);
}

/** The next edit starts a new undo step, whatever its gesture. */
export function endGesture(): void {
  useEditor.setState({ gesture: undefined });
}

export function undo(): void {
  travel('past', 'future');
}

export function redo(): void {
  travel('future', 'past');
}

function travel(from: 'past' | 'future', to: 'past' | 'future'): void {
  const state = useEditor.getState();
  const step = state[from].at(-1);
  if (!step) return;
  const { label, ...snapshot } = step;
  // The way back also leads to the level at which the change was made.
  const left = openModule(step) === openModule(state) ? state : { ...showing(state.net, step), typed: state.typed };
  const stacks = { [from]: state[from].slice(0, -1), [to]: [...state[to], stepOf(left, label)] };
  useEditor.setState({ ...snapshot, ...stacks, gesture: undefined });
}

function stepOf({ net, inside, level, typed, selection, page }: Snapshot, label: string): Step {
  return { net, inside, level, typed, selection, page, label };
}

export function select(ids: Iterable<Id>): void {
  useEditor.setState({ selection: new Set(ids), gesture: undefined });
}

/** The element, if one is all that is selected. */
export function onlySelected({ selection }: Pick<Snapshot, 'selection'> = useEditor.getState()): Id | undefined {
  return selection.size === 1 ? [...selection][0] : undefined;
}

export function showPage(page: Id): void {
  if (page !== useEditor.getState().page) useEditor.setState({ page, selection: new Set(), gesture: undefined });
}

/** Shows another level, or other members of the rows around this one. */
export function showLevel(inside: Snapshot['inside']): void {
  useEditor.setState((state) => {
    const isSame = openModule({ inside }) === openModule(state);
    const from = isSame ? { ...state, inside } : { ...state, inside, page: '', selection: new Set<Id>() };
    return { ...showing(state.net, from), gesture: undefined };
  });
}

export function openModule({ inside }: Pick<Snapshot, 'inside'> = useEditor.getState()): Id | undefined {
  return inside.at(-1)?.module;
}

export function currentLevel(): Net {
  return useEditor.getState().level;
}

export function currentPage({ level, page }: Pick<Snapshot, 'level' | 'page'> = useEditor.getState()): Page {
  return level.pages.find(({ id }) => id === page) ?? level.pages[0];
}

export function currentNet(): Net {
  return useEditor.getState().net;
}

/** Calls the listener whenever another net is opened. */
export function onNetOpened(listener: () => void): () => void {
  return useEditor.subscribe((now, before) => {
    if (now.opened !== before.opened) listener();
  });
}
