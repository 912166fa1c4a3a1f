import { create } from 'zustand';
import { jobOf, type ExperimentJob } from '../../../experiments/saved';
import type { Assignment, ExperimentResult, Point } from '../../../experiments/types';
import { axesOf, gridOf, keyOf } from '../../../experiments/values';
import { meaningHash } from '../../../net/meaning';
import type { Experiment } from '../../../net/types';
import { openKey } from '../../files/autosave';
import { failure } from '../../files/state';
import { currentNet, onNetOpened } from '../../store/editor';
import { createJobStore, isBusy } from '../../store/job-store';
import { deleteRun, loadRuns, storeRun, type StoredRun } from './archive';

// The runs of the open net: the one under way, and the earlier ones from storage.

interface RunsState {
  /** The oldest first. */
  runs: StoredRun[];
  shown?: number;
  compared?: number;
  /** The run that the job is working on, or worked on last. */
  active?: number;
}

const MILLISECONDS_BETWEEN_UPDATES = 250;

// The three jobs report alike, and each result says its own kind, so one store's type serves for all.
const JOBS = {
  sweep: createJobStore('sweep'),
  goal: createJobStore('goal'),
  sensitivity: createJobStore('sensitivity'),
};
type JobStore = ReturnType<typeof createJobStore<ExperimentJob['kind']>>;

export const useRuns = create<RunsState & { job: JobStore }>(() => ({ runs: [], job: JOBS.sweep }));

let stopFollowing: (() => void) | undefined;

export function startRun(experiment: Experiment): void {
  follow({ id: Date.now(), netKey: openKey(), net: currentNet(), experiment, points: [] });
}

/** Starts a run, or goes on with one that was interrupted, on the net as it was then. */
export function follow(run: StoredRun): void {
  useRuns.getState().job.getState().clear();
  const { kind, input } = jobOf(run.net, run.experiment);
  const job = JOBS[kind] as JobStore;
  const points = [...run.points];
  let timer: number | undefined;
  const update = (result?: ExperimentResult): void => {
    clearTimeout(timer);
    timer = undefined;
    if (result || points.length > 0) keep({ ...run, points: result ? [] : [...points], result });
  };
  job.getState().start({ ...input, finished: run.points });
  useRuns.setState({ job, active: run.id, shown: run.id });
  stopFollowing = job.subscribe(({ status, progress, result }, before) => {
    if (progress && progress !== before.progress) {
      points.push(progress.point);
      timer ??= window.setTimeout(() => update(), MILLISECONDS_BETWEEN_UPDATES + points.length / 2);
    }
    if (isBusy(status)) return;
    stopFollowing?.();
    update(result);
  });
}

function keep(run: StoredRun): void {
  storeRun(run).catch(failure('The results could not be stored, so a reload will lose them'));
  if (run.netKey === openKey()) addRuns([run]);
}

function addRuns(added: StoredRun[]): void {
  useRuns.setState(({ runs }) => ({
    runs: [...new Map([...runs, ...added].map((run) => [run.id, run])).values()].sort((a, b) => a.id - b.id),
  }));
}

export function forgetRun(id: number): void {
  deleteRun(id).catch(failure('The run could not be deleted'));
  useRuns.getState().job.getState().clear();
  useRuns.setState((state) => {
    const runs = state.runs.filter((run) => run.id !== id);
    return { runs, shown: runs.at(-1)?.id, compared: undefined };
  });
}

/** What there is to show: the result, or the points so far as a sweep. */
export function resultSoFar({ net, experiment, points, result }: StoredRun): ExperimentResult | undefined {
  if (result) return result;
  const { kind, input } = jobOf(net, experiment);
  if (kind === 'sensitivity' || (kind === 'goal' && points.length === 0)) return undefined;
  // A goal may run a value several times, ever more precisely, and the last run counts.
  const setOf = ({ set }: Point): Assignment => (kind === 'goal' ? { [input.parameter]: set[input.parameter] } : set);
  const found = new Map(points.map((point) => [keyOf(setOf(point)), point]));
  const tried = (name: string): number[] =>
    [...found.values()].map(({ set }) => Number(set[name])).sort((a, b) => a - b);
  const vary = axesOf(kind === 'goal' ? [{ name: input.parameter, values: tried(input.parameter) }] : input.vary);
  return {
    ...{ kind: 'sweep', vary, run: experiment.run, options: input.options ?? {}, netVersion: meaningHash(net) },
    ...{ resumed: 0, explorations: 0, warnings: [], seconds: 0 },
    points: gridOf(vary).flatMap((set): Point | [] => {
      const point = found.get(keyOf(set));
      return point ? { ...point, set } : [];
    }),
  };
}

function load(): void {
  const key = openKey();
  useRuns.setState({ runs: [], shown: undefined, compared: undefined, active: undefined });
  loadRuns(key).then((stored) => {
    if (key !== openKey()) return;
    addRuns(stored);
    useRuns.setState(({ shown }) => ({ shown: shown ?? stored.at(-1)?.id }));
  }, failure('Earlier results could not be read'));
}

onNetOpened(load);
load();
