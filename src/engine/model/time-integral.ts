import {
  binary,
  call,
  constant,
  evaluate,
  isCondition,
  substitute,
  variable,
  variablesOf,
  type Formula,
} from '../../net/expression/formula';
import { rangeOf, type Interval } from '../../net/expression/interval';
import type { Marking } from './model';

/** Of the integral over a stay. The rule that is kept is far better than the one that it is compared with. */
const TOLERANCE = 1e-8;
/** As a share of a stay, and of the time: no panel is narrower, and so a jump is placed. */
const NARROWEST = { stay: 1e-11, time: 1e-15 };
const MOST_PANELS = 20_000_000;
/** A pole that leaves more than this share of the integral in the narrowest panel is taken to diverge. */
const POLE = 1e-4;

// Lobatto's rule of 4 points and its Kronrod extension to 7, on [-1, 1].
const NODES = [-1, -Math.sqrt(2 / 3), -Math.sqrt(1 / 5), 0, Math.sqrt(1 / 5), Math.sqrt(2 / 3), 1];
const FINE = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 2940);
const COARSE = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 12);

type Reader = (values: Float64Array) => number;

/**
 * The integral over a stay in one marking of a formula that reads the time. Samples alone would miss a short window or
 * a narrow peak, so interval arithmetic finds the jumps, and says where the samples may have missed something.
 */
export class TimeIntegral {
  /** The formula reads a short vector: the time, and then these places. */
  readonly places: number[];
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly read: Reader;
  private readonly formula: Formula;
  /** The formula is continuous wherever these are all constant. */
  private readonly switches: Formula[] = [];
  private narrowest = 0;
  private panels = 0;
  private atPoles = 0;

  /** `now` is the variable that holds the time. */
  constructor(
    formula: Formula,
    now: number,
    readerOf = (local: Formula): Reader =>
      (values) =>
        evaluate(local, values),
  ) {
    this.places = [...variablesOf(formula, new Set([now]))];
    const local = substitute(formula, (place) => variable(this.places.indexOf(place)));
    this.low = new Float64Array(this.places.length);
    this.high = new Float64Array(this.places.length);
    this.read = readerOf(local);
    this.formula = this.forIntervals(local);
  }

  /** NaN where the formula is undefined, or its integral diverges at a pole. */
  over(marking: Marking, from: number, to: number): number {
    if (!(to > from)) return 0;
    this.load(marking, from, to);
    this.panels = this.atPoles = 0;
    const integral = this.panel(from, to, 0);
    return this.atPoles > POLE * Math.abs(integral) ? NaN : integral;
  }

  /** Whether `byRule` will do for every part of this stretch. */
  isSmooth(marking: Marking, from: number, to: number): boolean {
    this.load(marking, from, to);
    this.panels = MOST_PANELS - 1;
    return Number.isFinite(this.panel(from, to, 0));
  }

  /** By one panel, unchecked. */
  byRule(marking: Marking, from: number, to: number): number {
    this.load(marking, from, to);
    const [half, middle] = [(to - from) / 2, (from + to) / 2];
    let mean = 0;
    for (let at = 0; at < NODES.length; at++)
      mean += FINE[at] * this.valueAt(at === 0 ? from : middle + NODES[at] * half);
    return mean * (to - from);
  }

  /** The times, in rising order, at which the formula may jump. */
  *jumps(marking: Marking, from: number, to: number): Generator<number> {
    this.load(marking, from, to);
    const open = [[from, to]];
    for (let last = from, panel = open.pop(); panel; panel = open.pop()) {
      const [start, end] = panel;
      const middle = (start + end) / 2;
      if (!this.switches.some((each) => isWide(this.rangeIn(each, start, end)))) continue;
      if (end - start > this.narrowest) open.push([middle, end], [start, middle]);
      else if (middle - last > 4 * this.narrowest) yield (last = middle);
    }
  }

  /** In a marking that lasts: over stretches of doubling length, for as long as numbers reach. */
  forEver(marking: Marking, from: number): number {
    let [sum, last] = [0, 0];
    for (let [start, end] = [from, 2 * from + 1]; end < 1e300 && Number.isFinite(sum); [start, end] = [end, 2 * end]) {
      sum += last = this.over(marking, start, end);
      if (this.rangeIn(this.formula, end, Infinity).every((each) => each === 0)) return sum;
    }
    return Math.abs(last) > TOLERANCE * Math.abs(sum) ? last * Infinity : sum;
  }

  private load(marking: Marking, from: number, to: number): void {
    const { places, low, high } = this;
    for (let at = 1; at < places.length; at++) low[at] = high[at] = marking[places[at]];
    this.narrowest = Math.max(NARROWEST.stay * (to - from), NARROWEST.time * to);
  }

  /** `allowed` is an error that would not matter beside the rest of the stay. */
  private panel(from: number, to: number, allowed: number): number {
    const [width, middle] = [to - from, (from + to) / 2];
    const centre = this.valueAt(middle);
    if (!Number.isFinite(centre) || ++this.panels > MOST_PANELS) return Number.isFinite(centre) ? NaN : centre;
    const [least, most] = this.rangeIn(this.formula, from, to);
    if (least === most) return centre * width;
    if (width <= this.narrowest) {
      if (!Number.isFinite(this.valueAt(from) + this.valueAt(to))) this.atPoles += Math.abs(centre * width);
      return centre * width;
    }
    let error = allowed;
    if (!this.switches.some((each) => isWide(this.rangeIn(each, from, to)))) {
      let [fine, coarse, lowest, highest] = [0, 0, Infinity, -Infinity];
      for (let at = 0; at < NODES.length; at++) {
        const value = at === 3 ? centre : this.valueAt(at === 0 ? from : middle + (NODES[at] * width) / 2);
        fine += FINE[at] * value;
        coarse += COARSE[at] * value;
        lowest = Math.min(lowest, value);
        highest = Math.max(highest, value);
      }
      const size = Math.max(highest, -lowest);
      const unseen = most - least < Infinity ? most - least - 4 * (highest - lowest) - 1e-3 * size : 0;
      const doubt = Math.max(Math.abs(fine - coarse), unseen) * width;
      if (Number.isFinite(fine)) {
        if (doubt <= Math.max(allowed, TOLERANCE * size * width)) return fine * width;
        error = Math.max(allowed, TOLERANCE * TOLERANCE * size * width);
      }
    }
    return this.panel(from, middle, error) + this.panel(middle, to, error);
  }

  private valueAt(time: number): number {
    this.low[0] = time;
    return this.read(this.low);
  }

  private rangeIn(formula: Formula, from: number, to: number): Interval {
    this.low[0] = from;
    this.high[0] = to;
    return rangeOf(formula, this.low, this.high);
  }

  /** An equal formula whose intervals narrow with the panel. It notes the switches. */
  private forIntervals(formula: Formula): Formula {
    if (!('operands' in formula) || formula.kind === 'total' || !variablesOf(formula).has(0)) return formula;
    const operands = formula.operands.map((operand) => this.forIntervals(operand));
    const [first, second] = operands;
    const same = { ...formula, operands };
    if (formula.kind === 'infix') {
      if (isCondition(formula)) this.switches.push(same);
      const even = formula.operators.join() === '^' && second.kind === 'constant' && second.value % 2 === 0;
      return even ? binary(call('abs', [first]), '^', second) : same;
    }
    if (formula.name === 'if') this.switches.push(binary(first, '!=', constant(0)));
    if (['floor', 'ceil', 'round'].includes(formula.name)) this.switches.push(same);
    if (formula.name !== 'mod') return same;
    const quotient = call('floor', [binary(first, '/', second)]);
    this.switches.push(quotient);
    return binary(first, '-', binary(second, '*', quotient));
  }
}

function isWide([least, most]: Interval): boolean {
  return least !== most;
}
