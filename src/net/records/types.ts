import { checkColour, isIn, spellColour, type ColourSet } from '../colours/classes';
import { quoteName } from '../expression/tokens';
import { formatNumber } from '../numbers';

/** What one number of a token stands for. A `bool` is 0 or 1. */
export type ScalarType = { kind: 'real' | 'int' | 'bool' } | { kind: 'colour'; set: ColourSet };

export type FieldType = ScalarType | RecordType;

export interface RecordType {
  kind: 'record';
  name: string;
  fields: RecordField[];
  /** A token is these numbers. The fields of a nested record stand in its place. */
  slots: Slot[];
}

export interface RecordField {
  name: string;
  type: FieldType;
  /** The index of its first slot. */
  first: number;
}

export interface Slot {
  /** As it is written after a variable, such as `head.size`. */
  name: string;
  type: ScalarType;
}

/** The same for records that can stand for each other, as those of two instances of one module can. */
export function layoutOf({ name, slots }: RecordType): string {
  return JSON.stringify([name, slots.map((slot) => [slot.name, slot.type.kind])]);
}

/** The value of a field that is left out. */
export function defaultOf(type: ScalarType): number {
  return type.kind === 'colour' ? type.set.intervals[0][0] : 0;
}

/** Why the slot cannot hold this value, if it cannot. */
export function checkSlot({ name, type }: Slot, value: number): string | undefined {
  if (Number.isNaN(value)) return `the field ${name} is undefined`;
  switch (type.kind) {
    case 'real':
      return undefined;
    case 'int':
      return Number.isSafeInteger(value) ? undefined : `the field ${name} must be a whole number, but is ${value}`;
    case 'bool':
      return value === 0 || value === 1 ? undefined : `the field ${name} must be true or false, but is ${value}`;
    case 'colour': {
      if (isIn(type.set, value)) return undefined;
      const fault = checkColour(type.set.of, value);
      return `in the field ${name}, ${fault ?? `${spellColour(type.set.of, value)} is not in ${quoteName(type.set.name)}`}`;
    }
  }
}

/** The value as an expression spells it, a real one rounded for reading. */
export function spellValue(type: ScalarType, value: number): string {
  if (type.kind === 'colour') return spellColour(type.set.of, value);
  if (type.kind === 'bool') return String(value !== 0);
  return type.kind === 'int' ? String(value) : formatNumber(value);
}
