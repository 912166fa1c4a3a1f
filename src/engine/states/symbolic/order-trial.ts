import { nextWord, randomStream } from '../../stats/random';
import { Attempt, type Allowance } from './attempt';
import type { EventNet } from './events';

const FIRST_TOKENS = 5;
/** A new order throws away the work done under the old one, so it has to be this much cheaper. */
const WORTH_A_CHANGE = 0.8;
/** Tokens are doubled while the steps of a round would pay for this many trials. */
const PLENTY = 60;

/** The net with few tokens in each place, on which orders are cheap to compare and to improve. */
export class VariableOrderTrial {
  /** The most tokens of a place, in units of its heaviest arc. */
  private tokens = FIRST_TOKENS;
  private readonly units: number[];
  private readonly most: number;
  private readonly random = randomStream(0, 0);
  private best: { order: number[]; cost: number } | undefined;

  constructor(
    private readonly net: EventNet,
    private readonly candidates: number[][],
    private readonly allowance: Allowance,
  ) {
    this.units = Array.from(net.initial, () => 1);
    for (const { place, least } of net.events.flatMap(({ bounds }) => bounds)) {
      this.units[place] = Math.max(this.units[place], least);
    }
    this.most = net.places.reduce((most, place) => Math.max(most, net.initial[place] / this.units[place]), 0);
  }

  /** The best order found with about this many steps. None if the net has few tokens anyway, or nothing finishes. */
  improve(steps: number): number[] | undefined {
    if (this.most <= FIRST_TOKENS) return undefined;
    const kept = this.best;
    if (kept && PLENTY * kept.cost < steps && 4 * this.tokens <= this.most) this.tokens *= 2;
    const initial = Array.from(this.net.initial, (tokens, place) => Math.min(tokens, this.tokens * this.units[place]));
    const costOf = (order: number[], limit: number): number =>
      new Attempt({ ...this.net, initial }, order, this.allowance).advance(limit + 1)?.forest.budget.steps ?? Infinity;

    const standing = kept && { order: kept.order, cost: costOf(kept.order, steps) };
    let best = standing ?? { order: this.candidates[0], cost: Infinity };
    const consider = (order: number[]): void => {
      const cost = costOf(order, Math.min(best.cost, steps / 2));
      if (cost <= best.cost && cost < Infinity) best = { order, cost };
    };
    for (const order of this.candidates) consider(order);
    if (best.cost === Infinity) return kept?.order;
    const until = this.allowance.spent + 2 * steps;
    while (this.allowance.spent < until) consider(this.neighbour(best.order));
    this.best = standing && best.cost > WORTH_A_CHANGE * standing.cost ? standing : best;
    return this.best.order;
  }

  /** Moves a run of places, or turns one round. */
  private neighbour(order: number[]): number[] {
    const below = (limit: number): number => (nextWord(this.random) >>> 0) % limit;
    const moved = [...order];
    const from = below(order.length);
    const run = moved.splice(from, below(2) === 0 ? 1 : 1 + below(8));
    const to = run.length > 1 && below(2) === 0 ? from : Math.max(0, from - 8 + below(17));
    moved.splice(to, 0, ...(to === from ? run.reverse() : run));
    return moved;
  }
}
