import { MethodError } from '../../net/errors';
import type { Model } from '../model/model';
import { SolverLog, type SolverReport } from '../numerics/report';
import type { Accuracy, Answers } from '../queries/answers';
import { checkedMeasures } from '../queries/checked-measures';
import type { Measured, Question, Solution } from './types';

type Figured = Omit<Solution, 'method'>;

/** Below this, iteration and the test for a settled chain hold a probability to no relative error. */
const ITERATED_FLOOR = 1e-200;
const UNDERFLOW = 1e-296;
/** The tolerance of a second attempt, for measures that lose digits. */
const THOROUGH = 1e-12;

/** Runs a method, and works out the model's measures from its answers. Every exact job comes through here. */
export function measured<Found extends Figured>(
  model: Model,
  question: Question,
  solve: (question: Question) => Found,
): Found & Measured {
  const first = once(model, question, solve);
  const isRough = first.solvers.some(({ errorEstimate = 0 }) => errorEstimate > 20 * THOROUGH);
  const values = [first, ...(first.curves ?? [])].flatMap(({ measures }) => measures);
  if (!isRough || !values.some((each) => each.value === null && each.gap === 'digits')) return first;
  try {
    return once(model, { ...question, tolerance: THOROUGH, start: first.distribution?.probabilities }, solve);
  } catch (error) {
    if (error instanceof MethodError) return first;
    throw error;
  }
}

function once<Found extends Figured>(
  model: Model,
  question: Question,
  solve: (question: Question) => Found,
): Found & Measured {
  const log = new SolverLog();
  const curves: Measured['curves'] = question.points === undefined ? undefined : [];
  const check = (answers: Answers, time?: number): Measured['measures'] =>
    checkedMeasures(model, answers, accuracyOf(answers, log.reports, time), time);
  const solution = solve({
    ...question,
    onSolved: log.add,
    onPoint: (time, answers) => curves?.push({ time, measures: check(answers, time) }),
  });
  const measures = check(solution, question.time);
  const { absolute } = accuracyOf(solution, log.reports, question.time);
  for (const figures of absolute > 2 * ITERATED_FLOOR
    ? [solution.means, solution.utilisations, solution.throughputs]
    : []) {
    for (const [at, figure] of figures.entries()) if (figure > 0 && figure < 1e6 * absolute) figures[at] = NaN;
  }
  return { ...solution, measures, curves, solvers: log.reports };
}

function accuracyOf({ rounding }: Answers, reports: SolverReport[], time?: number): Accuracy {
  const accuracy = { relative: rounding, absolute: UNDERFLOW };
  for (const { name, iterations, errorEstimate = 0, errorBound = 0 } of reports) {
    const isStepped = time !== undefined && name === 'uniformisation';
    accuracy.relative += errorEstimate + (isStepped ? (iterations * Number.EPSILON) / 4 : 0);
    if (errorEstimate > 0 && (isStepped || name !== 'uniformisation')) accuracy.absolute += ITERATED_FLOOR / 2;
    if (name === 'implicit-euler') accuracy.absolute += errorBound;
  }
  return accuracy;
}
