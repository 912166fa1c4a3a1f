import { MethodError } from '../../net/errors';
import { asCondition, variable } from '../../net/expression/formula';
import { chainOf } from '../markov/chain';
import { histogramOf } from '../markov/histogram';
import { solveChain } from '../markov/solve-chain';
import type { Model } from '../model/model';
import { solveByProductForm } from '../product-form/solve';
import type { Question, Solution } from './types';

/** The effort that the automatic choice spends on a decision diagram before it turns to the chain. */
const AUTOMATIC_STEPS = 3e7;
/** Beside a product form, the markings are listed only while that takes about a second. */
const MARKINGS_LISTED_QUICKLY = 200_000;

export function byProductForm(model: Model, question: Question): Solution {
  const { method, time, histograms, listMarkings, maxStates = Infinity, maxWork = Infinity } = question;
  if (time !== undefined) {
    throw new MethodError('a product form gives only long-run values; for a time, solve the Markov chain or simulate');
  }
  const maxSteps = Math.min(AUTOMATIC_STEPS, maxWork);
  const outcome = solveByProductForm(model, method === 'product-form' ? {} : { maxSteps });
  if (!outcome.solved) {
    throw outcome.final
      ? new MethodError(outcome.error.problems.map((each) => ({ ...each, code: 'unbounded' })))
      : outcome.error;
  }
  const { solution, values } = outcome;
  const states = solution.count()?.toString();
  const listed = listMarkings && Number(states) <= Math.min(MARKINGS_LISTED_QUICKLY, maxStates);
  return {
    method: 'product-form',
    states,
    tangible: states,
    values,
    means: Float64Array.from(model.places, (_, place) => solution.mean(variable(place))),
    utilisations: Float64Array.from(model.places, (_, place) => solution.mean(asCondition(variable(place)))),
    throughputs: Float64Array.from(model.transitions, (_, t) => solution.throughput(t)),
    meanOf: (formula) => unlessRefused(() => solution.mean(formula)),
    histograms: histograms ? model.places.map((_, place) => histogramOf(solution.distribution(place))) : undefined,
    distribution: listed ? solveChain(chainOf(model)).distribution : undefined,
  };
}

function unlessRefused(find: () => number): number {
  try {
    return find();
  } catch (error) {
    if (error instanceof MethodError) return NaN;
    throw error;
  }
}
