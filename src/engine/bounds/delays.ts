import type { Delay } from '../model/model';
import { isFixedDelay } from '../model/tables';
import { ageing, distributionOf } from '../stats/distributions';

/** Why the busy time of each firing is known as well as it is. */
export type Premise = 'persistent' | 'age' | 'memoryless' | 'restartHurts' | 'restartHelps' | 'shortest' | 'varying';

/** The mean time that servers are busy for each firing lies from `least` to `most`. */
export interface BusyTime {
  least: number;
  most: number;
  premise: Premise;
}

/** `finite` says that the busy servers are bounded, so that suspended clocks cannot pile up. */
export function busyTime(delay: Delay, persistent: boolean, finite: boolean): BusyTime {
  const { memory } = delay;
  if (!isFixedDelay(delay)) return { least: 0, most: Infinity, premise: 'varying' };
  const { mean, breaks } = distributionOf(delay);
  if (Number.isFinite(mean)) {
    if (persistent && memory !== 'resample') return { least: mean, most: mean, premise: 'persistent' };
    if (memory === 'age' && finite) return { least: mean, most: mean, premise: 'age' };
    // A restart only lengthens the busy time if the delay ages, and only shortens it if it does the opposite.
    const shape = memory === 'age' ? undefined : ageing(delay);
    if (shape === 0) return { least: mean, most: mean, premise: 'memoryless' };
    if (shape === 1) return { least: mean, most: Infinity, premise: 'restartHurts' };
    if (shape === -1) return { least: 0, most: mean, premise: 'restartHelps' };
  }
  return { least: breaks[0], most: Infinity, premise: 'shortest' };
}
