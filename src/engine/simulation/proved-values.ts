import {
  constant,
  constantOf,
  evaluate,
  isCondition,
  isOpaque,
  variablesOf,
  type Formula,
} from '../../net/expression/formula';
import { linearForm, type Linear } from '../../net/expression/linear';
import {
  CLOCKS,
  DATES,
  DROPS,
  MARKOVIAN,
  requireSupport,
  unsupportedQuery,
  WEAR,
  type MethodSupport,
} from '../../net/features';
import { impulsesOf, transitionsOf, untaught, type Impulse, type Query, type QueryOf } from '../../net/query';
import { holdersOf } from '../graph/sets';
import { FiringRule } from '../model/firing-rule';
import { sumBy } from '../numerics/arithmetic';
import { needsTime, neverGiven, type Value } from '../queries/measures';
import type { Model } from '../model/model';
import { changesOf, hasFixedArcs, hasRate, placesRead, placesWritten } from '../model/tables';
import { featuresOf, isMarkovian } from '../model/features';
import { readingSchedules } from './dependencies';
import { GoalProofs } from './proved-goals';
import { valuesByTime } from './proved-time';
import { countsDecide, readsTokens } from './records/reading';
import { asRates } from './rewards';
import { atTimeZero, Exploration, type SumToGoal } from './exploration';
import { overRuns, provedOverRuns } from './runs/over-runs';
import { rangeOfValues, setSlots } from './slots';

/** What is known of a query before any run. */
export interface Proved {
  /** Present when there is nothing to estimate. */
  value?: Value;
  /** The query's value lies within these. */
  least: number;
  most: number;
  /** How far its integrand may be from the usual in a marking that was never seen. */
  step: number;
  /** For a sum over firings: what one that was never seen may add. */
  jump?: number;
}

/** What the estimators have been taught. Every query passes here first, and one that is not listed gets no value. */
const SIMULATOR: MethodSupport = {
  name: 'the simulator',
  features: [...MARKOVIAN, ...CLOCKS, ...DROPS, ...DATES, ...WEAR, 'records'],
  observations: [
    'state',
    'throughput',
    'firings',
    'accumulated',
    'until',
    'fires',
    'reach',
    'impulses-until',
    'impulse-rate',
    'impulse-total',
    'each-firing',
    'state-quantile',
    'firing-quantile',
    'run',
    'run-quantile',
  ],
  statistics: ['mean', 'probability', 'quantile'],
};

/** Of a formula that reads more places and is not linear, only so many are tried for its step. */
const PLACES_TRIED = 1000;

export function proveValues(model: Model, whole: Exploration, time: number | undefined): Proved[] {
  requireSupport(featuresOf(model), SIMULATOR);
  const longRun = time === undefined;
  const exploration = time === 0 ? new Exploration(atTimeZero(model)) : whole;
  const goals = new GoalProofs(model, whole);
  const rule = time === 0 ? new FiringRule(model) : undefined;
  const isInvariant = invariantTest(model);
  const markovian = isMarkovian(model);
  const marking = model.initial.slice();
  setSlots(model, marking, time ?? 0);
  const byTime = valuesByTime(model, time);
  const neverNegative = signTest(model);
  const rangeOf = (formula: Formula): [number, number] => {
    if (isInvariant(formula)) return [evaluate(formula, marking), evaluate(formula, marking)];
    const most = isCondition(formula) ? 1 : Infinity;
    return exploration.range(formula, longRun) ?? [neverNegative(formula) ? 0 : -Infinity, most];
  };
  const known = (value: Value): Proved => ({ value, least: -Infinity, most: Infinity, step: 0 });

  const ofTransition = (query: Extract<Query, { transition: number }>): Proved => {
    const { transition: t, observation } = query;
    const rate = steadyRate(model, t);
    if (rate !== undefined) return known({ value: observation === 'firings' ? rate * (time ?? 0) : rate });
    // At time 0 a transition has a throughput, though it has not fired.
    const idle =
      rule && observation === 'throughput'
        ? whole.neverFires(t, false) ||
          (hasRate(model.transitions[t]) &&
            countsDecide(model, model.transitions[t]) &&
            !readingSchedules(model).includes(t) &&
            exploration.always((each) => rule.intensity(t, each) === 0))
        : exploration.neverFires(t, longRun);
    return idle ? known({ value: 0 }) : { least: 0, most: Infinity, step: 1, jump: 1 };
  };
  const upToGoal = (query: SumToGoal): Proved => {
    const value = goals.sum(query);
    if (value) return known(value);
    if (query.observation === 'impulses-until') return byFirings(query.impulses);
    return { least: neverNegative(query.value) ? 0 : -Infinity, most: Infinity, step: stepOf(query.value, marking) };
  };
  const byFirings = (impulses: Impulse[], range?: [number, number]): Proved => {
    const jumpOf = ({ value }: Impulse): number => Math.abs(constantOf(value) ?? stepOf(value, marking));
    const jump =
      range && range[1] - range[0] < Infinity
        ? range[1] - range[0]
        : impulses.reduce((most, each) => Math.max(most, jumpOf(each)), 0);
    const least = impulses.every(({ value }) => neverNegative(value)) ? 0 : -Infinity;
    return { least, most: Infinity, step: jump, jump };
  };
  /** A rate is for a unit of time, and a total for the time asked for. */
  const ofImpulses = (impulses: Impulse[], isRate: boolean): Proved => {
    const range = (isRate ? whole : exploration).rangeAtFirings(impulses, longRun);
    if (impulses.length === 0 || range?.every((end) => end === 0)) return known({ value: 0 });
    const asRate = asRates(model, impulses);
    const proved = asRate.impulses.length === 0 ? overSpan(asRate.rate, isRate ? 1 : (time ?? 0)) : undefined;
    return proved && (proved.value || (isRate && proved.most < Infinity)) ? proved : byFirings(impulses, range);
  };
  const overSpan = (formula: Formula, span: number): Proved => {
    if (span === 0) return known({ value: 0 });
    const [least, most] = rangeOf(formula);
    if (least === most) return known({ value: least * span });
    const step = most - least < Infinity ? most - least : stepOf(formula, marking);
    // A range of NaN means that the integrand is undefined somewhere; a run will tell whether that matters.
    const [low, high] = least < most ? [least, most] : [-Infinity, Infinity];
    return { least: low * span, most: high * span, step: step * span };
  };
  const overTime = (query: QueryOf<'state-quantile'>): Proved => {
    const [least, most] = query.condition ? rangeOf(query.condition) : [1, 1];
    if (most === 0) return known(neverGiven(query));
    const proved = overSpan(query.value, 1);
    // A constant has no quantile either, unless its condition sometimes holds.
    const isSure = least === 1 || (most === 1 && markovian && whole.closedClasses !== undefined);
    return isSure ? proved : { ...proved, value: undefined };
  };
  const overFirings = (query: QueryOf<'firing-quantile'>): Proved => {
    const given = query.samples.map(({ transition, condition = constant(1) }) => ({ transition, value: condition }));
    if (ofImpulses(given, longRun).value?.value === 0) return known(neverGiven(query));
    const [least, most] = exploration.rangeAtFirings(query.samples, longRun) ?? [NaN, NaN];
    return least <= most ? { least, most, step: most - least } : byFirings(query.samples);
  };

  const prove = (query: Query): Proved => {
    const reason =
      unsupportedQuery(query, SIMULATOR) ?? (longRun ? needsTime(query) : noInstantValue(model, query, markovian));
    if (reason) return known({ value: null, reason });
    const settled = byTime(query);
    if (settled) return known(settled);
    const over = overRuns(query, time);
    if (over) return provedOverRuns(over, prove);
    switch (query.observation) {
      case 'throughput':
      case 'firings':
        return ofTransition(query);
      case 'until':
      case 'impulses-until':
        return upToGoal(query);
      case 'reach':
        return { value: goals.probability(query), least: 0, most: 1, step: 1 };
      case 'impulse-rate':
        return ofImpulses(query.impulses, true);
      case 'impulse-total':
      case 'each-firing':
        return ofImpulses(query.impulses, longRun);
      case 'state':
        return overSpan(query.value, 1);
      case 'accumulated':
        return overSpan(query.value, time ?? 0);
      case 'state-quantile':
        return overTime(query);
      case 'firing-quantile':
        return overFirings(query);
      case 'run':
      case 'run-quantile':
      case 'mistake':
        throw untaught(query);
    }
  };
  return model.queries.map(prove);
}

function noInstantValue(model: Model, query: Query, markovian: boolean): string | undefined {
  const { transitions } = model;
  const isRate = query.observation === 'throughput' || query.observation === 'impulse-rate';
  const needsFields = ({ transition, value }: Impulse): boolean =>
    readsTokens(model, value) || !countsDecide(model, transitions[transition]);
  if (isRate && impulsesOf(query).some(needsFields))
    return 'a throughput that depends on fields is not given at an instant; use N{…} for the firings up to then';
  if (!isRate || markovian || transitionsOf(query).every((t) => hasRate(transitions[t]))) return undefined;
  return 'with general delays, dates or records, only an exponential transition has a throughput at an instant; use N{…} for its firings up to then';
}

/** The rate of an exponential transition that nothing in the marking bears on. */
function steadyRate(model: Model, t: number): number | undefined {
  const transition = model.transitions[t];
  const steady = hasRate(transition) && !transition.guard && placesRead(model, transition).size === 0;
  return steady ? constantOf(transition.rate) : undefined;
}

/** The most that one more token changes the formula by in this marking, or else 1. */
function stepOf(formula: Formula, marking: Float64Array): number {
  const before = evaluate(formula, marking);
  const places = [...variablesOf(formula)];
  const terms = places.length > PLACES_TRIED ? linearForm(formula)?.terms : undefined;
  let step = 0;
  for (const times of terms?.values() ?? []) step = Math.max(step, Math.abs(times));
  for (let at = 0; !terms && at < places.length; at += Math.ceil(places.length / PLACES_TRIED)) {
    const tokens = marking[places[at]]++;
    step = Math.max(step, Math.abs(evaluate(formula, marking) - before));
    marking[places[at]] = tokens;
  }
  return step > 0 && step < Infinity ? step : 1;
}

function signTest({ places }: Model): (formula: Formula) => boolean {
  const neverNegative = (formula: Formula): boolean => {
    if (formula.kind === 'constant') return formula.value >= 0;
    if (formula.kind === 'variable') {
      const { slot, holds: data } = places.at(formula.index) ?? {};
      if (data) return data.kind === 'total' && neverNegative(data.operands[1]);
      return typeof slot !== 'object' || rangeOfValues(slot)[0] >= 0;
    }
    if (isOpaque(formula)) return false;
    if (formula.kind === 'infix')
      return isCondition(formula) || (!formula.operators.includes('-') && formula.operands.every(neverNegative));
    if (formula.name === 'max') return formula.operands.some(neverNegative);
    return formula.name !== 'log' && formula.operands.every(neverNegative);
  };
  return neverNegative;
}

/** Proves that no firing changes a formula: it is a weighted sum that each firing keeps, or is made of such sums. */
function invariantTest({ places, transitions }: Model): (formula: Formula) => boolean {
  const outcomes = transitions.flatMap((transition) => transition.bags.map((bag) => ({ transition, bag })));
  const writers = holdersOf(outcomes, places.length, ({ transition, bag }) => placesWritten(transition, bag));
  const keeps = ({ terms }: Linear, { transition, bag }: (typeof outcomes)[number]): boolean =>
    hasFixedArcs(transition) &&
    sumBy(changesOf(transition, bag), ({ place, delta }) => delta * (terms.get(place) ?? 0)) === 0;
  const isInvariant = (formula: Formula): boolean => {
    const form = linearForm(formula);
    if (!form) return 'operands' in formula && formula.operands.every(isInvariant);
    return [...form.terms.keys()].every(
      (place) => !places[place].slot && writers[place].every((at) => keeps(form, outcomes[at])),
    );
  };
  return isInvariant;
}
