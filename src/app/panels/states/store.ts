import { create } from 'zustand';
import type { StatesMethod } from '../../../jobs/states/types';
import { currentNet, onNetOpened } from '../../store/editor';
import { createJobStore } from '../../store/job-store';
import { chooseMarking } from '../../report/chosen-marking';

export const useStates = createJobStore('states');
export const useEstimate = createJobStore('estimateStates');
export const useReach = createJobStore('reach');
export const useGraph = createJobStore('stateGraph');
export const useDot = createJobStore('stateGraphDot');

interface Settings {
  method: StatesMethod;
  /** As typed. Empty for the default. */
  limit: string;
  condition: string;
}

export const useSettings = create<Settings>(() => ({ method: 'auto', limit: '', condition: '' }));

onNetOpened(() => useSettings.setState(useSettings.getInitialState()));

// The graph has no button of its own to stop it.
useStates.subscribe(({ status }) => {
  if (status === 'cancelled' || status === 'failed') useGraph.getState().clear();
});

/** As many markings as stay legible in the panel. */
const NODES_DRAWN = 30;

export function limitFault(limit: string): string | undefined {
  const value = Number(limit);
  return limit.trim() === '' || (Number.isInteger(value) && value >= 1)
    ? undefined
    : 'Must be a whole number, 1 or more.';
}

export function searchSettings(): { method: StatesMethod; maxStates?: number } {
  const { method, limit } = useSettings.getState();
  return { method, maxStates: limit.trim() === '' ? undefined : Number(limit) };
}

export function startStates(behaviour: true | 'small'): void {
  const settings = searchSettings();
  const method = behaviour === true ? 'explicit' : settings.method;
  chooseMarking();
  useStates.getState().start({ net: currentNet(), ...settings, method, behaviour });
  centreGraph();
}

/** Draws the graph around a marking, or around the initial one. */
export function centreGraph(centre?: Record<string, number>): void {
  const net = useStates.getState().input?.net;
  if (net) useGraph.getState().start({ net, centre, maxNodes: NODES_DRAWN });
}
