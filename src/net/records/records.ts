import type { Palette } from '../colours/palette';
import { unlessInvalid, type InputError, type Span } from '../errors';
import type { Reference } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { remembered } from '../groups';
import { formatCount } from '../numbers';
import type { ColourDeclaration, Net, Source } from '../types';
import { loneName, parseRecord } from './parse';
import { layoutOf, type FieldType, type RecordType } from './types';

/** The numbers of one token, those of nested records included. */
const MAX_SLOTS = 1000;

const BUILT_IN = ['real', 'int', 'bool'] as const;

export interface RecordVariable {
  name: string;
  type: RecordType;
  /** By which a typed expression names it. Variables of one name and layout have the same, in whatever module. */
  token: number;
}

/** The records of a net or of an instance, and their variables. Each method throws an InputError with the span of the mistake. */
export class Records {
  /** Whether there is none, here or in the net around. */
  readonly isEmpty: boolean;
  private readonly own: Map<string, ColourDeclaration>;
  private readonly types = new Map<string, RecordType>();
  /** A record is in a circle until its turn has come. */
  private readonly faults = new Map<string, InputError>();
  private readonly tokens: Map<string, number>;

  constructor(
    { colours = [] }: Net,
    private readonly palette: Palette,
    private readonly outer?: Records,
  ) {
    this.own = new Map(colours.map((each) => [each.name, each]));
    this.isEmpty = !colours.some(({ kind }) => kind === 'record') && (outer?.isEmpty ?? true);
    this.tokens = outer?.tokens ?? new Map<string, number>();
  }

  /** Each comes after what it uses. */
  declare({ name, definition }: ColourDeclaration): void {
    unlessInvalid(
      () => this.types.set(name, this.define(name, definition)),
      (error) => this.faults.set(name, error),
    );
  }

  define(name: string, definition: Source): RecordType {
    const record: RecordType = { kind: 'record', name, fields: [], slots: [] };
    for (const { name: field, type: written } of parseRecord(definition)) {
      const [spelt, type] = [quoteName(field.name), this.typeOf(written)];
      if (record.fields.some((each) => each.name === field.name))
        throw mistake(`the field ${spelt} is listed twice`, field);
      record.fields.push({ name: field.name, type, first: record.slots.length });
      if (type.kind !== 'record') record.slots.push({ name: spelt, type });
      else record.slots.push(...type.slots.map((slot) => ({ ...slot, name: `${spelt}.${slot.name}` })));
      if (record.slots.length > MAX_SLOTS)
        throw mistake(`a record may have ${formatCount(MAX_SLOTS)} fields, with those of the records in it`, field);
    }
    return record;
  }

  /** Whether a record has this name, with a mistake or without. */
  has(name: string | undefined): boolean {
    return name !== undefined && this.levelOf(name)?.own.get(name)?.kind === 'record';
  }

  /** Whether a place with this domain holds records. */
  holds(domain: Source | undefined): boolean {
    return this.has(this.nameIn(domain));
  }

  /** The record that a place with this domain holds, if it holds one without a mistake. */
  ofDomain(domain: Source | undefined): RecordType | undefined {
    const name = this.nameIn(domain);
    return name === undefined ? undefined : this.levelOf(name)?.types.get(name);
  }

  /** The same, but a record's mistake is told at `at`. */
  heldBy(domain: Source | undefined, at: Span): RecordType | undefined {
    const name = this.nameIn(domain);
    return name !== undefined && this.has(name) ? this.record(name, at) : undefined;
  }

  /** For a name that `has` knows. */
  record(name: string, at: Span): RecordType {
    const level = this.levelOf(name);
    const [type, fault] = [level?.types.get(name), level?.faults.get(name)];
    if (type) return type;
    if (fault?.problems[0].code === 'deferred') throw fault;
    throw mistake(`record ${quoteName(name)} ${fault ? 'has a mistake' : 'holds itself, or a record that does'}`, at);
  }

  isVariable(name: string): boolean {
    const level = this.isEmpty ? undefined : this.levelOf(name);
    const declared = level?.own.get(name);
    return declared?.kind === 'variable' && !!level?.holds(declared.definition);
  }

  /** Undefined if the name is no record variable. */
  variable(name: string, at: Span): RecordVariable | undefined {
    const level = this.isVariable(name) ? this.levelOf(name) : undefined;
    const type = level?.heldBy(level.own.get(name)?.definition, at);
    const key = JSON.stringify([name, type && layoutOf(type)]);
    return type && { name, type, token: remembered(this.tokens, key, () => this.tokens.size) };
  }

  nameOf(token: number): string {
    return (JSON.parse([...this.tokens.keys()][token]) as string[])[0];
  }

  private levelOf(name: string): Records | undefined {
    return this.own.has(name) ? this : this.outer?.levelOf(name);
  }

  private nameIn(domain: Source | undefined): string | undefined {
    return this.isEmpty || domain === undefined ? undefined : loneName(domain);
  }

  private typeOf(written: Reference): FieldType {
    const { name } = written;
    const declared = this.levelOf(name)?.own.get(name);
    if (declared?.kind === 'record') return this.record(name, written);
    if (declared && declared.kind !== 'variable') {
      const set = this.palette.set(written);
      if (set.size === 0) throw mistake(`${quoteName(name)} has no colours`, written);
      return { kind: 'colour', set };
    }
    const kind = BUILT_IN.find((each) => each === name.toLowerCase());
    if (kind) return { kind };
    throw mistake(`expected real, int, bool, a colour class or a record, found ${quoteName(name)}`, written);
  }
}
