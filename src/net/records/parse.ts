import { unlessInvalid } from '../errors';
import { Parser } from '../expression/parse';
import type { Reference, Syntax } from '../expression/syntax';
import { isSymbol } from '../expression/tokens';
import type { Source } from '../types';

export interface FieldDeclaration {
  name: Reference;
  type: Reference;
}

export const ORDER_WORDS = ['fifo', 'lifo', 'random'] as const;

export type Order<Key> = { kind: (typeof ORDER_WORDS)[number] } | { kind: 'by'; key: Key };

// Each of these throws an InputError whose problem has the span of the mistake.

/** `{kind: Kind, size: real}`. */
export function parseRecord(definition: Source): FieldDeclaration[] {
  return new RecordParser(definition).record();
}

export function parseOrder(source: Source): Order<Syntax> {
  return new RecordParser(source).order();
}

/** The name that the text consists of, if it does. */
export function loneName(source: Source): string | undefined {
  return unlessInvalid(() => new RecordParser(source).name());
}

class RecordParser extends Parser {
  record(): FieldDeclaration[] {
    this.expect('{', 'the fields in braces, as in {size: real, tries: int}');
    const fields: FieldDeclaration[] = [];
    while (!this.take('}')) {
      const name = this.reference('name', 'a field');
      this.expect(':', '":" and the type of the field');
      fields.push({ name, type: this.reference('name', 'a type: real, int, bool, a colour class or a record') });
      if (!isSymbol(this.next, '}')) this.expect(',', '"," or "}"');
    }
    return this.ended(fields, 'nothing more');
  }

  order(): Order<Syntax> {
    if (this.takeKeyword('by')) return { kind: 'by', key: this.whole() };
    const kind = ORDER_WORDS.find((word) => this.takeKeyword(word));
    if (!kind) throw this.unexpected('fifo, lifo, random, or "by" and an expression of the fields');
    return this.ended({ kind }, 'nothing more');
  }

  name(): string {
    return this.ended(this.reference('name').name, 'nothing more');
  }
}
