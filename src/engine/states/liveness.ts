import { membersOf, type Components } from '../graph/components';
import type { StateGraph } from './explicit/state-space';

type Edges = StateGraph['edges'];

/**
 * 0: it never fires. 1: it can fire, but only finitely often. 3: some run fires it without end. 4: from every marking
 * it can fire again. Level 2, as often as one likes but not without end, needs infinitely many markings.
 */
export type LivenessLevel = 0 | 1 | 3 | 4;

export interface Liveness {
  level: LivenessLevel;
  /** The nearest marking from which it can never fire again, or -1. */
  lostAt: number;
}

const WORD = 32;

export function liveness(edges: Edges, transitions: number, components: Components): Liveness[] {
  const { start, target, transition } = edges;
  const { component } = components;
  const all = Array.from({ length: transitions }, (): Liveness => ({ level: 0, lostAt: -1 }));
  for (let from = 0; from < component.length; from++) {
    for (let k = start[from]; k < start[from + 1]; k++) {
      const found = all[transition[k]];
      if (found.level < 3) found.level = component[from] === component[target[k]] ? 3 : 1;
    }
  }
  // In a reversible net, whatever can fire can always fire again.
  if (components.count === 1)
    return all.map(({ level }) => (level > 0 ? { level: 4, lostAt: -1 } : { level, lostAt: 0 }));
  const order = membersOf(component, components.count).target;
  for (let first = 0; first < all.length; first += WORD) {
    const ahead = transitionsAhead(edges, components, order, first);
    let open = -1 >>> (WORD - Math.min(WORD, all.length - first));
    for (let state = 0; state < component.length && open !== 0; state++) {
      for (let lost = open & ~ahead[component[state]]; lost !== 0; lost &= lost - 1) {
        all[first + 31 - Math.clz32(lost & -lost)].lostAt = state;
      }
      open &= ahead[component[state]];
    }
  }
  return all.map((each) => (each.lostAt < 0 ? { ...each, level: 4 } : each));
}

/** By component: a bit for each of 32 transitions that can still fire. `order` has later components first. */
function transitionsAhead(edges: Edges, components: Components, order: Int32Array, first: number): Int32Array {
  const { start, target, transition } = edges;
  const { component } = components;
  const ahead = new Int32Array(components.count);
  for (const from of order) {
    let bits = ahead[component[from]];
    for (let k = start[from]; k < start[from + 1]; k++) {
      const bit = transition[k] - first;
      bits |= ahead[component[target[k]]] | (bit >= 0 && bit < WORD ? 1 << bit : 0);
    }
    ahead[component[from]] = bits;
  }
  return ahead;
}
