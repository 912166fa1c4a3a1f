import type { Cursor } from './cursor';
import type { FieldSyntax, Reference, Syntax } from './syntax';
import { isName, isSymbol, mistake, type Token } from './tokens';

/** Each moves the cursor on. */
interface Readers {
  name: () => Reference;
  expression: () => Syntax;
  /** The tokens, with the index of the next. */
  position: () => [Token[], number];
}

/** Whether `size:` or `head.size:` begins here. */
export function isFieldAt(tokens: Token[], from: number): boolean {
  let at = from;
  while (isName(tokens[at]) && isSymbol(tokens[at + 1], '.')) at += 2;
  return isName(tokens[at]) && isSymbol(tokens[at + 1], ':');
}

/** `size: 2, head.tries: 0`. It ends before a comma that no further field follows. */
export function parseFields(cursor: Cursor, read: Readers): FieldSyntax[] {
  const fields: FieldSyntax[] = [];
  for (;;) {
    const path = [read.name()];
    while (cursor.take('.')) path.push(read.name());
    cursor.expect(':');
    const [{ start }, value, [tokens, at]] = [cursor.next, read.expression(), read.position()];
    const field = { path, value, start, end: tokens[at - 1].end };
    const inner = value.kind === 'name' ? (value.changes ?? []) : [];
    if (inner.length > 1 && inner[inner.length - 1].end === field.end)
      throw mistake('put brackets round this "with", to show whose fields follow it', field);
    fields.push(field);
    if (!isSymbol(cursor.next, ',') || !isFieldAt(tokens, at + 1)) return fields;
    cursor.take(',');
  }
}
