import { SojournError, unlessInvalid } from '../../../net/errors';
import { constantOf, evaluate, variablesOf } from '../../../net/expression/formula';
import type { Interval } from '../../../net/expression/interval';
import { Enabling, FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { arcsOf, markingArguments, placesInBags } from '../../model/tables';
import { sumBy, sumOf } from '../../numerics/arithmetic';
import { total } from '../../numerics/vectors';
import { attempt } from '../../queries/answers';
import { findPump } from '../../states/unbounded';
import { distributionOf } from '../../stats/distributions';
import { randomStream, uniform, type Stream } from '../../stats/random';
import { placesInExpressions } from '../../structure/influence';
import { averaged } from './averaged';
import { steeringFormulas, limitsFor, openPlaces, type Limits } from './region';

/** A walk is cut into batches, whose spread gives its error. */
const FIRINGS_A_BATCH = 64;
const BATCHES = { least: 4, most: 48 };
const STANDARD_ERRORS = 5;
/** In tokens a firing: a drift that may be rounding, and a clear gain on one that is upwards at all levels. */
const NO_DRIFT = 1e-9;
const CLEAR_GAIN = 0.1;
/** Firings in the stages of a walk towards more tokens. */
const CLIMB = { first: 64, last: 16_384 };
export const FARTHEST = 2 ** 44;

/**
 * By place: the most tokens, beyond its limit, at which it tends to rise. No truncation shows this: a server that slows
 * down under load looks stable until the rare day on which it falls behind, for good or up to a second mode.
 */
export function farRises(dated: Model, limits: Limits, usual: Marking): Limits {
  const model = averaged(dated);
  const [rule, steering] = [new FiringRule(model), placesThatSteer(model)];
  const rises: Limits = new Map();
  for (const [place, limit] of [...limits].filter(([each]) => steering.has(each))) {
    // A source that is on for a long time makes the place rise at any level, and the truncation has weighed that.
    const [, near] = driftOf(rule, usual.with(place, Math.floor(limit / 2)), place);
    const expected = near > 0 ? near + CLEAR_GAIN : NO_DRIFT;
    const rising = (tokens: number): boolean => driftOf(rule, usual.with(place, tokens), place)[0] > expected;
    let tokens = FARTHEST;
    while (tokens > limit / 2 && !rising(tokens)) tokens = Math.floor(tokens / (tokens > 1e7 ? 8 : 1.25));
    if (tokens > limit / 2) rises.set(place, tokens);
  }
  return rises;
}

/** Whether these places, which rise as far as they were followed, fall from some higher level. */
export function drainsFarOut(dated: Model, places: number[], usual: Marking): boolean {
  const model = averaged(dated);
  const [rule, steering] = [new FiringRule(model), placesThatSteer(model)];
  return places.every(
    (place) => steering.has(place) && driftOf(rule, usual.with(place, FARTHEST), place)[1] < -NO_DRIFT,
  );
}

/** Whether the markings are proved to be endless, or seem so. With dates it is a guess, from their average. */
export function looksOpen(dated: Model): boolean {
  const model = averaged(dated);
  return findPump(model) !== undefined || seemsOpen(model);
}

/**
 * Whether a walk that favours more tokens goes on gaining them, well beyond every threshold of the net. This is for
 * rates and guards such as `1 / (1 + #a)` and `#a <= #b`, with which no pump can be proved.
 */
export function seemsOpen(model: Model): boolean {
  const [rule, enabling, stream] = [new FiringRule(model), new Enabling(model), randomStream(1, 0)];
  const [marking, after] = [model.initial.slice(), model.initial.slice()];
  const touched = model.transitions.map((each) => arcsOf(each).map(({ place }) => place));
  /** Only the places of its arcs are looked at, since a large net has many firings to weigh. */
  const gainOf = (t: number, bag: number): number => {
    rule.fire(t, bag, after);
    let gain = 0;
    for (const place of touched[t]) {
      gain += after[place] - marking[place];
      after[place] = marking[place];
    }
    return gain;
  };
  const climb = (firings: number): number => {
    for (let firing = 0; firing < firings; firing++) {
      let best: { score: number; t: number; bag: number } | undefined;
      for (const t of enabling.transitions.subarray(0, rule.enabled(marking, enabling).count)) {
        const bag = rule.pickBag(t, marking, uniform(stream));
        const score = gainOf(t, bag) + 2 * uniform(stream);
        if (!best || score > best.score) best = { score, t, bag };
      }
      if (best) rule.fire(best.t, best.bag, marking);
      else marking.set(model.initial);
      after.set(marking);
    }
    return total(marking) - total(model.initial);
  };
  const keepsGaining = (): boolean => {
    for (let [firings, gain] = [CLIMB.first, 0]; firings <= CLIMB.last; firings *= 4) {
      const before = gain;
      gain = climb(firings);
      if (gain <= 2 * before) return false;
    }
    return true;
  };
  // A walk that overflows, or meets a fault, leaves the matter to the exploration.
  if (!unlessInvalid(() => attempt(keepsGaining).found)) return false;
  const open = openPlaces(model);
  const thresholds = limitsFor(model.transitions.flatMap(steeringFormulas), open, marking.length);
  return sumBy(open, (place) => marking[place] - model.initial[place]) > sumOf([...thresholds.values()]);
}

/** Any other place acts alike at all high levels. */
function placesThatSteer(model: Model): Set<number> {
  const places = new Set<number>();
  for (const transition of model.transitions) {
    const { servers, inputs, delay } = transition;
    for (const place of placesInExpressions(model, transition)) places.add(place);
    for (const { place } of constantOf(servers) === 1 ? [] : inputs) places.add(place);
    for (const each of [...markingArguments(delay), delay?.speed, delay?.aged]) if (each) variablesOf(each, places);
    placesInBags(transition, places);
  }
  return places;
}

/** Bounds on what a firing adds to the place on average, from a walk in which its tokens are held as they are. */
function driftOf(rule: FiringRule, marking: Marking, place: number): Interval {
  const [enabling, stream] = [new Enabling(rule.model), randomStream(1, 0)];
  const means: number[] = [];
  let drift: Interval = [0, 0];
  try {
    while (means.length < (drift[1] < 0 ? BATCHES.least : BATCHES.most)) {
      let sum = 0;
      for (let k = 0; k < FIRINGS_A_BATCH; k++)
        sum += step(rule, rule.enabled(marking, enabling), marking, place, stream);
      const count = means.push(sum / FIRINGS_A_BATCH);
      const mean = sumOf(means) / count;
      const error = STANDARD_ERRORS * Math.sqrt(sumBy(means, (each) => (each - mean) ** 2) / count / (count - 1));
      drift = [mean - error, mean + error];
    }
  } catch (error) {
    // The expressions need not make sense in markings that the net never reaches.
    if (!(error instanceof SojournError)) throw error;
    return [0, 0];
  }
  return drift;
}

/** Fires at random, but for the place, and returns the gain that it could expect. Every delay counts as exponential. */
function step(rule: FiringRule, enabling: Enabling, marking: Marking, place: number, stream: Stream): number {
  let [rates, gain, next] = [0, 0, marking];
  for (let k = 0; k < enabling.count; k++) {
    const t = enabling.transitions[k];
    const { delay } = rule.model.transitions[t];
    const speed = delay?.speed ? evaluate(delay.speed, marking) : 1;
    const rate =
      (speed * enabling.intensities[k]) / (delay ? Math.max(1e-100, distributionOf(delay, marking).mean) : 1);
    const after = afterFiring(rule, t, marking, stream);
    rates += rate;
    gain += rate * (after[place] - marking[place]);
    if (uniform(stream) * rates < rate) next = after;
  }
  next[place] = marking[place];
  marking.set(next);
  return gain / rates || 0;
}

function afterFiring(rule: FiringRule, t: number, marking: Marking, stream: Stream): Marking {
  const after = marking.slice();
  rule.fire(t, rule.pickBag(t, marking, uniform(stream)), after);
  return after;
}
