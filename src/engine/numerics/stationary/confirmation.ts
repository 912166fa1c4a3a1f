import { inflowsOf, type RateMatrix } from '../matrix';
import { inBlocks, specialised, type Range } from '../specialise';
import { groupFlows } from './group-flows';
import { Multilevel } from './multilevel';
import { imbalance, TRUSTED } from './sweep';
import type { SweepKernel } from './sweep-kernels';

/** No state is more edges than this from the first of its group. */
const REACH = 8;

/**
 * The relative change that a multilevel cycle would make to `x`, for a chain that is stored by source: the worst
 * imbalance of a state, and the largest correction from the chain of groups. It uses up the kernel's vectors.
 */
export function changeByCycle(
  matrix: RateMatrix,
  x: Float64Array,
  { exit, waiting: inflow, flows: largest }: SweepKernel,
): { change: number; residual: number } {
  const feeder = new Int32Array(x.length);
  inBlocks(
    x.length,
    specialised(matrix.target.length, inflowAdder, matrix, x, inflow.fill(0), largest.fill(0), feeder),
  );
  const residual = imbalance(x, exit, (state) => inflow[state]);

  const { group, count } = groupByFeeder(feeder, new Int32Array(inflow.buffer, inflow.byteOffset, 2 * x.length));
  const factors = new Float64Array(count).fill(1);
  const solver = new Multilevel(inflowsOf(groupFlows(matrix, x, group, count)), factors);
  solver.cycle();
  solver.cycle();

  let mean = 0;
  for (let i = 0; i < x.length; i++) mean += x[i] * factors[group[i]];
  let correction = 0;
  for (let i = 0; i < x.length; i++) {
    if (x[i] >= TRUSTED) correction = Math.max(correction, Math.abs(factors[group[i]] / mean - 1));
  }
  return { change: residual + correction, residual };
}

/** Finds each state's inflow, and the source of the largest part of it. */
function inflowAdder(
  { start, target, values, code }: RateMatrix,
  x: Float64Array,
  inflow: Float64Array,
  largest: Float64Array,
  feeder: Int32Array,
): Range {
  return (from, to) => {
    for (let i = from, k = start[from]; i < to; i++) {
      for (const end = start[i + 1]; k < end; k++) {
        const j = target[k];
        if (j === i) continue;
        const flow = x[i] * values[code === undefined ? k : code[k]];
        inflow[j] += flow;
        if (flow < largest[j]) continue;
        largest[j] = flow;
        feeder[j] = i;
      }
    }
  };
}

/**
 * Each state joins the group of its feeder, as in an `Aggregation`, so no group reaches across a rare switch. These
 * groups are gathered from the leaves inwards, which makes them as large as their reach allows. `room` has two
 * entries for each state, and holds the result.
 */
function groupByFeeder(feeder: Int32Array, room: Int32Array): { group: Int32Array; count: number } {
  const size = feeder.length;
  // By state: how many that it feeds are still to come, or -1 once it has had its turn.
  const fed = room.subarray(0, size).fill(0);
  const height = new Uint8Array(size);
  const order = room.subarray(size);
  let done = 0;
  const take = (state: number): number => {
    const next = feeder[state];
    order[done++] = state;
    fed[state] = -1;
    if (height[state] < REACH && height[state] >= height[next]) height[next] = height[state] + 1;
    return next;
  };
  for (let i = 0; i < size; i++) fed[feeder[i]]++;
  for (let i = 0; i < size; i++) {
    for (let state = i; fed[state] === 0;) fed[(state = take(state))]--;
  }
  // What remains are circles. Each is opened at one state, which starts a group.
  for (let i = 0; i < size; i++) {
    if (fed[i] < 0) continue;
    for (let state = feeder[i]; state !== i;) state = take(state);
    height[i] = REACH;
    take(i);
  }
  const group = fed;
  let count = 0;
  for (let i = 0; i < size; i++) if (height[i] === REACH) group[i] = count++;
  for (let at = size - 1; at >= 0; at--) if (group[order[at]] < 0) group[order[at]] = group[feeder[order[at]]];
  return { group, count };
}
