import { faultAt } from '../builder';

const KEYWORDS = new Set(['net', 'tr', 'pl', 'pr', 'nt', 'lb']);
/** Space or a comment; or else a name in braces, an interval, a word or a symbol. */
const TOKEN = /(\s+|#.*)|\{(?:[^\\}]|\\[^])*\}|[[\]][^[\]\r\n]*[[\]]|[\p{L}\p{M}\p{N}_']+|->|[?!]-|[^]/uy;
const SCALES: Record<string, bigint> = { '': 1n, K: 1000n, M: 1_000_000n };

/** The words of a Tina .net file, in which a line break is only a space. */
export class TinaTokens {
  /** Empty at the end. */
  next = '';
  line = 1;
  private at = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  advance(): string {
    const taken = this.next;
    for (this.next = ''; this.next === '' && this.at < this.text.length;) {
      TOKEN.lastIndex = this.at;
      const [token, space] = TOKEN.exec(this.text) ?? [''];
      this.at += token.length;
      this.line += token.match(/\r\n?|\n/g)?.length ?? 0;
      if (!space) this.next = token;
    }
    return taken;
  }

  take(...symbols: string[]): string | undefined {
    return symbols.includes(this.next) ? this.advance() : undefined;
  }

  get atName(): boolean {
    return /^(\{.|[\p{L}\p{N}_'])/su.test(this.next) && !KEYWORDS.has(this.next);
  }

  name(): string {
    if (!this.atName) this.expected('a name');
    const token = this.advance();
    return token.startsWith('{') ? token.slice(1, -1).replace(/\\([{}\\])/g, '$1') : token;
  }

  count(): bigint {
    const [, digits, suffix] = /^(\d+)([KM]?)$/.exec(this.next) ?? this.expected('a whole number');
    this.advance();
    return BigInt(digits) * SCALES[suffix];
  }

  /** `[2,5]`, `]2,5[` or `[2,w[`. */
  window(): { from: number; to: number } {
    const [, opening, from, to, closing] =
      /^(.)(\d+[KM]?),(\d+[KM]?|w)(.)$/.exec(this.next.replace(/\s/g, '')) ?? this.expected('a window such as [2,5]');
    if (from === to && opening + closing !== '[]') this.expected('a window that is not empty');
    this.advance();
    const time = (text: string): number => parseInt(text) * Number(SCALES[text.replace(/\d/g, '')]);
    return { from: time(from), to: to === 'w' ? Infinity : time(to) };
  }

  expected(what: string): never {
    const found = this.next === '' ? 'the end of the file' : `"${this.next.slice(0, 40)}"`;
    throw faultAt(this, `expected ${what}, found ${found}`);
  }
}
