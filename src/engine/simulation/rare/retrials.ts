import ln from '@stdlib/math-base-special-ln';
import type { Model } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { distributionOf, type Distribution } from '../../stats/distributions';
import type { Stream } from '../../stats/random';
import { variateOf } from '../../stats/variates';
import { exponential } from '../../stats/ziggurat';
import { cancel, remaining, schedule } from '../general/agenda';
import { copyClocks, type ClockState } from '../general/clock-state';
import type { Run } from '../run';

/** Draws a delay, given that it is longer than `age`. */
type Redraw = (age: number, random: Stream) => number;

const PLAIN_TRIES = 10;
const NEWTON_STEPS = 100;

/**
 * Starts one path where another stands. A copy that kept the clocks would share their luck, and a long delay drawn
 * far below the thresholds could not be multiplied. So what is left of each clock is drawn anew, given its age.
 */
export class Retrials {
  private readonly redraws: (Redraw | undefined)[];

  constructor({ transitions }: Model) {
    this.redraws = transitions.map(({ delay }) => {
      // Arguments that were read on an earlier marking are no longer known. Keeping the clock is right too.
      if (!delay || !isFixedDelay(delay)) return undefined;
      const [distribution, variate] = [distributionOf(delay), variateOf(delay)];
      if (distribution.atoms.length > 0) return undefined;
      return (age, random) => {
        for (let tried = 0; tried < PLAIN_TRIES; tried++) {
          const drawn = variate(random, []);
          if (drawn > age) return drawn;
        }
        return beyond(distribution, age, exponential(random));
      };
    });
  }

  /** The retrial keeps its own stream, sums and counts. */
  begin(retrial: Run, from: Run): void {
    retrial.marking.set(from.marking);
    retrial.time = from.time;
    retrial.clocks = from.clocks && this.redrawn(from.clocks, retrial.random);
  }

  private redrawn(original: ClockState, random: Stream): ClockState {
    const clocks = copyClocks(original);
    const { agenda, transition, drawn } = clocks;
    for (const clock of original.agenda.heap) {
      const redraw = this.redraws[transition[clock]];
      if (!redraw) continue;
      const age = drawn[clock] - remaining(agenda, clock);
      drawn[clock] = redraw(age, random);
      cancel(agenda, clock);
      schedule(agenda, clock, drawn[clock] - age);
    }
    return clocks;
  }
}

/** The delay by which the hazard from `age` on adds up to `hazard`, by Newton's method within a bracket. */
function beyond({ survival, density, mean }: Distribution, age: number, hazard: number): number {
  const target = ln(survival(age)) - hazard;
  let [delay, low, high] = [age, age, Infinity];
  for (let step = 0; step < NEWTON_STEPS && target > -Infinity; step++) {
    const left = survival(delay);
    const excess = ln(left) - target;
    if (Math.abs(excess) < 1e-9) break;
    if (excess > 0) low = delay;
    else high = delay;
    const next = delay + (excess * left) / density(delay);
    if (next > low && next < high) delay = next;
    else delay = high < Infinity ? (low + high) / 2 : 2 * low + mean;
  }
  return delay;
}
