import { SAMPLING, unreachablePrecision } from './sampling';
import type { Schema, ValuesOf } from './schema';
import { assignments, choice, many, numberWhere, text, whole } from './values';

const MOST_PERCENTILES = 100;
const end = { type: text, argument: 'transition', required: true, page: 'own' } as const;
const percent = numberWhere((value) => value > 0 && value < 100, 'above 0 and below 100');

/** Which job a transition takes from a place that holds several. */
export const TAKINGS = {
  oldest: 'The one that has been there longest',
  newest: 'The one that came last',
  random: 'Any of them, each as likely',
  own: 'Each server keeps to a job of its own',
};

export type Taking = keyof typeof TAKINGS;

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
    jobPlaces: {
      type: many(text),
      label: 'Job places',
      help: 'a place whose tokens are the job',
      alias: 'jobPlace',
      argument: 'place',
      otherwise: 'from the net',
    },
    takes: {
      type: assignments(choice(TAKINGS)),
      label: 'Takes',
      help: 'which of several jobs a transition takes, as in serve=random',
      more: 'One of `oldest`, `newest`, `random` and `own`; see [response times](response-times.md#when-it-asks).',
      argument: 'transition=job',
      otherwise: 'from the net',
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
