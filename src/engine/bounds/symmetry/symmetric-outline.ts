import { constantOf } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { requireSupport } from '../../../net/features';
import { groupBy } from '../../../net/groups';
import type { TypedNet } from '../../../net/typed/typed-net';
import { featuresOf } from '../../model/features';
import type { Outline } from '../outline';
import { mostTokens } from '../place-bounds';
import { BOUNDS } from '../support';
import { Quotient, type Touch, type TransitionOrbit } from './quotient';
import { SymmetricNet } from './symmetric-net';
import { Asymmetry, type Symmetry } from './symmetry';

/**
 * The outline of a coloured net, at a cost that does not depend on the sizes of its classes. The
 * unfolded net's program is symmetric too, so it has an optimum that is equal on each orbit: one variable serves.
 * Throws an Asymmetry.
 */
export function symmetricOutline(typed: TypedNet): Promise<Outline> {
  const net = new SymmetricNet(typed);
  return outlineUnder(net, net.symmetry);
}

async function outlineUnder(net: SymmetricNet, symmetry: Symmetry): Promise<Outline & Pick<Quotient, 'find'>> {
  const quotient = new Quotient(net, symmetry);
  const { places, transitions } = quotient;
  // The arcs have passed `SymmetricNet`, so only the timings are left to check.
  const timings = transitions.map((each) => ({ ...each, inputs: [], inhibitors: [], bags: [] }));
  requireSupport(featuresOf({ places: [], transitions: timings }), BOUNDS);
  const users = places.map((): Touch[] => []);
  for (const transition of transitions) for (const touch of transition.touches) users[touch.place].push(touch);
  for (const [p, place] of places.entries()) {
    const fills = users[p].map((touch) => (isRaised(touch) ? touch.most + Math.max(...touch.deltas) : 0));
    const highest = fills.reduce((a, b) => Math.max(a, b), place.initial / place.size);
    place.most = Math.min(place.most, highest);
  }
  await boundInstances(net, symmetry, quotient);
  for (const transition of transitions) transition.persistent = isPersistent(transition, users, quotient);
  const members = (nodes: { id: string }[], id: string): number[] =>
    nodes.flatMap((node, at) => (node.id === id ? [at] : []));
  const sets = net.places.map(({ id }) => members(places, id));
  const most = await mostTokens(quotient, sets);
  return {
    places,
    transitions,
    totals: net.places.map(({ id, name }, at) => ({ id, text: quoteName(name), places: sets[at], most: most[at] })),
    throughputs: net.transitions.map(({ id }) => members(transitions, id)),
    exclusive: () => false,
    find: (id, tuple) => quotient.find(id, tuple),
    singleOut: async (p) => {
      const { id, tuple } = places[p];
      const finer = symmetry.fixing(tuple);
      if (!finer.keepsAllPlaces()) return undefined;
      try {
        const outline = await outlineUnder(net, finer);
        const place = outline.find(id, tuple);
        return place === undefined ? undefined : { outline, place };
      } catch (error) {
        if (error instanceof Asymmetry) return undefined;
        throw error;
      }
    },
  };
}

/** The bound of one instance comes from the state equation in which its colours are told from all others. */
async function boundInstances(net: SymmetricNet, symmetry: Symmetry, { places }: Quotient): Promise<void> {
  const alike = groupBy(places, ({ tuple }) =>
    [...new Set(tuple.map(({ of, value }) => `${of.name} ${value}`))].sort().join(),
  );
  for (const group of alike.values()) {
    const pointed = new Quotient(net, symmetry.fixing(group[0].tuple));
    const numbers = group.map(({ id, tuple }) => pointed.find(id, tuple));
    const sets = numbers.map((p) => (p === undefined ? [] : [p]));
    const most = await mostTokens(pointed, sets);
    for (const [at, place] of group.entries())
      if (numbers[at] !== undefined) place.most = Math.min(place.most, most[at]);
  }
}

/** Only the binding's own firing may work against what it needs, and then only on instances that are its alone. */
function isPersistent(transition: TransitionOrbit, users: Touch[][], { places }: Quotient): boolean {
  if (transition.conditions.length > 0) return false;
  return transition.touches.every((own) => {
    const isOwned = transition.size * own.copies === places[own.place].size;
    return users[own.place].every((touch) => {
      const isSelf = touch === own && isOwned;
      if (own.least > 0 && touch.deltas.some((delta) => delta < 0) && !isSelf) return false;
      return own.most === Infinity || !isRaised(touch) || (isSelf && constantOf(transition.servers) === 1);
    });
  });
}

function isRaised({ deltas }: Touch): boolean {
  return deltas.some((delta) => delta > 0);
}
