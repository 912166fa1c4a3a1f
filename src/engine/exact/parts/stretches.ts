import { MethodError } from '../../../net/errors';
import { constantOf } from '../../../net/expression/formula';
import { formatCount } from '../../../net/numbers';
import { Dates, frozenAt, hasTurn, isLater, sameInstant } from '../../model/dates';
import type { Model } from '../../model/model';
import { datesRefusal, type OwnTime } from './own-time';

const MOST_DATES = 100_000;

/** From a date to the next. */
export interface Stretch {
  from: number;
  speed: number;
  /** The part's own time at its start. */
  age: number;
  /** If it starts with a turn: the own time that this ends. */
  ended?: number;
}

/** After time 0. Throws a MethodError if they are too many. */
export function datesUpTo(dates: Dates, horizon: number): number[] {
  if (dates.countUpTo(horizon) > MOST_DATES) {
    const message = `an independent part would have to be followed over more than ${formatCount(MOST_DATES)} dates`;
    throw new MethodError({ code: 'limit-reached', message, advice: [{ run: 'simulate' }] });
  }
  const found: number[] = [];
  for (let date = dates.next(0); !isLater(date, horizon); date = dates.next(date)) found.push(date);
  return found;
}

export function stretchesUpTo(model: Model, { speed: formula, renewal }: OwnTime, horizon: number): Stretch[] {
  const stretches: Stretch[] = [];
  for (const from of [0, ...datesUpTo(new Dates(model), horizon)]) {
    const speed = constantOf(frozenAt(model, from)(formula)) ?? NaN;
    if (!(speed >= 0 && speed < Infinity)) throw datesRefusal();
    const last = stretches.at(-1);
    const age = last ? ageAt(last, from) : 0;
    stretches.push(renewal && hasTurn(renewal, from) ? { from, speed, age: 0, ended: age } : { from, speed, age });
  }
  return stretches;
}

export function ageAt({ from, speed, age }: Stretch, time: number): number {
  return sameInstant(time, from) ? age : age + speed * (time - from);
}
