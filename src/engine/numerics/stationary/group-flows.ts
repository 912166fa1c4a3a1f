import { membersOf } from '../../graph/components';
import { MatrixBuilder, type RateMatrix } from '../matrix';
import { BLOCK, inBlocks, specialised, type Range } from '../specialise';
import { SMALLEST_FLOW } from './aggregation';

/** By group: what flows from it into each other group, under `x`. No group may be empty. */
export function groupFlows(matrix: RateMatrix, x: Float64Array, group: Int32Array, count: number): RateMatrix {
  const { start, target } = matrix;
  const { start: firstMember, target: member } = membersOf(group, count);
  let widest = 0;
  for (let i = 0; i < x.length; i++) widest = Math.max(widest, start[i + 1] - start[i]);
  // Only the parts that are written take memory.
  const flows = new MatrixBuilder(target.length);
  const room = Math.min(BLOCK * widest, target.length);
  const block = { ends: new Int32Array(BLOCK), others: new Int32Array(room), amounts: new Float64Array(room) };
  const gather = specialised(target.length, gathering, matrix, x, group, member, block);
  const add = specialised(target.length, adding, block, firstMember, flows, SMALLEST_FLOW);
  inBlocks(x.length, (from, to) => {
    gather(from, to);
    add(from, to);
  });
  return flows.finish();
}

/** The edges of a block of members: where each member's end, the groups that they lead to, and their flows. */
interface Block {
  ends: Int32Array;
  others: Int32Array;
  amounts: Float64Array;
}

/** Members lie far apart. In loops with no branch on what is read, the processor waits for many cache misses at once. */
function gathering(
  { start, target, values, code }: RateMatrix,
  x: Float64Array,
  group: Int32Array,
  member: Int32Array,
  { ends, others, amounts }: Block,
): Range {
  const entries = code ?? values;
  return (from, to) => {
    let touched = 0;
    for (let m = from; m < to; m++) {
      const first = start[member[m]];
      touched += target[first] + target[start[member[m] + 1] - 1] + entries[first] + x[member[m]];
    }
    // This keeps the reads from being optimised away.
    amounts[0] = touched;
    let count = 0;
    for (let m = from; m < to; m++) {
      const weight = x[member[m]];
      for (let k = start[member[m]], end = start[member[m] + 1]; k < end; k++) {
        others[count] = target[k];
        amounts[count++] = weight * values[code === undefined ? k : code[k]];
      }
      ends[m - from] = count;
    }
    for (let k = 0; k < count; k++) others[k] = group[others[k]];
  };
}

/** Adds up each group's edges, and writes its row after its last member. */
function adding({ ends, others, amounts }: Block, firstMember: Int32Array, flows: MatrixBuilder, least: number): Range {
  const sums = new Float64Array(firstMember.length);
  const met = new Int32Array(firstMember.length);
  let [g, count] = [0, 0];
  return (from, to) => {
    for (let k = 0; firstMember[g] < to; g++) {
      for (const end = ends[Math.min(firstMember[g + 1], to) - 1 - from]; k < end; k++) {
        if (sums[others[k]] === 0) met[count++] = others[k];
        sums[others[k]] += amounts[k] + least;
      }
      if (firstMember[g + 1] > to) return;
      for (; count > 0; count--) {
        const other = met[count - 1];
        if (other !== g) flows.add(other, sums[other]);
        sums[other] = 0;
      }
      flows.endRow();
    }
  };
}
