import { spellValue, type RecordType, type ScalarType } from '../../net/records/types';
import type { Model } from '../model/model';
import type { Moved, Token } from '../simulation/run';

export type FieldValue = number | boolean | string;

/** A token with data, for a result. */
export interface NamedToken {
  id: number;
  place: string;
  fields: Record<string, FieldValue>;
}

/** The indices of the places that hold records. */
export function recordPlaces({ places }: Model): number[] {
  return places.flatMap(({ queue }, place) => (queue ? place : []));
}

export function slotsAt({ places }: Model, place: number): RecordType['slots'] {
  return places[place].queue?.record.slots ?? [];
}

/** Of all the records that some place holds, each once. */
export function fieldNames(model: Model): string[] {
  return [...new Set(recordPlaces(model).flatMap((place) => slotsAt(model, place).map(({ name }) => name)))];
}

function fieldValue(type: ScalarType, value: number): FieldValue {
  if (type.kind === 'colour') return type.set.of.names?.[value - type.set.of.first] ?? value;
  return type.kind === 'bool' ? value !== 0 : value;
}

export function namedToken(model: Model, { id, place, fields }: Token): NamedToken {
  const entries = slotsAt(model, place).map(({ name, type }, at) => [name, fieldValue(type, fields[at])] as const);
  return { id, place: model.places[place].name, fields: Object.fromEntries(entries) };
}

/** As in `kind: gold, size: 1.5`. */
export function describeFields(model: Model, { place, fields }: Token): string {
  return slotsAt(model, place)
    .map(({ name, type }, at) => `${name}: ${spellValue(type, fields[at])}`)
    .join(', ');
}

/** The tokens that take part in a firing: as it leaves them, and then as it found them. */
export function tokensMoved({ taken = [], put = [] }: Moved): Token[] {
  return [...put, ...taken];
}
