import { indexArray, rowStarts } from '../../graph/arrays';
import { DEAD, TANGIBLE, VANISHING } from '../../states/explicit/batch';
import { MarkingSet } from '../../states/explicit/marking-set';
import { Packing } from '../../states/explicit/packing';
import { StateSpace, type Edges } from '../../states/explicit/state-space';
import type { StateDistribution } from '../distribution';
import type { Regime } from './regime';
import type { Occupation } from './tally';
import type { Timeline } from './timeline';

/**
 * The markings of the net itself, whatever the regime and the turns that are due. A marking that the last stretches
 * meet has the edges of those alone, unless all are asked for, so that the graph shows where the net may end up.
 */
export class NetMarkings {
  readonly space: StateSpace;
  /** By regime and its marking. */
  private readonly numbers = new Map<Regime, Int32Array>();

  constructor({ model, allRegimes: regimes, prefix, cycle }: Timeline, withAllEdges = false) {
    const widest = (place: number): number =>
      regimes.reduce((most, { chain }) => Math.max(most, chain.space.markings.packing.bits[place]), 1);
    const set = new MarkingSet(new Packing(model.places.map((_, place) => widest(place))));
    const [row, found] = [new Int32Array(set.packing.words), new Int32Array(2)];
    for (const regime of regimes) {
      const { space } = regime.chain;
      const marking = space.marking(0);
      const numberOf = (_: number, index: number): number => {
        set.packing.pack(space.marking(index, marking), row, 0);
        set.addAll(row, 1, found);
        return found[0];
      };
      this.numbers.set(regime, Int32Array.from(space.kinds, numberOf));
    }
    const kinds = new Uint8Array(set.count).fill(VANISHING);
    for (const [{ chain }, numbers] of this.numbers)
      for (const index of chain.markings) kinds[numbers[index]] = TANGIBLE;
    const last = new Set((cycle.length > 0 ? cycle : prefix.slice(-1)).map(({ regime }) => regime));
    const edges = this.edgesOf(set.count, model.transitions.length, withAllEdges ? new Set(regimes) : last);
    for (let i = 0; i < kinds.length; i++)
      if (kinds[i] === TANGIBLE && edges.start[i] === edges.start[i + 1]) kinds[i] = DEAD;
    this.space = new StateSpace(model, set, kinds, edges.target.length, true, edges);
  }

  /** From a tally whose times are probabilities. */
  distribution(tally: Occupation): StateDistribution {
    const { space } = this;
    const all = new Float64Array(space.count);
    for (const [regime, times] of tally.times) {
      const numbers = this.numbers.get(regime) as Int32Array;
      for (let state = 0; state < times.length; state++) all[numbers[regime.chain.markings[state]]] += times[state];
    }
    const markings = Int32Array.from(all.keys()).filter((marking) => !space.isVanishing(marking));
    return { space, markings, probabilities: Float64Array.from(markings, (marking) => all[marking]) };
  }

  private edgesOf(count: number, transitions: number, last: Set<Regime>): Edges {
    const isLate = new Uint8Array(count);
    for (const regime of last) for (const number of this.numbers.get(regime) ?? []) isLate[number] = 1;
    const visit = (edge: (from: number, to: number, transition: number) => void): void => {
      for (const [regime, numbers] of this.numbers) {
        const { start, target, transition } = regime.chain.space.edges;
        const isEarly = !last.has(regime);
        for (let i = 0; i < numbers.length; i++) {
          if (isEarly && isLate[numbers[i]] === 1) continue;
          for (let k = start[i]; k < start[i + 1]; k++)
            if (transition[k] < transitions) edge(numbers[i], numbers[target[k]], transition[k]);
        }
      }
    };
    const lengths = Array<number>(count).fill(0);
    visit((from) => lengths[from]++);
    const start = rowStarts(lengths);
    const [next, target, transition] = [
      start.slice(),
      new Int32Array(start[count]),
      indexArray(transitions, start[count]),
    ];
    visit((from, to, t) => {
      target[next[from]] = to;
      transition[next[from]++] = t;
    });
    return { start, target, transition };
  }
}
