import { longRun } from './long-run';
import { inflowsOf, type Inflows, type RateMatrix } from './matrix';
import type { SolverOptions } from './report';
import { inBlocks, specialised, type Range } from './specialise';
import { FLUSHED } from './vectors';

/** A Markov chain as something to multiply by, whether or not its rates are stored. */
export interface Operator {
  /** By state: the total rate to other states. */
  exit: Float64Array;
  entries: number;
  /** The rates, if they are stored. Elimination needs them. */
  matrix?: RateMatrix;
  /** A step of the chain that is uniformised at `rate`, which takes the distribution `now` to `next`. */
  forward: (rate: number, now: Float64Array, next: Float64Array) => () => void;
  longRun: (from: Float64Array, options: SolverOptions) => Float64Array;
}

export function storedOperator(matrix: RateMatrix): Operator {
  const inflows = inflowsOf(matrix);
  const { exit } = inflows;
  const entries = inflows.into.target.length;
  return {
    exit,
    entries,
    matrix,
    forward(rate, now, next) {
      // Even a small chain may take very many steps.
      const range = specialised(20 * (entries + 4 * exit.length), stepping, inflows, rate, now, next, FLUSHED);
      return () => inBlocks(exit.length, range);
    },
    longRun: (from, options) => longRun(matrix, from, options),
  };
}

function stepping(
  { into, exit }: Inflows,
  rate: number,
  now: Float64Array,
  next: Float64Array,
  flushed: number,
): Range {
  const { start, target, values, code } = into;
  return (from, to) => {
    for (let i = from, k = start[from]; i < to; i++) {
      const end = start[i + 1];
      let inflow = now[i] * (rate - exit[i]);
      for (; k < end; k++) inflow += now[target[k]] * values[code === undefined ? k : code[k]];
      const probability = inflow / rate;
      next[i] = probability > flushed ? probability : 0;
    }
  };
}
