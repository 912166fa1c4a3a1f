import { constantOf, isCondition, variablesOf, type Formula } from '../../net/expression/formula';
import { rangeOf, truthOf } from '../../net/expression/interval';
import { linearForm } from '../../net/expression/linear';
import { commonPeriod } from '../model/dates';
import { formulasIn } from '../model/formulas';
import type { Model, ModelTransition } from '../model/model';
import { readsTokens } from './records/reading';
import { datesOf, hasDates, nowSlot, readsNow } from './slots';

/** How a net's dependence on time repeats. Replications are all in phase, so a long run must keep to this. */
export interface Periods {
  /** Before this, the net is not yet what it will be for ever. */
  start: number;
  /** Of everything together; or the longest, where they have no common multiple within reach. 0 if nothing repeats. */
  period: number;
  /** In that case, the longest time that two of them take to come into all their relative phases. Otherwise 0. */
  beat: number;
}

/** A common period is kept to if it is at most so many of the longest. */
const MOST_MULTIPLES = 64;
/** A coincidence of two periods that comes only every so many of the longer one has no weight. */
const HIGHEST_HARMONIC = 128;
/** The times from which a delay may be found to have stopped changing, other than 0. */
const STARTS = { earliest: 1 / 0x10_0000, latest: 1e15 };

/** For a model with slots. Undefined when nothing in it depends on the time. */
export function periodsOf(model: Model): Periods | undefined {
  const ofDelays = model.transitions.flatMap((each) => (nowSlot(model) < 0 ? [] : (rhythmOf(model, each) ?? [])));
  if (!hasDates(model) && ofDelays.every(({ start, periods }) => start === 0 && periods.length === 0)) return undefined;
  const dates = datesOf(model);
  const start = ofDelays.reduce((latest, each) => Math.max(latest, each.start), dates.start);
  const periods = [...new Set([...dates.periods, ...ofDelays.flatMap((each) => each.periods)])].sort((a, b) => b - a);
  const [common = Infinity, longest = 0] = [commonPeriod(periods), periods.at(0)];
  if (common <= MOST_MULTIPLES * longest) return { start, period: common, beat: 0 };
  let beat = 0;
  for (const [at, long] of periods.entries())
    for (const short of periods.slice(at + 1)) beat = Math.max(beat, beatOf(long, short));
  return { start, period: longest, beat: Math.min(common, Math.max(longest, beat)) };
}

/** The first end of a whole period that is not before the time. */
export function endOfPeriod({ start, period }: Periods, time: number): number {
  const whole = period > 0 ? Math.max(0, Math.ceil((time - start) / period - 1e-9)) : 0;
  return Math.max(time, start + whole * period);
}

/** A transition whose delay goes on changing with the time, so that the net has no long run. */
export function everChanging(model: Model): ModelTransition | undefined {
  return nowSlot(model) < 0 ? undefined : model.transitions.find((each) => !rhythmOf(model, each));
}

/**
 * Where k long periods are nearly h short ones, their phases drift apart slowly, and an average over a shorter time is
 * off by about 1 / k. The best such pairs come from the continued fraction of the ratio.
 */
function beatOf(long: number, short: number): number {
  const ratio = long / short;
  let beat = 0;
  for (let [k, before, rest] = [1, 0, ratio]; k <= HIGHEST_HARMONIC;) {
    const drift = Math.abs(k * ratio - Math.round(k * ratio));
    if (drift <= 8 * Number.EPSILON * k * ratio) return Math.max(beat, k * long);
    beat = Math.max(beat, long / drift / k);
    rest = 1 / (rest - Math.floor(rest));
    [k, before] = [Math.floor(rest) * k + before, k];
  }
  return beat;
}

/**
 * From when on a transition reads the time only through `mod(now, period)`, if at all. Undefined if that never comes. To
 * note a date in a token, or to hold the time against such a date, is the same at any time.
 */
function rhythmOf(model: Model, transition: ModelTransition): { start: number; periods: number[] } | undefined {
  const formulas = formulasIn(transition).filter((formula) => readsNow(model, formula));
  if (formulas.length === 0) return { start: 0, periods: [] };
  const now = nowSlot(model);
  const noted = new Set(transition.bags.flatMap(({ made = [] }) => made.flatMap(({ values }) => values)));
  const low = Float64Array.from(model.places, ({ slot }) => (slot ? -Infinity : 0));
  const high = Float64Array.from(model.places, () => Infinity);
  for (let start = 0; start <= STARTS.latest; start = Math.max(2 * start, STARTS.earliest)) {
    low[now] = start + Number.MIN_VALUE;
    const periods: number[] = [];
    const repeats = (formula: Formula, mayBeDate = false): boolean => {
      if (!variablesOf(formula).has(now)) return true;
      if (mayBeDate && linearForm(formula)?.terms.get(now) === 1) return true;
      const [least, most] = rangeOf(formula, low, high);
      if (least === most || !('operands' in formula)) return least === most;
      const [first, second, third] = formula.operands;
      const name = formula.kind === 'call' ? formula.name : undefined;
      const holds = name === 'if' ? truthOf(rangeOf(first, low, high)) : undefined;
      if (holds !== undefined) return repeats(holds ? second : third, mayBeDate);
      const slope = name === 'mod' ? linearForm(first)?.terms.get(now) : undefined;
      const period = slope && Math.abs((constantOf(second) ?? 0) / slope);
      if (period) return periods.push(period) > 0;
      const isDate = isCondition(formula) ? readsTokens(model, formula) : mayBeDate || readsTokens(model, formula);
      return formula.operands.every((each) => repeats(each, isDate));
    };
    if (formulas.every((each) => repeats(each, noted.has(each)))) return { start, periods };
  }
  return undefined;
}
