import { originOf } from '../../../net/instances';
import type { Id } from '../../../net/types';
import { createNetSettings } from '../../panels/net-settings';
import { currentLevel } from '../../store/editor';
import type { Overlay } from '../../store/overlay';
import type { Command } from '../../ui/command';
import { notify } from '../../store/toasts';
import { BLANKS, noAnswers, type Answers, type Blank, type Filling, type PickKind } from './answers';
import type { Question } from './question';
import { blanksOf } from './measure';
import { pickedIn } from './phrases';
import { offered, reach } from './reach';

interface Asking extends Answers {
  question?: Question;
  /** The blank that a click on the canvas fills. */
  active?: Blank;
  /** The instance that was clicked, one of whose nodes is being chosen. */
  box?: Id;
}

/** Nothing of it is in the net until the measure is added, so leaving midway changes nothing. */
export const useAsking = createNetSettings<Asking>(noAnswers());

function takes(blank: Blank, id: Id): boolean {
  const kinds: PickKind[] = BLANKS[blank].takes;
  return kinds.some((kind) => kind === reach(currentLevel(), id)?.kind);
}

/** Turns to a question. Nodes that are given fill the first blank that takes them. */
export function ask(question: Question, nodes: Id[]): void {
  const [net, answers, blanks] = [currentLevel(), useAsking.getState(), blanksOf(question)];
  const target = blanks.find((blank) => nodes.length > 0 && nodes.every((id) => takes(blank, id)));
  const isNew = target === 'system' || pickedIn(net, answers, 'system').length === 0;
  if (isNew) useAsking.setState({ sense: undefined });
  // Only the system means the same in every question.
  useAsking.setState({ fillings: { ...noAnswers().fillings, system: answers.fillings.system } });
  if (target) fill(target, { picked: nodes.map((id) => ({ id, colours: '' })) });
  const empty = blanks.find(
    (blank) => blank !== question.optional && pickedIn(net, useAsking.getState(), blank).length === 0,
  );
  useAsking.setState({ question, active: empty ?? blanks[0] });
}

export function fill(blank: Blank, change: Partial<Filling>): void {
  useAsking.setState(({ fillings }) => ({ fillings: { ...fillings, [blank]: { ...fillings[blank], ...change } } }));
}

/** Adds the element, or takes it away again. It replaces those of another kind, and a define stands alone. */
export function toggle(blank: Blank, id: Id): void {
  const kind = reach(currentLevel(), id)?.kind;
  const old = pickedIn(currentLevel(), useAsking.getState(), blank);
  const kept = old.filter((each) => each.id !== id && each.kind === kind && kind !== 'define');
  const added = old.some((each) => each.id === id) ? [] : [{ id, colours: '' }];
  fill(blank, { picked: [...kept.map(({ id, colours, members }) => ({ id, colours, members })), ...added] });
}

/** What the question can take from within an instance. */
export function innerChoice(box: Id, question: Question): Overlay['choice'] {
  const kinds = new Set(blanksOf(question).flatMap((blank): PickKind[] => BLANKS[blank].takes));
  const commands = [...kinds].flatMap((kind) =>
    offered(currentLevel(), kind)
      .filter(({ id }) => originOf(id).path.at(0)?.instance === box)
      .map(({ id, name }): Command => ({ label: `${kind} ${name}`, group: 'Edit', run: () => pick(id) })),
  );
  return { node: box, label: 'Which part of it?', commands, close: () => useAsking.setState({ box: undefined }) };
}

/** A node of the canvas goes to the active blank, or else to one that takes its kind. */
export function pick(id: Id): void {
  const { question, active } = useAsking.getState();
  const blanks = question ? blanksOf(question) : [];
  if (currentLevel().instances?.some((each) => each.id === id)) {
    useAsking.setState({ box: id });
    return;
  }
  const blank = [...(active ? [active] : []), ...blanks].find((each) => takes(each, id));
  if (blank) {
    useAsking.setState({ active: blank });
    toggle(blank, id);
  } else notify({ message: `This question takes no ${reach(currentLevel(), id)?.kind ?? 'node'}.` });
}
