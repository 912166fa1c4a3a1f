import type { PlayOptions, TimeUnit } from '../../options/play';
import { NO_TRANSITION } from '../simulation/run';
import type { TokenGame } from './game';

const MILLISECONDS: Record<TimeUnit, number> = {
  milliseconds: 1,
  seconds: 1e3,
  minutes: 6e4,
  hours: 36e5,
  days: 864e5,
};
const END_OF_CALENDAR = Date.UTC(10_000, 0);

/** Process-mining tools want a date, so time 0 is the start of 1970. */
function timestamp(time: number, unit: TimeUnit): string | null {
  const since = Math.round(time * MILLISECONDS[unit]);
  return since < END_OF_CALENDAR ? new Date(since).toISOString() : null;
}

/** The trace under a heading, as process-mining tools read it. A game without records is one case. */
export function eventLog(
  { model, steps }: TokenGame,
  { timeUnit = 'seconds' }: Pick<PlayOptions, 'case' | 'timeUnit'>,
): (string | number | null)[][] {
  const firings = steps.filter(({ transition }) => transition !== NO_TRANSITION);
  return [
    ['case', 'activity', 'time', 'timestamp'],
    ...firings.map(({ transition, time }) => [1, model.transitions[transition].name, time, timestamp(time, timeUnit)]),
  ];
}
