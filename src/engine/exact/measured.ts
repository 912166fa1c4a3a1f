import type { Model } from '../model/model';
import { accuracyOf, unlessSwamped } from '../numerics/accuracy';
import { SolverLog } from '../numerics/report';
import { attempt, type Answers } from '../queries/answers';
import { checkedMeasures } from '../queries/checked-measures';
import type { Measured, Question, Solution } from './types';

type Figured = Omit<Solution, 'method'>;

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
  const start = first.distribution?.probabilities;
  return attempt(() => once(model, { ...question, tolerance: THOROUGH, start }, solve)).found ?? first;
}

function once<Found extends Figured>(
  model: Model,
  question: Question,
  solve: (question: Question) => Found,
): Found & Measured {
  const log = new SolverLog();
  const curves: Measured['curves'] = question.points === undefined ? undefined : [];
  const check = (answers: Answers, time?: number): Measured['measures'] =>
    checkedMeasures(model, answers, accuracyOf(answers.rounding, log.reports, time !== undefined), time);
  const solution = solve({
    ...question,
    onSolved: log.add,
    onPoint: (time, answers) => curves?.push({ time, measures: check(answers, time) }),
  });
  const measures = check(solution, question.time);
  const accuracy = accuracyOf(solution.rounding, log.reports, question.time !== undefined);
  for (const figures of [solution.means, solution.utilisations, solution.throughputs]) {
    figures.set(figures.map((figure) => unlessSwamped(figure, accuracy)));
  }
  return { ...solution, measures, curves, solvers: log.reports };
}
