import type { InputError, Span } from '../errors';
import { constant, readsData, type Formula } from '../expression/formula';
import type { Reference, Syntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { allOf, apply, not, number, operation } from '../expression/trees';
import { listOf } from '../words';
import { defaultOf, type FieldType, type RecordField, type RecordType, type ScalarType } from './types';

// Once it is written out, a record is a name with an expression for each slot, and a field a name with a known formula.

export type RecordValue = Reference & Required<Pick<Reference, 'record'>>;

/** Tokens from here downwards are those of totals, each with a number of its own until the total becomes a formula. */
export const FIRST_MEMBER = -1000;

export function isRecord(syntax: Syntax): syntax is RecordValue {
  return syntax.kind === 'name' && syntax.record !== undefined;
}

/** Whether the name stands for a field, or for `serial`. */
export function isData(syntax: Syntax): boolean {
  return syntax.kind === 'name' && syntax.known !== undefined && readsData(syntax.known.formula);
}

/** For a place where only numbers may stand. */
export function refuseData(leaf: Reference): void {
  const { name, record, draw, known } = leaf;
  const example = `${quoteName(name)}.${record?.type.slots.at(0)?.name ?? 'size'}`;
  if (record) throw mistake(`this is a whole record; read a field of it, as in ${example}`, leaf);
  if (draw) throw mistake('draw(…) stands only in the fields of a token, outside any sum over tokens', leaf);
  if (known?.formula.kind === 'serial') throw mistake('serial stands only in the fields of a token', leaf);
  if (isData(leaf)) throw mistake('this value cannot read the field of a variable', leaf);
}

export function unnamedFields(use: Reference): InputError {
  return mistake(`name each field, with a colon, as in ${quoteName(use.name)}(size: 1)`, use);
}

export function scalar(name: string, formula: Formula, type: ScalarType, { start, end }: Span): Reference {
  return {
    kind: 'name',
    name,
    start,
    end,
    known: { formula, type, ...(type.kind === 'colour' && { of: type.set.of }) },
  };
}

export function recordValue(name: string, record: RecordValue['record'], { start, end }: Span): RecordValue {
  return { kind: 'name', name, start, end, record };
}

/** A token that is in a place. */
export function tokenValue(name: string, type: RecordType, token: number, at: Span): RecordValue {
  const values = type.slots.map((each, slot) => {
    const formula: Formula = { kind: 'field', token, slot, ...(each.type.kind !== 'real' && { whole: true }) };
    return scalar(each.name, formula, each.type, at);
  });
  return recordValue(name, { type, values, ...(token >= 0 && { from: token }) }, at);
}

export function defaultValues({ slots }: RecordType, at: Span): Syntax[] {
  return slots.map(({ name, type }) => scalar(name, constant(defaultOf(type)), type, at));
}

export function fieldNamed(type: FieldType, name: string, at: Span, holder: string): RecordField {
  if (type.kind !== 'record') throw mistake(`${holder} is ${describeType(type)}, and has no fields`, at);
  const field = type.fields.find((each) => each.name === name);
  if (field) return field;
  const names = type.fields.map((each) => quoteName(each.name));
  const others = names.length > 0 ? `; it has ${listOf(names, 8)}` : '';
  throw mistake(`${quoteName(type.name)} has no field ${quoteName(name)}${others}`, at);
}

export function valueOfField({ record }: RecordValue, { name, type, first }: RecordField, at: Span): Syntax {
  if (type.kind === 'record')
    return recordValue(name, { type, values: record.values.slice(first, first + type.slots.length) }, at);
  const value = record.values[first];
  return value.kind === 'name' && value.known ? { ...value, start: at.start, end: at.end } : value;
}

export function describeType(type: FieldType): string {
  switch (type.kind) {
    case 'real':
      return 'a number';
    case 'int':
      return 'a whole number';
    case 'bool':
      return 'true or false';
    case 'colour':
      return `a colour of ${quoteName(type.set.name)}`;
    case 'record':
      return `a record ${quoteName(type.name)}`;
  }
}

/** Both are records, and of one type. */
function alike(one: Syntax, other: Syntax): [RecordValue, RecordValue] {
  if (isRecord(one) && isRecord(other) && one.record.type === other.record.type) return [one, other];
  const found = [one, other].find(isRecord) as RecordValue;
  throw mistake(`this is ${describeType(found.record.type)}, so the other side must be one too`, found);
}

/** Of two operands of which one is a record. */
export function compareRecords([one, other]: Syntax[], operator: string): Syntax {
  const [left, right] = alike(one, other);
  if (operator !== '=' && operator !== '!=') throw mistake('records have no order; compare one of their fields', left);
  const same = allOf(left.record.values.map((value, slot) => operation(value, '=', right.record.values[slot])));
  return operator === '=' ? same : same.kind === 'number' ? number(0) : not(same);
}

/** `if`, of which one branch is a record. */
export function chooseRecord([condition, ...branches]: Syntax[]): RecordValue {
  const [yes, no] = alike(branches[0], branches[1]);
  const { type, from } = yes.record;
  const values = yes.record.values.map((value, slot) => apply('if', condition, value, no.record.values[slot]));
  return recordValue(yes.name, { type, values, ...(from !== undefined && from === no.record.from && { from }) }, yes);
}
