import { SojournError } from '../../../net/errors';
import { constantOf, variablesOf } from '../../../net/expression/formula';
import { varies } from '../../markov/regenerative/clocks';
import { Enabling, FiringRule } from '../../model/firing-rule';
import type { Marking, Model } from '../../model/model';
import { distributionOf } from '../../stats/distributions';
import { randomStream, uniform } from '../../stats/random';
import { placesInExpressions } from '../../structure/influence';
import type { Limits } from './region';

const FIRINGS = 3000;
const FARTHEST = 2 ** 44;
const SPACING = 8;
/** Standard deviations of a walk without drift. */
const CLEAR_RISE = 5;

/**
 * A place and a number of tokens, beyond its limit, from which it grows on. No truncation shows this: a server that
 * slows down under load looks stable until the rare day on which it falls behind for good. Short walks look for it.
 */
export function runawayPlace(
  model: Model,
  limits: Limits,
  usual: Marking,
): { place: number; tokens: number } | undefined {
  const rule = new FiringRule(model);
  const steering = placesThatSteer(model);
  for (const [place, limit] of [...limits].filter(([each]) => steering.has(each))) {
    // A source that is on for a long time makes the place rise at any level, and the truncation has weighed that.
    const expected = Math.max(0, riseFrom(rule, usual.with(place, Math.floor(limit / 2)), place));
    for (let tokens = limit; tokens < FARTHEST; tokens *= SPACING) {
      if (riseFrom(rule, usual.with(place, tokens), place) > expected + CLEAR_RISE) return { place, tokens };
    }
  }
  return undefined;
}

/** Whether these places, which rise as far as they were followed, fall from some higher level. */
export function drainsFarOut(model: Model, places: number[], usual: Marking): boolean {
  const [rule, steering] = [new FiringRule(model), placesThatSteer(model)];
  return places.every(
    (place) => steering.has(place) && riseFrom(rule, usual.with(place, FARTHEST), place) < -CLEAR_RISE,
  );
}

/** Any other place acts alike at all high levels. */
function placesThatSteer(model: Model): Set<number> {
  const places = new Set<number>();
  for (const transition of model.transitions) {
    const { servers, inputs, bags, delay } = transition;
    for (const place of placesInExpressions(model, transition)) places.add(place);
    for (const { place } of constantOf(servers) === 1 ? [] : inputs) places.add(place);
    const formulas = bags.flatMap(({ share, outputs }) => [share, ...outputs.map(({ weight }) => weight)]);
    for (const formula of [...formulas, ...(delay && varies(delay) ? delay.arguments : [])])
      variablesOf(formula, places);
  }
  return places;
}

/** What a walk adds to the place, in standard deviations. Every delay counts as exponential. */
function riseFrom(rule: FiringRule, marking: Marking, place: number): number {
  const { model } = rule;
  const [enabling, stream, first] = [new Enabling(model), randomStream(1, 0), marking[place]];
  let squares = 0;
  try {
    for (let firing = 0; firing < FIRINGS && rule.enabled(marking, enabling).count > 0; firing++) {
      const rates = enabling.intensities.subarray(0, enabling.count).map((intensity, k) => {
        const { delay } = model.transitions[enabling.transitions[k]];
        return delay ? intensity / Math.max(1e-100, distributionOf(delay, marking).mean) : intensity;
      });
      let draw = uniform(stream) * rates.reduce((sum, rate) => sum + rate);
      const t =
        enabling.transitions[
          Math.max(
            0,
            rates.findIndex((rate) => (draw -= rate) < 0),
          )
        ];
      const before = marking[place];
      rule.fire(t, rule.pickBag(t, marking, uniform(stream)), marking);
      squares += (marking[place] - before) ** 2;
    }
  } catch (error) {
    // The expressions need not make sense in markings that the net never reaches.
    if (!(error instanceof SojournError)) throw error;
  }
  return (marking[place] - first) / Math.sqrt(squares) || 0;
}
