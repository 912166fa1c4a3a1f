import { rowStarts } from '../../graph/arrays';
import type { FiringRule } from '../../model/firing-rule';
import { uniform, type Stream } from '../../stats/random';
import { hasClocks, listsOf, type Lists } from '../dependencies';
import type { Gate } from './gates';
import { nodesFor, SumTree } from '../sum-tree';

/** Draws the next transition by priority and intensity. A gate takes part as one, and then draws among its members. */
export class Lottery {
  /** The level of the timed transitions, which is the last. */
  readonly timed: number;
  /** One for each level, and then for each gate. */
  readonly trees: SumTree[];
  /** By tree: its transitions, and the complements of its gates. */
  readonly entrants: Lists;
  /** The nodes of all the trees, and where those of each begin. */
  readonly nodes: Float64Array;
  readonly bases: Int32Array;
  /** By transition, and then by gate: its tree, or -1, and its position there. */
  readonly treeOf: Int32Array;
  readonly positionOf: Int32Array;
  private readonly firstGate: number;
  /** A bit for each immediate level whose total is not 0. */
  readonly occupied: Int32Array;

  constructor(rule: FiringRule, gates: Gate[]) {
    const { transitions } = rule.model;
    const drawn = gates.map(({ members }) => (hasClocks(transitions[members[0]]) ? [] : members));
    // A gate stands where its first member would.
    const standIns = new Map(drawn.flatMap((members, gate) => members.map((t, at) => [t, at === 0 ? [~gate] : []])));
    const levels = levelsOf(rule).map((members) => [...members].flatMap((t) => standIns.get(t) ?? t));
    this.timed = levels.length - 1;
    this.firstGate = transitions.length;
    const entrants = [...levels, ...drawn];
    const bases = (this.bases = rowStarts(entrants.map(({ length }) => nodesFor(length))));
    this.entrants = listsOf(entrants);
    this.nodes = new Float64Array(bases[entrants.length]);
    this.trees = entrants.map((_, tree) => new SumTree(this.nodes.subarray(bases[tree], bases[tree + 1])));
    this.treeOf = new Int32Array(transitions.length + gates.length).fill(-1);
    this.positionOf = new Int32Array(this.treeOf.length);
    for (const [tree, members] of entrants.entries()) {
      for (const [position, member] of members.entries()) {
        const at = member < 0 ? this.firstGate + ~member : member;
        this.treeOf[at] = tree;
        this.positionOf[at] = position;
      }
    }
    this.occupied = new Int32Array(Math.ceil(this.timed / 32));
  }

  /** The highest level in which something is enabled, or else the timed one. */
  level(): number {
    const { occupied } = this;
    for (let word = 0; word < occupied.length; word++)
      if (occupied[word] !== 0) return 32 * word + Math.clz32(occupied[word]);
    return this.timed;
  }

  total(level: number): number {
    return this.trees[level].total;
  }

  pick(level: number, random: Stream): number {
    const { trees } = this;
    const { start, items } = this.entrants;
    const draw = uniform(random);
    const isAlone = start[level + 1] - start[level] === 1;
    const entrant = items[start[level] + (isAlone ? 0 : trees[level].pick(draw))];
    if (entrant >= 0) return entrant;
    const tree = this.timed + 1 + ~entrant;
    return items[start[tree] + trees[tree].pick(isAlone ? draw : uniform(random))];
  }

  /** Behind a gate, this has no effect until `setGate`. */
  set(t: number, intensity: number): void {
    const level = this.treeOf[t];
    if (level < 0) return;
    const tree = this.trees[level];
    tree.set(this.positionOf[t], intensity);
    if (level >= this.timed) return;
    const bit = 1 << (31 - (level & 31));
    if (tree.total === 0) this.occupied[level >> 5] &= ~bit;
    else this.occupied[level >> 5] |= bit;
  }

  totalBehind(gate: number): number {
    return this.total(this.timed + 1 + gate);
  }

  /** The weight is NaN for a fault. */
  setGate(gate: number, weight: number): void {
    this.set(this.firstGate + gate, weight);
  }
}

/** The transitions of each priority, highest first, ending with the timed ones even when there is none. */
export function levelsOf({ tables: { levels } }: FiringRule): Int32Array[] {
  const members = levels.map(({ transitions }) => transitions);
  return levels.at(-1)?.priority === 0 ? members : [...members, new Int32Array(0)];
}
