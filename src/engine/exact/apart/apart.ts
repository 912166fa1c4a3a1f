import { describeProblem, type MethodError, type Advice } from '../../../net/errors';
import { binary, constantOf } from '../../../net/expression/formula';
import { termOf, unsupportedQuery } from '../../../net/features';
import { goalOf, type Query, type QueryOf } from '../../../net/query';
import { hasCycle } from '../../markov/dated/timeline';
import type { Model } from '../../model/model';
import { PRODUCT_FORM } from '../../product-form/solve';
import { attempt } from '../../queries/answers';
import { exactly, operate, valueOf, type Approximate } from '../../queries/approximate';
import { isSolvedApart, needsTime, type Value } from '../../queries/measures';
import type { ApartValue } from '../types';
import { ofCounts, type RunQuery } from './counts';
import { hasEnded, MET, stopped } from './monitors';
import { PassageLaw } from './passage-law';
import { GoalProbability } from './reach';
import { asking, partFor, required, solveToGoal, type SideSolver } from './side-solver';
import { risingLine } from './steps';

/** By query: the values of those that the net's own markings do not show. Each is found in a net made for it. */
export function solveApart(model: Model, side: SideSolver): (ApartValue | undefined)[] {
  const { method, time } = side.question;
  // What bears on one query may have a common period, where the whole net has none.
  const isOutOfStep = time === undefined && !hasCycle(model);
  return model.queries.map((query) => {
    if (!isSolvedApart(query) && (!isOutOfStep || goalOf(query))) return undefined;
    const isRefused = query.observation === 'mistake' || method === 'product-form';
    const reason = isRefused ? unsupportedQuery(query, PRODUCT_FORM) : time === undefined && needsTime(query);
    if (reason) return { value: { value: null, reason } };
    const { found, error } = attempt(() => solveOne(model, query, side));
    return found ?? { value: refusal(query, error) };
  });
}

/** It names the term and, unless no method could have a value, points to simulation. */
function refusal(query: Query, { problems: [problem] }: MethodError): Value {
  const own = (problem.advice ?? []).filter((each) => typeof each === 'string' || !('run' in each));
  const advice: Advice[] = problem.code === 'no-value' ? [] : [...own, { run: 'simulate' }];
  return { value: null, reason: `${termOf(query)}: ${describeProblem({ ...problem, advice })}` };
}

function solveOne(model: Model, query: Query, side: SideSolver): ApartValue {
  switch (query.observation) {
    case 'reach':
      return fixed(new GoalProbability(model, query, side).by(query.within));
    case 'until':
    case 'impulses-until':
      return upToFiring(model, query, side);
    case 'run':
    case 'run-quantile':
      return ofPassageTime(model, query, side) ?? ofCounts(model, query, side);
    default:
      return fixed(required(side.solve(partFor(model, query), {}).measures[0]));
  }
}

function fixed(approximate: Approximate): ApartValue {
  const value = valueOf(approximate);
  return {
    value: Number.isNaN(value) ? { value: null, reason: 'its expression is undefined' } : { value, approximate },
  };
}

/** The net stops at the firing, and so the goal becomes one on the marking. */
function upToFiring(model: Model, query: QueryOf<'until' | 'impulses-until'>, side: SideSolver): ApartValue {
  const net = stopped(partFor(model, query), [], query.fires);
  const plain = { ...query, goal: binary(hasEnded(net, MET), 'or', query.goal), fires: undefined };
  const { value, passage } = solveToGoal(asking(net.model, [plain]), side);
  return { ...fixed(required(value)), passage };
}

/** For comparisons of one `T{…}` with numbers, and its quantiles. */
function ofPassageTime(model: Model, query: RunQuery, side: SideSolver): ApartValue | undefined {
  const [part, ...others] = query.parts;
  const goal = goalOf(part);
  if (others.length > 0 || !goal || part.observation !== 'until' || constantOf(part.value) !== 1) return undefined;
  const law = new PassageLaw(model, goal, side);
  if (query.observation === 'run') {
    const mean = law.meanOf(query.value);
    return mean && fixed(mean);
  }
  const line = risingLine(query.value);
  if (!line || query.condition) return undefined;
  return fixed(operate(operate(exactly(line[0]), '*', law.quantile(query.level)), '+', exactly(line[1])));
}
