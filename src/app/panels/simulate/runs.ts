import { create } from 'zustand';
import { spellNode } from '../../../net/unfolding/folding';
import { currentNet } from '../../store/editor';
import { createJobStore, type JobState } from '../../store/job-store';
import { findExactMarkings, findExactMeasures, forgetExactMarkings, stopExact } from './exact';
import { thinned, withReport, type Moment } from '../../../reports/history';
import { keepRuns, labelOf } from './kept-runs';
import { endsIn, formOf, useSettings } from './settings';

export const useSimulation = createJobStore('simulate');
export const useResponse = createJobStore('responseTimes');

export const useHistory = create<{ moments: Moment[] }>(() => ({ moments: [] }));

function follow(now: JobState<'simulate'>, before: JobState<'simulate'>): void {
  if (now.status === 'failed' || now.status === 'cancelled') stopExact();
  const snapshot = now.result ?? now.progress;
  if (!snapshot || !now.input || snapshot === (before.result ?? before.progress)) return;
  useHistory.setState(({ moments }) => ({ moments: withReport(moments, snapshot) }));
  findExactMarkings(now.input.net, [...(snapshot.watched ?? []), ...(now.result?.probabilities ?? [])]);
  const { hash, input, result } = now;
  if (!result || !hash) return;
  const history = thinned(useHistory.getState().moments);
  keepRuns([{ hash, finishedAt: Date.now(), label: labelOf(input, result), result, history }]);
}

useSimulation.subscribe(follow);

/** Starts the chosen study on the open net. One runs at a time, since each takes all the cores. */
export function startStudy(): void {
  const settings = useSettings.getState();
  const { study } = settings;
  const net = currentNet();
  for (const store of [useSimulation, useResponse]) store.getState().clear();
  forgetExactMarkings();
  useHistory.setState({ moments: [] });
  const options = formOf(settings).values;
  if (study === 'response') {
    const end = (name: string, binding: string): string =>
      net.colours && binding.trim() !== ''
        ? `${spellNode(endsIn(net).find((each) => each.name === name) ?? { id: '', name })}[${binding}]`
        : name;
    const [from, to] = [end(settings.from, settings.fromBinding), end(settings.to, settings.toBinding)];
    useResponse.getState().start({ net, ...options, from, to });
    return;
  }
  useSimulation.getState().start({ net, ...options });
  findExactMeasures(net, options.time);
}
