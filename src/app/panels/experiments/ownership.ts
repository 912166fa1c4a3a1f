import type { Experiment, Net } from '../../../net/types';
import type { StoredRun } from './stored-run';

// An experiment has no id, so its runs are known by its name.

/** All that bears on an experiment's result. */
export function settingsOf({ kind, run, vary, target, options }: Experiment): string {
  const subject = kind === 'sweep' ? vary : kind === 'sensitivity' ? [] : [vary.at(0), target];
  const sorted = options.map(({ name, value }) => [name, value]).sort(([a], [b]) => a.localeCompare(b));
  return JSON.stringify([kind, run, sorted, subject], ['name', 'values']);
}

/** Those of its name, and of an earlier name: one that has gone from the net, and ran with these settings. */
export function runsOf(experiment: Experiment, { experiments = [] }: Net, runs: StoredRun[]): StoredRun[] {
  const former = runs
    .map((run) => run.experiment)
    .filter((ran) => experiments.every(({ name }) => name !== ran.name) && settingsOf(ran) === settingsOf(experiment));
  const names = new Set([experiment, ...former].map(({ name }) => name));
  return runs.filter((run) => names.has(run.experiment.name));
}

/** Of runs in the order of their age, the oldest `count` that a later run of the same experiment has outdone. */
export function outdone(runs: StoredRun[], count: number): StoredRun[] {
  const hasAnswer = ({ result }: StoredRun): boolean =>
    result?.points.some(({ error }) => error === undefined) === true;
  const outdoes = (later: StoredRun, run: StoredRun): boolean =>
    later.netKey === run.netKey &&
    later.experiment.name === run.experiment.name &&
    later.experiment.kind === run.experiment.kind &&
    (hasAnswer(later) || !hasAnswer(run));
  return runs.filter((run, at) => runs.slice(at + 1).some((later) => outdoes(later, run))).slice(0, Math.max(0, count));
}
