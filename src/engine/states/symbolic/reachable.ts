import { Allowance, Attempt, type Reachable } from './attempt';
import type { DiagramOptions } from './budget';
import { candidateOrders } from './candidates';
import type { EventNet } from './events';
import { VariableOrderTrial } from './order-trial';

const FIRST_STEPS = 100_000;
const STEPS_PER_EVENT = 200;
const GROWTH = 3;
const FAVOURITE_SHARE = 4;

/**
 * Builds the reachable set. No formula foretells which order of places is good, so several race, with more steps in
 * each round and most for the one that is furthest. A net with many tokens runs the order that wins its trial.
 */
export function buildReachable(net: EventNet, options: DiagramOptions = {}): Reachable {
  const allowance = new Allowance(options);
  const orders = candidateOrders(net);
  const trial = new VariableOrderTrial(net, orders, allowance);
  let field = orders.map((order) => new Attempt(net, order, allowance));
  for (let steps = FIRST_STEPS + STEPS_PER_EVENT * net.events.length; ; steps *= GROWTH) {
    const winner = trial.improve(steps);
    if (winner) field = [field[0].order === winner ? field[0] : new Attempt(net, winner, allowance)];
    for (const [rank, attempt] of field.entries()) {
      const built = attempt.advance(winner ? 2 * FAVOURITE_SHARE * steps : (FAVOURITE_SHARE * steps) / (1 + 2 * rank));
      if (built) return built;
      if (rank > 0) attempt.forget();
    }
    field.sort((a, b) => b.progress - a.progress);
  }
}
