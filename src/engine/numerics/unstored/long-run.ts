import { MethodError } from '../../../net/errors';
import type { SolverOptions } from '../report';
import { restricted, spread, type Rows } from './rows';
import { unstoredStationary } from './stationary';

/** The long-run share of time in each state, of a chain with one closed class. */
export function unstoredLongRun(rows: Rows, options: SolverOptions = {}): Float64Array {
  for (let root = 0; ;) {
    const reached = reachedFrom(rows, root);
    const returns = leadingTo(rows, root, reached);
    const deeper = reached.findLast((state) => returns[state] === 0);
    if (deeper !== undefined) {
      root = deeper;
      continue;
    }
    if (reached.length === rows.size) return unstoredStationary(rows, options);
    if (leadingTo(rows, root, Int32Array.from(returns.keys())).includes(0)) {
      throw new MethodError(
        'the chain has several closed classes, which cannot be weighed without storing it; use the sparse method',
      );
    }
    return spread(unstoredStationary(restricted(rows, reached.sort()), options), reached, rows.size);
  }
}

/** Breadth first. */
function reachedFrom({ size, targets, row }: Rows, root: number): Int32Array {
  const queue = new Int32Array(size);
  const seen = new Uint8Array(size);
  let tail = 1;
  seen[(queue[0] = root)] = 1;
  for (let head = 0; head < tail && tail < size; head++) {
    for (let k = row(queue[head]) - 1; k >= 0; k--) if (seen[targets[k]] === 0) seen[(queue[tail++] = targets[k])] = 1;
  }
  return queue.subarray(0, tail);
}

/** Marks those of `states` that have a path to the goal. Rows only lead forwards, so this takes passes to and fro. */
function leadingTo({ size, targets, row }: Rows, goal: number, states: Int32Array): Uint8Array {
  const leads = new Uint8Array(size);
  leads[goal] = 1;
  for (let open = states.slice(); ; open.reverse()) {
    let left = 0;
    for (const state of open) {
      for (let k = row(state) - 1; k >= 0 && leads[state] === 0; k--) leads[state] = leads[targets[k]];
      if (leads[state] === 0) open[left++] = state;
    }
    if (left === open.length) return leads;
    open = open.subarray(0, left);
  }
}
