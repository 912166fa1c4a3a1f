/** Relative to the weight at the mode. Even such weights are kept, for the sake of tiny probabilities. */
const SMALLEST_WEIGHT = 1e-290;

/** The Poisson distribution, built outwards from its mode as Fox and Glynn do, so that nothing underflows. */
export class Poisson {
  /** The counts whose weight is not negligible. */
  readonly first: number;
  readonly last: number;
  private readonly weights: Float64Array;
  private readonly tails: Float64Array;

  constructor(mean: number) {
    const mode = Math.floor(mean);
    const below: number[] = [];
    const above = [1];
    for (let k = mode, weight = 1; k > 0 && weight > SMALLEST_WEIGHT; k--) below.push((weight *= k / mean));
    for (let k = mode + 1, weight = 1; weight > SMALLEST_WEIGHT; k++) above.push((weight *= mean / k));
    const unscaled = Float64Array.from(below.reverse().concat(above));
    const sum = unscaled.reduce((all, weight) => all + weight);
    this.first = mode - below.length;
    this.last = mode + above.length - 1;
    this.weights = unscaled.map((weight) => weight / sum);
    this.tails = new Float64Array(unscaled.length);
    for (let at = unscaled.length - 2; at >= 0; at--) this.tails[at] = this.tails[at + 1] + this.weights[at + 1];
  }

  /** P(N = count), for a count up to `last`. */
  weight(count: number): number {
    return count < this.first ? 0 : this.weights[count - this.first];
  }

  /** P(N > count), for a count up to `last`. */
  tail(count: number): number {
    return count < this.first ? 1 : this.tails[count - this.first];
  }
}
