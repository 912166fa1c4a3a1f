import { DISTRIBUTIONS } from '../../net/distributions';
import { quoteName } from '../../net/expression/tokens';
import type { FieldType, RecordType } from '../../net/records/types';
import type { Net, Source } from '../../net/types';
import { scopeOf } from './check';
import { declared, openBrackets } from './colour-completion';
import { NAME, namesOf } from './names';
import type { Suggestion } from './suggestion';

const RANGING = new RegExp(String.raw`^\(\s*(${NAME})\s+in\s+#?\s*(${NAME})\s*:`, 'iu');
const NAME_AT_END = new RegExp(String.raw`(${NAME})\s*$`, 'u');
const FIRST_NAME = new RegExp(String.raw`^<\s*(${NAME})[\s(]`, 'u');
const CHANGED = new RegExp(String.raw`^<\s*(${NAME})\s+(with\s)?`, 'iu');

const LAWS = { exponential: { parameters: ['rate'], repeats: undefined }, ...DISTRIBUTIONS };

export const DISTRIBUTION_CALLS = Object.entries(LAWS).map(([name, { parameters, repeats }]) => ({
  label: `${name}(${parameters.join(', ')}${repeats ? ', …' : ''})`,
  template: `${name}(\${})`,
}));

export const ORDERS: Suggestion[] = [
  { label: 'fifo', detail: 'oldest first' },
  { label: 'lifo', detail: 'newest first' },
  { label: 'random' },
  { label: 'by', detail: 'least first, by fields', template: 'by ${}' },
];

export const SCALARS = { real: 'a number', int: 'a whole number', bool: 'true or false' };

/** What may stand only in the value of a new token's field. */
export const FIELD_VALUES: Suggestion[] = [
  { label: 'now', detail: 'model time' },
  { label: 'serial', detail: 'a number of this firing alone' },
  { label: 'draw(…)', detail: 'a random value', template: 'draw(${})', continues: true },
];

/** Undefined for a plain or coloured place, and while the record has a mistake. */
export function recordOf(net: Net, domain: Source | undefined): RecordType | undefined {
  return scopeOf(net).records.ofDomain(domain);
}

export function recordIn(net: Net, place: Source): RecordType | undefined {
  return recordOf(net, net.places.find(({ name }) => quoteName(name) === place)?.domain);
}

export function recordPlaces(net: Net): Suggestion[] {
  return namesOf(
    net.places.filter(({ domain }) => recordOf(net, domain)),
    'its tokens',
  );
}

/** Whether what begins with this angle bracket is a token with data. Without a domain, its first name tells. */
export function isRecordToken(net: Net, token: string, domain: Source): boolean {
  if (domain !== '') return recordOf(net, domain) !== undefined;
  const name = FIRST_NAME.exec(token)?.[1];
  return recordOf(net, name) !== undefined || variablesOf(net).some(([variable]) => variable === name);
}

function typeName(type: FieldType): string {
  return type.kind === 'record' ? type.name : type.kind === 'colour' ? type.set.name : type.kind;
}

export function fieldTypes(net: Net): Suggestion[] {
  const scalars = Object.entries(SCALARS).map(([label, detail]) => ({ label, detail }));
  return [...scalars, ...declared(net, 'class', 'subclass', 'record')];
}

/** Bare, or after a variable and its point. */
export function slotsOf(record: RecordType | undefined, lead = ''): Suggestion[] {
  return (record?.slots ?? []).map(({ name, type }) => ({ label: lead + name, detail: `: ${typeName(type)}` }));
}

function variablesOf(net: Net): [Source, RecordType][] {
  return (net.colours ?? []).flatMap(({ kind, name, definition }) => {
    const record = kind === 'variable' && recordOf(net, definition);
    return record ? [[quoteName(name), record]] : [];
  });
}

/** The fields of the tokens that the sums around the caret range over and, if `bound`, those of the variables. */
export function fieldsInReach(net: Net, lead: string, bound: boolean): Suggestion[] {
  const ranging = openBrackets(lead, false).flatMap(({ at }) => {
    const match = RANGING.exec(lead.slice(at));
    return match ? slotsOf(recordIn(net, match[2]), `${match[1]}.`) : [];
  });
  const variables = bound ? variablesOf(net).flatMap(([name, record]) => slotsOf(record, `${name}.`)) : [];
  const fields = [...ranging, ...variables];
  return [...fields, ...(fields.some(({ detail }) => detail === ': bool') ? TRUTHS : [])];
}

const TRUTHS = [{ label: 'true' }, { label: 'false' }];

/**
 * Inside the angle brackets of a token: its record or variable, the name of a field, or a distribution. Undefined where
 * a value stands. Without a domain, any record will do.
 */
export function tokenParts(net: Net, lead: string, domain: Source, isInitial: boolean): Suggestion[] | undefined {
  const open = openBrackets(lead, true).at(-1);
  if (!open) return [];
  const [before, inside] = [lead.slice(0, open.at), lead.slice(open.at)];
  const isNameNext = /(?:[(,]|\bwith)\s*$/i.test(inside);
  if (open.sign === '(') {
    const called = NAME_AT_END.exec(before)?.[1];
    if (called === 'draw' && inside.trim() === '(') return DISTRIBUTION_CALLS;
    const record = recordOf(net, called);
    return record && isNameNext ? namesLeft(record, inside) : undefined;
  }
  if (open.sign !== '<') return undefined;
  const changed = CHANGED.exec(inside);
  if (changed && !changed[2])
    return [{ label: 'with', detail: 'change some fields', template: 'with ${}', continues: true }];
  const variables = variablesOf(net);
  if (changed) return isNameNext ? namesLeft(new Map(variables).get(changed[1]), inside) : undefined;
  const fits = (record: string): boolean => (recordOf(net, domain)?.name ?? record) === record;
  return [
    ...variables.flatMap(([label, { name }]) => (fits(name) && !isInitial ? { label, detail: `: ${name}` } : [])),
    ...(net.colours ?? []).flatMap(({ kind, name }) =>
      kind === 'record' && fits(name)
        ? {
            label: `${quoteName(name)}(…)`,
            detail: 'a new token',
            continues: true as const,
            template: `${quoteName(name)}(\${})`,
          }
        : [],
    ),
  ];
}

function namesLeft(record: RecordType | undefined, written: string): Suggestion[] {
  const given = new Set(Array.from(written.matchAll(new RegExp(`(${NAME})\\s*:`, 'gu')), (match) => match[1]));
  return (record?.fields ?? [])
    .map(({ name, type }) => ({ label: quoteName(name), detail: `: ${typeName(type)}` }))
    .flatMap((each) => (given.has(each.label) ? [] : { ...each, template: `${each.label}: \${}` }));
}
