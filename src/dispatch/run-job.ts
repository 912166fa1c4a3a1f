import { whenSolved } from '../engine/exact/deferred-lazily';
import { withMeasures, withParameters } from '../net/overrides';
import type { Net } from '../net/types';
import { checkInput } from '../options/check';
import type { ON_A_NET } from '../options/common';
import { SCHEMAS } from '../options/jobs';
import type { Schema, ValuesOf } from '../options/schema';
import type { JobContext } from '../runtime/context';
import { runInContext, type RunOptions } from '../runtime/run';
import { gated, withWarnings } from './gate';
import { JOBS } from './table';
import { taskCaller } from './tasks';

type Shape<Job> = Job extends {
  load: () => Promise<(input: infer Input, context: JobContext<infer Progress>) => infer Result>;
}
  ? { input: Input; progress: Progress; result: Awaited<Result> }
  : never;

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Shape<(typeof JOBS)[Name]>['input'] & { acceptChanges?: boolean };
export type JobProgress<Name extends JobName> = Shape<(typeof JOBS)[Name]>['progress'];
export type JobResult<Name extends JobName> = Shape<(typeof JOBS)[Name]>['result'];

/** Checks the input against the job's schema, and runs the job. */
export async function runJob<Name extends JobName>(
  name: Name,
  given: JobInput<Name>,
  options: RunOptions<JobProgress<Name>> = {},
): Promise<JobResult<Name>> {
  const schema = (SCHEMAS as Partial<Record<JobName, Schema>>)[name];
  const { values, warnings } = schema ? checkInput(schema, given) : { values: given, warnings: [] };
  const input = schema?.options.net ? withOverrides(values as ValuesOf<typeof ON_A_NET>) : values;
  // TypeScript cannot tie a looked-up function to the input of the same name.
  const run = (await JOBS[name].load()) as (input: unknown, context: unknown) => Promise<JobResult<Name>>;
  const work = (context: unknown): Promise<JobResult<Name>> =>
    gated(JOBS[name].dependsOn, input, async () => run(await withResults(name, input), context));
  return withWarnings(await runInContext(work, options, taskCaller), warnings);
}

/** Each point of these has parameters of its own, and solves the modules that it needs. */
const BY_POINTS: JobName[] = ['sweep', 'goal', 'sensitivity'];

async function withResults(name: JobName, input: object): Promise<object> {
  const { net } = input as { net?: Net };
  return net && JOBS[name].dependsOn && !BY_POINTS.includes(name) ? { ...input, net: await whenSolved(net) } : input;
}

function withOverrides({ net, set, measure, ...rest }: ValuesOf<typeof ON_A_NET>): object {
  const varied = set ? withParameters(net, set) : net;
  return { ...rest, net: measure ? withMeasures(varied, measure) : varied };
}
