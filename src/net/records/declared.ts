import { byName } from '../elements';
import type { Reference } from '../expression/syntax';
import { remembered } from '../groups';
import type { ColourDeclaration, Net, Source } from '../types';
import { outlineRecord } from './outline';
import { loneName } from './parse';

// What the text of a net says of its records, whatever mistakes it has. Edits and the search for names go by this.

/** By record: its fields, each with the name of its type. */
type Outlines = ReadonlyMap<string, ReadonlyMap<string, string | undefined>>;

/** The name of a record, and its fields. */
export type Held = [string, ReadonlyMap<string, string | undefined>];

const NONE: Outlines = new Map();
const known = new WeakMap<ColourDeclaration[], Outlines>();

/** They are kept with the list, so pass no draft. */
export function outlinesOf({ colours }: Pick<Net, 'colours'>): Outlines {
  if (!colours) return NONE;
  const fieldsOf = (definition: Source): Map<string, string | undefined> =>
    new Map(outlineRecord(definition)?.map(([name, type]) => [name, loneName(type)]));
  const records = (): ColourDeclaration[] => colours.filter(({ kind }) => kind === 'record');
  return remembered(known, colours, () => new Map(records().map((each) => [each.name, fieldsOf(each.definition)])));
}

/** The name of the record that a place's domain or a variable's definition names, if it names one. */
export function recordIn(net: Pick<Net, 'colours'>, domain: Source | undefined): string | undefined {
  const outlines = outlinesOf(net);
  const name = domain === undefined || outlines.size === 0 ? undefined : loneName(domain);
  return name !== undefined && outlines.has(name) ? name : undefined;
}

/** These mean something of their own, unless the net declares them. */
export function isRecordWord(name: string): boolean {
  return ['true', 'false', 'serial', 'draw'].includes(name.toLowerCase());
}

/** Whether the net or one of its modules declares a record. */
export function hasRecords(net: Net): boolean {
  return outlinesOf(net).size > 0 || !!net.modules?.some(({ body }) => outlinesOf(body).size > 0);
}

/** The record that a place holds, which may be one of an instance, with its fields. */
export function recordOfPlace(net: Net, { name, path = [] }: Reference): Held | undefined {
  const body = path.reduce<Net | undefined>(
    (level, step) => byName(net.modules).get(byName(level?.instances).get(step.name)?.module ?? '')?.body,
    net,
  );
  return outlineIn([body ?? net, net], byName(body?.places).get(name)?.domain);
}

/** The record that a domain names at the first of these levels that has it. */
export function outlineIn(levels: Net[], domain: Source | undefined): Held | undefined {
  for (const level of levels) {
    const record = recordIn(level, domain);
    if (record !== undefined) return [record, outlinesOf(level).get(record) ?? new Map()];
  }
  return undefined;
}

/**
 * The references without bare fields and the words of a draw, and with a place that a sum runs over marked as one.
 * `ordered` is the domain of a place whose order they stand in.
 */
export function withoutFields(net: Net, references: Reference[], ordered?: Source): Reference[] {
  if (!hasRecords(net)) return references;
  const isDeclared = (name: string): boolean => byName(net.colours).has(name) || byName(net.defines).has(name);
  return references.flatMap((each): Reference | never[] => {
    const { kind, name, role, among = [], bound = [] } = each;
    if (role === 'word') return isDeclared('draw') ? each : [];
    if (role === 'domain' && !byName(net.colours).get(name)?.kind.endsWith('class') && byName(net.places).has(name))
      return { ...each, kind: 'place' };
    if (kind !== 'name' || each.indices || each.arguments || (among.length === 0 && ordered === undefined)) return each;
    const held = among.map((place) => recordOfPlace(net, place));
    const fields = [outlineIn([net], ordered), ...held].flatMap((record) => [...(record?.[1].keys() ?? [])]);
    // Conditions on what is no place of records are a mistake of their own.
    const isField = fields.includes(name) || among.some(({ bindings }, at) => bindings && !held[at]);
    return isField ? [] : { ...each, bound: [...bound, ...fields] };
  });
}
