import { MethodError } from '../../net/errors';
import { formatCount } from '../../net/numbers';
import type { Rows } from '../numerics/unstored/rows';
import { withRoom } from '../graph/arrays';
import type { ExploreOptions } from '../states/explicit/explore';
import type { Descriptor } from './descriptor';

const STATES_BETWEEN_REPORTS = 1 << 14;

/** The product states that the events lead to, numbered in rising order. It takes two bits for each product state. */
export class ReachableStates {
  /** By number: the index of the product state. */
  readonly states: Int32Array;
  private readonly bits: Int32Array;
  /** By word of `bits`: the states in those before it. */
  private readonly before: Int32Array;

  constructor(
    private readonly descriptor: Descriptor,
    productSize: number,
    maxStates: number,
    onExplore?: ExploreOptions['onProgress'],
  ) {
    const { targets, initial } = descriptor;
    const bits = (this.bits = new Int32Array(Math.ceil(productSize / 32)));
    let queue = Int32Array.of(initial);
    let tail = 1;
    bits[initial >> 5] = 1 << initial;
    for (let head = 0; head < tail; head++) {
      const length = descriptor.row(queue[head]);
      queue = withRoom(queue, tail + length);
      for (let k = 0; k < length; k++) {
        if ((bits[targets[k] >> 5] & (1 << targets[k])) !== 0) continue;
        bits[targets[k] >> 5] |= 1 << targets[k];
        queue[tail++] = targets[k];
      }
      if (tail > maxStates) {
        throw new MethodError({
          code: 'too-many-states',
          message: `the network has over ${formatCount(maxStates)} states`,
          advice: [{ change: 'raise', option: 'maxStates' }, 'simulate its net'],
        });
      }
      if (head % STATES_BETWEEN_REPORTS === 0) onExplore?.({ found: tail, expanded: head });
    }
    this.states = queue.slice(0, tail).sort();
    this.before = new Int32Array(bits.length);
    for (let at = tail - 1; at >= 0; at--) this.before[this.states[at] >> 5] = at;
  }

  numberOf(state: number): number {
    let lower = this.bits[state >> 5] & ~(-1 << state);
    // Counts the bits that are set.
    lower -= (lower >>> 1) & 0x55555555;
    lower = (lower & 0x33333333) + ((lower >>> 2) & 0x33333333);
    return this.before[state >> 5] + (Math.imul((lower + (lower >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
  }

  /** The descriptor on these states alone, so that vectors need no room for the others. */
  rows(sizes: number[]): Rows {
    const { descriptor, states } = this;
    const { targets, rates } = descriptor;
    return {
      size: states.length,
      targets,
      rates,
      row: (state) => {
        const length = descriptor.row(states[state]);
        for (let k = 0; k < length; k++) targets[k] = this.numberOf(targets[k]);
        return length;
      },
      slowGroups: (x, most) => this.slowGroups(sizes, x, most),
    };
  }

  /** States are in one group when they agree in the automata that change least often. */
  private slowGroups(sizes: number[], x: Float64Array, most: number): ReturnType<Rows['slowGroups']> {
    const { descriptor, states } = this;
    const { targets, rates, strides, local } = descriptor;
    const localOf = (state: number, a: number): number => ((state / strides[a]) | 0) % sizes[a];
    const changes = new Float64Array(sizes.length);
    for (let i = 0; i < states.length; i++) {
      for (let k = descriptor.row(states[i]) - 1; k >= 0; k--) {
        for (let a = 0; a < sizes.length; a++) if (localOf(targets[k], a) !== local[a]) changes[a] += x[i] * rates[k];
      }
    }
    const group = new Int32Array(states.length);
    let count = 1;
    // A walk along an automaton takes about the square of its length in steps.
    const pace = (a: number): number => changes[a] / sizes[a] ** 2;
    for (const a of [...sizes.keys()].sort((a, b) => pace(a) - pace(b))) {
      // One that does not fit whole is cut into runs of neighbouring states.
      const runs = Math.min(sizes[a], Math.floor(most / count));
      for (let i = 0; i < states.length; i++) {
        group[i] = group[i] * runs + Math.floor((localOf(states[i], a) * runs) / sizes[a]);
      }
      count *= runs;
    }
    return { group, count };
  }
}
