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
import { notify } from '../../store/toasts';
import { deleteRun, loadRuns, makeRoom, storeRun } from './archive';
import { titleOf, type StoredRun } from './stored-run';

// The runs of the open net: the one under way, and the earlier ones from storage.

interface RunsState {
  /** The oldest first. */
  runs: StoredRun[];
  shown?: number;
  compared?: number;
  /** The run that the job is working on, or worked on last. */
  active?: StoredRun;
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
    if (!result && points.length === 0) return;
    const kept = keep({ ...run, points: result ? [] : [...points], result });
    if (result) kept.then(() => dropOldRuns(run.netKey)).catch(failure('Old runs could not be removed'));
  };
  job.getState().start({ ...input, finished: run.points });
  useRuns.setState({ job, active: run, shown: run.id });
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

function keep(run: StoredRun): Promise<void> {
  if (run.netKey === openKey()) addRuns([run]);
  return storeRun(run).catch(failure('The results could not be stored, so a reload will lose them'));
}

async function dropOldRuns(netKey: string): Promise<void> {
  const dropped = await makeRoom(netKey);
  if (dropped.length === 0) return;
  removeRuns(dropped);
  const others = dropped.length > 1 ? `, and ${dropped.length - 1} more` : '';
  notify({
    message: `To make room, an old run was removed: ${titleOf(dropped[0])}${others}. Its experiment has a later one.`,
  });
}

function removeRuns(removed: StoredRun[]): void {
  useRuns.setState(({ runs }) => ({ runs: runs.filter((run) => removed.every(({ id }) => id !== run.id)) }));
}

function addRuns(added: StoredRun[]): void {
  useRuns.setState(({ runs }) => ({
    runs: [...new Map([...runs, ...added].map((run) => [run.id, run])).values()].sort((a, b) => a.id - b.id),
  }));
}

export function forgetRun(run: StoredRun): void {
  const { job, active } = useRuns.getState();
  if (active?.id === run.id) job.getState().clear();
  const deleted = deleteRun(run.id).catch(failure('The run could not be deleted'));
  removeRuns([run]);
  const restore = (): void => {
    useRuns.setState({ shown: run.id });
    void deleted.then(() => keep(run));
  };
  notify({ message: `Deleted the run ${titleOf(run)}.`, lasting: true, action: { label: 'Undo', run: restore } });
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
  }, failure('Earlier results could not be read'));
}

onNetOpened(load);
load();
