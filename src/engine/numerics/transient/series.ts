/** A little above the largest exit rate, so that the stepped chain is never periodic and nothing cancels in a step. */
export const MARGIN = 1.02;

/** The distribution of the number N of ticks that a Poisson clock makes in some time. */
export interface Ticks {
  /** P(N = count). */
  weight: (count: number) => number;
  /** P(N > count). */
  tail: (count: number) => number;
}

/** A chain that is followed from tick to tick. */
export interface Walk {
  /** Adds the present distribution to the results, and says whether they are now complete. */
  add: (weight: number, tail: number, count: number) => boolean;
  step: () => void;
}

/** Sums the series of uniformisation. Returns its steps, or undefined if `most` of them did not complete it. */
export function sumSeries(walk: Walk, ticks: Ticks, most: number): number | undefined {
  for (let count = 0; count < most; count++) {
    if (walk.add(ticks.weight(count), ticks.tail(count), count)) return count;
    walk.step();
  }
  return undefined;
}
