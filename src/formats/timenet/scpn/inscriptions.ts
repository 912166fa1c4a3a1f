import { printSyntax } from '../../../net/expression/print';
import { quoteName } from '../../../net/expression/tokens';
import { number } from '../../../net/expression/trees';
import type { Source } from '../../../net/types';
import { truncated } from '../../foreign/translate';
import type { ScpnParser } from './expressions';
import { VALUE, type TokenType } from './token-types';

/** The `3'` before a token. */
export function multiplicity(parser: ScpnParser): Source {
  if (parser.peek(1) !== "'" && parser.peek(2) !== "'") return '1';
  const count = printSyntax(parser.sum());
  parser.expect("'");
  return count;
}

/** An initial marking, or the inscription of an output arc. `stamp` is set in every token. */
export function readTokens(parser: ScpnParser, type: TokenType, stamp: string[]): Source {
  const runs: { token: Source; count: Source }[] = [];
  do {
    const count = multiplicity(parser);
    const tokens = readToken(parser, type, stamp);
    if (tokens.length > 1 && count !== String(tokens.length)) parser.fail('it passes on another number than it takes');
    for (const token of tokens) {
      const [last, more] = [runs.at(-1), tokens.length > 1 ? '1' : count];
      // Only neighbours are added up, since the order counts.
      if (last?.token === token && Number(last.count) + Number(more) > 0)
        last.count = String(Number(last.count) + Number(more));
      else runs.push({ token, count: more });
    }
  } while (parser.take(','));
  return parser.ended(runs.map(({ token, count }) => `${count === '1' ? '' : `${count} `}<${token}>`).join(' + '));
}

/** One token, or several for a variable that stands for as many. */
function readToken(parser: ScpnParser, type: TokenType, stamp: string[]): Source[] {
  if (!parser.variables.has(parser.next) && !parser.take('copy')) parser.take('extract');
  const bound = parser.variables.get(parser.next);
  if (bound?.type !== type || !['', ',', '('].includes(parser.peek(1))) return [readRecord(parser, type, stamp)];
  parser.name();
  const changes = [...(parser.take('(') ? assignments(parser, type, ')') : []), ...stamp];
  if (bound.names.length === 0) parser.fail('it passes on too many tokens');
  return bound.names.map((name) => changed(quoteName(name), changes));
}

function changed(token: Source, changes: string[]): Source {
  return changes.length > 0 ? `${token} with ${changes.join(', ')}` : token;
}

/** `new({…})`, `{…}`, a record that a token holds, or a value of a basic type. */
function readRecord(parser: ScpnParser, type: TokenType, stamp: string[] = []): Source {
  if (/^new$/i.test(parser.next) && parser.peek(1) === '(') {
    parser.name();
    parser.expect('(');
    const made = parser.next === ')' ? recordOf(type, stamp) : parser.nested(() => readRecord(parser, type, stamp));
    parser.expect(')');
    return made;
  }
  if (parser.take('{')) return recordOf(type, [...assignments(parser, type, '}'), ...stamp]);
  if (type.basic) return recordOf(type, [assignment(parser, type, VALUE), ...stamp]);
  const held = parser.expression();
  if (held.kind !== 'name') parser.fail(`expected a token of the type ${type.name}`);
  return changed(printSyntax(held), stamp);
}

function recordOf({ name }: TokenType, fields: string[]): Source {
  return `${quoteName(name)}(${fields.join(', ')})`;
}

function assignments(parser: ScpnParser, type: TokenType, closing: string): string[] {
  const fields: string[] = [];
  while (!parser.take(closing)) {
    const field = parser.name();
    parser.expect('=');
    fields.push(parser.nested(() => assignment(parser, type, field)));
    if (!parser.take(';')) parser.take(',');
  }
  return fields;
}

function assignment(parser: ScpnParser, type: TokenType, field: string): string {
  const holds = type.fields.get(field) ?? parser.fail(`${type.name} has no attribute ${field}`);
  const record = parser.names.types.recordIn(holds);
  if (record) return `${quoteName(field)}: ${readRecord(parser, record)}`;
  const value = parser.expression();
  const text = printSyntax(holds === 'int' && !parser.isWhole(value) ? truncated(value, number(1)) : value);
  return `${quoteName(field)}: ${text.includes('>') ? `(${text})` : text}`;
}
