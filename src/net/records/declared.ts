import { byName } from '../elements';
import type { Reference } from '../expression/syntax';
import { remembered } from '../groups';
import type { ColourDeclaration, Net, Source } from '../types';
import { outlineRecord } from './outline';
import { loneName } from './parse';

// What the text of a net says of its records, whatever mistakes it has. Edits and the search for names go by this.

/** By record: its fields, each with the name of its type. */
type Outlines = ReadonlyMap<string, ReadonlyMap<string, string | undefined>>;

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

/** Whether the net or one of its modules declares a record. */
export function hasRecords(net: Net): boolean {
  return outlinesOf(net).size > 0 || !!net.modules?.some(({ body }) => outlinesOf(body).size > 0);
}

/** The record that a place holds, which may be one of an instance, with its fields. */
export function recordOfPlace(
  net: Net,
  { name, path = [] }: Reference,
): [string, ReadonlyMap<string, string | undefined>] | undefined {
  const body = path.reduce<Net | undefined>(
    (level, step) => byName(net.modules).get(byName(level?.instances).get(step.name)?.module ?? '')?.body,
    net,
  );
  return outlineIn([body ?? net, net], byName(body?.places).get(name)?.domain);
}

function outlineIn(levels: Net[], domain: Source | undefined): ReturnType<typeof recordOfPlace> {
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
  const isField = ({ kind, name, among = [], indices, arguments: passed }: Reference): boolean =>
    kind === 'name' &&
    !(indices ?? passed) &&
    // Conditions on what is no place of records are a mistake of their own.
    (!!outlineIn([net], ordered)?.[1].has(name) ||
      among.some((place) => recordOfPlace(net, place)?.[1].has(name) ?? place.bindings));
  return references.flatMap((each): Reference | never[] => {
    if (each.role === 'word') return isDeclared('draw') ? each : [];
    if (each.role === 'domain' && !isDeclared(each.name) && byName(net.places).has(each.name))
      return { ...each, kind: 'place' };
    return isField(each) ? [] : each;
  });
}
