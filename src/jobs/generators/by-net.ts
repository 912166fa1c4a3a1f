import { objectionTo, type Estimate, type SimulationProgress } from '../../engine/simulation/types';
import { MethodError } from '../../net/errors';
import { countOf, formatPercent } from '../../net/numbers';
import type { JobContext } from '../../runtime/context';
import { simulate } from '../simulation/simulate';
import { solve } from '../solve/solve';
import type { SolveProgress } from '../solve/types';
import type { Answer, ByNet, Fallback } from '../../generators/queueing/types';
import { FALLBACK, FALLBACK_SIMULATION } from '../../options/queueing';
import { checkTogether } from '../../options/check';
import { SIMULATE } from '../../options/simulate';

export type QueueingProgress = { solve: SolveProgress } | { simulate: SimulationProgress };

/** A net's measures: exactly if it is bounded and some solver takes it, and otherwise by simulation. */
export const byNet =
  (asked: Fallback, context: JobContext<QueueingProgress>): ByNet =>
  async (netFor, { bounded, doubt }, input = asked) => {
    const { method = 'auto', simulation = {} } = input;
    if (method === 'solve' || (method === 'auto' && bounded)) {
      try {
        const maxStates = input.maxStates ?? (method === 'auto' ? FALLBACK.maxStates.default : undefined);
        const found = solve(
          { net: netFor('solve'), maxStates },
          { ...context, report: (at) => context.report({ solve: at }) },
        );
        const markings = found.states === undefined ? '' : `, over ${countOf(found.states, 'marking')}`;
        const how = `The net's solution${markings}.`;
        // A solution with a warning is an approximation, and an interval is worth more.
        if (method === 'solve' || found.warnings.length === 0) {
          return { method: 'solve', how, measures: found.measures, warnings: found.warnings };
        }
      } catch (error) {
        if (method === 'solve' || !(error instanceof MethodError)) throw error;
      }
    }
    // A precision for every measure would never be met by a rare loss, so the length is fixed unless one is asked for.
    const precise = simulation.relError !== undefined || simulation.absError !== undefined;
    const length = precise
      ? {}
      : ({ stop: 'firings', firings: simulation.firings ?? FALLBACK_SIMULATION.firings.default } as const);
    const idle = Object.values(checkTogether(SIMULATE, { ...simulation, ...length }));
    const result = await simulate(
      { net: netFor('simulate'), ...simulation, ...length },
      { ...context, report: (at) => context.report({ simulate: at }) },
    );
    const { measures, warnings, seed, confidence, firings, findings = [], unstable } = result;
    const limit = objectionTo(result);
    if (unstable?.length) throw new MethodError(limit ?? warnings[0]);
    // A mean over a queue that is still filling is too low by any amount, so it is no answer.
    const growing = findings.some(({ code }) => code === 'growth');
    return {
      method: 'simulate',
      how: `Simulated: ${countOf(firings, 'firing')} with seed ${seed}. Intervals are at ${formatPercent(confidence, 6)}.`,
      measures: Object.fromEntries(Object.entries(measures).map(([name, found]) => [name, answerOf(found)])),
      ...{ seed, confidence, firings },
      warnings: [...idle, ...warnings],
      limit: growing ? `${doubt}, so these values may be far too low; simulate for longer` : limit,
    };
  };

function answerOf(estimate: Estimate): Answer {
  if (estimate.value === null) return { value: null, reason: estimate.reason };
  const { value, low, high, note, exact } = estimate;
  return exact ? { value } : { value, low, high, note };
}
