import { goalOf, type Query } from '../../net/query';
import type { Model } from '../model/model';
import { accuracyOf, unlessSwamped } from '../numerics/accuracy';
import { firstPassing } from '../numerics/arithmetic';
import { SolverLog } from '../numerics/report';
import { attempt, type Answers } from '../queries/answers';
import { checkedMeasures } from '../queries/checked-measures';
import { byLowering } from '../queries/lowering';
import type { Value } from '../queries/measures';
import { withNow } from '../queries/now';
import type { ApartValue, Measured, Question, Solution } from './types';

type Figured = Omit<Solution, 'method'>;

/** The tolerance of a second attempt, for measures that lose digits. */
const THOROUGH = 1e-12;
/** What further attempts may leave unsettled in a stiff chain. */
const LEFT_OVER = [1e-24, 1e-45, 1e-100, 0];
/** Multiplications for each attempt after the second: the digits may be lost for another reason. */
const FURTHER_WORK = 3e10;

/** Runs a method, and works out the model's measures from its answers. Every exact job comes through here. */
export function measured<Found extends Figured>(
  model: Model,
  question: Question,
  solve: (question: Question) => Found,
): Found & Measured {
  let found = once(model, question, solve);
  let asked = question;
  for (const leftOver of LEFT_OVER) {
    const values = [found, ...(found.curves ?? [])].flatMap(({ measures }) => measures);
    if (!values.some((each) => each.value === null && each.gap === 'digits')) break;
    const isRough = asked === question && found.solvers.some(({ errorEstimate = 0 }) => errorEstimate > 20 * THOROUGH);
    if (
      !isRough &&
      !found.solvers.some(({ name, errorBound = 0 }) => name === 'implicit-euler' && errorBound > leftOver)
    )
      continue;
    const maxWork = asked === question ? question.maxWork : Math.min(question.maxWork ?? Infinity, FURTHER_WORK);
    asked = { ...question, tolerance: THOROUGH, leftOver, maxWork, start: found.distribution?.probabilities };
    const better = attempt(() => once(model, asked, solve)).found;
    if (!better) break;
    found = better;
  }
  return found;
}

function once<Found extends Figured>(
  model: Model,
  question: Question,
  solve: (question: Question) => Found,
): Found & Measured {
  const log = new SolverLog();
  const curves: Measured['curves'] = question.points === undefined ? undefined : [];
  const check = (given: Answers, time: number | undefined, isLater: boolean): Answers & Pick<Measured, 'measures'> => {
    const answers = withNow(model, given, time);
    const accuracy = accuracyOf(answers.rounding, log.reports, time !== undefined);
    const loose = { ...accuracy, relative: accuracy.relative + (question.tie ?? 0) };
    const simplified = (query: Query): Value | undefined =>
      answers.takes?.(query) ? undefined : byLowering(model, query, answers, loose, time);
    const values = model.queries.map((query, at) => {
      const apart = question.apart?.[at];
      if (apart) return valueAt(apart, time, isLater);
      return (question.passagesOnly && !goalOf(query) ? undefined : simplified(query)) ?? answers.values[at];
    });
    const completed = { ...answers, values, answer: (query: Query) => simplified(query) ?? answers.answer(query) };
    return { ...completed, measures: checkedMeasures(model, completed, accuracy, time) };
  };
  const solution = solve({
    ...question,
    onSolved: log.add,
    onPoint: (time, answers) =>
      curves?.push({ time, measures: check(answers, time, time === curves.at(-1)?.time).measures }),
  });
  const { values, answer, measures } = check(solution, question.time, true);
  const accuracy = accuracyOf(solution.rounding, log.reports, question.time !== undefined);
  for (const figures of [solution.means, solution.utilisations, solution.throughputs]) {
    figures.set(figures.map((figure) => unlessSwamped(figure, accuracy)));
  }
  return { ...solution, values, answer, measures, curves, solvers: log.reports };
}

/** A date has two points on a curve, before and after. */
function valueAt({ value, curve }: ApartValue, time: number | undefined, isLater: boolean): Value {
  if (!curve || time === undefined) return value;
  const first = firstPassing(0, curve.length, (at) => curve[at].time >= time);
  const point = curve.at(isLater && curve.at(first + 1)?.time === time ? first + 1 : first);
  return point?.time === time ? point.value : { value: null, reason: 'it was not found at this time' };
}
