import type { Net } from './types';

const hashes = new WeakMap<object, string>();

/** Changes whenever a result could, and not when the drawing, title, description or facts do. */
export function meaningHash(net: Net): string {
  const lists = [net.parameters, net.places, net.transitions, net.arcs, net.measures];
  return hashText((net.colours?.length ? [...lists, net.colours] : lists).map(hashList).join());
}

/** Edits share the lists that they leave alone, so each list is hashed once. */
function hashList(list: object[]): string {
  const hash = hashes.get(list) ?? hashText(JSON.stringify(list));
  hashes.set(list, hash);
  return hash;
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
