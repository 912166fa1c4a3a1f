import { Boxes, ChartColumn, Grid3x3, ListEnd, Workflow, type LucideIcon } from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import type { Command } from '../ui/command';
import { showStarter } from './starter';

function starter(label: string, icon: LucideIcon, load: () => Promise<{ default: ComponentType }>): Command {
  const Form = lazy(load);
  return { label: `${label}…`, group: 'New', icon, run: () => showStarter({ label, Form }) };
}

export const FIT_TO_DATA = starter('Fit a delay to data', ChartColumn, () => import('./fit/FitForm'));

export const commands: Command[] = [
  starter('Queue', ListEnd, () => import('./queue/QueueForm')),
  starter('Queueing network', Workflow, () => import('./network/NetworkForm')),
  starter('Markov chain', Grid3x3, () => import('./chain/ChainForm')),
  starter('Automata network', Boxes, () => import('./automata/AutomataForm')),
  FIT_TO_DATA,
];
