import type { InputError } from '../errors';
import { isKeyword, isSymbol, type Token } from './tokens';

/** Steps through tokens, for the parsers of expressions and of statements. */
export abstract class Cursor {
  protected at = 0;

  constructor(protected readonly tokens: Token[]) {}

  get next(): Token {
    return this.tokens[this.at];
  }

  take(symbol: string): boolean {
    if (!isSymbol(this.next, symbol)) return false;
    this.at++;
    return true;
  }

  takeKeyword(keyword: string): boolean {
    if (!isKeyword(this.next, keyword)) return false;
    this.at++;
    return true;
  }

  expect(symbol: string, wanted = `"${symbol}"`): void {
    if (!this.take(symbol)) throw this.unexpected(wanted);
  }

  /** One item or more, with commas between them. */
  list<Item>(read: () => Item): Item[] {
    const items = [read()];
    while (this.take(',')) items.push(read());
    return items;
  }

  abstract unexpected(wanted: string): InputError;
}
