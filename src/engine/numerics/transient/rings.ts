import { remembered } from '../../../net/groups';
import { stronglyConnected } from '../../graph/components';
import { MatrixBuilder, rateAt, sizeOf, type RateMatrix } from '../matrix';

/** A ring of fewer stages has died down within the swings that a span's checks notice. */
const FEWEST_STAGES = 10;

const known = new WeakMap<RateMatrix, number[]>();

/** The states that may lie on a long cycle of edges that are each faster than the way back. A reversible chain has none. */
export function statesOnRings(matrix: RateMatrix): number[] {
  return remembered(known, matrix, () => {
    const { component, count } = stronglyConnected(forwardEdges(matrix));
    const sizes = new Int32Array(count);
    for (const each of component) sizes[each]++;
    return [...component.keys()].filter((state) => sizes[component[state]] >= FEWEST_STAGES);
  });
}

function forwardEdges(matrix: RateMatrix): RateMatrix {
  const { start, target } = matrix;
  const rate = (from: number, to: number): number => {
    let sum = 0;
    for (let k = start[from]; k < start[from + 1]; k++) if (target[k] === to) sum += rateAt(matrix, k);
    return sum;
  };
  const edges = new MatrixBuilder();
  for (let i = 0; i < sizeOf(matrix); i++) {
    for (let k = start[i]; k < start[i + 1]; k++) if (rate(i, target[k]) > rate(target[k], i)) edges.add(target[k], 1);
    edges.endRow();
  }
  return edges.finish();
}
