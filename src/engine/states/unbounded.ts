import { MethodError, withAdvice } from '../../net/errors';
import { listNames } from '../../net/words';
import type { Model } from '../model/model';
import { randomStream, uniform } from '../stats/random';
import { structuralBounds } from '../structure/invariants';
import { firingsAlong, Growth, type Trail } from './growth';
import type { Firing } from './witness';

/** After `prefix`, `loop` can be fired again and again, and each round adds tokens to `places`. */
export interface Pump {
  prefix: Firing[];
  loop: Firing[];
  places: number[];
}

/** Token counts that each of the two searches may look at: some hundredths of a second. */
const WORK = 5e5;
const WALK_LENGTH = 500;
const SEMIFLOWS_TRIED = 100;
/** In a larger net, semiflows take longer than the searches that they could spare. */
const PLACES_FOR_SEMIFLOWS = 500;

/** A quick search for proof that the net is unbounded. Finding none proves nothing. */
export function findPump(model: Model): Pump | undefined {
  const isSmall = model.places.length <= PLACES_FOR_SEMIFLOWS;
  if (isSmall && !structuralBounds(model, SEMIFLOWS_TRIED).includes(Infinity)) return undefined;
  for (const search of [breadthFirst, randomWalks]) {
    const growth = new Growth(model);
    for (const trail of search(growth, { marking: model.initial })) {
      if (growth.work > WORK) break;
      const found = growth.pump(trail);
      if (!found) continue;
      const places = [...found.marking.keys()].filter((place) => found.marking[place] === Infinity);
      return { prefix: firingsAlong(found.start), loop: firingsAlong(trail, found.start), places };
    }
  }
  return undefined;
}

/** Throws a MethodError if the quick search shows that exploring would never end. */
export function refuseUnbounded(model: Model): void {
  const pump = findPump(model);
  if (pump) throw new MethodError({ element: model.places[pump.places[0]].id, message: describePump(model, pump) });
}

export function describePump(model: Model, { loop, places }: Pump): string {
  const transitions = listNames(loop.map(({ transition }) => model.transitions[transition].name));
  const growing = listNames(places.map((place) => model.places[place].name));
  return withAdvice({
    message:
      `the net is unbounded, so its markings pass any limit: firing ${transitions} again and again piles up tokens ` +
      `in ${growing}`,
    advice: [{ run: 'simulate' }, 'give the growing places capacities'],
  });
}

/** It finds the shortest proofs. */
function* breadthFirst(growth: Growth, first: Trail): Generator<Trail> {
  const trails = new Map([[first.marking.join(), first]]);
  for (const trail of trails.values()) {
    for (const firing of growth.firings(trail.marking).firings) {
      const next = growth.step(trail, firing);
      const key = next.marking.join();
      if (!trails.has(key)) trails.set(key, next);
      yield next;
    }
  }
}

/** They find proofs that lie deep. */
function* randomWalks(growth: Growth, first: Trail): Generator<Trail> {
  const stream = randomStream(1, 0);
  for (let trail = first, steps = 1; ; steps++) {
    const { firings } = growth.firings(trail.marking);
    if (firings.length === 0 || steps % WALK_LENGTH === 0) trail = first;
    else trail = growth.step(trail, firings[Math.floor(uniform(stream) * firings.length)]);
    growth.work++;
    yield trail;
  }
}
