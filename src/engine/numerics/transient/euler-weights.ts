import { remembered } from '../../../net/groups';
import { dot } from '../vectors';

// k backward Euler steps of length h give the distribution at a random time, which is Erlang with k phases. A mix of
// them gives that at the fixed time N h, if it does so for each way in which a probability can change: a decay at any
// rate, and a growth with a power of the time. The weights are fitted to those, and kept small to spare rounding.

/** By the number of steps, from 0. */
export interface EulerWeights {
  values: Float64Array;
  /** How two cruder mixes differ from it. */
  checks: Float64Array[];
}

export interface Fit {
  /** The steps that are mixed lie within this distance of N, in square roots. */
  reach: number;
  /** The price of a unit of weight, as an error. */
  ridge: number;
  /** The powers of the time that are fitted, as a multiple of the square root of N. */
  powers: number;
}

const KEPT = 200;
const MOST_NODES = 40;
const MOST_POWERS = 32;
const DECAYS = 90;
/** A decay is fitted to a relative error down to this. */
const DECAYED = 1e-2;
/** The constant and the linear term carry most of any distribution. */
const STRESS = 30;

/** The steps that the time N h needs. */
export function stepsFor(n: number, { reach }: Fit): number {
  return Math.round((Math.sqrt(n) + reach) ** 2);
}

const known = new Map<string, EulerWeights>();

export function eulerWeights(n: number, fit: Fit): EulerWeights {
  if (known.size > KEPT) known.clear();
  // Numbers that are meant to be equal differ by the rounding of a quotient.
  const even = Number(n.toPrecision(14));
  return remembered(known, JSON.stringify([even, fit]), () => fitted(even, fit));
}

function fitted(n: number, fit: Fit): EulerWeights {
  const [low, high] = [Math.max(0, Math.sqrt(n) - 1.1 * fit.reach), Math.sqrt(n) + fit.reach];
  const nodeAt = (j: number): number => Math.round((low + (j / (MOST_NODES - 1)) * (high - low)) ** 2);
  const nodes = [...new Set(Array.from({ length: MOST_NODES - 1 }, (_, j) => nodeAt(j))), stepsFor(n, fit)];
  const { wanted, givenBy } = changes(n, Math.min(MOST_POWERS, Math.round(fit.powers * Math.sqrt(n))));
  const columns = new Map(nodes.map((k) => [k, givenBy(k)]));
  const mixOf = (used: number[], ridge: number): Float64Array => {
    const weights = new Float64Array(stepsFor(n, fit) + 1);
    const given = used.map((k) => columns.get(k) as number[]);
    for (const [j, weight] of leastSquares(given, wanted, ridge).entries()) weights[used[j]] += weight;
    return weights;
  };
  const values = mixOf(nodes, fit.ridge);
  const cruder = [mixOf(nodes.slice(0, -4), fit.ridge), mixOf(nodes.slice(2, -1), 4 * fit.ridge)];
  return { values, checks: cruder.map((other) => other.map((weight, k) => weight - values[k])) };
}

/** The value of each way of changing at the time N h, and its mean after k steps, in units of its allowed error. */
function changes(n: number, powers: number): { wanted: number[]; givenBy: (k: number) => number[] } {
  // A step multiplies a decay by exp(-u).
  const decays = Array.from({ length: DECAYS + 1 }, (_, i) => {
    const u = Math.sinh((3.9 * i) / DECAYS) / Math.sqrt(n);
    return { u, scale: (i === 0 ? STRESS : 1) / Math.max(Math.exp(-u * n), DECAYED) };
  });
  const moments = (k: number): number[] => {
    let product = 1;
    return Array.from({ length: powers }, (_, m) => (product *= (k + m) / n));
  };
  const scales = moments(1.15 * n).map((moment, m) => (m === 0 ? STRESS : 1) / moment);
  return {
    wanted: [...decays.map(({ u, scale }) => scale * Math.exp(-n * Math.expm1(u))), ...scales],
    givenBy: (k) => [
      ...decays.map(({ u, scale }) => scale * Math.exp(-u * k)),
      ...moments(k).map((moment, m) => scales[m] * moment),
    ],
  };
}

/** By modified Gram-Schmidt, with the wanted values as a last column. */
function leastSquares(given: number[][], wanted: number[], ridge: number): number[] {
  const count = given.length;
  const columns = [...given, wanted].map((entries, j) => {
    const column = new Float64Array(wanted.length + count);
    column.set(entries);
    return column.fill(ridge, wanted.length + j, wanted.length + j + 1);
  });
  const triangle = given.map((_, j) => {
    const [direction, square] = [columns[j], dot(columns[j], columns[j])];
    return columns.slice(j + 1).map((column) => {
      const part = dot(direction, column) / square;
      for (let i = 0; i < column.length; i++) column[i] -= part * direction[i];
      return part;
    });
  });
  const weights = triangle.map((parts) => parts[parts.length - 1]);
  for (let j = count - 1; j >= 0; j--)
    for (let later = j + 1; later < count; later++) weights[j] -= triangle[j][later - j - 1] * weights[later];
  return weights;
}
