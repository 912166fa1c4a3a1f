import { binary, call, constant, type Formula } from '../../net/expression/formula';
import { impulsesOf, rewardOf, type FiringSample, type Impulse, type Query, type QueryOf } from '../../net/query';
import { firingRate } from '../model/busy-servers';
import type { Model } from '../model/model';
import { hasRate } from '../model/tables';
import { sumOf } from '../model/totals';
import { countsDecide, readsTokens } from './records/reading';
import { readsNow } from './slots';

/** What a run adds up for a query: a function of the marking over time, and impulses at firings. */
export interface Reward {
  rate: Formula;
  impulses: Impulse[];
}

/** The rates of more transitions than these would make every firing dear. */
const MOST_AS_RATES = 16;
const ZERO = constant(0);

/** `longRun` is false for runs that end, at a time or at a goal. */
export function rewardIn(model: Model, query: Query, longRun: boolean): Reward {
  switch (query.observation) {
    case 'state':
      return { rate: longRun ? query.value : ZERO, impulses: [] };
    case 'accumulated':
    case 'until':
    case 'throughput':
    case 'firings':
    case 'impulse-total':
    case 'impulses-until':
      return { rate: rewardOf(query), impulses: impulsesOf(query) };
    case 'each-firing':
      return asRates(model, query.impulses);
    case 'impulse-rate':
      // At an instant the rates are read from the marking; see `OutcomeReader`.
      if (longRun) return asRates(model, query.impulses);
      return {
        rate: ZERO,
        impulses: query.impulses.filter(({ transition }) => !hasRate(model.transitions[transition])),
      };
    case 'reach':
      // It adds nothing, unless a condition is undefined.
      return { rate: binary(ZERO, '*', decidedBy(query)), impulses: [] };
    // A quantile has its mean beside it, by which the warm-up is judged.
    case 'state-quantile':
      return { rate: longRun ? whereGiven(query) : ZERO, impulses: [] };
    case 'firing-quantile':
      return asRates(
        model,
        query.samples.map((each) => ({ transition: each.transition, value: whereGiven(each) })),
      );
    case 'run':
    case 'run-quantile':
    case 'mistake':
      return { rate: ZERO, impulses: [] };
  }
}

/**
 * The same mean, with the impulses of exponential transitions times their rates. That is known well long before a rare
 * firing comes.
 */
export function asRates(model: Model, impulses: Impulse[]): Reward {
  const { timed, rest } = takenAsRates(model, impulses);
  const rates = timed.map(({ transition, value }) => weighted(firingRate(model, model.transitions[transition]), value));
  return { rate: rates.length > 1 ? sumOf(rates) : (rates.at(0) ?? ZERO), impulses: rest };
}

/**
 * The firings that are weighed by their rates, and the rest. One that reads the time would change within a stay, and one
 * that reads fields with the tokens that it takes.
 */
export function takenAsRates<Each extends FiringSample>(model: Model, all: Each[]): { timed: Each[]; rest: Each[] } {
  const isSteady = ({ transition, value, condition = ZERO }: Each): boolean =>
    hasRate(model.transitions[transition]) &&
    countsDecide(model, model.transitions[transition]) &&
    ![value, condition].some((each) => readsNow(model, each) || readsTokens(model, each));
  const timed = all.filter(isSteady);
  return timed.length > MOST_AS_RATES
    ? { timed: [], rest: all }
    : { timed, rest: all.filter((each) => !isSteady(each)) };
}

/** The value may be undefined where it has no weight. */
export function weighted(weight: Formula, value: Formula): Formula {
  return call('if', [weight, binary(weight, '*', value), ZERO]);
}

/** Holds in the markings that decide whether the goal is reached, either way. */
export function decidedBy({ goal, holds }: Pick<QueryOf<'reach'>, 'goal' | 'holds'>): Formula {
  return binary(goal, 'or', binary(holds, '=', ZERO));
}

function whereGiven({ value, condition }: Omit<FiringSample, 'transition'>): Formula {
  return condition ? weighted(condition, value) : value;
}
