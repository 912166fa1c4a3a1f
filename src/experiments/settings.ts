import type { Net } from '../net/types';
import type { Assignment, PointOptions, Run } from './types';

// A sweep may vary the settings of the method beside the parameters of the net.

/** By name: the option that it sets, what it is, and some values to start from. */
export const SETTINGS = new Map<string, [option: keyof PointOptions | 'agreement', label: string, sample: string]>([
  ['run.time', ['time', 'time', '0..10']],
  ['run.stop', ['stop', 'stopping rule', 'matrix,vector']],
  ['run.tolerance', ['tolerance', 'tolerance', '0.1,0.05,0.02,0.01']],
  ['run.agreement', ['agreement', 'agreement', '0.1,0.05,0.02,0.01']],
  ['run.markings', ['markings', 'watched markings', '2..6']],
  ['run.estimator', ['estimator', 'estimator', 'calibrated,published']],
  ['run.rel-error', ['relError', 'relative error', '0.1,0.03,0.01']],
  ['run.abs-error', ['absError', 'absolute error', '0.01,0.001']],
  ['run.firings', ['firings', 'number of firings', '1e4,1e5,1e6']],
  ['run.replications', ['replications', 'replications', '16,64,256']],
  ['run.warmup', ['warmup', 'warm-up', '0,100,1000']],
  ['run.confidence', ['confidence', 'confidence', '0.9,0.95,0.99']],
  ['run.seed', ['seed', 'seed', '1..10']],
]);

const SHARED_OPTIONS = ['method', 'time'];
const OWN_OPTIONS = { solve: ['maxStates', 'phases'], bounds: ['facts', 'live'] };

/** Whether the method has this option. A simulation has all that no other method claims. */
export function takes(run: Run, option: string): boolean {
  if (SHARED_OPTIONS.includes(option)) return run !== 'bounds';
  return run === 'simulate' ? !Object.values(OWN_OPTIONS).flat().includes(option) : OWN_OPTIONS[run].includes(option);
}

export function labelOf(name: string): string {
  return SETTINGS.get(name)?.[1] ?? name;
}

/** Parts a point's values into those of parameters and the options that the method gets. */
export function applySettings(
  { parameters }: Net,
  set: Assignment,
  given: PointOptions,
): { values: Assignment; options: PointOptions } {
  const isSetting = (name: string): boolean => SETTINGS.has(name) && !parameters.some((each) => each.name === name);
  const entries = Object.entries(set);
  const varied = entries.filter(([name]) => isSetting(name)).map(([name, value]) => [SETTINGS.get(name)?.[0], value]);
  const { agreement, ...options } = { ...given, ...Object.fromEntries(varied) } as PointOptions & {
    agreement?: number;
  };
  // The vector statistic is a sum of squares, so this puts its tolerance on the scale of the others.
  if (agreement !== undefined) {
    options.tolerance = options.stop === 'vector' ? Number((agreement * agreement).toPrecision(15)) : agreement;
  }
  return { values: Object.fromEntries(entries.filter(([name]) => !isSetting(name))), options };
}
