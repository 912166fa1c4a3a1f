import { InputError } from '../net/errors';
import { fromSaved, toSaved } from '../net/schema';
import type { Net } from '../net/types';
import type { Draft } from './builder';

export function readJson(text: string): Draft {
  return { net: fromSaved(parseJson(text)), report: [], locate: (problem) => problem };
}

export function writeJson(net: Net): string {
  return `${JSON.stringify(toSaved(net), undefined, 2)}\n`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const position = faultPosition(text);
    const lines = text.slice(0, position).split('\n');
    throw new InputError({
      message:
        position < text.length ? 'the JSON is not well formed' : 'the JSON ends too soon; is the file cut short?',
      line: lines.length,
      column: lines[lines.length - 1].length + 1,
    });
  }
}

/** Space, and then a string that may be cut short, another plain value, or any one character. */
const TOKEN =
  /([ \t\r\n]*)(?:("[^"\\\n]*(?:\\.[^"\\\n]*)*(?:"|\\?$))|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)|([^]|$))/gy;
/** The kinds of token that begin a value: a string, another plain value, an object and a list. */
const VALUE = ['string', 'plain', '{', '['];

/** Where the text stops being JSON. The runtime's own message does not always tell. */
function faultPosition(text: string): number {
  const closers: string[] = [];
  let expected = VALUE;
  for (const match of text.matchAll(TOKEN)) {
    const [, space, string, plain, other = ''] = match as (string | undefined)[];
    const [at, kind] = [match.index + (space ?? '').length, string ? 'string' : plain ? 'plain' : other];
    if (!expected.includes(kind)) return at;
    if (string && !isJson(string)) return at + string.length === text.length ? text.length : at;
    if (kind === '{' || kind === '[') closers.push(kind === '{' ? '}' : ']');
    if (kind === '}' || kind === ']') closers.pop();
    const inObject = closers.at(-1) === '}';
    if (kind === '{' || kind === '[') expected = inObject ? ['string', '}'] : [...VALUE, ']'];
    else if (kind === ',' || kind === ':') expected = inObject && kind === ',' ? ['string'] : VALUE;
    else if (kind === 'string' && !expected.includes('plain')) expected = [':'];
    else expected = closers.length > 0 ? [',', ...closers.slice(-1)] : [];
  }
  return text.length;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
