import { hasCode, MethodError, type Advice } from '../../../net/errors';
import { formatCount } from '../../../net/numbers';
import { listNames } from '../../../net/words';
import { likeliest, valuesOf, type StateDistribution } from '../../markov/distribution';
import { Dates } from '../../model/dates';
import type { Marking, Model } from '../../model/model';
import { largest } from '../../numerics/vectors';
import { attempt } from '../../queries/answers';
import { isSolvedApart, type Value } from '../../queries/measures';
import type { Found, Question, Solution, Solver } from '../types';
import { CROWDED } from './escape';
import { drainsFarOut, farRises, FARTHEST } from './far-drift';
import { settledPassages } from './passages';
import { covers, firstLimits, levelOf, openPlaces, truncated, type Limits } from './region';
import { FIGURES, Needs, Round, SNAPSHOT } from './round';

/** The relative change from the last enlargement at which to stop, and that will do if no larger one is possible. */
const AIM = 1e-7;
const ENOUGH = 1e-6;
/** Multiplications for one round, and the share of them for a round that cannot be the last. */
const MAX_WORK = 2e10;
const EARLY_SHARE = 1 / 8;
/** The limits take in this many times the tokens of a second mode, so that fresh starts do not drain it. */
const BEYOND_MODE = 4;
/** By the number of unbounded places: the factor on the limits that are felt most, and on the others. */
const GROWTH = [2, 2, 2, 1.5, 1.3];
const LEAST_GROWTH = 1.2;
/** An escape that has kept this share over two rounds is not falling. */
const STAGNANT = 0.9;
/** The markings after which that is believed of a net with dates, whose rounds cost several times as much. */
const AMPLE_WITH_DATES = 10_000;

/** Solves a net with unbounded places within limits that grow until the results no longer move. */
export function byTruncation(model: Model, given: Question & { maxStates: number }, solve: Solver): Found {
  const question = { ...given, chainOf: undefined, start: undefined, tie: AIM, maxWork: given.maxWork ?? MAX_WORK };
  const open = openPlaces(model);
  const needs = new Needs(model, question, open);
  const ample = Math.min(question.maxStates / 20, new Dates(model).isEmpty ? Infinity : AMPLE_WITH_DATES);
  const history: Pick<Round, 'escapes' | 'limits'>[] = [];
  let round = new Round(needs, firstLimits(model, open), solve);
  const isStagnant = (key: number): boolean => {
    const { amount = 0, places = [] } = round.escapes.get(key) ?? {};
    const stays = amount >= STAGNANT * (history.at(-2)?.escapes.get(key)?.amount ?? NaN);
    return stays && !drainsFarOut(model, places, usualMarking(model, round));
  };
  /** Returns what kept it from a further round, if anything did. */
  const grow = (): MethodError | undefined => {
    while (!isSettled(round)) {
      const { escapes, limits, markings } = round;
      const felt = [...escapes.keys()].filter((key) => !round.isContained(key, AIM));
      const isHopeless = felt.includes(SNAPSHOT)
        ? isStagnant(SNAPSHOT) && question.time === undefined
        : felt.length > 0 && felt.every(isStagnant);
      if (isHopeless && markings >= ample && covers(limits, needs.net)) break;
      const maxWork = question.maxWork * (round.isFarFrom(ENOUGH) ? EARLY_SHARE : 1);
      const { found, error } = attempt(() => new Round(needs, enlarged(round, needs, felt), solve, round, maxWork));
      if (!found) return error;
      history.push({ escapes, limits });
      round = found;
    }
    return undefined;
  };
  const obstacle = grow();
  const later = lookFarOut(needs, round, question.maxStates) ? grow() : undefined;
  if (round.escapes.has(SNAPSHOT) && !round.isContained(SNAPSHOT, ENOUGH)) {
    const isFar = round.markings >= 1000 && (round.escapes.get(SNAPSHOT)?.amount ?? 0) > 0;
    throw refusal(model, round, question.time === undefined && isFar && isStagnant(SNAPSHOT), later ?? obstacle);
  }
  const passagesWithin = (limits: Limits): Solution['passages'] =>
    solve(truncated(model, limits), { ...question, passagesOnly: true }).passages;
  const passages = question.passage
    ? settledPassages(passagesWithin, (history.at(-1) ?? round).limits, ENOUGH)
    : undefined;
  return settledPart(needs, round, history.length + 1, passages);
}

function isSettled(round: Round): boolean {
  const errors = [...round.measureErrors(AIM, false), ...FIGURES.flatMap((name) => round.figureErrors(name))];
  return errors.every((error) => error <= AIM) && (!round.escapes.has(SNAPSHOT) || round.isContained(SNAPSHOT, AIM));
}

function enlarged({ limits, escapes }: Round, needs: Needs, felt: number[]): Limits {
  const wanted = [needs.net, ...needs.far.values(), ...needs.asked.map((query) => needs.byQuery[query])];
  const tight = new Set(
    (felt.length > 0 ? felt : [...escapes.keys()]).flatMap((key) => escapes.get(key)?.places ?? []),
  );
  const growth = GROWTH[Math.min(limits.size, GROWTH.length - 1)];
  return new Map(
    [...limits].map(([place, limit]) => {
      const isTight = tight.has(place) || wanted.some((each) => (each.get(place) ?? 0) > limit);
      return [place, Math.ceil(limit * (isTight ? growth : LEAST_GROWTH))];
    }),
  );
}

function refusal(model: Model, { escapes, limits }: Round, isStagnant: boolean, obstacle?: MethodError): MethodError {
  const { places = [], isForked } = escapes.get(SNAPSHOT) ?? {};
  const names = listNames(places.map((place) => model.places[place].name));
  const most = formatCount(Math.max(...places.map((place) => limits.get(place) ?? 0)));
  const element = model.places[places[0]].id;
  const advice: Advice[] = ['give the growing places capacities', { run: 'simulate' }];
  if (isForked) {
    const message = `the net is unbounded, and may end up in several ways that no limit on ${names} can weigh against each other`;
    return new MethodError({ code: 'unbounded', element, message, advice: ['ask for values at a time', ...advice] });
  }
  if (isStagnant) {
    const message = `the net is unbounded and unstable, so it has no long run: tokens pile up in ${names}, as far as they were followed (${most})`;
    return new MethodError({ code: 'unstable', element, message, advice: ['lighten the load', ...advice] });
  }
  if (obstacle && !hasCode(obstacle, 'too-many-states') && !hasCode(obstacle, 'limit-reached')) return obstacle;
  const message = `the net is unbounded, and a cut-off at ${most} tokens in ${names}, the largest within the limits of markings and work, is still too low`;
  if (hasCode(obstacle, 'too-many-states')) advice.unshift({ change: 'raise', option: 'maxStates' });
  return new MethodError({ code: 'unbounded', element, message, advice });
}

function usualMarking({ initial }: Model, { found: { distribution } }: Round): Marking {
  if (!distribution) return initial;
  const { space, markings, probabilities } = distribution;
  return space.marking(markings[likeliest(probabilities, 1)[0]]).slice(0, initial.length);
}

/**
 * Adds any second mode to the needs of the escapes that seem contained, and says whether to grow towards it. A snapshot
 * at a time is safe, since its escape counts every way out.
 */
function lookFarOut({ model, question, far }: Needs, round: Round, maxStates: number): boolean {
  const exposed = [...round.escapes].filter(
    ([key, { amount }]) =>
      (key === SNAPSHOT ? question.time === undefined && reachesLimits(round) : amount > 0) &&
      round.isContained(key, ENOUGH),
  );
  const rises = exposed.length > 0 ? [...farRises(model, round.limits, usualMarking(model, round))] : [];
  const needed = new Map(rises.map(([place, tokens]) => [place, BEYOND_MODE * tokens]));
  for (const [key] of exposed) far.set(key, needed);
  const unreachable = rises.find(([, tokens]) => BEYOND_MODE * tokens > maxStates);
  if (!unreachable || !far.has(SNAPSHOT)) return rises.length > 0 && !unreachable;
  const [place, tokens] = unreachable;
  const { id: element, name } = model.places[place];
  const advice = ['ask for values at a time', 'give the place a capacity'];
  const seldom = `however seldom ${listNames([name])} may fill up`;
  if (tokens === FARTHEST) {
    const message = `the net is unbounded and unstable: ${seldom}, from some level on it grows for ever`;
    throw new MethodError({ code: 'unstable', element, message, advice });
  }
  const message = `the net is unbounded and, ${seldom}, it then rises to about ${formatCount(Number(tokens.toPrecision(1)))} tokens, beyond any cut-off within reach`;
  throw new MethodError({ code: 'unbounded', element, message, advice });
}

/** Read from the markings, since their probabilities may underflow. */
function reachesLimits({ found: { distribution }, limits }: Round): boolean {
  return !distribution || valuesOf(distribution, levelOf(limits)).some((level) => level > CROWDED);
}

/** Whatever has not settled has no value. */
function settledPart(needs: Needs, round: Round, rounds: number, passages: Solution['passages']): Found {
  const { model } = needs;
  const { found, limits } = round;
  const missing: Value = {
    value: null,
    reason: 'the net is unbounded, and this still moves with the largest cut-off within reach; it may be infinite',
  };
  const errors = round.measureErrors(ENOUGH, true);
  const settled = (values: Value[]): Value[] => values.map((each, at) => (errors[at] <= ENOUGH ? each : missing));
  const figureErrors = FIGURES.map((name) => round.figureErrors(name));
  const [means, utilisations, throughputs] = FIGURES.map((name, k) =>
    found[name].map((each, at) => (figureErrors[k][at] > ENOUGH ? NaN : each)),
  );
  const errorEstimate = largest(Float64Array.from([errors, ...figureErrors].flat().filter((each) => each <= ENOUGH)));
  const isSettled = (name: string): boolean => errors[model.measures.findIndex((each) => each.name === name)] <= ENOUGH;
  return {
    ...found,
    ...{ means, utilisations, throughputs, states: undefined, tangible: undefined },
    solved: Number(found.tangible),
    values: found.values.map((each, at) =>
      isSolvedApart(model.queries[at]) || round.errorOf([at], ({ values }) => values[at], ENOUGH, true) <= ENOUGH
        ? each
        : missing,
    ),
    measures: settled(found.measures),
    curves: found.curves?.map(({ time, measures }) => ({ time, measures: settled(measures) })),
    passages: passages && new Map([...passages].filter(([name]) => isSettled(name))),
    distribution: found.distribution && awayFromLimits(found.distribution, limits),
    cutOff: limits,
    solvers: [...found.solvers, { name: 'truncation', iterations: rounds, errorEstimate }],
  };
}

/** Near the limits, the probabilities of single markings are not those of the net. */
function awayFromLimits(distribution: StateDistribution, limits: Limits): StateDistribution {
  const levels = valuesOf(distribution, levelOf(limits));
  const isAway = (_: number, state: number): boolean => levels[state] <= CROWDED;
  const { space, markings, probabilities } = distribution;
  return { space, markings: markings.filter(isAway), probabilities: probabilities.filter(isAway) };
}
