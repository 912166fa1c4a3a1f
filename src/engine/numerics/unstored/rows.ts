/** A chain that is never stored: each row of its rates is made when it is asked for. */
export interface Rows {
  size: number;
  /** The row that was made last. A target may occur twice, and a loop on a state has no effect. */
  targets: Int32Array;
  rates: Float64Array;
  /** Makes the row of a state, and returns its length. */
  row: (state: number) => number;
  /** At most `most` groups of states, between which probability moves slowly under `x`. */
  slowGroups: (x: Float64Array, most: number) => { group: Int32Array; count: number };
}

/** The exit rate of each state, and the number of entries in all rows. */
export function exitsOf({ size, targets, rates, row }: Rows): { exit: Float64Array; entries: number } {
  const exit = new Float64Array(size);
  let entries = 0;
  for (let i = 0; i < size; i++) {
    const length = row(i);
    entries += length;
    for (let k = 0; k < length; k++) if (targets[k] !== i) exit[i] += rates[k];
  }
  return { exit, entries };
}

/** The chain on some of its states, which no rate leaves. */
export function restricted(rows: Rows, states: Int32Array): Rows {
  const { targets, rates } = rows;
  const number = new Int32Array(rows.size);
  for (const [at, state] of states.entries()) number[state] = at;
  return {
    size: states.length,
    targets,
    rates,
    row(state) {
      const length = rows.row(states[state]);
      for (let k = 0; k < length; k++) targets[k] = number[targets[k]];
      return length;
    },
    slowGroups(x, most) {
      const { group, count } = rows.slowGroups(spread(x, states, rows.size), most);
      return { group: states.map((state) => group[state]), count };
    },
  };
}

/** A vector over `states` as one over all states. */
export function spread(x: Float64Array, states: Int32Array, size: number): Float64Array {
  const all = new Float64Array(size);
  for (const [at, state] of states.entries()) all[state] = x[at];
  return all;
}
