import { InputError } from '../../net/errors';
import { Cursor } from '../../net/expression/cursor';
import { isKeyword, isName, isSymbol, mistake, tokenize, type Token } from '../../net/expression/tokens';
import type { Point, Source } from '../../net/types';
import type { Origin } from '../builder';
import { MAX_LINE_LENGTH } from '../limits';
import { readComment } from './comments';

/** An expression's text, and where it begins. */
export interface Located {
  source: Source;
  origin: Origin;
}

const CLOSERS = new Map([
  ['(', ')'],
  ['{', '}'],
  ['[', ']'],
]);

/** A cursor over the tokens of one statement. Its methods throw an InputError with the span of the mistake. */
export class Line extends Cursor {
  /** Whether its last expression left a bracket open. */
  isOpen = false;

  constructor(
    private readonly text: string,
    private readonly number: number,
  ) {
    if (text.length > MAX_LINE_LENGTH) throw new InputError(`a line may have at most ${MAX_LINE_LENGTH} characters`);
    super(tokenize(text));
  }

  get origin(): Origin {
    return { line: this.number, column: this.next.start + 1 };
  }

  /** The words after `//`, if the line has any. */
  get comment(): string | undefined {
    const { start } = this.tokens[this.tokens.length - 1];
    return start < this.text.length ? readComment(this.text.slice(start)) : undefined;
  }

  sees(symbol: string): boolean {
    return isSymbol(this.next, symbol);
  }

  keyword<Keyword extends string>(keywords: readonly Keyword[], wanted = `one of ${keywords.join(', ')}`): Keyword {
    const keyword = keywords.find((each) => this.takeKeyword(each));
    if (keyword === undefined) throw this.unexpected(wanted);
    return keyword;
  }

  name(wanted: string): Token {
    if (!isName(this.next)) throw this.unexpected(wanted);
    return this.tokens[this.at++];
  }

  /** The text in square brackets, if they come next. */
  index(): Located | undefined {
    if (!this.take('[')) return undefined;
    const index = this.expression(']');
    this.expect(']');
    return index;
  }

  /** A place, or one of a row. */
  place(): { place: Token; index?: Located } {
    const [place, index] = [this.name('the name of a place'), this.index()];
    if (!this.sees('.')) return { place, index };
    const advice = 'bind a port of the instance to a place out here; a name with a point in it goes in double quotes';
    throw mistake(`an arc or a port cannot reach into an instance: ${advice}`, {
      start: place.start,
      end: this.next.end,
    });
  }

  takeNumber(): Token | undefined {
    return this.next.kind === 'number' ? this.tokens[this.at++] : undefined;
  }

  /** A name before a tuple, or a field before a tuple or a place: `N <x> p`, `j.cores cpu`. */
  takeCount(): Source | undefined {
    const { tokens, at: from } = this;
    let last = from;
    while (isName(tokens[last]) && isSymbol(tokens[last + 1], '.')) last += 2;
    if (!isName(tokens[last])) return undefined;
    const after = tokens[last + 1];
    if (!isSymbol(after, '<') && !(last > from && isName(after))) return undefined;
    this.at = last + 1;
    return this.text.slice(tokens[from].start, tokens[last].end);
  }

  /** The `*` of `2 * <x>`. */
  takeTimes(): void {
    if (this.sees('*') && isSymbol(this.tokens[this.at + 1], '<')) this.at++;
  }

  signedNumber(): number {
    const sign = this.take('-') ? -1 : 1;
    const token = this.takeNumber();
    if (!token) throw this.unexpected('a number');
    if (!Number.isFinite(Number(token.text))) throw mistake('this number is too large', token);
    return sign * Number(token.text);
  }

  point(): Point {
    this.expect('(', 'a point such as (40, 120)');
    const x = this.signedNumber();
    this.expect(',');
    const y = this.signedNumber();
    this.expect(')');
    return { x, y };
  }

  /** The text up to one of the given symbols outside brackets, a `;`, or the end. It is checked later, with the net. */
  expression(...enders: string[]): Located {
    const { origin, next: first } = this;
    if (isKeyword(first, 'verbatim') && this.tokens[this.at + 1].kind === 'quoted') {
      this.at += 2;
      return { source: this.tokens[this.at - 1].text, origin: { line: this.number } };
    }
    const open: string[] = [];
    for (; this.next.kind !== 'end' && !this.sees(';'); this.at++) {
      if (this.next.kind !== 'symbol') continue;
      const { text } = this.next;
      const closer = CLOSERS.get(text);
      if (open.length === 0 && enders.includes(text)) break;
      if (closer) open.push(closer);
      else if (text === open.at(-1)) open.pop();
    }
    this.isOpen = open.length > 0;
    if (this.next === first) throw this.unexpected('an expression');
    return { source: this.text.slice(first.start, this.tokens[this.at - 1].end), origin };
  }

  /** A tuple such as `<x, y>`, as text that begins at the token given: its count, if it has one. */
  tuple(first: Token): Source {
    this.expect('<');
    const close = this.endOfChanges();
    if (close === undefined) this.expression('>', '->');
    else this.at = close;
    this.expect('>');
    return this.text.slice(first.start, this.tokens[this.at - 1].end);
  }

  /**
   * The `>` that ends `<j with late: j.age > 2>`, whose values may compare: the last before the next tuple or the end of
   * the bag. Undefined for a tuple without `with`.
   */
  private endOfChanges(): number | undefined {
    let [depth, hasChanges, close]: [number, boolean, number?] = [0, false];
    for (let at = this.at; this.tokens[at].kind !== 'end'; at++) {
      const [token, before] = [this.tokens[at], this.tokens[at - 1]];
      const text = token.kind === 'symbol' ? token.text : '';
      if (text !== '') depth += Number(CLOSERS.has(text)) - Number(')]}'.includes(text));
      if (depth > 0) continue;
      if (depth < 0 || [';', '->', '|'].includes(text)) break;
      hasChanges ||= isKeyword(token, 'with') && at > this.at;
      if (text === '>' && !hasChanges) return undefined;
      if (text === '>') close = at;
      const hasPlace =
        close !== undefined && isName(this.tokens[close + 1]) && /^[+[]$/.test(this.tokens[close + 2].text);
      if (text === '<' && hasPlace && !isName(before)) break;
    }
    return close;
  }

  /** Steps over the `;` before a clause. False at the end of the statement, where a last `;` does no harm. */
  nextClause(): boolean {
    if (this.next.kind !== 'end') this.expect(';', '";" or the end of the line');
    while (this.take(';'));
    return this.next.kind !== 'end';
  }

  end(): void {
    if (this.nextClause()) throw this.unexpected('the end of the line, since each statement has its own');
  }

  unexpected(wanted: string): InputError {
    const { kind, text } = this.next;
    const found = kind === 'end' ? 'the end of the line' : JSON.stringify(text.slice(0, 40));
    const hint = this.sees('.') ? '; a name that holds it goes in double quotes' : '';
    return mistake(`expected ${wanted}, found ${found}${hint}`, this.next);
  }
}
