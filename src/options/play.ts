import { SEED } from './common';
import { given, without } from './conditions';
import type { Schema, ValuesOf } from './schema';
import { choice, expression, many, text, whole, yesOrNo } from './values';

export const MAX_STEPS = 500_000;
export const STEPS = 20;
export const STEPS_TO_A_CONDITION = 100_000;

export const TIME_UNITS = {
  milliseconds: 'Milliseconds',
  seconds: 'Seconds',
  minutes: 'Minutes',
  hours: 'Hours',
  days: 'Days',
};

export type TimeUnit = keyof typeof TIME_UNITS;

export const PLAY = {
  options: {
    fire: {
      type: many(text),
      label: 'Fire',
      help: 'fire these transitions first, as in "arrive, serve[x=1], route:2" ([x=1] picks a binding, and :2 an output bag)',
      more: '`serve(4)` picks the token with that number. An unusual name goes in double quotes.',
      argument: 'sequence',
    },
    steps: {
      type: whole(0, MAX_STEPS),
      label: 'Steps',
      help: 'then fire this many at random',
      more: 'A seed gives the same game here and in the page.',
      argument: 'count',
      otherwise: `${STEPS}, 0 after --fire, and ${STEPS_TO_A_CONDITION} with --until`,
    },
    until: {
      type: expression,
      label: 'Until',
      help: 'stop in the first marking, vanishing or not, where this holds, as in "#jobs >= 3"',
      more: 'The exit status is 3 if none comes.',
      argument: 'condition',
    },
    seed: SEED,
    csv: { type: yesOrNo, label: 'CSV', help: 'print the trace as CSV', needs: [without('json')] },
    eventLog: {
      type: yesOrNo,
      label: 'Event log',
      help: 'print the trace as an event log in CSV: case, activity, time, timestamp and the fields',
      needs: [without('json'), without('csv')],
    },
    case: {
      type: text,
      label: 'Case',
      help: 'the field that tells the cases of the event log apart',
      argument: 'field',
      otherwise: 'each token is a case',
      needs: [given('eventLog')],
    },
    timeUnit: {
      type: choice(TIME_UNITS),
      label: 'Unit of time',
      help: 'the unit of model time, for the timestamps of the event log',
      argument: 'unit',
      default: 'seconds',
      needs: [given('eventLog')],
    },
  },
} as const satisfies Schema;

export type PlayOptions = ValuesOf<typeof PLAY.options>;
