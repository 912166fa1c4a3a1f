import { network } from '../../generators/queueing/network';
import { queue } from '../../generators/queueing/queue';
import { type ByNet, type Fallback } from '../../generators/queueing/types';
import type { JobContext } from '../../runtime/context';
import { byNet, type QueueingProgress } from './by-net';

const withSolvers =
  <Input extends Fallback, Result>(answer: (input: Input, byNet: ByNet) => Result) =>
  (input: Input, context: JobContext<QueueingProgress>): Result =>
    answer(input, byNet(input, context));

export const queueJob = withSolvers(queue);
export const networkJob = withSolvers(network);
