import { withCaveats } from '../caveats';
import { referencesOf } from '../colours/references';
import { bareNames, byName, mapLists, type Named } from '../elements';
import { unlessInvalid } from '../errors';
import { linksOf } from '../links';
import { Scope } from '../scope';
import type { ColourDeclaration, Id, Net, Page, Place } from '../types';
import { moveElements } from './arrange';
import { commentedFacts, withFacts } from './facts';
import { claimName } from './fresh';
import { withIds } from './ids';
import { contentsOf, layoutsOf, pageOf } from './pages';
import { placeMissing } from './placement';
import { renameAll } from './rename';
import { SPACING } from './room';
import { boundAround } from './usages';

export interface Insertion {
  /** Goes before every name of the inserted net. */
  prefix: string;
  /** A place with the name of one of the host's becomes that place, with the host's tokens and capacity. */
  mergePlaces: boolean;
  /** The page that takes the drawing, beside what it has. Without one, the drawing brings its own pages. */
  onto?: Id;
}

/** The host's place for each of the guest's that has its name and its colours. */
export function sameNamedPlaces(host: Net, guest: Net): Map<Id, Id> {
  const hosts = new Map(host.places.map((place) => [place.name, place]));
  const [hostColours, guestColours] = [host, guest].map(coloursIn);
  return new Map(
    guest.places.flatMap((place) => {
      const twin = hosts.get(place.name);
      return twin && hostColours(twin) === guestColours(place) ? [[place.id, twin.id]] : [];
    }),
  );
}

/** A place's classes with their colours, or its record, as text to compare. A domain with a mistake stands for itself. */
function coloursIn(net: Net): (place: Place) => string | undefined {
  const { palette, records } = new Scope(net);
  return ({ domain }) =>
    domain && (unlessInvalid(() => JSON.stringify(records.ofDomain(domain) ?? palette.domain(domain))) ?? domain);
}

/** Places can be one only if their colours are, so the classes and records of their domains become one too. */
function sameNamedClasses(host: Net, guest: Net): [Id, Id][] {
  const merged = sameNamedPlaces(host, guest);
  const domains = guest.places.flatMap(({ id, domain }) =>
    merged.has(id) && domain ? referencesOf('domain', domain) : [],
  );
  const names = new Set(domains.map(({ name }) => name));
  const declared = ({ colours }: Net, name: string): ColourDeclaration | undefined =>
    colours?.find((each) => each.kind !== 'variable' && each.name === name);
  // The loop also visits what it adds: the types of fields, and the class of a subclass.
  for (const name of names) {
    const { kind = 'class', definition = '' } = declared(guest, name) ?? {};
    if (kind !== 'class') for (const used of referencesOf(kind, definition)) names.add(used.name);
  }
  return [...names].flatMap((name): [Id, Id][] => {
    const [own, twin] = [declared(guest, name), declared(host, name)];
    return own && twin ? [[own.id, twin.id]] : [];
  });
}

/** The host with all of the guest added. A name that is taken even with the prefix gets a number. */
export function insertNet(host: Net, guest: Net, { prefix, mergePlaces, onto }: Insertion): Net {
  const merged = mergePlaces
    ? new Map([...sameNamedPlaces(host, guest), ...sameNamedClasses(host, guest)])
    : new Map<Id, Id>();
  const added = withIds(renameAll(guest, newNames(host, guest, prefix, merged)), merged);
  const shared = new Set(merged.values());
  const pages = onto === undefined ? added.pages : added.pages.slice(1);
  const pageNames = new Set(host.pages.map(({ name }) => name));
  const title = prefix.replace(/[-_. ]$/, '') || guest.name;
  const grown = mapLists(host, (items, same) => [...items, ...same(added).filter(({ id }) => !shared.has(id))]);
  const joined: Net = {
    ...withFacts(withCaveats(grown, guest.caveats), [host, added].flatMap(commentedFacts)),
    pages: [
      ...host.pages,
      ...pages.map((page) => ({
        ...page,
        name: claimName(added.pages.length > 1 ? `${title}: ${page.name}` : title, pageNames),
      })),
    ],
  };
  return onto === undefined ? placeMissing(joined, pages[0].id) : placeMissing(drawBeside(joined, onto, added), onto);
}

function newNames(host: Net, guest: Net, prefix: string, merged: Map<Id, Id>): Map<Id, string> {
  const families = (net: Net): Named[][] => [
    bareNames(net),
    net.places,
    net.transitions,
    net.instances ?? [],
    net.modules ?? [],
  ];
  const taken = families(host).map((family) => new Set(family.map(({ name }) => name)));
  for (const names of boundAround(guest).values()) for (const name of names) taken[0].add(name);
  for (const { name } of (guest.modules ?? []).flatMap(({ body }) => bareNames(body)))
    if (!byName(bareNames(guest)).has(name) || prefix !== '') taken[0].add(name);
  return new Map(
    families(guest).flatMap((family, index) =>
      family.filter(({ id }) => !merged.has(id)).map(({ id, name }) => [id, claimName(prefix + name, taken[index])]),
    ),
  );
}

/** Copies the guest's first page to the right of what the host's page has. */
function drawBeside(net: Net, onto: Id, guest: Net): Net {
  const [before, drawn] = [pageOf(net, onto), guest.pages[0]];
  const [there, here] = [extentOf(before), extentOf(drawn)];
  const shift = { x: there.right + 2 * SPACING - here.left, y: there.top - here.top };
  const moved = Number.isFinite(shift.x) ? moveElements(guest, drawn.id, contentsOf(drawn), shift).pages[0] : drawn;
  // A merged place stays where the host has it, so the bends of its arcs would lead astray.
  const routed = linksOf(guest)
    .filter(({ place }) => !(place in before.nodes))
    .map(({ id }) => id);
  const page = {
    ...before,
    nodes: { ...moved.nodes, ...before.nodes },
    arcs: { ...before.arcs, ...layoutsOf(routed, moved.arcs) },
    notes: [...before.notes, ...moved.notes],
  };
  return { ...net, pages: net.pages.map((each) => (each === before ? page : each)) };
}

function extentOf({ nodes, notes }: Page): { left: number; right: number; top: number } {
  const extent = { left: Infinity, right: -Infinity, top: Infinity };
  for (const { x, y } of [...Object.values(nodes), ...notes]) {
    extent.left = Math.min(extent.left, x);
    extent.right = Math.max(extent.right, x);
    extent.top = Math.min(extent.top, y);
  }
  return extent;
}
