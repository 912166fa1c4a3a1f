import { SAMPLING, unreachablePrecision } from './sampling';
import type { Schema, ValuesOf } from './schema';
import { many, numberWhere, text, whole } from './values';

const MOST_PERCENTILES = 100;
const end = { type: text, argument: 'transition', required: true, page: 'own' } as const;
const percent = numberWhere((value) => value > 0 && value < 100, 'above 0 and below 100');

export const RESPONSE = {
  options: {
    from: { ...end, label: 'From', help: 'the transition whose firing starts a response time' },
    to: { ...end, label: 'To', help: 'the transition whose firing ends it' },
    percentiles: {
      type: many(percent, MOST_PERCENTILES),
      label: 'Percentiles',
      help: 'a percentile to estimate',
      alias: 'percentile',
      argument: 'percent',
      default: [50, 90, 95, 99],
    },
    initialJobs: {
      type: whole(0),
      label: 'Jobs at the start',
      help: 'the jobs between the two at the start, which are not timed',
      argument: 'count',
      otherwise: 'from the net',
    },
    ...SAMPLING,
  },
  clash: unreachablePrecision,
} as const satisfies Schema;

export type ResponseOptions = ValuesOf<typeof RESPONSE.options>;
