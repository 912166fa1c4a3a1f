import { currentNet } from '../../store/editor';
import { createJobStore } from '../../store/job-store';
import { chooseMarking } from '../../report/chosen-marking';
import { readForm } from '../../../options/form';
import { STATES, type SearchOptions } from '../../../options/states';
import type { Texts } from '../../../options/text';
import { createNetSettings } from '../net-settings';

export const useStates = createJobStore('states');
export const useEstimate = createJobStore('estimateStates');
export const useReach = createJobStore('reach');
export const useGraph = createJobStore('stateGraph');
export const useDot = createJobStore('stateGraphDot');

export const useSettings = createNetSettings<Texts>({});
export const useSought = createNetSettings({ condition: '' });

// The graph has no button of its own to stop it.
useStates.subscribe(({ status }) => {
  if (status === 'cancelled' || status === 'failed') useGraph.getState().clear();
});

/** As many markings as stay legible in the panel. */
const NODES_DRAWN = 30;

export function searchSettings(): SearchOptions {
  return readForm<SearchOptions>(STATES, useSettings.getState()).values;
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
