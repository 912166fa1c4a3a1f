/** Compressed rows: node i leads to `target[k]` for k from `start[i]` up to `start[i + 1]`. */
export interface Graph {
  start: Int32Array;
  target: Int32Array;
}

export interface Components {
  count: number;
  /** By node. An edge never leads to a component of a higher number. */
  component: Int32Array;
  /** By component: 1 when no edge leaves it. */
  closed: Uint8Array;
}

/** Strongly connected components, by Pearce's form of Tarjan's algorithm, without recursion. */
export function stronglyConnected({ start, target }: Graph): Components {
  const size = start.length - 1;
  // 0 before a node is seen, its lowest link while it is open, and then `size` less its component's number.
  const rank = new Int32Array(size);
  const lowered = new Uint8Array(size);
  // The search path grows from the front and the nodes that wait for their root from the back.
  const stack = new Int32Array(size);
  const resume = new Int32Array(size);
  let [count, open, waiting] = [0, 0, size];
  for (let root = 0; root < size; root++) {
    if (rank[root] !== 0) continue;
    let depth = 0;
    stack[0] = root;
    resume[0] = start[root];
    rank[root] = ++open;
    while (depth >= 0) {
      const node = stack[depth];
      const end = start[node + 1];
      let k = resume[depth];
      for (; k < end && rank[target[k]] !== 0; k++) {
        if (rank[target[k]] >= rank[node]) continue;
        rank[node] = rank[target[k]];
        lowered[node] = 1;
      }
      if (k < end) {
        resume[depth++] = k;
        stack[depth] = target[k];
        resume[depth] = start[target[k]];
        rank[target[k]] = ++open;
        continue;
      }
      depth--;
      if (lowered[node] === 1) {
        stack[--waiting] = node;
        continue;
      }
      for (; waiting < size && rank[stack[waiting]] >= rank[node]; open--) rank[stack[waiting++]] = size - count;
      rank[node] = size - count++;
      open--;
    }
  }
  for (let node = 0; node < size; node++) rank[node] = size - rank[node];
  return { count, component: rank, closed: closedComponents({ start, target }, rank, count) };
}

function closedComponents({ start, target }: Graph, component: Int32Array, count: number): Uint8Array {
  const closed = new Uint8Array(count).fill(1);
  if (count === 1) return closed;
  for (let node = 0; node < component.length; node++) {
    for (let k = start[node]; k < start[node + 1]; k++) {
      if (component[target[k]] !== component[node]) closed[component[node]] = 0;
    }
  }
  return closed;
}

/** The nodes of each group in rising order, as rows. Nodes of group -1 are left out. */
export function membersOf(group: Int32Array, count: number): Graph {
  const start = new Int32Array(count + 1);
  for (let node = 0; node < group.length; node++) if (group[node] >= 0) start[group[node] + 1]++;
  for (let g = 0; g < count; g++) start[g + 1] += start[g];
  const next = start.slice();
  const target = new Int32Array(start[count]);
  for (let node = 0; node < group.length; node++) if (group[node] >= 0) target[next[group[node]]++] = node;
  return { start, target };
}

/** The nodes that can be reached from distinct `roots`, breadth first. */
export function reachableFrom({ start, target }: Graph, roots: ArrayLike<number>): Int32Array {
  const queue = new Int32Array(start.length - 1);
  const seen = new Uint8Array(queue.length);
  let tail = roots.length;
  queue.set(roots);
  for (let at = 0; at < tail; at++) seen[queue[at]] = 1;
  for (let head = 0; head < tail && tail < queue.length; head++) {
    for (let k = start[queue[head]], end = start[queue[head] + 1]; k < end; k++) {
      if (seen[target[k]] === 1) continue;
      seen[target[k]] = 1;
      queue[tail++] = target[k];
    }
  }
  return queue.subarray(0, tail);
}
