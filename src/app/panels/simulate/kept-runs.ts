import { create } from 'zustand';
import type { RareOptions } from '../../../engine/simulation/rare/types';
import { DEFAULTS, type SimulationOptions, type SimulationResult } from '../../../engine/simulation/types';
import { formatNumber, formatPercent } from '../../../net/numbers';
import { onNetOpened } from '../../store/editor';
import { NUMBERS } from './numbers';
import type { NumberSetting } from './settings';
import type { ComparedRun } from '../../../reports/runs';

export type RunOptions = SimulationOptions & Pick<RareOptions, 'rareMethod' | 'importance'>;

/** A finished simulation, kept so that later ones can be set beside it. */
export interface KeptRun extends ComparedRun {
  /** The meaning of its net. */
  hash: string;
}

/** As many as a chart has colours. */
export const RUNS_KEPT = 6;

export const useKeptRuns = create<{ runs: KeptRun[] }>(() => ({ runs: [] }));

export function forgetRuns(): void {
  useKeptRuns.setState({ runs: [] });
}

onNetOpened(forgetRuns);

/** A run with the net and the settings of an earlier one takes its place. */
export function keepRun(run: KeptRun): void {
  const differs = ({ hash, label, result }: KeptRun): boolean =>
    hash !== run.hash || label !== run.label || result.time !== run.result.time;
  useKeptRuns.setState(({ runs }) => ({ runs: [...runs.filter(differs), run].slice(-RUNS_KEPT) }));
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
