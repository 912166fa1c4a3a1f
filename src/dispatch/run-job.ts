import type { JobContext } from '../runtime/context';
import { runInContext, type RunOptions } from '../runtime/run';
import { gated } from './gate';
import { JOBS } from './table';
import { taskCaller } from './tasks';

type Shape<Job> = Job extends { run: (input: infer Input, context: JobContext<infer Progress>) => infer Result }
  ? { input: Input; progress: Progress; result: Awaited<Result> }
  : never;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Shape<(typeof JOBS)[Name]>['input'] & { acceptChanges?: boolean };
export type JobProgress<Name extends JobName> = Shape<(typeof JOBS)[Name]>['progress'];
export type JobResult<Name extends JobName> = Shape<(typeof JOBS)[Name]>['result'];

export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  options: RunOptions<JobProgress<Name>> = {},
): Promise<JobResult<Name>> {
  // TypeScript cannot tie a looked-up function to the input of the same name.
  const run = JOBS[name].run as (input: unknown, context: unknown) => Promise<JobResult<Name>>;
  return runInContext((context) => gated(JOBS[name].dependsOn, input, () => run(input, context)), options, taskCaller);
}
