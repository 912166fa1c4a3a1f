import { hasCode, MethodError } from '../../net/errors';
import { requireSupport, unsupported } from '../../net/features';
import { tokenHistograms } from '../markov/histogram';
import { SolverLog, type SolverReport } from '../numerics/report';
import { featuresOf } from '../model/features';
import type { Model } from '../model/model';
import { withComplements } from '../queries/complements';
import { cancellations, measureValue, type Value } from '../queries/measures';
import { METHODS } from './methods';
import type { Question, Solution } from './types';

export interface ExactResult extends Solution {
  /** By measure. */
  measures: Value[];
  curves?: { time: number; measures: Value[] }[];
  solvers: SolverReport[];
  warnings: string[];
}

/**
 * The values of a model's queries and measures, by the method asked for or the first that applies. Throws a MethodError
 * if none does within the question's `maxStates` and `maxWork`.
 */
export function solveExactly(original: Model, question: Question = {}): ExactResult {
  const model = withComplements(original);
  const log = new SolverLog();
  const solution = firstSolution(model, { ...question, onSolved: log.add });
  const { values, curve, note, histograms, distribution } = solution;
  const measuresOf = (found: Value[]): Value[] => model.measures.map((each) => measureValue(model, each, found));
  return {
    ...solution,
    values: values.slice(0, original.queries.length),
    measures: measuresOf(values),
    curves: curve?.map((point) => ({ time: point.time, measures: measuresOf(point.values) })),
    histograms: question.histograms ? (histograms ?? (distribution && tokenHistograms(distribution))) : undefined,
    solvers: log.reports,
    warnings: [...(note === undefined ? [] : [note]), ...cancellations(model, values)],
  };
}

function firstSolution(model: Model, question: Question): Solution {
  const features = featuresOf(model);
  const demanded = METHODS.find(({ name }) => name === question.method);
  const methods = demanded
    ? [demanded]
    : METHODS.filter(({ support, applies }) => !unsupported(features, support) && applies(model, question));
  if (demanded ?? methods.length === 0) requireSupport(features, (demanded ?? METHODS[METHODS.length - 1]).support);
  for (const { solve } of methods.slice(0, -1)) {
    try {
      return solve(model, question);
    } catch (error) {
      if (!(error instanceof MethodError) || hasCode(error, 'unbounded')) throw error;
    }
  }
  return methods[methods.length - 1].solve(model, question);
}
