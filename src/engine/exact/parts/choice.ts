import { hasCode } from '../../../net/errors';
import { constantOf } from '../../../net/expression/formula';
import { requireSupport, unsupported } from '../../../net/features';
import { placesOf, transitionsOf, type Query } from '../../../net/query';
import { featuresOf } from '../../model/features';
import type { Model } from '../../model/model';
import { BY_PLACES } from '../../model/relevant-part';
import { attempt } from '../../queries/answers';
import { DEFAULT_MAX_STATES } from '../../states/explicit/explore';
import type { Found, Question, Solver } from '../types';
import { byParts } from './solve';
import { Split } from './split';

/** Markings that are solved whole in a moment: as a chain, as one whose markings are asked for, and under a clock. */
const FEW_MARKINGS = { chain: 20_000, listed: 200_000, longRun: 5000, atTime: 250 };
/** With more parts whose size is not known, the whole is not tried. */
const FEW_UNLISTED = 4;
/** Over so many each part takes the time at its own pace, even where a Markov chain was demanded. */
const MANY_EVENTS = 1e5;

/** Undefined if the net has what may tie parts together in other ways, or another method was demanded. */
export function splitOf(model: Model, question: Question, whole: Solver<Found>): Split | undefined {
  const { method = 'auto' } = question;
  if (method === 'parts') requireSupport(featuresOf(model), { ...BY_PLACES, name: 'a solution by independent parts' });
  const applies = ['auto', 'parts', 'ctmc'].includes(method) && !unsupported(featuresOf(model), BY_PLACES);
  return applies ? new Split(model, question, whole) : undefined;
}

/** The whole net is kept where it is small, since only that lists the markings. */
export function prefersParts(split: Split, question: Question, gains = split.units > 1): boolean {
  const { method = 'auto', reduce, time, listMarkings, maxStates = DEFAULT_MAX_STATES } = question;
  const hasClocks = featuresOf(split.model).has('general');
  const isStiff = split.model.transitions.some(({ rate }) => (constantOf(rate) ?? 1) * (time ?? 0) >= MANY_EVENTS);
  if (method === 'parts' || (method === 'ctmc' && !isStiff) || (reduce === false && !hasClocks))
    return method === 'parts';
  const { markings, unlisted } = split.sizeOf(split.live);
  if (markings > maxStates) return true;
  const few = hasClocks
    ? FEW_MARKINGS[time === undefined ? 'longRun' : 'atTime']
    : FEW_MARKINGS[listMarkings ? 'listed' : 'chain'];
  return gains && reduce !== false && (markings > few || unlisted > FEW_UNLISTED);
}

/** Solves a net by its independent parts where that is quicker, or gives more, and otherwise `whole`. */
export function byPartsOrWhole(model: Model, question: Question, whole: Solver<Found>): Found {
  const split = splitOf(model, question, whole);
  if (!split) return whole(model, question);
  const { live, influence } = split;
  const asked = model.queries.filter((_, at) => !question.apart?.[at]);
  const leavesOut = (queries: Query[]): boolean =>
    influence.coneOf(
      queries.flatMap((each) => [...placesOf(each)]),
      queries.flatMap(transitionsOf),
    ).transitions.length < live.length;
  const gains = split.units > 1 || leavesOut(asked);
  const mayReduce = (question.method ?? 'auto') === 'auto' && question.reduce !== false;
  const modest = { ...question, maxStates: Math.min(FEW_MARKINGS.listed, question.maxStates ?? Infinity) };
  if (prefersParts(split, question, gains)) {
    const found = byParts(split, question);
    // The whole chain can show that a difference is exactly 0.
    const needsDigits = mayReduce && found.measures.some((each) => each.value === null && each.gap === 'digits');
    return (
      (needsDigits &&
        split.sizeOf(live).lumped <= modest.maxStates &&
        better(found, attempt(() => whole(model, modest)).found)) ||
      found
    );
  }
  const isLimited = mayReduce && gains;
  const few = Math.min(
    modest.maxStates,
    split.units > 1 && !question.listMarkings && !featuresOf(model).has('general') ? FEW_MARKINGS.chain : Infinity,
  );
  const { found, error } = attempt(() => whole(model, isLimited ? { ...question, maxStates: few } : question));
  if (found && !found.measures.some((each) => each.value === null && (each.gap ?? found.cutOff))) return found;
  const hasClocks = featuresOf(model).has('general') && question.method !== 'ctmc';
  const isStiff = hasCode(error, 'limit-reached') && split.units > 1;
  const smaller = (): boolean =>
    [...new Map(asked.map((each) => [influence.keyOf(placesOf(each), transitionsOf(each)), each])).values()].some(
      (each) => leavesOut([each]),
    );
  const mayHelp = hasClocks || isStiff || (mayReduce && (gains || smaller()));
  if (!isLimited) split.refusal = error;
  const apart = mayHelp ? attempt(() => byParts(split, question)) : undefined;
  if (found) return better(found, apart?.found);
  if (apart?.found) return apart.found;
  throw (hasCode(error, 'unsupported') || (isLimited && hasCode(error, 'too-many-states'))) && apart?.error
    ? apart.error
    : error;
}

function better(found: Found, other?: Found): Found {
  const valued = ({ measures }: Found): number => measures.filter(({ value }) => value !== null).length;
  return other && valued(other) > valued(found) ? other : found;
}
