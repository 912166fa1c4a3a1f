import { gcd } from '../numerics/arithmetic';
import { membersOf, stronglyConnected, type Graph } from './components';

/** States that all lead to each other. */
export interface CommunicatingClass {
  states: Int32Array;
  closed: boolean;
  /** The greatest common divisor of the lengths of its cycles, or 0 when it has none. */
  period: number;
}

/** In the order of their first states. All is read from the graph, so rounding has no part in it. */
export function communicatingClasses(graph: Graph): CommunicatingClass[] {
  const { component, count, closed } = stronglyConnected(graph);
  const members = membersOf(component, count);
  const depth = new Int32Array(component.length).fill(-1);
  const periodFrom = (root: number): number => {
    const queue = [root];
    let period = (depth[root] = 0);
    for (const state of queue) {
      for (const next of graph.target.subarray(graph.start[state], graph.start[state + 1])) {
        if (component[next] !== component[root]) continue;
        if (depth[next] >= 0) period = gcd(period, depth[state] + 1 - depth[next]);
        else depth[queue[queue.push(next) - 1]] = depth[state] + 1;
      }
    }
    return period;
  };
  return Array.from({ length: count }, (_, c) => {
    const states = members.target.subarray(members.start[c], members.start[c + 1]);
    return { states, closed: closed[c] === 1, period: periodFrom(states[0]) };
  }).sort((a, b) => a.states[0] - b.states[0]);
}
