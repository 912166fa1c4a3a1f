import { centreOf, holds } from '../../drawing/geometry';
import { middleOf } from '../../drawing/items';
import { NAME_SIZE } from '../../drawing/labels';
import { addNote, setNoteText } from '../../net/edit/add';
import { usualWeight } from '../../net/edit/colours';
import { setProperty } from '../../net/edit/properties';
import { removeElements } from '../../net/edit/remove';
import { nameFault, rename } from '../../net/edit/rename';
import type { Id, Net, Point } from '../../net/types';
import { currentLevel, currentNet, currentPage, edit, editNet } from '../store/editor';
import { visibleBox } from './camera';
import { numberFault, setNumber, slotOf } from './numbers';
import { currentScene } from './scene';
import type { Typing } from './state';

/** A text that can be edited where it stands on the canvas. */
export interface TextEntry {
  label: string;
  text: string;
  /** The middle of a line, or the top left corner of a note. */
  at: Point;
  multiline?: true;
  /** The text is the start of what the user is typing, and not the present value. */
  isBegun?: true;
  faultOf?: (text: string) => string | undefined;
  save: (text: string) => void;
}

export function entryFor({ id, at, number }: Typing): TextEntry | undefined {
  if (number) return numberEntry(number.ids, number.start);
  const [own, label] = [currentScene().own(id), currentScene().part(id, 'label')];
  if (own?.kind === 'node' && label) {
    return {
      label: 'New name',
      text: own.node.name,
      at: { x: centreOf(label.bounds).x, y: label.bounds.y + NAME_SIZE / 2 },
      faultOf: (text) => nameFault(currentNet(), id, text),
      save: (text) => editNet('Rename', (net) => rename(net, id, text)),
    };
  }
  if (own?.kind !== 'arc') return noteEntry(id, at);
  if (own.arc.port !== undefined && own.arc.index !== undefined) {
    const save = (text: string): void => edit('Set an index', (net) => setProperty(net, [id], 'index', text));
    return { label: 'New index', text: own.arc.index, at: middleOf(label ?? own), save };
  }
  if (own.arc.kind === 'reset' || own.arc.port !== undefined) return undefined;
  return {
    label: 'New weight',
    text: own.arc.weight,
    at: middleOf(label ?? own),
    save: (text) => edit('Set a weight', (net) => setProperty(net, [id], 'weight', text || usualWeight(net, own.arc))),
  };
}

/** It stands on the first of the elements that is in view, and otherwise in the middle of the view. */
function numberEntry(ids: Id[], start: string): TextEntry {
  const view = visibleBox();
  const spots = ids.flatMap((id) => currentScene().own(id) ?? []).map(middleOf);
  const nouns = new Set(ids.map((id) => slotOf(currentLevel(), id)?.noun));
  return {
    label: `New ${[...nouns].join(' or ')}`,
    text: start,
    isBegun: true,
    at: spots.find((spot) => holds(view, spot)) ?? centreOf(view),
    faultOf: (text) => (text === '' ? undefined : numberFault(currentLevel(), ids, text)),
    save: (text) => edit('Set a number', (net) => (text === '' ? net : setNumber(net, ids, text))),
  };
}

/** A note without text is no note. */
function noteEntry(id: Id, spot?: Point): TextEntry | undefined {
  const page = currentPage();
  const note = page.notes.find((each) => each.id === id);
  const at = note ?? spot;
  if (!at) return undefined;
  const written = (text: string) => (net: Net) =>
    note ? setNoteText(net, id, text) : addNote(net, { id, page: page.id, at }, text);
  return {
    label: 'Text of the note',
    text: note?.text ?? '',
    at,
    multiline: true,
    save(text) {
      if (text === '') edit('Delete a note', (net) => removeElements(net, [id]));
      else edit('Write a note', written(text), { select: [id] });
    },
  };
}
