import { claimName } from '../edit/fresh';
import type { Formula } from '../expression/formula';
import { printSyntax } from '../expression/print';
import { referencesIn, type Syntax } from '../expression/syntax';
import { quoteName } from '../expression/tokens';
import { isNumber, number, operation, reference } from '../expression/trees';
import { remembered } from '../groups';
import type { Taken, TypedTokens } from '../records/inscriptions';
import { writeRecord } from '../records/outline';
import { layoutOf, type RecordType } from '../records/types';
import { FIRST_MEMBER } from '../records/values';
import type { Expression, Leaf } from '../typed/expression';
import type { TypedQueue } from '../typed/typed-net';
import type { ColourDeclaration, Define, Place, Source } from '../types';

interface FlatRecord {
  name: string;
  /** By slot. */
  fields: string[];
}

/** Writes the records of an unfolded net, with nested ones laid flat and colours as whole numbers. */
export class WrittenRecords {
  readonly declarations: Omit<ColourDeclaration, 'id'>[] = [];
  /** Only these can give one draw to several places in a token. */
  readonly defines: Omit<Define, 'id'>[] = [];
  private readonly records = new Map<string, FlatRecord>();
  /** By token. One without a name is read by bare fields. */
  private readonly tokens = new Map<number, { name?: string; record: FlatRecord }>();
  private readonly locals = new Map<string, string>();
  /** What stands for each draw of the token that is being written. */
  private draws: Syntax[] = [];

  /** `taken` are the bare names in use, and `syntaxOf` writes any expression, with this for its fields. */
  constructor(
    private readonly taken: Set<string>,
    private readonly syntaxOf: (expression: Expression) => Syntax,
  ) {}

  place({ record, order, initial }: TypedQueue): Pick<Place, 'domain' | 'tokens' | 'order'> {
    const flat = this.recordOf(record);
    this.tokens.set(FIRST_MEMBER, { record: flat });
    const written = order.kind === 'by' ? `by ${this.print(order.key)}` : order.kind;
    return {
      domain: quoteName(flat.name),
      tokens: this.made(initial, record),
      ...(written !== 'fifo' && { order: written }),
    };
  }

  /** It declares the variables, and so comes before all that reads them. */
  takes(taken: Taken[], type: RecordType): Source {
    const record = this.recordOf(type);
    const names = taken.flatMap(({ name, variable }) => {
      const declare = (): { name: string; record: FlatRecord } => {
        const own = claimName(name, this.taken);
        this.declarations.push({ kind: 'variable', name: own, definition: quoteName(record.name) });
        return { name: own, record };
      };
      return name === '' ? [] : `<${quoteName(remembered(this.tokens, variable, declare).name ?? '')}>`;
    });
    return names.join(' + ') || String(taken.length);
  }

  made(made: TypedTokens[], type: RecordType): Source {
    const terms = made.map((tokens) => {
      const count = this.print(tokens.count);
      return `${count === '1' ? '' : /^\d+$/.test(count) ? `${count} ` : `(${count}) `}<${this.token(tokens, type)}>`;
    });
    return terms.join(' + ') || '0';
  }

  total({ token, body }: Extract<Leaf, { kind: 'total' }>, place: string, type: RecordType): Syntax {
    const name = this.local(`token${FIRST_MEMBER - token + 1}`);
    this.tokens.set(token, { name, record: this.recordOf(type) });
    const domain = reference('name', place);
    return { kind: 'aggregate', name: 'sum', variable: name, domain, body: this.syntaxOf(body), start: 0, end: 0 };
  }

  /** Of a `data` leaf. */
  formula(formula: Formula): Syntax {
    if (formula.kind === 'constant')
      return Number.isNaN(formula.value) ? operation(number(0), '/', number(0)) : number(formula.value);
    if (formula.kind === 'infix' || formula.kind === 'call')
      return { ...formula, operands: formula.operands.map((operand) => this.formula(operand)) };
    if (formula.kind === 'draw') return this.draws[formula.draw];
    if (formula.kind !== 'field') return reference('name', 'serial');
    const { name, record } = this.tokens.get(formula.token) ?? {};
    const field = reference('name', record?.fields[formula.slot] ?? '');
    return name === undefined ? field : { ...field, path: [reference('name', name)] };
  }

  private token(tokens: TypedTokens, type: RecordType): Source {
    const { draws, values } = tokens;
    const locals = draws.map((_, at) => this.local(`draw${at + 1}`));
    this.draws = locals.map((name) => reference('name', name));
    const parts = draws.length > 0 ? [...values, ...draws.flatMap((draw) => draw.arguments)] : [];
    const uses = parts.flatMap((part) => referencesIn(this.syntaxOf(part))).filter(({ name }) => locals.includes(name));
    if (new Set(uses.map(({ name }) => name)).size === uses.length) {
      for (const [at, draw] of draws.entries()) this.draws[at] = this.draw(draw);
      return this.record(tokens, type);
    }
    return locals.reduceRight(
      (expression, _, at) => {
        const name = claimName(`new_${type.name}`, this.taken);
        this.defines.push({ name, arguments: locals.slice(0, at + 1).join(', '), expression });
        return `${quoteName(name)}(${[...locals.slice(0, at), printSyntax(this.draw(draws[at]))].join(', ')})`;
      },
      this.record(tokens, type),
    );
  }

  private draw({ distribution, arguments: given }: TypedTokens['draws'][number]): Syntax {
    const written = given.map((each) =>
      each.kind === 'number' && each.value === Infinity ? reference('name', 'inf') : this.syntaxOf(each),
    );
    return { ...reference('name', 'draw'), arguments: [{ ...reference('name', distribution), arguments: written }] };
  }

  private record({ from, values }: TypedTokens, type: RecordType): Source {
    const { name, fields: names } = this.recordOf(type);
    const fields = values.flatMap((value, slot) => {
      const syntax = this.syntaxOf(value);
      const own = value.kind === 'data' && value.formula.kind === 'field' ? value.formula : undefined;
      const isAsItWas = from === undefined ? isNumber(syntax, 0) : own?.token === from && own.slot === slot;
      return isAsItWas ? [] : `${quoteName(names[slot])}: ${printSyntax(syntax)}`;
    });
    if (from === undefined) return `${quoteName(name)}(${fields.join(', ')})`;
    return quoteName(this.tokens.get(from)?.name ?? '') + (fields.length > 0 ? ` with ${fields.join(', ')}` : '');
  }

  private recordOf(type: RecordType): FlatRecord {
    return remembered(this.records, layoutOf(type), () => {
      // In an order a field would hide a parameter of its name.
      const used = new Set(this.taken);
      const flat = {
        name: claimName(type.name, this.taken),
        fields: flatNames(type).map((name) => claimName(name, used)),
      };
      const kinds = type.slots.map(({ type: { kind } }) => (kind === 'colour' ? 'int' : kind));
      const definition = writeRecord(flat.fields.map((name, slot) => [name, kinds[slot]]));
      this.declarations.push({ kind: 'record', name: flat.name, definition });
      return flat;
    });
  }

  private local(wanted: string): string {
    return remembered(this.locals, wanted, () => claimName(wanted, this.taken));
  }

  private print(expression: Expression): Source {
    return printSyntax(this.syntaxOf(expression));
  }
}

function flatNames({ fields }: RecordType): string[] {
  return fields.flatMap(({ name, type }) =>
    type.kind === 'record' ? flatNames(type).map((inner) => `${name}_${inner}`) : name,
  );
}
