import { InputError, type Span } from '../errors';

export interface Token extends Span {
  kind: 'number' | 'word' | 'quoted' | 'symbol' | 'end';
  /** For a quoted name, the name itself, without quotes or escapes. */
  text: string;
}

const WORD = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const WHOLE_WORD = new RegExp(`^${WORD}$`, 'u');
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y],
  ['word', new RegExp(WORD, 'uy')],
  ['symbol', /->|\.\.|<=|>=|!=|==|[-+*/^=<>(){}[\]#,;:|.]/y],
];
const SPACE = /\s*/y;
const ESCAPES: Record<string, string> = { '"': '"', '\\': '\\', n: '\n', r: '\r' };
/** Usable bare as names in most positions, but quoted when written so that no position is in doubt. */
const OPERATOR_WORDS = new Set(['and', 'or', 'not', 'if', 'until', 'inf']);

/** For characters that come from another language, a word processor or a terminal. */
const HINTS: [RegExp, string][] = [
  [/[&!]/, 'write AND, OR and NOT'],
  [/[“”„]/, 'write plain double quotes'],
  [/[−–—]/, 'write a plain minus sign'],
  [/[\p{Cc}\p{Cf}]/u, 'remove this invisible character, which may be part of a terminal’s colour code'],
];

export function mistake(message: string, { start, end }: Span): InputError {
  return new InputError({ message, span: { start, end } });
}

/** The tokens of an expression or of one `.spn` line, up to a `//` comment. The last has the kind `end`. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; ;) {
    SPACE.lastIndex = at;
    SPACE.test(text);
    const start = SPACE.lastIndex;
    if (start === text.length || text.startsWith('//', start)) {
      tokens.push({ kind: 'end', text: '', start, end: start });
      return tokens;
    }
    const token = text[start] === '"' ? readQuoted(text, start) : readPlain(text, start);
    tokens.push(token);
    at = token.end;
  }
}

function readPlain(text: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    if (pattern.test(text)) return { kind, text: text.slice(start, pattern.lastIndex), start, end: pattern.lastIndex };
  }
  const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
  const hint = HINTS.find(([pattern]) => pattern.test(character))?.[1] ?? 'a name that holds it goes in double quotes';
  throw mistake(`unexpected character ${JSON.stringify(character)}; ${hint}`, { start, end: start + character.length });
}

function readQuoted(text: string, start: number): Token {
  let name = '';
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '"') return { kind: 'quoted', text: name, start, end: at + 1 };
    const escaped = text[at] === '\\' ? ESCAPES[text.charAt(at + 1)] : undefined;
    if (escaped !== undefined) at++;
    name += escaped ?? text[at];
  }
  throw mistake('the closing double quote is missing', { start, end: text.length });
}

export function isKeyword(token: Token, keyword: string): boolean {
  return token.kind === 'word' && token.text.toLowerCase() === keyword;
}

export function isSymbol(token: Token, symbol: string): boolean {
  return token.kind === 'symbol' && token.text === symbol;
}

export function isName(token: Token): boolean {
  return token.kind === 'word' || token.kind === 'quoted';
}

/** A name as an expression or a `.spn` file spells it. */
export function quoteName(name: string): string {
  if (WHOLE_WORD.test(name) && !OPERATOR_WORDS.has(name.toLowerCase())) return name;
  return `"${name.replace(/["\\]/g, '\\$&').replace(/\n/g, '\\n').replace(/\r/g, '\\r')}"`;
}
