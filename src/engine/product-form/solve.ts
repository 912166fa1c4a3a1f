import { MethodError } from '../../net/errors';
import type { Query } from '../../net/query';
import { needsTime, type Value } from '../queries/measures';
import type { Model } from '../model/model';
import { detectProductForm } from './detect';
import { partsOf } from './parts';
import type { SolutionOptions } from './solution/blocks';
import { Solution } from './solution/solution';
import { overloadedPlaces } from './stability';

const NO_PASSAGE_TIMES = 'a product form gives long-run values, and not T{…} or A{… UNTIL …}';

export type ProductFormOutcome =
  /** `values` has one entry for each of the model's queries. */
  | { solved: true; values: Value[]; solution: Solution }
  /** `final` says that no other exact method will do better: the net is unstable, or has infinitely many markings. */
  | { solved: false; error: MethodError; final: boolean };

/** The long-run values of a model's queries by product form, or why not. */
export function solveByProductForm(model: Model, options?: SolutionOptions): ProductFormOutcome {
  const refuse = (cause: string): ProductFormOutcome => ({
    solved: false,
    error: new MethodError(`${cause}; solve the Markov chain, or simulate`),
    final: false,
  });
  if (model.queries.some(({ observation }) => observation === 'until')) return refuse(NO_PASSAGE_TIMES);
  const form = detectProductForm(model);
  if (!form.holds) return refuse(`the product-form theorem does not apply: ${form.reason}`);
  const parts = partsOf(model, form);
  try {
    const solution = new Solution(model, form, options, parts);
    return { solved: true, values: model.queries.map((query) => queryValue(solution, query)), solution };
  } catch (error) {
    if (!(error instanceof MethodError)) throw error;
    const final = parts.single.some(({ last }) => last === Infinity) || overloadedPlaces(model, form, parts).length > 0;
    return { solved: false, error, final };
  }
}

export function queryValue(solution: Solution, query: Query): Value {
  if (query.observation !== 'state' && query.observation !== 'throughput')
    return { value: null, reason: needsTime(query) ?? NO_PASSAGE_TIMES };
  const value = query.observation === 'state' ? solution.mean(query.value) : solution.throughput(query.transition);
  return Number.isNaN(value)
    ? { value: null, reason: 'its expression is undefined in some reachable marking' }
    : { value };
}
