import { Boxes, CornerLeftUp, Package, PackageOpen, PackagePlus } from 'lucide-react';
import { selectedIds, selectedNode } from '../../canvas/actions';
import { failure } from '../../files/state';
import { currentPage, openModule } from '../../store/editor';
import { closeModule, openInstance } from '../../store/levels';
import type { Command } from '../../ui/command';
import { startInserting } from '../state';

function later(action: 'makeFromSelection' | 'startModule'): () => void {
  return () => void import('./actions').then((actions) => actions[action]()).catch(failure('No module was made'));
}

export const MODULES = {
  make: {
    label: 'Make a module of the selection',
    group: 'Edit',
    keys: ['Mod+G'],
    icon: Package,
    available: () => selectedIds().some((id) => id in currentPage().nodes),
    run: later('makeFromSelection'),
  },
  add: { label: 'Add a module', group: 'Edit', icon: PackagePlus, run: later('startModule') },
  insert: { label: 'Insert a module…', group: 'Edit', keys: ['B'], icon: Boxes, run: () => startInserting('module') },
  open: {
    label: 'Open the instance',
    group: 'View',
    keys: ['Alt+ArrowDown'],
    icon: PackageOpen,
    available: () => selectedNode()?.ports !== undefined,
    run: () => void openInstance(selectedIds()[0]),
  },
  close: {
    label: 'Leave the module',
    group: 'View',
    keys: ['Alt+ArrowUp'],
    icon: CornerLeftUp,
    available: () => openModule() !== undefined,
    run: () => closeModule(),
  },
} satisfies Record<string, Command>;

export const commands: Command[] = Object.values(MODULES);
