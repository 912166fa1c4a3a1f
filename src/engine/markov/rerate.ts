import { SojournError } from '../../net/errors';
import { exactKey } from '../../net/groups';
import { Enabling, FiringRule } from '../model/firing-rule';
import type { Model } from '../model/model';
import { firingTables } from '../model/tables';
import { StateSpace, type StateGraph } from '../states/explicit/state-space';
import { Chain, hasPlainRates } from './chain';

/** The same for models that differ only in their rates, weights, servers, shares and measures. */
export function shapeOf({ places, transitions, initial }: Model): string {
  const apart = { id: 0, name: 0, rate: 0, servers: 0, delay: 0 };
  const arcs = transitions.map((each) => ({ ...each, ...apart, bags: each.bags.map(({ outputs }) => outputs) }));
  return exactKey([places, arcs, [...initial]]);
}

/**
 * The chain of `model` over the markings of another model, when they are proved to be its own with the same edges.
 * It is then the very chain that exploring would give. A rate that has become 0, or has ceased to be, spoils that.
 */
export function rerate(space: StateGraph, model: Model): Chain | undefined {
  if (shapeOf(space.model) !== shapeOf(model)) return undefined;
  const { markings, kinds, edgeCount, edges } = space;
  const [before, now] = [space.model, model].map((each) => firingTables(each).plainIntensity);
  const plain = hasPlainRates(model);
  const sameSigns = plain && now.every((intensity, t) => Math.sign(intensity) === Math.sign(before[t]));
  try {
    const rate = sameSigns ? undefined : edgeRates(space, model);
    if (!sameSigns && !rate) return undefined;
    const rerated = { ...edges, rates: plain || !rate ? undefined : { values: rate, code: undefined } };
    return new Chain(new StateSpace(model, markings, kinds, edgeCount, true, rerated) as StateGraph);
  } catch (error) {
    // The fault may lie in a marking that this model never reaches.
    if (error instanceof SojournError) return undefined;
    throw error;
  }
}

/** Undefined as soon as a marking has other edges under the new model. */
function edgeRates(space: StateGraph, model: Model): Float64Array | undefined {
  const { start, transition } = space.edges;
  const [oldRule, rule] = [new FiringRule(space.model), new FiringRule(model)];
  const enabling = new Enabling(model);
  const marking = model.initial.slice();
  const rates = new Float64Array(transition.length);
  for (let i = 0; i < space.count; i++) {
    rule.enabled(space.marking(i, marking), enabling);
    let edge = start[i];
    for (let k = 0; k < enabling.count; k++) {
      const t = enabling.transitions[k];
      for (let bag = 0; bag < model.transitions[t].bags.length; bag++) {
        const share = rule.share(t, bag, marking);
        if ((share === 0) !== (oldRule.share(t, bag, marking) === 0)) return undefined;
        if (share === 0) continue;
        if (transition[edge] !== t) return undefined;
        rates[edge++] = enabling.intensities[k] * share;
      }
    }
    if (edge !== start[i + 1]) return undefined;
  }
  return rates;
}
