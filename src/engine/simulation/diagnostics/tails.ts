import { unlessInvalid } from '../../../net/errors';
import { evaluate } from '../../../net/expression/formula';
import { exactKey, remembered } from '../../../net/groups';
import type { Delay, Marking, Model } from '../../model/model';
import { isFixedDelay } from '../../model/tables';
import { distributionOf, upperQuantile, type Distribution } from '../../stats/distributions';

/** A layer holds the draws of a delay that are exceeded with a probability from a tenth of its top up to its top. */
export const TOPS = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13, 1e-14, 1e-15];
/** No light tail reaches so many medians at any of these probabilities; the exponential reaches 53. */
const FAR = 100;
/** A layer must hold this much of the second moment, counted in squared medians, to be worth a look. */
const WEIGHTY = 1e-3;
/** A delay that depends on the marking is judged for so many different arguments. */
const MOST_JUDGED = 32;

/** What a walker needs to know of a general delay. */
export class DelayShape {
  /** The layers found to hold rare and long draws, such as those from a tiny part of a mixture. Light tails have none. */
  private readonly layers = new Set<number>();
  private readonly judged = new Set<string>();
  private readonly fixed?: Distribution;
  /** No draw up to this is in a layer. */
  private readonly shortest: number = 0;
  private typical: number;

  constructor(
    private readonly delay: Delay,
    initial: Marking,
  ) {
    const first = distributionIn(delay, initial);
    this.typical = first ? medianOf(first) : 0;
    if (!first || !isFixedDelay(delay)) return;
    this.judge((this.fixed = first));
    if (this.layers.size > 0) this.shortest = upperQuantile(first, TOPS[Math.min(...this.layers)]);
  }

  /** For a delay that is drawn in this marking. */
  layersIn(marking: Marking): ReadonlySet<number> {
    const { delay, judged } = this;
    if (this.fixed || delay.distribution === 'expoly' || judged.size >= MOST_JUDGED) return this.layers;
    const key = delay.arguments.map((each) => evaluate(each, marking)).join();
    const distribution = judged.has(key) ? undefined : distributionIn(delay, marking);
    judged.add(key);
    if (distribution) this.judge(distribution);
    return this.layers;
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
    return TOPS.findIndex((top) => beyond <= top && beyond > top / 10);
  }

  /** A draw from a layer, by inversion of a uniform one. */
  drawFrom(layer: number, draw: number, marking: Marking): number {
    const distribution = this.fixed ?? distributionOf(this.delay, marking);
    return upperQuantile(distribution, TOPS[layer] * (1 - 0.9 * draw));
  }

  private judge(distribution: Distribution): void {
    const median = medianOf(distribution);
    for (const [layer, top] of TOPS.entries()) {
      if (distribution.survival(median * Math.max(FAR, Math.sqrt(WEIGHTY / top))) > top / 10) this.layers.add(layer);
    }
  }
}

/** By transition. Equal fixed delays share theirs, since it learns nothing from a run. */
export function shapesOf({ transitions, initial }: Model): (DelayShape | undefined)[] {
  const known = new Map<string, DelayShape>();
  return transitions.map(({ delay }) => {
    if (!delay) return undefined;
    const make = (): DelayShape => new DelayShape(delay, initial);
    return isFixedDelay(delay) ? remembered(known, exactKey(delay), make) : make();
  });
}

function medianOf(distribution: Distribution): number {
  return upperQuantile(distribution, 0.5) || distribution.mean;
}

/** Undefined where the arguments will not do, which is a fault only if the delay is drawn there. */
export function distributionIn(delay: Delay, marking: Marking): Distribution | undefined {
  return unlessInvalid(() => distributionOf(delay, marking));
}
