import { isName, isSymbol, quoteName, tokenize, type Token } from '../expression/tokens';

/** `E{#web.up}` for `E{#web[2].up}`. */
export function withoutIndices(name: string): string {
  return name.replace(/"(?:[^"\\]|\\.)*"|\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]/g, (part) =>
    part.startsWith('"') ? part : '',
  );
}

/** A name in a report, as `tokenizeFlat` reads it back: `web[2].up` needs no quotes. */
export function quoteFlat(name: string): string {
  const words = name.split('.').map((step) => step.replace(/\[(?:-?\d+|[a-z_]\w*)\]$/i, ''));
  return words.length > 1 && words.every((word) => quoteName(word) === word) ? name : quoteName(name);
}

/**
 * As `tokenize`, but the name of a node of the flat net is one token: `web[2].up`. With `endsInIndex` so is
 * `buffer[0]`; after a transition, brackets choose its bindings.
 */
export function tokenizeFlat(text: string, endsInIndex = false): Token[] {
  const [tokens, joined] = [tokenize(text), [] as Token[]];
  for (let at = 0; at < tokens.length;) {
    const [first, from] = [tokens[at++], at - 1];
    while (isName(first)) {
      const index = indexLength(tokens, at);
      const goesOn = isSymbol(tokens[at + index], '.') && isName(tokens[at + index + 1]);
      at += goesOn ? index + 2 : endsInIndex ? index : 0;
      if (!goesOn) break;
    }
    const parts = tokens.slice(from, at).map((token) => (isName(token) ? quoteName(token.text) : token.text));
    joined.push(parts.length > 1 ? { ...first, kind: 'quoted', text: parts.join(''), end: tokens[at - 1].end } : first);
  }
  return joined;
}

/** The tokens of `[2]`, `[-1]` or `[red]`, or 0 if none begins here. */
function indexLength(tokens: Token[], at: number): number {
  if (!isSymbol(tokens[at], '[')) return 0;
  const length = isSymbol(tokens[at + 1], '-') ? 4 : 3;
  return at + length < tokens.length && isSymbol(tokens[at + length - 1], ']') ? length : 0;
}
