import type { StateGraph } from '../../states/explicit/state-space';
import { MethodError } from '../../../net/errors';
import { membersOf, stronglyConnected } from '../../graph/components';
import { transitionReads } from '../../model/formulas';
import { Elimination, PivotUnderflow } from '../../numerics/elimination';
import { MatrixBuilder, rateAt, rateMatrix, stoppedAt, type RateMatrix } from '../../numerics/matrix';
import { removeVanishing } from '../vanishing';
import { ClockRules, OTHER_METHODS, type Clock } from './clocks';
import type { Law } from './laws';

/**
 * - `free`: tangible, and no clock has run. `vanishing`: the clocks are carried through.
 * - `start`, `running` and `firing` follow each other, for one tangible marking and one law: a clock has just been
 *   drawn, time passes on it, and it runs out. Only `running` takes time.
 * - `held`: tangible, and a clock waits, through age memory or at a speed of 0.
 */
export type Role = 'free' | 'vanishing' | 'start' | 'running' | 'firing' | 'held';

export interface ClockNode {
  state: number;
  role: Role;
  /** Those that outlast the next firing, unless it interrupts them. */
  clocks: Clock[];
  law?: Law;
  /** Of the clock, in a `running` node. */
  speed?: number;
  /** For a vanishing node before time has begun to pass, if that matters. */
  atStart?: boolean;
}

/** The reachability graph, with each marking split by what its clocks are. The initial node is 0. */
export interface ClockGraph {
  space: StateGraph;
  nodes: ClockNode[];
  /** Rates, weights, or the shares of a firing's bags. The links from `start` to `running` to `firing` have 1. */
  matrix: RateMatrix;
  /** By entry: the transition that fires, or -1 for a link. */
  transitions: number[];
}

const NO_CLOCKS: Clock[] = [];

/** `space` needs its rates, and may be a beginning alone. The net stays for ever in a tangible marking where `stops` holds. */
export function clockGraph(space: StateGraph, stops: (state: number) => boolean = () => false): ClockGraph {
  const { start, target, transition, rates } = space.edges;
  const nodes = new Nodes(space, stops);
  const matrix = new MatrixBuilder(target.length);
  const transitions: number[] = [];
  const add = (to: number, value: number, t: number): void => {
    matrix.add(to, value);
    transitions.push(t);
  };
  const { transitions: all } = space.model;
  nodes.enter(
    0,
    NO_CLOCKS,
    all.some((each) => transitionReads(each, 'now')),
  );
  for (const [node, { state, role, clocks, law, atStart = false }] of nodes.all.entries()) {
    if (role === 'start' || role === 'running') add(node + 1, 1, -1);
    const idle = role === 'start' || (role === 'running' && law?.distribution.mean === 0);
    const end = idle || (role === 'free' && stops(state)) ? 0 : start[state + 1];
    for (let k = start[state]; k < end; k++) {
      const { delay, restarts } = all[transition[k]];
      if ((delay !== undefined) !== (role === 'firing') || target[k] >= space.count) continue;
      const kept = restarts ? clocks.filter((clock) => !restarts.includes(clock.law.transition)) : clocks;
      add(nodes.enter(target[k], kept, atStart), rates ? rateAt(rates, k) : NaN, transition[k]);
    }
    matrix.endRow();
  }
  return { space, nodes: nodes.all, matrix: matrix.finish(), transitions };
}

/** The graph with some nodes passed through. */
export function withoutNodes(
  { space, nodes, matrix }: ClockGraph,
  isPassed: (node: ClockNode) => boolean,
): Elimination {
  const passing = (node: number): boolean => isPassed(nodes[node]);
  const { count, component } = stronglyConnected(stoppedAt(matrix, (node) => !passing(node)));
  try {
    return new Elimination(matrix, membersOf(component, count).target.filter(passing));
  } catch (error) {
    if (!(error instanceof PivotUnderflow)) throw error;
    // If a loop of immediate transitions is at fault, this names it.
    const { rates } = space.edges;
    if (rates) removeVanishing(space, rateMatrix(space.edges, rates.values, rates.code));
    const message = 'a delay with age memory, or at a speed of 0, may wait for ever to be resumed';
    throw new MethodError({ message, advice: OTHER_METHODS });
  }
}

class Nodes {
  readonly all: ClockNode[] = [];
  /** By a text for the clocks, and then by marking. */
  private readonly numbers = new Map<string, Map<number, number>>();
  private readonly rules: ClockRules;

  constructor(
    private readonly space: StateGraph,
    private readonly stops: (state: number) => boolean,
  ) {
    this.rules = new ClockRules(space);
  }

  /** The node for a marking that is entered with these clocks. */
  enter(state: number, before: Clock[], atStart: boolean): number {
    const vanishing = this.space.isVanishing(state);
    // Nothing follows a dead marking, so a clock that waits there need not be kept.
    const clocks =
      !vanishing && (this.stops(state) || this.space.isDead(state))
        ? NO_CLOCKS
        : this.rules.onEntering(state, before, atStart);
    const key = clocks.map(({ law, old }) => `${law.id}${old ? '*' : '+'}`).join();
    if (vanishing)
      return this.numberOf(atStart ? `${key}!` : key, state, () => [{ state, role: 'vanishing', clocks, atStart }]);
    const situation = this.rules.situation(state, clocks);
    if (situation.role === 'free') return this.numberOf(key, state, () => [{ state, role: 'free', clocks }]);
    const { role, law, speed } = situation;
    if (role === 'held') return this.numberOf(String(law.id), state, () => [{ state, role, clocks }]);
    const first = this.numberOf(String(law.id), state, () => [
      { state, role: 'start', clocks: NO_CLOCKS, law },
      { state, role: 'running', clocks: [{ law, old: true }], law, speed },
      { state, role: 'firing', clocks: NO_CLOCKS, law },
    ]);
    return role === 'start' ? first : first + 1;
  }

  private numberOf(key: string, state: number, create: () => ClockNode[]): number {
    const byState = this.numbers.get(key) ?? new Map<number, number>();
    const known = byState.get(state);
    if (known !== undefined) return known;
    const number = this.all.length;
    this.numbers.set(key, byState.set(state, number));
    this.all.push(...create());
    return number;
  }
}
