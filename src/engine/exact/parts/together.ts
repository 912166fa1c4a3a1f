import { hasCode, MethodError } from '../../../net/errors';
import { readsTime } from '../../../net/expression/formula';
import { countOf } from '../../../net/numbers';
import { goalOf, placesOf, transitionsOf, type Query } from '../../../net/query';
import type { PassageAnswer } from '../../markov/solve-chain';
import { attempt } from '../../queries/answers';
import type { Value } from '../../queries/measures';
import { MET, stopped } from '../apart/monitors';
import { asking, SideSolver, solveToGoal } from '../apart/side-solver';
import type { Moment } from './courses';
import type { Split } from './split';
import { queryIn, subnetOf } from './subnet';

/** One way to a query's value. */
export interface Plan {
  at: (moment: Moment) => Value;
  /** Of a `T{…}`. */
  passage?: () => PassageAnswer | undefined;
}

/** A chain that is solved in a moment. */
const FEW_MARKINGS = 20_000;

function coneOf({ influence }: Split, query: Query): number[] {
  return influence.coneOf(placesOf(query), transitionsOf(query)).transitions;
}

/** Whether what bears on the query is a Markov chain, which its parts do not show to be large. */
export function isSmall(split: Split, query: Query): boolean {
  const cone = coneOf(split, query);
  return !cone.some((t) => split.model.transitions[t].delay) && split.sizeOf(cone).markings <= FEW_MARKINGS;
}

/** From all that bears on the query, as one net. A large one stops at the goal, which may leave few markings. */
export function upToGoalTogether(split: Split, query: Query, passage: boolean): Plan {
  const { parts, influence } = split;
  const cone = coneOf(split, query);
  const subnet = subnetOf(influence.model, cone, [...placesOf(query)]);
  const own = queryIn(split.model, subnet, query);
  const goal = goalOf(own)?.goal;
  const { markings, unlisted } = split.sizeOf(cone);
  const stops = goal && !readsTime(goal) && (markings > FEW_MARKINGS || unlisted > 1);
  const model = stops ? stopped(subnet.model, [[MET, goal]]).model : subnet.model;
  const maxStates = split.limitFor(cone, true);
  const side = new SideSolver({ ...parts.question, passage, maxStates }, parts.solve);
  const { found: solved, error } = attempt(() => solveToGoal(asking(model, [own]), side));
  if (error) throw stops && maxStates && hasCode(error, 'too-many-states') ? tooManyTogether(maxStates) : error;
  const { found, value, passage: distribution } = solved;
  split.stoppedSolutions.push(found);
  return { at: () => value, passage: () => distribution };
}

function tooManyTogether(limit: number): MethodError {
  return new MethodError({
    code: 'too-many-states',
    message: `solved together, the parts that bear on it have more than ${countOf(limit, 'marking')} up to the goal`,
    advice: [{ run: 'simulate' }, { change: 'raise', option: 'maxStates' }],
  });
}
