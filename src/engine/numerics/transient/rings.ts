import { remembered } from '../../../net/groups';
import { stronglyConnected } from '../../graph/components';
import { MatrixBuilder, sizeOf, type RateMatrix } from '../matrix';

/** A ring of fewer stages has died down within the swings that a span's checks notice. */
const FEWEST_STAGES = 10;

const known = new WeakMap<RateMatrix, number[]>();

/** The states that may lie on a long cycle of edges none of which can be taken back. */
export function statesOnRings(matrix: RateMatrix): number[] {
  return remembered(known, matrix, () => {
    const { component, count } = stronglyConnected(oneWayEdges(matrix));
    const sizes = new Int32Array(count);
    for (const each of component) sizes[each]++;
    return [...component.keys()].filter((state) => sizes[component[state]] >= FEWEST_STAGES);
  });
}

function oneWayEdges(matrix: RateMatrix): RateMatrix {
  const { start, target } = matrix;
  const leads = (from: number, to: number): boolean => {
    for (let k = start[from]; k < start[from + 1]; k++) if (target[k] === to) return true;
    return false;
  };
  const edges = new MatrixBuilder();
  for (let i = 0; i < sizeOf(matrix); i++) {
    for (let k = start[i]; k < start[i + 1]; k++) if (!leads(target[k], i)) edges.add(target[k], 1);
    edges.endRow();
  }
  return edges.finish();
}
