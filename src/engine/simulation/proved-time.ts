import { evaluate, variablesOf } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import { formulasOf, goalOf, impulsesOf, runPartsOf, type Query } from '../../net/query';
import type { Model } from '../model/model';
import type { Value } from '../queries/measures';
import { hasRecords } from './dependencies';
import { everChanging } from './periods';
import { isDate } from './records/dates';
import { readsTokens } from './records/reading';
import { readsNow, readsSlot, setSlots } from './slots';
import { averageWhileStill, integralWhileStill } from './time-averages';

/** What the way in which a net or a query reads the time settles: that it has no value, or one that needs no run. */
export function valuesByTime(model: Model, time: number | undefined): (query: Query) => Value | undefined {
  const changing = time === undefined ? everChanging(model) : undefined;
  const refusal = (reason: string): Value => ({ value: null, reason });
  return (query) => {
    const all = [query, ...runPartsOf(query)];
    const conditions = all.flatMap((each) => [
      goalOf(each)?.goal,
      each.observation === 'reach' ? each.holds : undefined,
    ]);
    if (conditions.some((each) => each && readsNow(model, each)))
      return refusal('a goal can read now only as in now >= 100 or now < 100; write what repeats as a schedule');
    const isLongRun = time === undefined && all.length === 1 && !goalOf(query);
    if (isLongRun && formulasOf(query).some((each) => readsNow(model, each) && !readsTokens(model, each)))
      return refusal('it reads now, which has no value in the long run; give a time');
    if (isLongRun && hasRecords(model) && impulsesOf(query).some((each) => isDate(model, each)))
      return refusal('it is a date, which has no value in the long run; take it from now, or give a time');
    const value = ofTimeAlone(model, query, time);
    if (value !== undefined) return { value };
    if (!isLongRun || !changing) return undefined;
    return refusal(
      `the delay of ${quoteName(changing.name)} changes with now for ever, so there is no long run; give a time`,
    );
  };
}

/** For a query that reads schedules or the time, and no place. */
function ofTimeAlone(model: Model, query: Query, time: number | undefined): number | undefined {
  if (query.observation !== 'state' && query.observation !== 'accumulated') return undefined;
  const { places, initial } = model;
  if (
    !readsSlot(model, query.value) ||
    readsTokens(model, query.value) ||
    [...variablesOf(query.value)].some((place) => !places[place].slot)
  )
    return undefined;
  const marking = initial.slice();
  setSlots(model, marking, time ?? 0);
  if (time === undefined) {
    const average = averageWhileStill(model, query.value, marking);
    return Number.isNaN(average) ? undefined : average;
  }
  if (query.observation === 'state') return evaluate(query.value, marking);
  return integralWhileStill(model, query.value, marking, 0, time);
}
