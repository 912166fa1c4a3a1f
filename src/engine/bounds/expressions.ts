import {
  binary,
  constant,
  evaluate,
  isOpaque,
  readsTime,
  variablesOf,
  type Formula,
} from '../../net/expression/formula';
import type { Operator } from '../../net/expression/operations';
import { rangeOf, type Interval } from '../../net/expression/interval';
import type { Envelopes } from './envelopes';
import { isLinear, times } from '../../net/expression/linear';
import {
  constantReward,
  difference,
  isIndicator,
  not,
  operand,
  placesOf,
  scaled,
  weightedSum,
  type Reward,
} from './reward';

/** A function of one place is tabulated, which loses nothing, when the place has at most this many token counts. */
const MAX_TABLE = 64;

/** Turns expressions on the marking into rewards. */
export class Expressions {
  readonly low: number[];
  readonly high: number[];

  /** `tokens` has the reward of each of the formulas' variables. */
  constructor(
    private readonly envelopes: Envelopes,
    private readonly tokens: Reward[],
  ) {
    this.low = tokens.map(({ low }) => low);
    this.high = tokens.map(({ high }) => high);
  }

  reward(formula: Formula): Reward {
    if (formula.kind === 'constant') return constantReward(formula.value);
    if (formula.kind === 'variable') return this.tokens[formula.index];
    if (isOpaque(formula)) return this.opaque(formula);
    return this.tabulated(formula) ?? this.composed(formula) ?? this.opaque(formula);
  }

  /** Whether the formula is other than 0. */
  truth(formula: Formula): Reward {
    const value = this.reward(formula);
    if (value.whole || formula.kind === 'constant') return this.nonzero(value);
    return this.tabulated(binary(formula, '!=', constant(0))) ?? this.nonzero(value);
  }

  /** The formula's range while some places keep to narrower ranges. */
  range(formula: Formula, narrower: Iterable<[place: number, range: Interval]> = []): Interval {
    const [low, high] = [Object.create(this.low) as number[], Object.create(this.high) as number[]];
    for (const [place, [least, most]] of narrower) {
      low[place] = Math.max(low[place], least);
      high[place] = Math.max(low[place], Math.min(high[place], most));
    }
    return rangeOf(formula, low, high);
  }

  private tabulated(formula: Formula): Reward | undefined {
    const [place, ...others] = variablesOf(formula);
    const tokens = this.tokens.at(place);
    if (
      !tokens ||
      readsTime(formula) ||
      others.length > 0 ||
      tokens.high - tokens.low >= MAX_TABLE ||
      isLinear(formula)
    )
      return undefined;
    const values = Array.from({ length: tokens.high - tokens.low + 1 }, (_, step) =>
      evaluate(formula, { length: place + 1, [place]: tokens.low + step }),
    );
    if (!values.every(Number.isFinite)) return undefined;
    const steps = values.flatMap((value, step): [number, Reward][] => {
      const rise = value - (step > 0 ? values[step - 1] : 0);
      return rise === 0 ? [] : [[rise, this.envelopes.atLeast(tokens, tokens.low + step)]];
    });
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (low === high) return constantReward(low);
    return { ...weightedSum(steps), text: this.text(formula), low, high, whole: values.every(Number.isInteger) };
  }

  private composed(formula: Extract<Formula, { operands: Formula[] }>): Reward | undefined {
    const { envelopes } = this;
    if (formula.operands.some((each) => each.kind === 'constant' && !Number.isFinite(each.value))) return undefined;
    if (formula.kind === 'call' && !['min', 'max', 'abs', 'if'].includes(formula.name)) return undefined;
    const parts = formula.operands.map((each) => this.reward(each));
    // Values beyond all bounds may be infinite or undefined, and then arithmetic does not hold for them.
    if (parts.some(({ low, high }) => low === -Infinity && high === Infinity) && !isLinear(formula)) return undefined;
    if (formula.kind === 'call') {
      if (formula.name === 'min') return this.least(parts);
      if (formula.name !== 'if')
        return this.greatest(formula.name === 'abs' ? [parts[0], scaled(-1, parts[0])] : parts);
      const holds = this.nonzero(parts[0]);
      const branches = [envelopes.product(holds, parts[1]), envelopes.product(not(holds), parts[2])];
      const [low, high] = [Math.min(parts[1].low, parts[2].low), Math.max(parts[1].high, parts[2].high)];
      const either = weightedSum(branches.map((branch) => [1, branch]));
      return { ...either, low: Math.max(low, either.low), high: Math.min(high, either.high) };
    }
    if (formula.kind === 'total') return this.opaque(formula);
    const { operators } = formula;
    if (operators.every((operator) => operator === '+' || operator === '-')) {
      return weightedSum(parts.map((part, at) => [at > 0 && operators[at - 1] === '-' ? -1 : 1, part]));
    }
    if (operators.every((operator) => operator === 'and')) return envelopes.minimum(parts.map((p) => this.nonzero(p)));
    if (operators.every((operator) => operator === 'or')) {
      return not(envelopes.minimum(parts.map((part) => not(this.nonzero(part)))));
    }
    let result: Reward | undefined = parts[0];
    for (const [at, operator] of operators.entries()) result &&= this.apply(result, operator, parts[at + 1]);
    return result;
  }

  private apply(left: Reward, operator: Operator, right: Reward): Reward | undefined {
    switch (operator) {
      case '*':
        return this.envelopes.product(left, right);
      case '/':
        return right.low === right.high && right.low !== 0
          ? { ...scaled(1 / right.low, left), whole: false }
          : undefined;
      case '>=':
        return this.notBelow(left, right);
      case '<=':
        return this.notBelow(right, left);
      case '<':
        return not(this.notBelow(left, right));
      case '>':
        return not(this.notBelow(right, left));
      case '=':
        return this.equal(left, right);
      case '!=':
        return not(this.equal(left, right));
      default:
        return undefined;
    }
  }

  private nonzero(part: Reward): Reward {
    return isIndicator(part) ? part : not(this.equal(part, constantReward(0)));
  }

  private equal(left: Reward, right: Reward): Reward {
    const [above, below] = [this.notBelow(left, right), this.notBelow(right, left)];
    // One of the two always holds.
    const both = difference(above, not(below));
    if (both.low === both.high) return both;
    const text = `${operand(left)} = ${operand(right)}`;
    if (both.low < 0) this.envelopes.program.add('expression', above.mean, '>=', not(below).mean, both.places);
    return { ...both, text, low: 0 };
  }

  private notBelow(left: Reward, right: Reward): Reward {
    const { envelopes } = this;
    if (left.whole && isExact(right)) return envelopes.atLeast(left, Math.ceil(right.low));
    if (right.whole && isExact(left)) return not(envelopes.atLeast(right, Math.floor(left.low) + 1));
    if (left.whole && right.whole) {
      // One order for both directions, so that they share their thresholds.
      if (left.text <= right.text) return envelopes.atLeast(difference(left, right), 0);
      return not(envelopes.atLeast(difference(right, left), 1));
    }
    // Rounding may decide a tie either way, and these inequalities allow both.
    const gap = difference(left, right);
    const margin = ROUNDING * Math.max(...[left.low, left.high, right.low, right.high].map(Math.abs));
    if (gap.low > margin || gap.high < -margin) return constantReward(Number(gap.low > margin));
    const shape = { text: `${operand(left)} >= ${operand(right)}`, low: 0, high: 1, whole: true, places: gap.places };
    return envelopes.define(shape, (mean) => {
      const [low, high] = [Math.min(gap.low, 0), Math.max(gap.high, 0)];
      envelopes.program.add('expression', gap.mean, '<=', times(high, mean, margin), gap.places);
      envelopes.program.add('expression', gap.mean, '>=', times(-low, mean, low - margin), gap.places);
    });
  }

  private least(parts: Reward[]): Reward | undefined {
    const floor = parts.reduce((least, { low }) => Math.min(least, low), 0);
    if (floor === -Infinity) return undefined;
    if (floor === 0) return this.envelopes.minimum(parts);
    const raised = parts.map((part) => difference(part, constantReward(floor)));
    return difference(this.envelopes.minimum(raised), constantReward(-floor));
  }

  private greatest(parts: Reward[]): Reward {
    const low = parts.reduce((most, part) => Math.max(most, part.low), -Infinity);
    const high = parts.reduce((most, part) => Math.max(most, part.high), -Infinity);
    const text = `max(${parts.map((part) => part.text).join(', ')})`;
    const places = placesOf(parts);
    return this.envelopes.define({ text, low, high, whole: parts.every(({ whole }) => whole), places }, (mean) => {
      for (const part of parts) this.envelopes.program.add('expression', mean, '>=', part.mean, places);
      // The greatest and the least of two add up to the two.
      const least = parts.length === 2 ? this.least(parts) : undefined;
      const total = weightedSum(parts.map((part) => [1, part]));
      if (least) this.envelopes.program.add('expression', mean, '=', difference(total, least).mean, places);
    });
  }

  private opaque(formula: Formula): Reward {
    const [low, high] = this.range(formula);
    const places = placesOf([...variablesOf(formula)].map((place) => this.tokens[place]));
    const range = low < Infinity && high > -Infinity ? { low, high } : { low: -Infinity, high: Infinity };
    return this.envelopes.opaque({ text: this.text(formula), ...range, whole: false, places });
  }

  private text(formula: Formula): string {
    if (formula.kind === 'constant') return String(formula.value);
    if (formula.kind === 'variable') return this.tokens[formula.index].text;
    if (isOpaque(formula)) return formula.kind === 'schedule' ? `schedule ${formula.schedule + 1}` : formula.kind;
    if (formula.kind === 'call')
      return `${formula.name}(${formula.operands.map((each) => this.text(each)).join(', ')})`;
    const words = formula.operands.map((each) => (each.kind === 'infix' ? `(${this.text(each)})` : this.text(each)));
    return words.reduce((text, word, at) => `${text} ${formula.operators[at - 1].toUpperCase()} ${word}`);
  }
}

const ROUNDING = 1e-14;

function isExact({ low, high, text }: Reward): boolean {
  return low === high && text === String(low);
}
