import { unlessInvalid } from '../errors';
import { Parser } from '../expression/parse';
import type { DomainSyntax } from '../expression/syntax';
import { isKeyword, isName, isSymbol, mistake, tokenize } from '../expression/tokens';
import type { Source } from '../types';

/** `1..N`, `Host` or `i in 1..N`. */
interface RowSyntax {
  index?: string;
  domain: DomainSyntax;
}

/** Throws an InputError whose problem has the span of the mistake. */
export function parseRow(source: Source): RowSyntax {
  return new RowParser(source).row();
}

/** What the row calls its index, even if the rest has a mistake. */
export function indexName(source: Source): string | undefined {
  return unlessInvalid(() => new RowParser(source).index());
}

/** The row without the name of its index. */
export function domainText(source: Source): Source {
  return (indexName(source) === undefined ? source : source.slice(tokenize(source)[1].end)).trim();
}

class RowParser extends Parser {
  row(): RowSyntax {
    const row = { index: this.index(), domain: this.indexDomain() };
    if (isSymbol(this.next, ',')) throw mistake('a row has one index; for more, put a row in a module', this.next);
    return this.ended(row, 'nothing more');
  }

  index(): string | undefined {
    if (!isName(this.next) || !isKeyword(this.tokens[1], 'in')) return undefined;
    this.at = 2;
    return this.tokens[0].text;
  }
}
