import type { ExperimentResult, Point } from '../../../experiments/types';
import { labelOf } from '../../../experiments/settings';
import type { Experiment, Net } from '../../../net/types';

/** One run of an experiment, with all that its report and its resumption need. */
export interface StoredRun {
  /** When it started, which is also its key. */
  id: number;
  /** The key of the net among the user's nets. */
  netKey: string;
  net: Net;
  experiment: Experiment;
  /** Those that have finished, while there is no result. */
  points: Point[];
  result?: ExperimentResult;
}

/** What tells runs apart comes first, since a field cuts it short. */
export function titleOf({ id, experiment: { name, kind, run, vary } }: StoredRun): string {
  const varied = vary.map((axis) => `${labelOf(axis.name)} ${axis.values}`);
  const subject = { sweep: varied.join(', '), sensitivity: 'Sensitivities' }[kind as string] ?? `${kind} ${varied[0]}`;
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: 'short', timeStyle: 'medium' }).format(id);
  return `${subject}, ${run} (${name}, ${when})`;
}
