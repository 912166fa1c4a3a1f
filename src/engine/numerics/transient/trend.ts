import { FLOOR } from '../stationary/sweep';

const DIFFERENCES = 8;

/** Foresees the next step from the differences of each probability's growth, which saves most of the sweeps. */
export class Trend {
  private readonly differences: Float64Array;
  private known = 0;

  constructor(size: number) {
    this.differences = new Float64Array(DIFFERENCES * size);
  }

  record(before: Float64Array, after: Float64Array): void {
    const { differences } = this;
    for (let i = 0, at = 0; i < before.length; i++) {
      let difference = before[i] > 0 ? after[i] / before[i] : 1;
      for (const end = at + DIFFERENCES; at < end; at++) {
        const earlier = differences[at];
        differences[at] = difference;
        difference -= earlier;
      }
    }
    this.known = Math.min(this.known + 1, DIFFERENCES);
  }

  guess(now: Float64Array, scale: number, into: Float64Array): void {
    const { differences, known } = this;
    for (let i = 0, at = 0; i < now.length; i++, at += DIFFERENCES) {
      // The sum stops where its terms are smallest, since later ones are noise.
      let [growth, sum, least] = [1, differences[at], Infinity];
      for (let j = 1; j < known; j++) {
        const size = Math.abs(differences[at + j]) + Math.abs(differences[at + j - 1]) / 8;
        sum += differences[at + j];
        if (size >= least) continue;
        least = size;
        growth = sum;
      }
      into[i] = now[i] * scale * (growth > 0 && growth < 100 ? growth : 1) + FLOOR;
    }
  }
}
