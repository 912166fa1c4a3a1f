import { MethodError } from '../../../net/errors';
import { constantOf } from '../../../net/expression/formula';
import type { QueryOf } from '../../../net/query';
import { precisionAt, WorkBudget } from '../../markov/renewal/precision';
import { refined } from '../../markov/renewal/refinement';
import { featuresOf } from '../../model/features';
import { accuracyOf } from '../../numerics/accuracy';
import { about, type Approximate } from '../../queries/approximate';
import { LastingGoal } from './goals';
import type { Split } from './split';

/**
 * Gives the probabilities that a goal has been met and that it has not, by a time or ever. Throws a MethodError if the
 * parts cannot.
 */
export function reachByParts(split: Split, query: QueryOf<'reach'>): (within?: number) => Approximate[] {
  if (!constantOf(query.holds)) throw new MethodError('over independent parts, UNTIL is solved exactly only as EVER');
  const goal = new LastingGoal(split, query);
  const { log, question } = split.parts;
  const sharesBy = (within?: number): number[][] => {
    if (within === undefined) return [goal.finalShares()];
    const solve = (...effort: Parameters<LastingGoal['accumulated']>): number[] =>
      goal.upTo(within, ...effort).sharesAt(within, false);
    if (!featuresOf(split.model).has('general')) return [solve(precisionAt(2), new WorkBudget(question.maxWork))];
    return refined(solve, (shares) => shares, { ...question, onSolved: log.add });
  };
  return (within) => {
    const [fine, coarse = fine] = sharesBy(within);
    const rounding = Number.EPSILON * (64 + 8 * split.units) + split.parts.rounding;
    const { relative, absolute } = accuracyOf(rounding, log.reports, within !== undefined);
    return fine.map((share, at) => about(share, share && relative * share + absolute + Math.abs(share - coarse[at])));
  };
}
