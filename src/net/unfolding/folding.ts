import { quoteName } from '../expression/tokens';
import type { Id } from '../types';

/** What one place or transition of a coloured net became. Its instances stand together in the unfolded net. */
export interface Family {
  id: Id;
  name: string;
  /** The index of its first instance. */
  first: number;
  /** The classes of a place's domain, or the variables of a transition. A plain node has none. */
  positions: string[];
  /** For each instance, its colour in each position, as an expression spells it. A plain node has one instance. */
  colours: string[][];
  /** For each instance, its name in the unfolded net. */
  names: string[];
}

/** Leads from the unfolded net back to the coloured one. The families are in the document's order. */
export interface Folding {
  places: Family[];
  transitions: Family[];
  /** If only what can occur was unfolded: for each place, the numbers of its colours that were. */
  kept?: number[][];
  /** The instances of modules, each before those within it. Absent when there are none. */
  instances?: InstanceRange[];
}

/** The families of one instance, with those of the instances within it: from the first, up to but without the second. */
export interface InstanceRange {
  /** In the flat net. */
  id: Id;
  /** As in `rack[1].host[2]`. */
  name: string;
  module: Id;
  /** The index of the instance around it. */
  parent?: number;
  places: [number, number];
  transitions: [number, number];
}

/** A figure for a whole family, and for each of its colours or bindings. A plain node has no parts. */
export interface Folded {
  id: Id;
  name: string;
  total: number;
  parts: { index: number; label: string; value: number }[];
}

/** As an expression spells the node. The name of one in an instance or a row is a path already. */
export function spellNode({ id, name }: { id: Id; name: string }): string {
  return /[:@]/.test(id) ? name : quoteName(name);
}

/** A net with modules has a folding too. */
export function hasColours(folding: Folding | undefined): boolean {
  return [folding?.places, folding?.transitions].some((families) =>
    families?.some(({ positions }) => positions.length > 0),
  );
}

/** `1, 2`, as in `#link[1, 2]`. */
export function colourLabel({ colours }: Family, instance: number): string {
  return colours[instance].join(', ');
}

/** `x = 1, y = 2`, as in `X{t[x = 1, y = 2]}`. */
export function bindingLabel({ positions, colours }: Family, instance: number): string {
  return positions.map((name, at) => `${quoteName(name)} = ${colours[instance][at]}`).join(', ');
}

/** Folds figures that add up, such as a marking or mean tokens, given by the index of the unfolded place. */
export function foldPlaces({ places }: Folding, values: ArrayLike<number>): Folded[] {
  return places.map((family) => fold(family, values, colourLabel));
}

/** Folds figures that add up, such as throughputs, given by the index of the unfolded transition. */
export function foldTransitions({ transitions }: Folding, values: ArrayLike<number>): Folded[] {
  return transitions.map((family) => fold(family, values, bindingLabel));
}

function fold(family: Family, values: ArrayLike<number>, label: typeof colourLabel): Folded {
  const { id, name, first, positions, colours } = family;
  const parts = colours.map((_, at) => ({ index: first + at, label: label(family, at), value: values[first + at] }));
  const total = parts.reduce((sum, { value }) => sum + value, 0);
  return { id, name, total, parts: positions.length > 0 ? parts : [] };
}

/** The family of the unfolded place or transition with this index. */
export function familyOf(families: Family[], index: number): Family {
  let [low, high] = [0, families.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (families[middle].first <= index) low = middle;
    else high = middle - 1;
  }
  return families[low];
}

/** The tokens of a folded marking's place as a multiset, such as `2 <1> + <3>`, or as a number if they are plain. */
export function describeTokens({ total, parts }: Folded, most = Infinity): string {
  const held = parts.filter(({ value }) => value !== 0);
  if (held.length === 0) return String(total);
  const terms = held.slice(0, most).map(({ label, value }) => `${value === 1 ? '' : `${value} `}<${label}>`);
  return terms.join(' + ') + (held.length > most ? ' + …' : '');
}
