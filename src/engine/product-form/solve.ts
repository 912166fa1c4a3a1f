import { MethodError } from '../../net/errors';
import { MARKOVIAN, unsupportedQuery, type MethodSupport } from '../../net/features';
import type { Query } from '../../net/query';
import type { Model } from '../model/model';
import { definedValue, unlessRefused } from '../queries/answers';
import { needsTime, type Value } from '../queries/measures';
import { detectProductForm } from './detect';
import { partsOf } from './parts';
import type { SolutionOptions } from './solution/blocks';
import { Solution } from './solution/solution';
import { overloadedPlaces } from './stability';

export const PRODUCT_FORM: MethodSupport = {
  name: 'a product form',
  features: MARKOVIAN,
  observations: ['state', 'throughput'],
  statistics: ['mean', 'probability'],
};

export type ProductFormOutcome =
  /** `values` has one entry for each of the model's queries. */
  | { solved: true; values: Value[]; solution: Solution }
  /** `final` says that no other exact method will do better: the net is unstable. */
  | { solved: false; error: MethodError; final: boolean };

/** The long-run values of a model's queries by product form, or why not. */
export function solveByProductForm(model: Model, options?: SolutionOptions): ProductFormOutcome {
  const refuse = (cause: string): ProductFormOutcome => ({
    solved: false,
    error: new MethodError(`${cause}; solve the Markov chain, or simulate`),
    final: false,
  });
  const form = detectProductForm(model);
  if (!form.holds) return refuse(`the product-form theorem does not apply: ${form.reason}`);
  const parts = partsOf(model, form);
  try {
    const solution = new Solution(model, form, options, parts);
    return { solved: true, values: model.queries.map((query) => queryValue(solution, query)), solution };
  } catch (error) {
    if (!(error instanceof MethodError)) throw error;
    const final = overloadedPlaces(model, form, parts).length > 0;
    return { solved: false, error, final };
  }
}

export function queryValue(solution: Solution, query: Query): Value {
  const untimed = needsTime(query);
  if (untimed) return { value: null, reason: untimed };
  const reason = unsupportedQuery(query, PRODUCT_FORM);
  if (reason) return { value: null, reason, gap: 'method' };
  return unlessRefused(() =>
    definedValue('transition' in query ? solution.throughput(query.transition) : solution.mean(query.value)),
  );
}
