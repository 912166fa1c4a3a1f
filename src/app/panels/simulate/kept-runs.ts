import { create } from 'zustand';
import { type SimulationResult } from '../../../engine/simulation/types';
import { countOf, formatNumber, formatPercent } from '../../../net/numbers';
import { failure } from '../../files/state';
import { notify } from '../../store/toasts';
import { deleteRuns, keyOf, readRuns, RUNS_IN_ALL, storeRuns, type KeptRun } from './run-archive';
import { optionsWhere, withDefaults } from '../../../options/schema';
import { SIMULATE, type SimulationOptions } from '../../../options/simulate';
import { describeOptions } from '../../../options/text';

/** Those of the nets that were open since the page was loaded, the oldest first. */
export const useKeptRuns = create<{ runs: KeptRun[] }>(() => ({ runs: [] }));

function add(added: KeptRun[]): void {
  useKeptRuns.setState(({ runs }) => {
    const byAge = [...runs, ...added].sort((a, b) => a.finishedAt - b.finishedAt);
    const latest = new Map(byAge.map((run) => [keyOf(run), run]));
    return { runs: byAge.filter((run, at) => latest.get(keyOf(run)) === run && byAge.indexOf(run) === at) };
  });
}

/** Without storage there are none to load, and saving says so. */
export function loadRuns(hash: string): Promise<void> {
  return readRuns(hash).then(add, () => undefined);
}

export function keepRuns(runs: KeptRun[]): void {
  add(runs);
  storeRuns(runs).then((dropped) => {
    if (dropped > 0)
      notify({ message: `This browser keeps ${RUNS_IN_ALL} simulations to compare, so the oldest has gone.` });
  }, failure('The run is kept for comparison only until a reload'));
}

export function removeRuns(removed: KeptRun[]): void {
  const keys = new Set(removed.map(keyOf));
  useKeptRuns.setState(({ runs }) => ({ runs: runs.filter((run) => !keys.has(keyOf(run))) }));
  deleteRuns(removed).catch(failure('The run will be back after a reload'));
  const what = removed.length === 1 ? `the run “${removed[0].label}”` : countOf(removed.length, 'run');
  notify({ message: `Removed ${what}.`, lasting: true, action: { label: 'Undo', run: () => keepRuns(removed) } });
}

/** The runs that estimate the same things: on this net, and at the time of the last of them. */
export function comparable(runs: KeptRun[], hash: string): KeptRun[] {
  const ofNet = runs.filter((run) => run.hash === hash);
  return ofNet.filter(({ result }) => result.time === ofNet.at(-1)?.result.time);
}

/** The rule, and each option that is not at its default. The main ones are told by the rule, or are the same in all runs compared. */
export function labelOf(options: SimulationOptions, result: SimulationResult): string {
  const told = optionsWhere(SIMULATE.options, ({ page }, key) => page !== 'main' && key !== 'rare');
  return [ruleOf(options, result), ...describeOptions(told, options)].join(', ');
}

function ruleOf(options: SimulationOptions, { criterion }: SimulationResult): string {
  const { rare, firings, relError } = withDefaults(SIMULATE.options, options);
  if (criterion) return `${criterion.name} ${formatNumber(criterion.tolerance)}`;
  if (firings !== undefined) return `${rare ? 'rare events, ' : ''}${formatNumber(firings)} firings`;
  return `${rare ? 'rare events' : 'precision'} ${formatPercent(relError, 6)}`;
}
