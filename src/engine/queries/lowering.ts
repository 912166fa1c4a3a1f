import { binary, call, constant, type Formula } from '../../net/expression/formula';
import { impulsesOf, type Impulse, type ObservationKind, type Query, type QueryOf } from '../../net/query';
import { firingRate } from '../model/busy-servers';
import type { Model } from '../model/model';
import { hasRate } from '../model/tables';
import { sumOf } from '../model/totals';
import type { Accuracy } from '../numerics/accuracy';
import { needsTime, type Value } from './measures';
import { quantileOf, type Answering } from './quantile';

export type RewardQuery = QueryOf<'state' | 'accumulated' | 'until'>;
export type ImpulseQuery = QueryOf<'impulse-rate' | 'impulse-total' | 'impulses-until'>;

/** Says whether the firings of a query are added up or taken in a unit of time. */
export function overFirings(
  query: ImpulseQuery | QueryOf<'each-firing' | 'throughput' | 'firings'>,
  time?: number,
): ImpulseQuery {
  if (query.observation === 'impulses-until') return query;
  const isTotal = {
    throughput: false,
    'impulse-rate': false,
    firings: true,
    'impulse-total': true,
    'each-firing': time !== undefined,
  };
  return {
    observation: isTotal[query.observation] ? 'impulse-total' : 'impulse-rate',
    statistic: 'mean',
    impulses: impulsesOf(query),
  };
}

/**
 * An exponential transition fires at its rate, so on average its impulses are a function of the marking, which every
 * method can weigh. The query keeps the others.
 */
export function lowered(model: Model, query: ImpulseQuery): { reward?: RewardQuery; rest?: ImpulseQuery } {
  const isRated = ({ transition }: Impulse): boolean => hasRate(model.transitions[transition]);
  const [rated, others] = [query.impulses.filter(isRated), query.impulses.filter((each) => !isRated(each))];
  const rest = others.length > 0 ? { ...query, impulses: others } : undefined;
  if (rest && rated.length === 0) return { rest };
  const rewards = rated.map(({ transition, value }): Formula => {
    const rate = firingRate(model, model.transitions[transition]);
    return value.kind === 'constant' && value.value === 1
      ? rate
      : call('if', [rate, binary(rate, '*', value), constant(0)]);
  });
  const common = { statistic: 'mean', value: rewards.length === 1 ? rewards[0] : sumOf(rewards) } as const;
  switch (query.observation) {
    case 'impulse-rate':
      return { reward: { observation: 'state', ...common }, rest };
    case 'impulse-total':
      return { reward: { observation: 'accumulated', ...common }, rest };
    case 'impulses-until':
      return { reward: { observation: 'until', ...common, goal: query.goal, fires: query.fires }, rest };
  }
}

const LOWERED: ObservationKind[] = [
  'impulse-rate',
  'impulse-total',
  'each-firing',
  'impulses-until',
  'state-quantile',
  'firing-quantile',
];

/** Whether `byLowering` answers it. */
export function isLowered({ observation }: Query): boolean {
  return LOWERED.includes(observation);
}

/** Answers queries over firings and quantiles through simpler ones. Undefined for a query that it leaves to the method. */
export function byLowering(
  model: Model,
  query: Query,
  { answer, valuesOf }: Answering,
  accuracy: Accuracy,
  time?: number,
): Value | undefined {
  switch (query.observation) {
    case 'impulse-rate':
    case 'impulse-total':
    case 'each-firing':
    case 'impulses-until': {
      const untimed = time === undefined && needsTime(query);
      if (untimed) return { value: null, reason: untimed };
      const { reward, rest } = lowered(model, overFirings(query, time));
      const [first, second = { value: 0 }] = [reward, rest]
        .filter((each) => each !== undefined)
        .map((each) => answer(each));
      if (first.value === null || !rest || !reward) return first;
      return second.value === null ? second : { value: first.value + second.value };
    }
    case 'state-quantile':
    case 'firing-quantile':
      return quantileOf(
        query,
        { answer: (each) => byLowering(model, each, { answer }, accuracy, time) ?? answer(each), valuesOf },
        accuracy,
      );
    default:
      return undefined;
  }
}
