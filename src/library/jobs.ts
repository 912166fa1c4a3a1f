import type * as all from '../dispatch/run-job';
import { InputError } from '../net/errors';

const JOBS_ON_A_NET = [
  'solve',
  'simulate',
  'simulateRare',
  'responseTimes',
  'states',
  'reach',
  'structure',
  'productForm',
  'sample',
  'sweep',
  'goal',
  'sensitivity',
  'report',
  'bounds',
  'unfold',
] as const;

/** These start from something else, and each has one field that it cannot do without. */
const STARTERS = {
  queue: 'kind',
  queueNet: 'kind',
  network: 'stations',
  networkNet: 'stations',
  chain: 'text',
  chainNet: 'text',
  automata: 'text',
  automataNet: 'text',
  fit: 'table',
} as const;

/** The jobs that programs may rely on. The others serve the page, and may change with it. */
export type JobName = (typeof JOBS_ON_A_NET)[number] | keyof typeof STARTERS;
export type JobInput<Name extends JobName> = all.JobInput<Name>;
export type JobProgress<Name extends JobName> = all.JobProgress<Name>;
export type JobResult<Name extends JobName> = all.JobResult<Name>;

export interface JobOptions<Name extends JobName> {
  onProgress?: (progress: JobProgress<Name>) => void;
  /** The job is then rejected with the signal's reason. */
  signal?: AbortSignal;
  /** Under Node: threads to use. The default is all cores. */
  workers?: number;
}

/** For callers without types. */
export function checkCall(name: JobName, input: object | undefined, workers = 1): void {
  const names = [...JOBS_ON_A_NET, ...Object.keys(STARTERS)];
  if (!names.includes(name)) throw new InputError(`there is no job ${name}; there are ${names.join(', ')}`);
  const field = (STARTERS as Partial<Record<JobName, string>>)[name] ?? 'net';
  const given = (input as Partial<Record<string, { places?: unknown }>> | undefined)?.[field];
  if (field === 'net' ? !Array.isArray(given?.places) : given === undefined)
    throw new InputError(`the input of ${name} needs ${field}, as in { ${field} }`);
  if (!Number.isInteger(workers) || workers < 1) throw new InputError('workers must be a whole number, 1 or more');
}
