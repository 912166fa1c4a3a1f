import { inBlocks, specialised, type Range } from '../specialise';
import { rateAt, type Inflows, type RateMatrix } from '../matrix';

/** Iterates stay above this, so that no state is ever cut off by underflow. */
export const FLOOR = 1e-260;
/** Smaller probabilities may have felt the floor, and are not held to a relative error. */
export const TRUSTED = 1e-220;

/** A Gauss-Seidel sweep of `x`: each state in turn gets the probability that balances its inflow. */
export function sweeper(chain: Inflows, x: Float64Array): () => void {
  const range = specialised(chain.into.target.length, balancing, chain, x, FLOOR);
  return () => inBlocks(x.length, range);
}

function balancing(chain: Inflows, x: Float64Array, floor: number): Range {
  const { start, target, values, code } = chain.into;
  const { exit } = chain;
  return (from, to) => {
    // The entry is carried on from row to row. Looking up each row's start was measured to be half as fast.
    for (let i = from, k = start[from]; i < to; i++) {
      const end = start[i + 1];
      let inflow = 0;
      for (; k < end; k++) inflow += x[target[k]] * values[code === undefined ? k : code[k]];
      x[i] = inflow / exit[i] + floor;
    }
  };
}

/** A sweep from the last state to the first. Forward sweeps alone can circle for ever against the flow. */
export function sweepBackwards({ into, exit }: Inflows, x: Float64Array): void {
  for (let i = x.length - 1; i >= 0; i--) x[i] = inflowOf(into, x, i) / exit[i] + FLOOR;
}

function inflowOf(into: RateMatrix, x: Float64Array, state: number): number {
  const { start, target } = into;
  let inflow = 0;
  for (let k = start[state], end = start[state + 1]; k < end; k++) inflow += x[target[k]] * rateAt(into, k);
  return inflow;
}

export function residualOf({ into, exit }: Inflows, x: Float64Array): number {
  return imbalance(x, exit, (state) => inflowOf(into, x, state));
}

/** The largest gap between a state's inflow and outflow, relative to the larger. */
export function imbalance(x: Float64Array, exit: Float64Array, inflowTo: (state: number) => number): number {
  let worst = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < TRUSTED) continue;
    const inflow = inflowTo(i);
    const outflow = x[i] * exit[i];
    worst = Math.max(worst, Math.abs(inflow - outflow) / Math.max(inflow, outflow));
  }
  return worst;
}
