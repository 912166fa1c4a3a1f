import { remembered } from './groups';
import type { Commented, Module, Net } from './types';

const hashes = new WeakMap<object, string>();

/** All else is meaning, and so is whatever a net gains later. The bounds take the facts as an input of their own. */
const NO_MEANING = [
  'name',
  'description',
  'pages',
  'comments',
  'experiments',
  'facts',
  'solved',
] satisfies (keyof Net)[];
export type Meaningless = (typeof NO_MEANING)[number];
/** Hashed first and in this order, since stored results name their net by its hash. */
const FIRST: (keyof Net)[] = ['parameters', 'places', 'transitions', 'arcs', 'measures'];

/** Changes whenever a result could, and not when the drawing, the title or a comment does. */
export function meaningHash(net: Net): string {
  const others = (Object.keys(net) as (keyof Net)[]).filter((key) => ![...FIRST, ...NO_MEANING].includes(key)).sort();
  const parts = [...FIRST, ...others].map((key) => net[key]);
  return hashText(parts.flatMap((part, at) => (at < FIRST.length || !isEmpty(part) ? hashPart(part) : [])).join());
}

function isEmpty(part: unknown): boolean {
  return part === undefined || (Array.isArray(part) && part.length === 0);
}

/** Edits share the lists that they leave alone, so each list is hashed once. */
function hashPart(part: unknown): string {
  if (!Array.isArray(part)) return hashText(JSON.stringify(part));
  const uncommented = (each: Commented | Module): object =>
    'body' in each
      ? [each.id, each.name, meaningHash(each.body)]
      : each.comment
        ? { ...each, comment: undefined }
        : each;
  return remembered(hashes, part, () => hashText(JSON.stringify(part.map(uncommented))));
}

/** Two multiplicative 32-bit hashes side by side. It tells versions apart, and is no defence against forgery. */
export function hashText(text: string): string {
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b ^ (b >>> 15) ^ text.charCodeAt(i), 0x85ebca6b);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
