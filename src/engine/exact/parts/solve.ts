import { MethodError } from '../../../net/errors';
import { remembered } from '../../../net/groups';
import { goalOf, placesOf, type Query } from '../../../net/query';
import { listNames } from '../../../net/words';
import type { Figures } from '../../markov/queries';
import { precisionAt, WorkBudget, type Precision } from '../../markov/renewal/precision';
import { agreedFigures, instantsUpTo, type FiguresOverTime } from '../../markov/renewal/refinement';
import { timesToGoals } from '../../markov/solve-chain';
import { Dates } from '../../model/dates';
import { featuresOf } from '../../model/features';
import { attempt } from '../../queries/answers';
import { isLowered } from '../../queries/lowering';
import type { Value } from '../../queries/measures';
import { measured } from '../measured';
import { NOT_ASKED, type Found, type Question, type Solution } from '../types';
import { PartAnswers } from './answers';
import { countsOf } from './counts';
import { Courses } from './courses';
import { figuresOf, type NetFigures } from './figures';
import { Split } from './split';
import { datesUpTo } from './stretches';

const ELSEWHERE: Value = { value: null, reason: 'it was solved apart' };
/** Markov chains are solved to their last digits at any time, so only an integral has a precision, and one will do. */
const FOR_CHAINS: Precision = { ...precisionAt(2), floor: 1e-300 };

type PartFigures = Figures & ReturnType<typeof figuresOf>;

/**
 * Each part is solved alone. At any time the marking has the product of their distributions. Throws a MethodError if
 * nothing that was asked for can be had.
 */
export function byParts(first: Split, question: Question): Found {
  const { model } = first;
  let refusals: MethodError[] = [];
  const found = measured(model, question, (asked) => {
    const split = asked.tolerance === question.tolerance ? first : new Split(model, asked, first.parts.solveWhole);
    const answers = new PartAnswers(split, asked.passage);
    const solution = solutionOf(split, answers, asked);
    refusals = [...answers.refusals];
    return solution;
  });
  const lacksFigures = question.passagesOnly ?? found.means.some(Number.isNaN);
  // A net without measures asks for all its figures.
  const isLost = model.measures.every(({ written }, at) => !written || found.measures[at].value === null);
  const refusal = refusals.at(0) ?? found.error;
  if (isLost && lacksFigures && refusal) throw refusal;
  const isKnown = (query: Query): boolean => [...placesOf(query)].every((place) => !Number.isNaN(found.means[place]));
  return { ...found, answer: (query) => (isKnown(query) ? found.answer(query) : ELSEWHERE) };
}

function solutionOf(split: Split, answers: PartAnswers, question: Question): Solution & { error?: MethodError } {
  const { model, parts } = split;
  const { time, points, passagesOnly, onPoint, onSolved } = question;
  const takes = (query: Query): boolean => !isLowered(query) || answers.isOfOneLargePart(query);
  const unasked = model.queries.map((query, at) => {
    if (passagesOnly && !goalOf(query)) return NOT_ASKED;
    return (question.apart?.[at] ?? !takes(query)) ? ELSEWHERE : undefined;
  });
  model.queries.filter((_, at) => !unasked[at]).forEach((query) => answers.prepare(query));
  const report = (): void => parts.log.take().forEach((each) => onSolved?.(each));
  const hasClocks = featuresOf(model).has('general');
  const gaps: number[] = [];

  const timelineOf = (precision: Precision, budget: WorkBudget): FiguresOverTime<PartFigures> => {
    const courses = new Courses(model, time, precision, budget, time === undefined ? undefined : time / (points ?? 1));
    const known = new Map<boolean, PartFigures>();
    const none = new Float64Array();
    const figuresAt = (at: number, isBefore: boolean, isLast = false): PartFigures => {
      const moment = courses.at(time === undefined ? undefined : at, isBefore);
      const answer = (query: Query): Value => answers.valueOf(query, moment);
      const values = model.queries.map((query, k) => unasked[k] ?? answer(query));
      const figures: NetFigures =
        isLast && !passagesOnly
          ? figuresOf(split, answers, moment)
          : { means: none, utilisations: none, throughputs: none };
      report();
      const rounding =
        Number.EPSILON * (64 + 8 * split.units) +
        parts.rounding +
        (budget.spent > 0 && !hasClocks ? precision.tolerance : 0);
      return { ...figures, values, answer, takes: (query) => isLowered(query) && takes(query), rounding };
    };
    const last = (): PartFigures => remembered(known, true, () => figuresAt(time ?? 0, false, true));
    // A finer precision that runs out of work must not take away what a coarser one has.
    const missing = [...last().values.map(({ value }) => value ?? NaN), ...last().means].filter(Number.isNaN).length;
    if (gaps.push(missing) > 2 && missing > gaps[1]) throw new MethodError('the finer precision has fewer values');
    return {
      jumps: points === undefined ? [] : jumpsOf(split, courses),
      figuresAt: (at, isBefore) => (at === (time ?? 0) && !isBefore ? last() : figuresAt(at, isBefore)),
    };
  };
  const once = (): PartFigures => {
    const { jumps, figuresAt } = timelineOf(FOR_CHAINS, new WorkBudget(question.maxWork));
    for (const instant of points === undefined ? [] : instantsUpTo(time ?? 0, points, jumps))
      onPoint?.(instant[0], figuresAt(...instant));
    return figuresAt(time ?? 0, false);
  };
  const found = hasClocks ? agreedFigures(timelineOf, question) : once();
  const passages = (question.passage ? timesToGoals(model) : []).flatMap(([name, query]) => {
    const passage = answers.passageOf(query);
    return passage ? [[name, passage] as const] : [];
  });
  report();
  const missing = model.places.filter((_, place) => Number.isNaN(found.means[place])).map(({ name }) => name);
  const leftOut =
    found.error &&
    `there are no figures for ${missing.length > 0 ? `${listNames(missing)}, nor for the transitions there` : 'some transitions'}: ${found.error.message}`;
  const notes = [...parts.notes, ...(leftOut ? [leftOut] : [])];
  return {
    method: 'parts',
    ...found,
    ...(!passagesOnly && countsOf(split)),
    passages: question.passage ? new Map(passages) : undefined,
    note: notes.length > 0 ? notes.join('; ') : undefined,
  };
}

/** The dates, and where a fixed delay may end in a part that is read. */
function jumpsOf({ model, used }: Split, courses: Courses): number[] {
  const dates = attempt(() => datesUpTo(new Dates(model), courses.horizon ?? 0)).found ?? [];
  const own = [...used].flat().flatMap(({ source }) => attempt(() => source.breaks(courses).jumps).found ?? []);
  return [...new Set([...dates, ...own].map((jump) => Number(jump.toPrecision(15))))].sort((a, b) => a - b);
}
