import { freshId } from '../../../net/edit/fresh';
import { addRecordVariable, recordNamed } from '../../../net/edit/record-arcs';
import { addRecord } from '../../../net/edit/record-fields';
import type { ColourDeclaration, Id, Net } from '../../../net/types';
import { currentLevel, edit } from '../../store/editor';
import { afterClosing, type Command } from '../../ui/command';
import { FIRST_FIELD, focusInspector } from '../state';

/** A record, or a variable over one. */
export function isOfRecords(net: Net, { kind, definition }: ColourDeclaration): boolean {
  return kind === 'record' || (kind === 'variable' && recordNamed(net, definition) !== undefined);
}

function latestRecord({ colours }: Net): ColourDeclaration | undefined {
  return colours?.findLast(({ kind }) => kind === 'record');
}

function adding(label: string, add: (net: Net, id: Id) => Net): Command {
  const run = (): void => {
    const id = freshId();
    edit(label, (net) => add(net, id), { select: [id] });
    afterClosing(() => focusInspector('properties', ...FIRST_FIELD));
  };
  return { label, group: 'Edit', run };
}

export const ADD_RECORDS: Command[] = [
  adding('Add a record', addRecord),
  {
    ...adding('Add a variable for a record', (net, id) => {
      const record = latestRecord(net);
      return record ? addRecordVariable(net, record, id) : net;
    }),
    available: () => latestRecord(currentLevel()) !== undefined,
  },
];
