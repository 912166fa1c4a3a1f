import { listNames } from '../../../net/words';
import type { Delay, Model } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { distributionOf } from '../../stats/distributions';
import { clocksOf, leftOf, NO_CLOCK } from '../general/clock-state';
import type { Evidence, LongRunView } from './evidence';

/** A replication must be this many times as long as a delay that runs in it. */
export const PERIODS = 16;

/**
 * Delays that are long beside the replications. All of these set such a clock at about the same time, so they agree
 * with each other about a part of its period.
 */
export function longDelays(
  model: Model,
  queries: number[],
  { ends, time, counts }: Pick<LongRunView, 'ends' | 'time' | 'counts'>,
  growth: number,
): Evidence[] {
  const length = time / ends.length;
  const found = model.transitions.flatMap(({ name, delay }, t) => {
    if (!delay) return [];
    const ages = delay.memory === 'age';
    const periods = ends.flatMap(({ clocks }) => {
      if (!clocks) return [];
      const [paused, oldest] = [clocks.lastPaused[t], clocksOf(clocks, t).at(0)];
      const clock = oldest ?? paused;
      if (clock === NO_CLOCK) return [];
      const { agenda, paces } = clocks;
      const speed = paces?.[t] ? paces[t].own.now[0] / agenda.now[0] || 1 : 1;
      // The age that a clock began with took none of the run's time.
      const drawn = (delay.aged ? agenda.delay[clock] : clocks.drawn[clock]) / speed;
      const age = drawn - (oldest === undefined ? agenda.delay[clock] : leftOf(clocks, clock)) / speed;
      if (counts[t] > 0) return [ages ? Math.max(drawn, time / counts[t]) : drawn];
      // A time-out that is started again and again is young, and may never run out.
      return ages && age > 0 ? [(drawn * length) / age] : age > length / 4 ? [drawn] : [];
    });
    // The replications may all stand early in the night, when the day's clock is over and the night's is young.
    const ended = counts[t] >= ends.length / 2 ? Math.min(length, fixedMean(delay)) : 0;
    const period = periods.sort((a, b) => b - a).at(ends.length >> 2) ?? ended;
    const factor = (PERIODS * period) / length;
    return factor > growth ? [{ name, factor }] : [];
  });
  if (found.length === 0) return [];
  const names = listNames(found.map(({ name }) => name));
  const message = `the replications are short beside the delay of ${names}, so they all describe the same part of its period`;
  return [
    {
      code: 'in-phase',
      message,
      queries,
      longDelays: found.length,
      factor: 1.25 * found.reduce((most, { factor }) => Math.max(most, factor), 0),
    },
  ];
}

/** 0 where it depends on the marking. */
function fixedMean(delay: Delay): number {
  return isFixedDelay(delay) && !delay.aged && !delay.speed ? distributionOf(delay).mean : 0;
}
