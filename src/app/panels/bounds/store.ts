import { currentNet } from '../../store/editor';
import { createJobStore } from '../../store/job-store';
import { createNetSettings } from '../net-settings';

export const useBounds = createJobStore('bounds');
export const useAssumptions = createNetSettings({ live: false });

export function startBounds(): void {
  useBounds.getState().start({ net: currentNet(), live: useAssumptions.getState().live, constraints: true });
}
