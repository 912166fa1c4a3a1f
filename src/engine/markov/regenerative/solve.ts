import { MethodError } from '../../../net/errors';
import type { Model } from '../../model/model';
import type { StateSpace } from '../../states/explicit/state-space';
import { findPump, refuseUnbounded } from '../../states/unbounded';
import { buildChain } from '../chain';
import type { Distribution } from '../distribution';
import { solveChain, type ChainSolution, type Question } from '../solve-chain';
import type { Figures } from '../queries';
import { OTHER_METHODS } from './clocks';
import { erlangModel } from './erlang';
import { solveEmbedded, type RegenerativeOptions } from './solve-embedded';
import { solveTruncated } from './truncation';

interface Remarks {
  /** The markings that were solved for. Absent when the net has infinitely many. */
  states?: string;
  tangible?: string;
  /** What the user must know about the values. */
  note?: string;
}

/**
 * The exact long run of a net that has at most one non-exponential delay at a time. Throws a MethodError with the
 * reason for any other net.
 */
export function solveRegenerative(
  model: Model,
  options: RegenerativeOptions & Pick<Question, 'time'> = {},
): Figures & Remarks & { distribution: Distribution } {
  if (options.time !== undefined) {
    throw new MethodError(
      `with non-exponential delays only the long run is solved exactly; for a time, ${OTHER_METHODS}`,
    );
  }
  const pump = findPump(model);
  if (pump) return solveTruncated(model, pump, options);
  const solution = solveEmbedded(model, options);
  return { ...solution, ...sizeOf(solution.distribution.space) };
}

/** An approximation for any number of delays at once, in the long run or at a time. */
export function solveErlang(
  original: Model,
  options: RegenerativeOptions & Question & { phases?: number } = {},
): ChainSolution & Remarks {
  const { model, note } = erlangModel(original, options.phases);
  refuseUnbounded(original);
  const chain = buildChain(model, { maxStates: options.maxStates, onProgress: options.onExplore });
  return { ...solveChain(chain, options, options), ...sizeOf(chain.space), note };
}

function sizeOf({ count, tangible }: StateSpace): Remarks {
  return { states: String(count), tangible: String(tangible) };
}
