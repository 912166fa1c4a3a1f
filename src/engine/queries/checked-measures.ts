import { infix, isOpaque, type Formula } from '../../net/expression/formula';
import { COMPARISONS, type Operator } from '../../net/expression/operations';
import { formatNumber } from '../../net/numbers';
import type { Model } from '../model/model';
import { WORST_ERROR, type Accuracy } from '../numerics/accuracy';
import type { Answers } from './answers';
import { apply, exactly, hasSign, operate, valueOf, type Approximate } from './approximate';
import { LinearSums, type Term } from './linear-sums';
import { measureValue, UNDEFINED, type Value } from './measures';

/** A measure that has lost more than this factor of the solution's accuracy is worked out again, with care. */
const HARMLESS_LOSS = 100;

export const TINY = 1e-190;
export const TOO_SMALL = `it is below ${TINY}, where this method has no sure digits`;

/** A sum of terms, or a quotient of two. */
interface Quotient {
  above: Term[];
  below?: Term[];
}

type Operand = Quotient | Approximate;

/** The model's measures from an exact solution. Each has about six right digits or more, or else no value. */
export function checkedMeasures(model: Model, answers: Answers, accuracy: Accuracy, time?: number): Value[] {
  const sums = new LinearSums(model, answers, accuracy, time);
  const careful = new CarefulArithmetic(model, answers, sums);
  const isWithin = (x: Approximate, share: number): boolean => x.error === 0 || x.error <= share * Math.abs(valueOf(x));
  const rough = (formula: Formula): Approximate => {
    if (formula.kind === 'constant') return exactly(formula.value);
    if (formula.kind === 'variable') return sums.of(model.queries[formula.index]);
    if (isOpaque(formula)) return exactly(NaN);
    const operands = formula.operands.map(rough);
    if (formula.kind === 'call') return apply(formula.name, operands);
    return operands.reduce((left, right, at) => operate(left, formula.operators[at - 1], right));
  };
  return model.measures.map((measure): Value => {
    const plain = measureValue(model, measure, answers.values);
    const first = rough(measure.formula);
    const isPlainRight =
      plain.value === null ? !Number.isFinite(valueOf(first)) : !(Math.abs(plain.value - valueOf(first)) > first.error);
    const usual = isPlainRight ? plain : { value: valueOf(first) };
    if (isWithin(first, Math.min(WORST_ERROR, HARMLESS_LOSS * accuracy.relative))) return usual;
    if (plain.value === null && answers.values.includes(plain)) return plain;
    const found = careful.valueOf(measure.formula);
    const value = valueOf(found) + 0;
    if (isWithin(found, WORST_ERROR))
      return Number.isNaN(value) ? (plain.value === null ? plain : UNDEFINED) : { value };
    if (isWithin(first, WORST_ERROR)) return usual;
    if (measure.formula.kind === 'variable' && value !== 0 && found.error < TINY)
      return { value: null, reason: TOO_SMALL, gap: 'digits' };
    const most = Math.abs(value) + found.error;
    const size = most < Infinity ? ` (it lies within ${formatNumber(2 * most, 1)} of 0)` : '';
    const reason =
      `it rests on a difference of far larger terms, which rounding leaves too uncertain${size}; ` +
      'measure the small quantity itself, such as the probability of a loss';
    return { value: null, reason, gap: 'digits' };
  });
}

/** Keeps sums of queries as sums for as long as it can, so that what cancels in them does so before any rounding. */
class CarefulArithmetic {
  constructor(
    private readonly model: Model,
    private readonly answers: Answers,
    private readonly sums: LinearSums,
  ) {}

  readonly valueOf = (formula: Formula): Approximate => this.number(this.operandOf(formula), formula);

  private operandOf(formula: Formula): Operand {
    if (formula.kind === 'constant') return { above: [{ factor: formula.value }] };
    if (formula.kind === 'variable') return { above: [{ factor: 1, query: this.model.queries[formula.index] }] };
    if (isOpaque(formula)) return exactly(NaN);
    const { operands } = formula;
    if (formula.kind === 'call') return apply(formula.name, operands.map(this.valueOf));
    let left = this.operandOf(operands[0]);
    for (const [at, operator] of formula.operators.entries()) {
      const before = at === 0 ? operands[0] : infix(operands.slice(0, at + 1), formula.operators.slice(0, at));
      const [next, right] = [operands[at + 1], this.operandOf(operands[at + 1])];
      const combine = (by: Operator): Operand =>
        ('above' in left && 'above' in right && combined(left, by, right)) ||
        operate(this.number(left, before), by, this.number(right, next));
      left = COMPARISONS.includes(operator)
        ? operate(this.number(combine('-'), infix([before, next], ['-'])), operator, exactly(0))
        : combine(operator);
    }
    return left;
  }

  private number(operand: Operand, formula: Formula): Approximate {
    const { sums, answers } = this;
    const above = 'above' in operand ? sums.sum(operand.above) : operand;
    const found = 'above' in operand && operand.below ? operate(above, '/', sums.sum(operand.below)) : above;
    return !hasSign(found) && answers.isZero?.(formula) ? exactly(0) : found;
  }
}

function combined(a: Quotient, operator: Operator, b: Quotient): Quotient | undefined {
  const constantOf = ({ above, below }: Quotient): number | undefined =>
    !below && above.length === 1 && !above[0].query ? above[0].factor : undefined;
  const scaled = (terms: Term[], by: (factor: number) => number): Term[] =>
    terms.map(({ factor, query }) => ({ factor: by(factor), query }));
  const [x, y] = [constantOf(a), constantOf(b)];
  if (!Number.isFinite((x ?? 0) + (y ?? 0))) return undefined;
  if (operator === '*' && x !== undefined) return { ...b, above: scaled(b.above, (factor) => x * factor) };
  if (operator === '*' && y !== undefined) return { ...a, above: scaled(a.above, (factor) => factor * y) };
  if (operator === '/' && y) return { ...a, above: scaled(a.above, (factor) => factor / y) };
  if (operator === '/' && !a.below && !b.below) return { above: a.above, below: b.above };
  if (operator !== '+' && operator !== '-') return undefined;
  const below = a.below ?? b.below;
  const over = (part: Quotient, fixed: number | undefined): Term[] | undefined => {
    if (JSON.stringify(part.below) === JSON.stringify(below)) return part.above;
    return fixed === undefined || !below ? undefined : scaled(below, (factor) => fixed * factor);
  };
  const [left, right] = [over(a, x), over(b, y)];
  const sign = operator === '+' ? 1 : -1;
  return left && right && { above: [...left, ...scaled(right, (factor) => sign * factor)], below };
}
