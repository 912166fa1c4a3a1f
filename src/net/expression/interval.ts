import { evaluate, isOpaque, type Formula } from './formula';
import { FUNCTIONS, OPERATORS, type FunctionName, type Operator } from './operations';

/** The least and the greatest value that something may have. An infinite end stands for ever larger numbers. */
export type Interval = readonly [low: number, high: number];

const ANY: Interval = [-Infinity, Infinity];

/** An interval that holds the formula's value wherever its variables lie from `low` to `high`. It may be too wide. */
export function rangeOf(formula: Formula, low: ArrayLike<number>, high: ArrayLike<number>): Interval {
  if (formula.kind === 'constant') return [formula.value, formula.value];
  if (formula.kind === 'variable') return [low[formula.index], high[formula.index]];
  if (isOpaque(formula)) return formula.kind === 'now' ? [0, Infinity] : ANY;
  const parts = formula.operands.map((operand) => rangeOf(operand, low, high));
  if (parts.every(([from, to]) => from === to && Number.isFinite(from))) return hull([evaluate(formula, low)]) ?? ANY;
  if (formula.kind === 'call') return callRange(formula.name, parts) ?? ANY;
  return parts.reduce((left, right, at) => operationRange(left, formula.operators[at - 1], right) ?? ANY);
}

/** True when no value is 0, false when all are, and otherwise undefined. */
export function truthOf([low, high]: Interval): boolean | undefined {
  if (low > 0 || high < 0) return true;
  return low === 0 && high === 0 ? false : undefined;
}

function hull(values: number[]): Interval | undefined {
  return values.some(Number.isNaN) ? undefined : [Math.min(...values), Math.max(...values)];
}

/** Undefined where the value may be. */
export function callRange(name: FunctionName, parts: Interval[]): Interval | undefined {
  const [first, second, third] = parts;
  switch (name) {
    case 'if': {
      const holds = truthOf(first);
      return holds === undefined ? hull([...second, ...third]) : holds ? second : third;
    }
    case 'min':
    case 'max':
      return hull([0, 1].map((end) => parts.map((part) => part[end]).reduce((a, b) => Math[name](a, b))));
    case 'entry': {
      const [from, to] = first.map((end) => end - second[0] + 2);
      if (!(from >= 2 && to <= parts.length - 1)) return undefined;
      const entries = parts.slice(Math.floor(from), Math.ceil(to) + 1).flat();
      return hull([entries.reduce((a, b) => Math.min(a, b)), entries.reduce((a, b) => Math.max(a, b))]);
    }
    case 'mod':
      return second[0] > 0 ? [0, second[1]] : undefined;
    case 'abs':
      return [Math.max(first[0], -first[1], 0), Math.max(-first[0], first[1])];
    case 'floor':
    case 'ceil':
    case 'round':
    case 'exp':
    case 'log':
    case 'sqrt':
      return hull(first.map((end) => FUNCTIONS[name].apply(end)));
  }
}

/** Undefined where the value may be. Most operations are monotone in each operand, so their extremes lie at corners. */
export function operationRange(left: Interval, operator: Operator, right: Interval): Interval | undefined {
  const corners = (a: readonly number[], b: readonly number[], apply = OPERATORS[operator]): Interval | undefined =>
    hull(a.flatMap((x) => b.map((y) => apply(x, y))));
  const truths = (range: Interval): number[] => (truthOf(range) === undefined ? [0, 1] : [Number(truthOf(range))]);
  switch (operator) {
    case '*':
      return corners(left, right, (x, y) => (x === 0 || y === 0 ? 0 : x * y));
    case '/':
      return truthOf(right) ? corners(left, right) : undefined;
    case '^':
      if (left[0] >= 0) return corners(left, right);
      // A whole power is monotone on each side of 0.
      if (right[0] !== right[1] || !Number.isInteger(right[0]) || (right[0] < 0 && left[1] >= 0)) return undefined;
      return corners([...left, Math.min(left[1], 0)], right);
    case 'and':
    case 'or':
      return corners(truths(left), truths(right));
    case '=':
    case '!=':
      return left[1] < right[0] || right[1] < left[0] ? corners([0], [1]) : [0, 1];
    default:
      return corners(left, right);
  }
}
