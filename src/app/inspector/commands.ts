import { CircleAlert, CircleHelp, Combine, List, SlidersHorizontal, Split } from 'lucide-react';
import { conflictAround } from '../../net/edit/conflict';
import { currentLevel, currentNet, useEditor } from '../store/editor';
import { mistakesIn } from '../store/problems';
import type { Command } from '../ui/command';
import { ADD } from './additions';
import { ADD_COLOURS } from './colour-declarations';
import { jumpTo } from './ProblemList';
import { ADD_RECORDS } from './records/declarations';
import { FIRST_FIELD, focusInspector, startAsking, startInserting } from './state';

export const EDITING = {
  properties: {
    label: 'Edit the properties',
    group: 'Edit',
    keys: ['Alt+P'],
    icon: SlidersHorizontal,
    run: () => focusInspector('properties', ...FIRST_FIELD),
  },
  list: {
    label: 'Show the net as a list',
    group: 'View',
    keys: ['Alt+L'],
    icon: List,
    run: () => focusInspector('list', '[role=listbox]', '.element-list button'),
  },
  ask: { label: 'Ask a question, to add a measure', group: 'Edit', keys: ['Q'], icon: CircleHelp, run: startAsking },
  problem: {
    label: 'Go to the next problem',
    group: 'Edit',
    keys: ['F8'],
    icon: CircleAlert,
    available: () => mistakesIn(currentNet()).length > 0,
    run() {
      const { net, selection } = useEditor.getState();
      const problems = mistakesIn(net);
      const current = problems.findLastIndex(({ element }) => selection.has(element ?? ''));
      jumpTo(problems[(current + 1) % problems.length]);
    },
  },
  preselect: {
    label: 'Preselect this conflict',
    group: 'Edit',
    icon: Split,
    available: () => conflictAround(currentLevel(), useEditor.getState().selection) !== undefined,
    run: () => void import('./preselection').then(({ preselectSelection }) => preselectSelection()),
  },
  insert: {
    label: 'Insert another net…',
    group: 'File',
    icon: Combine,
    run: () => startInserting('net'),
  },
} satisfies Record<string, Command>;

export const commands: Command[] = [...Object.values(EDITING), ...Object.values(ADD), ...ADD_COLOURS, ...ADD_RECORDS];
