import { addScaled, normalise, times } from '../vectors';
import type { Advance, Uniformisation } from './uniformisation';

export const MAX_SQUARED_STATES = 1200;

/** About the multiplications for a time of so many ticks. */
export function squaringWork(size: number, ticks: number): number {
  return 1e6 + size ** 3 * Math.min(40, Math.log2(2 + ticks));
}

/**
 * Transition probabilities over 1, 2, 4, … ticks, as dense matrices. The cost grows with the logarithm of the time,
 * which suits small chains with fast and slow rates. Nothing is subtracted, so relative errors stay small.
 */
export class Squaring {
  /** A power of two, so that a time splits into ticks exactly. */
  readonly tick: number;
  private readonly powers: Float64Array[][];
  private settled = false;

  constructor(private readonly uniformisation: Uniformisation) {
    const { rate, size } = uniformisation;
    this.tick = 2 ** -Math.ceil(Math.log2(rate));
    const unit = (i: number): Float64Array => new Float64Array(size).fill(1, i, i + 1);
    this.powers = [Array.from({ length: size }, (_, i) => this.short(unit(i), this.tick).at)];
  }

  advance(from: Float64Array, time: number, onShare?: (share: number) => void): Advance {
    const { tick } = this;
    let { at, integral } = this.short(from, time % tick);
    // The time spent in each state over the first 2^level ticks. All these matrices commute.
    const block = this.short(from, tick).integral;
    let steps = 0;
    for (let left = time - (time % tick), span = tick; left > 0; span *= 2, steps++) {
      const power = this.power(steps);
      if (left % (2 * span) > 0) {
        left -= span;
        at = times(at, power);
        integral = times(integral, power);
        addScaled(integral, 1, block);
      }
      addScaled(block, 1, times(block, power));
      onShare?.(steps / Math.log2(2 + time / tick));
    }
    return { at, integral, steps, errorBound: 0 };
  }

  /** Without a limit on its steps, uniformisation always has an answer. */
  private short(from: Float64Array, time: number): Advance {
    return this.uniformisation.advance(from, time) as Advance;
  }

  /** Over 2^level ticks. */
  power(level: number): Float64Array[] {
    const { powers } = this;
    while (level >= powers.length && !this.settled) {
      const last = powers[powers.length - 1];
      // Rows are scaled back to 1, since each squaring would double a rounding error in their sums.
      const squared = last.map((row) => normalise(times(row, last)));
      this.settled = squared.every((row, i) => row.every((value, j) => Math.abs(value - last[i][j]) <= 1e-13 * value));
      powers.push(squared);
    }
    return powers[Math.min(level, powers.length - 1)];
  }
}
