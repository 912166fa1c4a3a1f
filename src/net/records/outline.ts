import { unlessInvalid } from '../errors';
import { isKeyword, isName, isSymbol, quoteName, tokenize, type Token } from '../expression/tokens';
import type { Source } from '../types';

// Forms and labels take a text apart by its brackets alone, since a value in it may be half typed.

export type WrittenField = [name: string, text: Source];

/** One term of a sum of tokens with data. */
export interface WrittenToken {
  count: Source;
  /** The record of a new token, or else the variable. Absent where the count stands alone. */
  name?: string;
  isNew: boolean;
  fields: WrittenField[];
}

type Nested = Token & { depth: number };

/** A bracket has the depth of what stands around it. */
function nested(text: Source): Nested[] | undefined {
  let depth = 0;
  const tokens = unlessInvalid(() => tokenize(text))?.map((token) => {
    const sign = token.kind === 'symbol' ? token.text : '';
    if (/[)\]}]/.test(sign)) depth--;
    return { ...token, depth: /[([{]/.test(sign) ? depth++ : depth };
  });
  return depth === 0 && tokens?.every((token) => token.depth >= 0) ? tokens.slice(0, -1) : undefined;
}

function split(tokens: Nested[], isBetween: (token: Nested, at: number) => boolean): Nested[][] {
  const parts: Nested[][] = [[]];
  for (const [at, token] of tokens.entries()) {
    if (isBetween(token, at)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

function textOf(text: Source, tokens: Token[]): Source {
  return text.slice(tokens.at(0)?.start ?? 0, tokens.at(-1)?.end ?? 0);
}

function fieldsIn(text: Source, tokens: Nested[], depth: number): WrittenField[] | undefined {
  const parts = tokens.length === 0 ? [] : split(tokens, (token) => token.depth === depth && isSymbol(token, ','));
  const isField = (part: Nested[]): boolean => part.length > 1 && isName(part[0]) && isSymbol(part[1], ':');
  if (!parts.every(isField) || tokens.some((token) => token.depth < depth)) return undefined;
  return parts.map(([name, , ...value]) => [name.text, textOf(text, value)]);
}

/** The fields of `{kind: Kind, size: real}`, with their types. */
export function outlineRecord(definition: Source): WrittenField[] | undefined {
  const tokens = nested(definition) ?? [];
  return tokens.length > 1 && isSymbol(tokens[0], '{') ? fieldsIn(definition, tokens.slice(1, -1), 1) : undefined;
}

export function writeRecord(fields: WrittenField[]): Source {
  return `{${writeFields(fields)}}`;
}

/** The terms of `2 <Job(size: 1)> + <j with tries: 0>`. A lone 0 has none. */
export function outlineTokens(text: Source): WrittenToken[] | undefined {
  const tokens = nested(text);
  if (!tokens || text.trim() === '0') return tokens && [];
  const isPlus = (token: Nested, at: number): boolean =>
    token.depth === 0 && isSymbol(token, '+') && at > 0 && isSymbol(tokens[at - 1], '>');
  const terms = split(tokens, isPlus).map((term) => outlineTerm(text, term));
  return terms.every((term) => term !== undefined) ? terms : undefined;
}

function outlineTerm(text: Source, tokens: Nested[]): WrittenToken | undefined {
  const open = tokens.findIndex((token) => token.depth === 0 && isSymbol(token, '<'));
  if (open < 0)
    return tokens.some((token) => isSymbol(token, '>') && token.depth === 0) || /^\(\s*<|>\s*\)$/.test(text.trim())
      ? undefined
      : { count: textOf(text, tokens), isNew: false, fields: [] };
  const inside = tokens.slice(open + 1, -1);
  if (inside.length === 0 || !isName(inside[0]) || !isSymbol(tokens[tokens.length - 1], '>')) return undefined;
  const next = inside.at(1);
  const isNew = next !== undefined && isSymbol(next, '(');
  if (next && !isNew && !isKeyword(next, 'with')) return undefined;
  const fields = isNew ? fieldsIn(text, inside.slice(2, -1), 1) : fieldsIn(text, inside.slice(2), 0);
  const count = textOf(text, tokens.slice(0, open)).replace(/\s*\*$/, '') || '1';
  return fields && { count, name: inside[0].text, isNew, fields };
}

function writeFields(fields: WrittenField[]): Source {
  return fields.map(([name, text]) => (text === '' ? quoteName(name) : `${quoteName(name)}: ${text}`)).join(', ');
}

/** In brackets, if one of these signs stands outside all of its own. */
function guarded(text: Source, signs: RegExp): Source {
  const isOpen = nested(text)?.some((token) => token.depth === 0 && token.kind === 'symbol' && signs.test(token.text));
  return isOpen ? `(${text})` : text;
}

/** A field without text is written as its name alone. */
export function writeTokens(terms: WrittenToken[]): Source {
  const written = terms.map(({ count, name, isNew, fields }) => {
    if (name === undefined) return count;
    const changes = writeFields(fields.map(([field, text]) => [field, guarded(text, /^[<>]/)]));
    const rest = isNew ? `(${writeFields(fields)})` : changes && ` with ${changes}`;
    return `${/^1?$/.test(count) ? '' : `${guarded(count, /^[-+<>=!]/)} `}<${quoteName(name)}${rest}>`;
  });
  return written.join(' + ') || '0';
}
