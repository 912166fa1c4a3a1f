import { InputError } from '../../../net/errors';
import type { Delay, Marking } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { distributionOf, upperQuantile, type Distribution } from '../../stats/distributions';

/** The draws of a delay that are exceeded with a probability from a tenth of `top` up to `top`. */
interface TailLayer {
  top: number;
  probability: number;
}

const TOPS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15];
/** No light tail reaches so many medians at any of these probabilities; the exponential reaches 53. */
const FAR = 100;
/** A layer must hold this much of the second moment, counted in squared medians, to be worth a look. */
const WEIGHTY = 1e-3;

/** What a walker needs to know of a general delay. One that depends on the marking is judged in the initial one. */
export class DelayShape {
  /** Its rare and long draws, such as those from a tiny part of a mixture. Light tails have none. */
  readonly layers: TailLayer[];
  private readonly fixed?: Distribution;
  /** No draw up to this is in a layer. */
  private readonly shortest: number = 0;
  private typical: number;

  constructor(
    private readonly delay: Delay,
    initial: Marking,
  ) {
    const first = distributionIn(delay, initial);
    const median = (this.typical = first ? upperQuantile(first, 0.5) || first.mean : 0);
    this.layers = TOPS.flatMap((top) => {
      const reach = first ? upperQuantile(first, top / 10) / median : 0;
      return reach > FAR && top * reach * reach > WEIGHTY ? [{ top, probability: 0.9 * top }] : [];
    });
    if (!isFixedDelay(delay)) return;
    this.fixed = first;
    if (first && this.layers.length > 0) this.shortest = upperQuantile(first, this.layers[0].top);
  }

  /** The rate of an exponential delay about as quick as a clock that was set to this. A short draw is no quick delay. */
  pace(drawn: number): number {
    if (!this.fixed) this.typical = 0.75 * this.typical + 0.25 * drawn;
    return 1 / Math.max(drawn, this.typical);
  }

  /** Of a clock of this age. It is 0 for a delay without a density, and for one that depends on the marking. */
  hazardRate(age: number): number {
    const rate = this.fixed && this.fixed.atoms.length === 0 ? this.fixed.density(age) / this.fixed.survival(age) : 0;
    return rate < Infinity ? rate : 0;
  }

  /** The index of the layer that a draw is in, or -1. */
  layerOf(drawn: number, marking: Marking): number {
    if (drawn <= this.shortest) return -1;
    const beyond = (this.fixed ?? distributionIn(this.delay, marking))?.survival(drawn) ?? 1;
    return this.layers.findIndex(({ top }) => beyond <= top && beyond > top / 10);
  }

  /** A draw from a layer, by inversion of a uniform one. */
  drawFrom(layer: number, draw: number, marking: Marking): number {
    const distribution = this.fixed ?? distributionOf(this.delay, marking);
    return upperQuantile(distribution, this.layers[layer].top * (1 - 0.9 * draw));
  }
}

/** Undefined where the arguments will not do, which is a fault only if the delay is drawn there. */
export function distributionIn(delay: Delay, marking: Marking): Distribution | undefined {
  try {
    return distributionOf(delay, marking);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
