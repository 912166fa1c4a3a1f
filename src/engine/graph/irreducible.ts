import { inBlocks, RUN_ONCE, specialised, type Range } from '../numerics/specialise';
import { identity } from './arrays';
import { reachableFrom, type Graph } from './components';

const PASSES = 4;

/**
 * A quick proof that all nodes lead to each other, which may fail although they do. If each leads to an earlier one,
 * all lead to node 0. It reads the rows in order, where a search for components jumps about.
 */
export function isPlainlyIrreducible(graph: Graph): boolean {
  const size = graph.start.length - 1;
  const earliest = identity(size);
  const isFed = new Uint8Array(size).fill(1, 0, 1);
  const pass = specialised(graph.target.length / RUN_ONCE, lowering, graph, earliest, isFed);
  for (let passes = 0; passes < PASSES; passes++) {
    inBlocks(size, pass);
    let node = 1;
    while (node < size && earliest[node] < node) node++;
    if (node >= size) return !isFed.includes(0) || reachableFrom(graph, [0]).length === size;
  }
  return false;
}

/** From the last node down: notes the earliest node that each is known to lead to, and which have an earlier source. */
function lowering({ start, target }: Graph, earliest: Int32Array, isFed: Uint8Array): Range {
  const last = earliest.length - 1;
  return (from, to) => {
    for (let node = last - from; node > last - to; node--) {
      let least = earliest[node];
      for (let k = start[node], end = start[node + 1]; k < end; k++) {
        // Without branches, which could not be predicted.
        const gain = earliest[target[k]] - least;
        least += gain & (gain >> 31);
        isFed[target[k]] |= (node - target[k]) >>> 31;
      }
      earliest[node] = least;
    }
  };
}
