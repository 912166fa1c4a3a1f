import { create } from 'zustand';
import type { RareOptions } from '../../../engine/simulation/rare/types';
import { DEFAULTS, type SimulationOptions, type SimulationResult } from '../../../engine/simulation/types';
import { countOf, formatNumber, formatPercent } from '../../../net/numbers';
import { NUMBERS } from './numbers';
import type { NumberSetting } from './settings';
import { failure } from '../../files/state';
import { notify } from '../../store/toasts';
import { deleteRuns, keyOf, readRuns, RUNS_IN_ALL, storeRuns, type KeptRun } from './run-archive';

export type RunOptions = SimulationOptions & Pick<RareOptions, 'rareMethod' | 'importance'>;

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
  notify({ message: `Removed ${what}.`, action: { label: 'Undo', run: () => keepRuns(removed) } });
}

/** The runs that estimate the same things: on this net, and at the time of the last of them. */
export function comparable(runs: KeptRun[], hash: string): KeptRun[] {
  const ofNet = runs.filter((run) => run.hash === hash);
  return ofNet.filter(({ result }) => result.time === ofNet.at(-1)?.result.time);
}

/** These are told by the rule, or are the same in all the runs compared. */
const UNTOLD: NumberSetting[] = ['time', 'relError', 'firings', 'tolerance', 'initialJobs'];

export function labelOf(options: RunOptions, result: SimulationResult): string {
  const defaults: Partial<Record<string, unknown>> = DEFAULTS;
  const given = options as Partial<Record<NumberSetting, number>>;
  const numbers = (Object.keys(NUMBERS) as NumberSetting[]).flatMap((name) => {
    const value = given[name];
    if (value === undefined || value === defaults[name] || UNTOLD.includes(name)) return [];
    const { label, percent } = NUMBERS[name];
    return `${label.replace(' (%)', '').toLowerCase()} ${percent ? formatPercent(value, 6) : formatNumber(value)}`;
  });
  const { estimator, method, rareMethod, importance, watch, controls, holding, start } = options;
  const choices = [
    estimator !== DEFAULTS.estimator && estimator,
    method !== DEFAULTS.method && method?.replace('-', ' '),
    rareMethod !== 'auto' && rareMethod,
    importance && `importance ${importance}`,
    watch && `watching ${watch.join('; ')}`,
    controls === false && 'no controls',
    holding === 'sampled' && 'sampled holding times',
    start === 'stationary' && 'exact start',
  ];
  return [ruleOf(options, result), ...choices.filter(Boolean), ...numbers].join(', ');
}

function ruleOf(
  { rareMethod, firings, relError = DEFAULTS.relError }: RunOptions,
  { criterion }: SimulationResult,
): string {
  if (criterion) return `${criterion.name} ${formatNumber(criterion.tolerance)}`;
  if (firings !== undefined) return `${formatNumber(firings)} firings`;
  return `${rareMethod ? 'rare events' : 'precision'} ${formatPercent(relError, 6)}`;
}
