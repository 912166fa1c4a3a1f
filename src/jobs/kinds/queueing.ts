import { network, networkNet } from '../../generators/queueing/network';
import { queue, queueNet } from '../../generators/queueing/queue';
import { ROUTES, type ByNet, type Fallback } from '../../generators/queueing/types';
import { InputError } from '../../net/errors';
import type { JobContext } from '../../runtime/context';
import { byNet, type QueueingProgress } from '../generators/by-net';

const withSolvers =
  <Input extends Fallback, Result>(answer: (input: Input, byNet: ByNet) => Result) =>
  (input: Input, context: JobContext<QueueingProgress>): Result => {
    if (!ROUTES.includes(input.method ?? 'auto'))
      throw new InputError(`the method must be one of ${ROUTES.join(', ')}`);
    return answer(input, byNet(input, context));
  };

export const queueingJobs = { queue: withSolvers(queue), queueNet, network: withSolvers(network), networkNet };
