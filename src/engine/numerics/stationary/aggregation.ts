import { membersOf, type Graph } from '../../graph/components';
import { inBlocks, specialised, type Range } from '../specialise';
import { rateAt, rateMatrix, sizeOf, type Inflows, type RateMatrix } from '../matrix';

export const SMALLEST_FLOW = 1e-300;
/** With more edges to a state than this, paths are short and the coarse rows long, so larger groups pay. */
const MANY_EDGES = 7;

/**
 * A chain whose states are groups of another's. Its rates are the flows between the groups under the finer chain's
 * iterate, so its solution is the factor by which each group is to be corrected. Only sums of positive numbers are
 * involved, which keeps the rarest flows as accurate as the others.
 */
export class Aggregation {
  readonly coarse: Inflows;
  /** By fine state. */
  readonly group: Int32Array;
  private readonly addFlows: Range;

  constructor({ into }: Inflows, x: Float64Array) {
    const { group, count } = groupByInflow(into, x);
    const members = membersOf(group, count);
    const graph = connect(into, group, members);
    this.group = group;
    this.coarse = { into: rateMatrix(graph, new Float64Array(graph.target.length)), exit: new Float64Array(count) };
    this.addFlows = specialised(into.target.length, flowAdder, into, x, group, members, this.coarse);
  }

  /** Sets the coarse rates to the flows under the present `x`. */
  restrict(): void {
    const { into, exit } = this.coarse;
    into.values.fill(SMALLEST_FLOW);
    inBlocks(exit.fill(0).length, this.addFlows);
  }
}

function flowAdder(
  fine: RateMatrix,
  x: Float64Array,
  group: Int32Array,
  members: Graph,
  { into, exit }: Inflows,
): Range {
  const { start, target, values, code } = fine;
  const { start: firstMember, target: member } = members;
  const { start: rowStart, target: source, values: flows } = into;
  const inflow = new Float64Array(exit.length);
  return (from, to) => {
    for (let g = from; g < to; g++) {
      for (let m = firstMember[g]; m < firstMember[g + 1]; m++) {
        for (let k = start[member[m]], end = start[member[m] + 1]; k < end; k++) {
          inflow[group[target[k]]] += x[target[k]] * values[code === undefined ? k : code[k]];
        }
      }
      inflow[g] = 0;
      for (let k = rowStart[g]; k < rowStart[g + 1]; k++) {
        exit[source[k]] += flows[k] += inflow[source[k]];
        inflow[source[k]] = 0;
      }
    }
  };
}

/** By group: the other groups that flow into it. */
function connect({ start, target }: Graph, group: Int32Array, members: Graph): Graph {
  const lastRow = new Int32Array(sizeOf(members)).fill(-1);
  const rowStart = new Int32Array(lastRow.length + 1);
  // Only the part that is written takes memory.
  const source = new Int32Array(target.length);
  let entries = 0;
  for (let g = 0; g < lastRow.length; g++) {
    lastRow[g] = g;
    for (let m = members.start[g]; m < members.start[g + 1]; m++) {
      const i = members.target[m];
      for (let k = start[i], end = start[i + 1]; k < end; k++) {
        const from = group[target[k]];
        if (lastRow[from] === g) continue;
        lastRow[from] = g;
        source[entries++] = from;
      }
    }
    rowStart[g + 1] = entries;
  }
  return { start: rowStart, target: source.subarray(0, entries) };
}

/**
 * A sweep gives each state the relative error of the states that feed it. So each joins the group of its largest
 * inflow, and no group reaches across a rare switch. Every group has at least two states.
 */
function groupByInflow(into: RateMatrix, x: Float64Array): { group: Int32Array; count: number } {
  const { start, target } = into;
  const feeder = new Int32Array(x.length);
  const group = new Int32Array(x.length).fill(-1);
  const depth = new Uint8Array(x.length);
  // A group grows to this many edges from its first state, and one more for those left over.
  const reach = target.length > MANY_EDGES * x.length ? 3 : 2;
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    for (let k = start[i], most = -1; k < start[i + 1]; k++) {
      const flow = x[target[k]] * rateAt(into, k);
      if (flow <= most) continue;
      most = flow;
      feeder[i] = target[k];
    }
    const j = feeder[i];
    if (group[i] >= 0 || depth[j] >= reach) continue;
    if (group[j] < 0) group[j] = count++;
    group[i] = group[j];
    depth[i] = depth[j] + 1;
  }
  for (let i = 0; i < x.length; i++) if (group[i] < 0) group[i] = group[feeder[i]];
  return { group, count };
}
