import type { Id } from '../types';

/** Random, so that elements pasted from another net or tab do not collide. */
export function freshId(): Id {
  const words = crypto.getRandomValues(new Uint32Array(2));
  return `e${words[0].toString(36)}${words[1].toString(36)}`;
}

/** `wanted` if it is free; otherwise its stem with the next free number: `p1` becomes `p2`, and `jobs` `jobs2`. */
export function freshName(wanted: string, taken: ReadonlySet<string>): string {
  if (!taken.has(wanted)) return wanted;
  const digits = /\d{1,9}$/.exec(wanted)?.[0] ?? '';
  const stem = wanted.slice(0, wanted.length - digits.length);
  let number = Number(digits || 1) + 1;
  while (taken.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** A free name like the wanted one, which from then on is taken. */
export function claimName(wanted: string, taken: Set<string>): string {
  const name = freshName(wanted, taken);
  taken.add(name);
  return name;
}
