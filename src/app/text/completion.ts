import { byName } from '../../net/elements';
import { indexName } from '../../net/modules/parse-row';
import type { Quantity } from '../../net/quantities';
import { TIMING_CLAUSES } from '../../net/timing-clauses';
import type { Net } from '../../net/types';
import { openBrackets } from '../expression/colour-completion';
import { splitTyped, suggestInExpression } from '../expression/completion';
import { namesOf } from '../expression/names';
import { DISTRIBUTION_CALLS } from '../expression/record-completion';
import type { Suggestion, Suggestions } from '../expression/suggestion';

const STATEMENTS: Suggestion[] = [
  { label: 'place', detail: 'p = 1; capacity 4' },
  { label: 'transition', detail: 't: a -> 2 b; rate 1' },
  { label: 'param', detail: 'N = 5, or a table: load[0..2] = {4, 9, 5}' },
  { label: 'define', detail: 'ok = #up >= 2' },
  { label: 'schedule', detail: 'load = 0: 0.5, 16: 0.1; every 24' },
  { label: 'measure', detail: 'm = E{#p}' },
  { label: 'colour', detail: 'C = 1..N' },
  { label: 'subclass', detail: 'S = 1..2 of C' },
  { label: 'record', detail: 'Job = {size: real, born: real}' },
  { label: 'var', detail: 'x, y: C' },
  { label: 'module', detail: 'Server(mttf = 1000), up to end' },
  { label: 'port', detail: 'a place that an instance may bind' },
  { label: 'instance', detail: 'web[1..N] = Server(mttf = 500); crew = crews' },
  { label: 'end', detail: 'of a module' },
];
const TIMING = new Map(Object.entries(TIMING_CLAUSES));
const CLAUSES: Suggestion[] = [
  ...[...TIMING].map(([label, { hint }]) => ({ label, detail: hint })),
  { label: 'immediate', detail: 'fires in zero time' },
  { label: 'delay', detail: 'any other distribution' },
  { label: 'restarts', detail: 'transitions whose clocks it discards' },
  { label: 'when', detail: 'a guard' },
  { label: 'inhibit', detail: 'places that block it' },
  { label: 'read', detail: 'tokens that it needs and leaves' },
  { label: 'reset', detail: 'places that it empties' },
];
const QUANTITIES = new Map<string, Quantity>([
  ['param', 'parameter'],
  ['colour', 'class'],
  ['color', 'class'],
  ['subclass', 'subclass'],
  ['record', 'record'],
  ['var', 'variable'],
  ['place', 'tokens'],
  ['capacity', 'tokens'],
  ['measure', 'measure'],
  ['schedule', 'parameter'],
  ['restarts', 'restarts'],
  ...[...TIMING].flatMap(([name, form]) => ('quantity' in form ? [[name, form.quantity] as const] : [])),
  ['when', 'guard'],
  ['delay', 'argument'],
]);

/** What may come next in a line of `.spn` that so far reads `before`. */
export function suggestInText(net: Net, before: string): Suggestions | undefined {
  const [lead, typed] = splitTyped(before);
  const parts = lead.replace(/"(?:[^"\\]|\\.)*"/g, 'name').split(';');
  if (parts.some((part) => part.includes('//')) || /^\.?\d/.test(typed)) return undefined;
  const keywords = parts.map(
    (part) =>
      /^\s*(\w*)/
        .exec(part)?.[1]
        .toLowerCase()
        .replace(/^port$/, 'place') ?? '',
  );
  const [part, keyword] = [parts[parts.length - 1], keywords[keywords.length - 1]];
  const offer = (options: Suggestion[]): Suggestions => ({ typed, options });
  if (keywords[0] === 'instance') return inInstance(net, parts, typed);
  if (keyword === '') {
    if (parts.length === 1) return offer(STATEMENTS);
    if (keywords[0] === 'schedule') return offer([{ label: 'every', detail: 'its period' }]);
    return offer(
      keywords[0] === 'place' ? [{ label: 'capacity' }, { label: 'order', detail: 'of its records' }] : CLAUSES,
    );
  }
  // A define's arguments and a table's index come before the sign.
  const [, inside = '', sign, rest] = /^[^([=]*(?:[([]([^=]*))?(=)?(.*)$/s.exec(part) ?? [];
  if (keyword === 'define' && sign) return suggestInExpression(net, 'define', rest + typed, { signature: inside });
  if (keyword === 'define') return inside ? suggestInExpression(net, 'signature', inside + typed) : undefined;
  if (keyword === 'param' && /^[^=]*\[/.test(part))
    return suggestInExpression(net, sign ? 'table' : 'index', (sign ? rest : inside) + typed);
  if (parts.length === 1 && !/[:=]/.test(part)) return undefined;
  const form = TIMING.get(keyword);
  if (form && 'flag' in form) return undefined;
  if (form && 'words' in form) return offer(Object.keys(form.words).map((label) => ({ label })));
  if (keyword === 'delay' && !part.includes('(')) return offer(DISTRIBUTION_CALLS);
  if (keyword === 'order')
    return suggestInExpression(net, 'order', part.replace(/^\s*\w+/, '') + typed, {
      domain: /:([^=]*)/.exec(parts[0])?.[1],
    });
  if (keyword === 'place' && part.includes(':')) {
    const [domain, ...tokens] = part.slice(part.indexOf(':') + 1).split('=');
    if (tokens.length === 0) return suggestInExpression(net, 'domain', domain + typed);
    return suggestInExpression(net, 'tokens', tokens.join('=') + typed, { domain });
  }
  // The place of an arc follows its weight, so its domain is not known yet.
  const tuple =
    QUANTITIES.has(keyword) || !net.colours ? null : /(?:[:(+\-*]|->|^\s*\w+|\d|\))\s*(<[^<>]*)$/.exec(part);
  // The fields of a token may hold comparisons.
  const token = QUANTITIES.has(keyword) || !net.colours ? undefined : openBrackets(part, true).at(0);
  const begun = token?.sign === '<' ? part.slice(token.at) : tuple?.[1];
  if (begun) return suggestInExpression(net, 'multiplicity', begun + typed, { domain: '' });
  const isInBrackets = part.split(/[([]/).length > part.split(/[)\]]/).length;
  const quantity = QUANTITIES.get(keyword) ?? (isInBrackets ? 'multiplicity' : undefined);
  // What leads the expression in is no part of it.
  if (quantity)
    return suggestInExpression(net, quantity, part.replace(parts.length === 1 ? /^[^:=]*[:=]/ : /^\s*\w+/, '') + typed);
  return keyword === 'immediate' ? undefined : offer(namesOf(net.places, 'place'));
}

/** Its module, the arguments, and after a semicolon a port and its place. */
function inInstance(net: Net, parts: string[], typed: string): Suggestions | undefined {
  const part = parts[parts.length - 1];
  const match = /^[^[=]*(?:\[([^\]]*)\]?)?\s*(?:=(.*))?$/s.exec(parts[0]);
  const [row, call] = [match?.at(1), match?.at(2)];
  const context = { signature: indexName(row ?? '') };
  if (call === undefined) return row === undefined ? undefined : suggestInExpression(net, 'row', row + typed);
  if (call.trim() === '') return { typed, options: namesOf(net.modules ?? [], 'module'), eager: true };
  if (parts.length === 1 || part.includes('['))
    return suggestInExpression(
      net,
      'parameter',
      (parts.length === 1 ? call : part.slice(part.indexOf('[') + 1)) + typed,
      context,
    );
  if (part.includes('=')) return { typed, options: namesOf(net.places, 'place'), eager: true };
  const { places = [] } = byName(net.modules).get(call.split('(')[0].trim())?.body ?? {};
  return {
    typed,
    options: namesOf(
      places.filter(({ port }) => port),
      'port',
    ),
    eager: true,
  };
}
