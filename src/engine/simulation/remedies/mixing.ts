import type { Marking } from '../../model/model';

/** The greatest correlation of a place's tokens across half a window. */
const CORRELATION = 0.3;
/** Two standard errors of an estimated correlation, times the root of the number of windows. */
const CHANCE = 3.6;
/** The mean wait is the inverse of an estimated rate, which biases it by the squared relative error of that rate. */
const RATE_BIAS = 2e-3;

/** Tests what time skipping assumes: that a window is long enough for the net to forget, and to show its hazards. */
export class Mixing {
  /** By place, of its changes over the two halves of a window: their products, mean squares and the times it moved. */
  private readonly products: Float64Array;
  private readonly squares: Float64Array;
  private readonly moves: Float64Array;
  private rateErrors = 0;
  private windows = 0;

  constructor(places: number) {
    [this.products, this.squares, this.moves] = [0, 1, 2].map(() => new Float64Array(places));
  }

  /** The markings at the start, middle and end of a window, and the slow hazard in each of its halves. */
  add([start, middle, end]: Marking[], early: number, late: number): void {
    for (let p = 0; p < start.length; p++) {
      const [first, second] = [middle[p] - start[p], end[p] - middle[p]];
      this.products[p] += first * second;
      this.squares[p] += (first * first + second * second) / 2;
      if (first !== 0 || second !== 0) this.moves[p]++;
    }
    const error = (early - late) / (early + late) || 0;
    this.rateErrors += error * error;
    this.windows++;
  }

  /** For a stationary count of correlation r, the two changes have the correlation (r − 1) / 2. A drift has 1. */
  get tooShort(): boolean {
    const { products, squares, moves } = this;
    const remembered = moves.some(
      (n, p) => n > 0 && 1 + (2 * products[p]) / squares[p] > CORRELATION + CHANCE / Math.sqrt(n),
    );
    return remembered || this.rateErrors > RATE_BIAS * this.windows;
  }
}
