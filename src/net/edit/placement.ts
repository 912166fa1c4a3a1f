import { produce } from 'immer';
import { append, groupBy } from '../groups';
import { linksOf } from '../links';
import type { Arc, Id, Net, Page, Point } from '../types';
import { pageOf } from './pages';
import { Room, SPACING } from './room';

const START: Point = { x: 100, y: 100 };

/**
 * Gives a position to each node that has none, and to each place on every page where it has an arc. A new node goes
 * downstream of its neighbours, on this page unless its places are all on another. Nothing that has a position moves.
 */
export function placeMissing(net: Net, preferred: Id): Net {
  const homes = homesOf(net, pageOf(net, preferred));
  const arcsOn = groupBy(linksOf(net), ({ transition }) => homes.get(transition));
  return produce(net, (draft) => {
    net.pages.forEach((page, index) => {
      const own = [...homes].filter(([, home]) => home === page).map(([id]) => id);
      for (const [id, spot] of spotsOn(page, own, arcsOn.get(page) ?? [])) draft.pages[index].nodes[id] = spot;
    });
  });
}

/** The page of each transition and instance, and of each place that no arc will bring onto one. */
function homesOf(net: Net, preferred: Page): Map<Id, Page> {
  const [{ places, transitions, instances = [], pages }, arcs] = [net, linksOf(net)];
  const drawnOn = (id: Id): Page | undefined => [preferred, ...pages].find(({ nodes }) => id in nodes);
  const nearPlaces = new Map<Id, Page>();
  for (const { place, transition } of arcs) {
    const page = drawnOn(place);
    if (page && nearPlaces.get(transition) !== preferred) nearPlaces.set(transition, page);
  }
  const joined = new Set(arcs.map(({ place }) => place));
  const nodes = [...transitions, ...instances, ...places.filter(({ id }) => !joined.has(id))];
  return new Map(nodes.map(({ id }) => [id, drawnOn(id) ?? nearPlaces.get(id) ?? preferred]));
}

/** Spreads out from the nodes that stand on the page. A part with no such node starts a row of its own below. */
function spotsOn({ nodes }: Page, own: Id[], arcs: Arc[]): Map<Id, Point> {
  const links = new Map<Id, { other: Id; isBefore: boolean }[]>();
  for (const { kind, place, transition } of arcs) {
    append(links, place, { other: transition, isBefore: kind === 'output' });
    append(links, transition, { other: place, isBefore: kind !== 'output' });
  }
  const spots = new Map<Id, Point>(Object.entries(nodes));
  const room = new Room(spots.values());
  const left = [...spots.values()].reduce((least, { x }) => Math.min(least, x), spots.size > 0 ? Infinity : START.x);
  let bottom = [...spots.values()].reduce((most, { y }) => Math.max(most, y), spots.size > 0 ? -Infinity : 0);
  const put = (id: Id, wanted: Point): void => {
    const spot = room.take(wanted);
    spots.set(id, spot);
    bottom = Math.max(bottom, spot.y);
  };
  const spread = (queue: Id[]): void => {
    for (const from of queue) {
      for (const { other: id } of links.get(from) ?? []) {
        if (spots.has(id)) continue;
        const pulls = (links.get(id) ?? []).flatMap(({ other, isBefore }) => {
          const spot = spots.get(other);
          return spot ? [{ x: spot.x + (isBefore ? SPACING : -SPACING), y: spot.y }] : [];
        });
        put(id, centroid(pulls));
        queue.push(id);
      }
    }
  };
  spread([...spots.keys()]);
  for (const id of [...links.keys(), ...own]) {
    if (spots.has(id)) continue;
    put(id, { x: left, y: bottom + SPACING });
    spread([id]);
  }
  return new Map([...spots].filter(([id]) => !(id in nodes)));
}

export function centroid(points: Point[]): Point {
  const mean = (axis: keyof Point): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}
