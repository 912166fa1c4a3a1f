import { quoteFlat } from './modules/flat-names';

/** `a`, `a and b`, `a, b and c`; past `most` items, `a, b and 7 more`. */
export function listOf(items: readonly string[], most = 6): string {
  const parts = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts[parts.length - 1]}` : parts.join('');
}

/** Names of elements for a message, quoted where an expression would need it. */
export function listNames(names: readonly string[], most?: number): string {
  return listOf(names.map(quoteFlat), most);
}

/** Messages are written to follow "sojourn:" or a field; standing alone they need a capital and a full stop. */
export function asSentence(message: string): string {
  return message.replace(/^[a-z](?=[a-z ])/, (first) => first.toUpperCase()).replace(/([^.!?:])$/, '$1.');
}
