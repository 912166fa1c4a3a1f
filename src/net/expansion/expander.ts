import type { Palette } from '../colours/palette';
import { bareNames, declarationsIn } from '../elements';
import { hasCode, InputError, unlessInvalid, type Problem, type Span } from '../errors';
import { constantOf, type Formula } from '../expression/formula';
import { WRITTEN_FUNCTIONS } from '../expression/operations';
import { parseExpression } from '../expression/parse';
import {
  AGGREGATES,
  freeReferences,
  innerParts,
  isBranch,
  partsOf,
  referencesInDomain,
  type DomainSyntax,
  type Reference,
  type Syntax,
} from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { number } from '../expression/trees';
import { countOf } from '../numbers';
import { hasRecords, isRecordWord, withoutFields } from '../records/declared';
import type { Records } from '../records/records';
import type { RecordType } from '../records/types';
import { fieldNamed, unnamedFields } from '../records/values';
import { withInherited } from '../modules/inherited';
import type { Define, Net, Parameter, Source } from '../types';
import { Budget, MAX_EXPANDED, MAX_EXPANDED_IN_ALL, tooLong } from './budget';
import { isDistribution } from './draws';
import { Expansion } from './expansion';
import { colourAt } from './literals';
import type { Frame, Macro, MemberNames, Names } from './names';
import { parseIndex, parseSignature, parseTable, type Spanned } from './parse';
import { cellsOf, entryName, type Domain, type Table } from './table';

/** What the expander needs of the other declarations. */
interface Constants {
  palette: Palette;
  records: Records;
  isParameter: (name: string) => boolean;
  /** Throws unless the expression, which is written out, is one of numbers and parameters. */
  formulaOf: (syntax: Syntax) => Formula;
  settled: Names['settled'];
  members: () => MemberNames;
  /** Whether a module has a colour, a class or a variable of this name, which may then stand in brackets after its nodes. */
  isOfModule: (name: string) => boolean;
}

/** The name of a row's index, and the member that it stands for. */
interface Index {
  name: string;
  index: number;
  domain: Domain;
}

type Fault = Pick<Problem, 'message' | 'code'>;

/** The defines and tables of a net. Each method throws an InputError with the span of the mistake. */
export class Expander implements Names {
  readonly shaping: Set<string>;
  /** The bare names that hide the net's. */
  readonly declared: Set<string>;
  private index?: Index;
  /** Until its turn has come, each has the fault of being in a circle. */
  private readonly macros = new Map<string, Macro | Fault>();
  private readonly tables = new Map<string, Table | Fault>();
  /** By their text, since checking a table again would not show a mistake in its use of its own entries. */
  private readonly tableFaults = new Map<string, InputError>();
  /** With the failures too, since reaching a limit takes time. */
  private readonly parsed = new Map<string, Syntax | InputError>();
  private known?: Record<Reference['kind'], Set<string>>;
  private spent = 0;

  constructor(
    readonly net: Net,
    private readonly constants: Constants,
    readonly outer?: Expander,
  ) {
    this.shaping = outer?.shaping ?? new Set();
    this.declared = new Set(bareNames(declarationsIn(net)).map(({ name }) => name));
    for (const { name } of net.defines ?? []) this.macros.set(name, circle(name, []));
    for (const { name, index } of net.parameters)
      if (index !== undefined) this.tables.set(name, { message: `table ${quoteName(name)} is defined in a circle` });
  }

  get palette(): Palette {
    return this.constants.palette;
  }

  get records(): Records {
    return this.constants.records;
  }

  isParameter = (name: string): boolean => this.constants.isParameter(name);

  get members(): MemberNames {
    return this.constants.members();
  }

  declares = (name: string): boolean => this.declared.has(name) || this.palette.isColourName(name);

  settled(use: Reference): Reference | undefined {
    return this.constants.settled(use);
  }

  /** Runs with this index bound in all that is written out. */
  atIndex<Value>(index: Index | undefined, run: () => Value): Value {
    const before = this.index;
    this.index = index;
    try {
      return run();
    } finally {
      this.index = before;
    }
  }

  /** The expression with its defines, aggregates and tables written out. `delay` is the variable of a density. */
  parse(source: Source, delay?: string): Syntax {
    const key = `${delay} ${source}`;
    if (this.index) return this.expand(parseExpression(source), { start: 0, end: source.length }, 'value', delay);
    let found = this.parsed.get(key);
    if (!found) {
      const syntax = parseExpression(source);
      // Many instances read the text of one module.
      if (!this.outer && !this.needsExpansion(syntax)) return syntax;
      const expand = (): Syntax => this.expand(syntax, { start: 0, end: source.length }, 'value', delay);
      this.parsed.set(key, (found = unlessInvalid(expand, (error) => error)));
    }
    if (found instanceof InputError) throw found;
    return found;
  }

  /** As a `colour`, one that a define gives keeps its class. */
  expand(syntax: Syntax, whole: Span, as: 'value' | 'colour' = 'value', delay?: string): Syntax {
    if (!this.needsExpansion(syntax)) return syntax;
    const frame = this.frameAt(whole);
    // Also those in an empty range or a branch that is never taken.
    this.checkNames(freeReferences(syntax, [...frame.bound.keys()]), delay);
    const budget = this.budget(whole);
    const expanded = new Expansion(this, budget, delay)[as](syntax, frame);
    // A row has a limit of its own.
    if (!this.index) this.spent += budget.size;
    return expanded;
  }

  /** What a place of such records is ordered by. */
  orderKey(syntax: Syntax, type: RecordType, whole: Span): Syntax {
    const frame = this.frameAt(whole);
    for (const each of freeReferences(syntax, [...frame.bound.keys(), ...type.fields.map(({ name }) => name)]))
      unlessInvalid(
        () => this.checkNames([each]),
        (error) => {
          if (each.kind === 'name' && !each.arguments && !each.indices) fieldNamed(type, each.name, each, '');
          throw error;
        },
      );
    return new Expansion(this, this.budget(whole)).records.key(syntax, type, whole, frame);
  }

  private frameAt(whole: Span): Frame {
    const { index } = this;
    return { bound: new Map(index && [[index.name, { syntax: indexAt(index, whole), size: 0, depth: 0 }]]) };
  }

  macro(use: Reference): Macro | undefined {
    const [macro, given] = [this.macros.get(use.name), use.arguments?.length ?? 0];
    if (macro && 'message' in macro) throw faultAt(macro, use);
    if (macro ? given === macro.arguments.length : !use.arguments) return macro;
    const name = quoteName(use.name);
    if (macro) throw mistake(`${name} takes ${countOf(macro.arguments.length, 'argument')}, not ${given}`, use);
    if (this.tables.has(use.name)) throw mistake(`${name} is a table, and is read as ${name}[…]`, use);
    if (AGGREGATES.some((each) => each === use.name.toLowerCase()))
      throw mistake(`write ${use.name}(h in Host: …) or ${use.name}(i in 1..N: …)`, use);
    if (!this.records.isEmpty && isDistribution(use.name))
      throw mistake(`a field takes a value from it as draw(${name}(…))`, use);
    throw mistake(`there is no function ${name}; there are ${WRITTEN_FUNCTIONS.join(', ')} and the net's defines`, use);
  }

  table(use: Reference): Table {
    const [table, name, given] = [this.tables.get(use.name), quoteName(use.name), use.indices?.length ?? 0];
    if (!table) {
      const hint = this.names().place.has(use.name) ? `; the tokens in that place are #${name}[…]` : '';
      throw mistake(`there is no table named ${name}${hint}`, use);
    }
    if ('message' in table) throw faultAt(table, use);
    if (given === table.domains.length) return table;
    throw mistake(
      `${name} is a table with ${countOf(table.domains.length, 'index', 'indices')}, as in ${name}[…]`,
      use,
    );
  }

  isTable(name: string): boolean {
    return this.tables.has(name);
  }

  /** Undefined if there is none without a mistake. */
  tableNamed(name: string): Table | undefined {
    const table = this.tables.get(name);
    return table && 'entries' in table ? table : undefined;
  }

  declareDefine({ name, arguments: signature, expression }: Define): void {
    const fault = ({ problems: [{ code, message }] }: InputError): Fault =>
      code === 'no-value' ? { code, message } : { message: `define ${quoteName(name)} has a mistake` };
    this.macros.set(
      name,
      unlessInvalid(() => this.readDefine(expression, signature), fault),
    );
  }

  /** The name, if it is that of a define, is in or behind a circle of these names. */
  declareCircular(name: string, names: string[]): void {
    if (!this.macros.has(name)) return;
    const member = names.includes(name) ? name : names.find((each) => this.macros.has(each));
    const fault = { message: `${quoteName(name)} uses ${quoteName(names[0])}, which is defined in a circle` };
    this.macros.set(name, member === undefined ? fault : circle(member, names));
  }

  declareTable({ name, index = '', value }: Parameter): void {
    unlessInvalid(
      () => this.readTable(value, index, name),
      (error) => {
        this.tables.set(
          name,
          hasCode(error, 'deferred') ? error.problems[0] : { message: `table ${quoteName(name)} has a mistake` },
        );
        this.tableFaults.set(`${index}\n${value}`, error);
      },
    );
  }

  readSignature(source: Source): Macro['arguments'] {
    return parseSignature(source).map(({ name: { name }, of }) =>
      of && this.records.has(of.name)
        ? { name, record: this.records.record(of.name, of) }
        : { name, set: of && this.palette.set(of) },
    );
  }

  /** Only its names are checked. What else is wrong depends on where it is used. */
  readDefine(source: Source, signature: Source = ''): Macro {
    const [given, body] = [this.readSignature(signature), parseExpression(source)];
    const references = freeReferences(
      body,
      given.map(({ name }) => name),
    );
    this.checkNames(references, 'x');
    const sizeOf = (each: Reference): number =>
      (each.kind === 'name' && !each.indices && !each.member && this.macros.has(each.name) && this.macro(each)?.size) ||
      1;
    const size = this.withoutFields(references).reduce((sum, each) => sum + sizeOf(each), 1);
    if (size > MAX_EXPANDED) throw tooLong({ start: 0, end: source.length });
    return { arguments: given, body, size };
  }

  readIndex(source: Source): Domain[] {
    return parseIndex(source).map((domain) => this.readDomain(domain));
  }

  readDomain(domain: DomainSyntax): Domain {
    this.checkNames(referencesInDomain(domain));
    return new Expansion(this, this.budget(domain)).domain(domain);
  }

  /** With a `name` it is declared as it is read, so that an entry may use those before it. */
  readTable(source: Source, index: Source, name?: string): Table {
    const fault = this.tableFaults.get(`${index}\n${source}`);
    if (fault) throw fault;
    const table: Table = { domains: this.readIndex(index), entries: new Map() };
    if (name !== undefined) this.tables.set(name, table);
    const refuse = (error: InputError): never => {
      throw error;
    };
    for (const [colours, written] of cellsOf(parseTable(source), table.domains, this.keyOf, refuse)) {
      const formula = this.constants.formulaOf(this.expand(written.syntax, written));
      if (!Number.isFinite(constantOf(formula))) throw mistake('an entry must be a finite number', written);
      table.entries.set(colours.join(), { name: entryName(name ?? '', table.domains, colours), written, formula });
    }
    return table;
  }

  keyOf = (key: Spanned, domain: Domain): number => {
    const position = this.keyIn(key, domain);
    if (position !== undefined) return position;
    throw mistake(`this is no ${domain.isRange ? 'number' : 'colour'} of ${domain.name}`, key);
  };

  /** Undefined if it is not fixed. */
  keyIn(key: Span & { syntax: Syntax }, domain: Domain): number | undefined {
    return new Expansion(this, this.budget(key)).position(this.expand(key.syntax, key, 'colour'), domain);
  }

  private budget(whole: Span): Budget {
    return new Budget(Math.min(MAX_EXPANDED, MAX_EXPANDED_IN_ALL - this.spent), whole);
  }

  private needsExpansion = (syntax: Syntax): boolean => {
    if (isBranch(syntax) || syntax.kind === 'term') return partsOf(syntax).some(this.needsExpansion);
    if (syntax.kind === 'aggregate' || syntax.arguments || syntax.indices || syntax.path) return true;
    if (syntax.changes || this.readsRecords(syntax)) return true;
    if (syntax.kind === 'name' ? (this.outer ?? this.index) : this.members.isRow(syntax.name)) return true;
    return (syntax.kind === 'name' && this.macros.has(syntax.name)) || innerParts(syntax).some(this.needsExpansion);
  };

  private readsRecords({ kind, name, tuple, bindings }: Reference): boolean {
    const { records } = this;
    if (kind === 'place') return bindings !== undefined || (tuple !== undefined && !records.isEmpty);
    return kind === 'name' && (isRecordWord(name) || records.has(name) || records.isVariable(name));
  }

  private withoutFields(references: Reference[]): Reference[] {
    const { net, outer } = this;
    if (!hasRecords(outer?.net ?? net)) return references;
    return withoutFields(outer ? { ...withInherited(net, outer.net), modules: outer.net.modules } : net, references);
  }

  private checkNames(references: Reference[], delay?: string): void {
    for (const each of this.withoutFields(references)) {
      const { kind, name } = each;
      const isWord = each.role === 'word' || (isRecordWord(name) && !this.declares(name));
      if (this.records.has(name) && each.arguments?.length) throw unnamedFields(each);
      if (kind === 'name' && (isWord || each.fields || this.records.has(name))) continue;
      // The expansion has the words for a sum over what is no place of records.
      if (each.role === 'domain' && this.names().place.has(name)) continue;
      if (each.member && (each.given || this.members.isInstance(name))) continue;
      if (each.member && (each.member.kind !== 'name' || each.indices || !this.isVariable(name)))
        throw noInstance(each);
      if (kind === 'name' && !each.isFree && !this.declares(name) && this.outer?.declares(name))
        this.outer.checkNames([each]);
      else if (kind === 'name' && each.indices) this.table(each);
      else if (kind === 'name' && (this.macro(each) || name === delay || this.palette.isColourName(name))) continue;
      else if (this.names()[kind].has(name) || (kind === 'name' && this.constants.isOfModule(name))) continue;
      else if (kind !== 'name') throw mistake(`there is no ${kind} named ${quoteName(name)}`, each);
      // It has the words for a name that is unknown.
      else this.constants.formulaOf({ kind, name, start: each.start, end: each.end });
    }
  }

  private isVariable(name: string): boolean {
    const isOwn = this.net.colours?.some((each) => each.kind === 'variable' && each.name === name);
    return isOwn || this.macros.has(name) || !!this.outer?.isVariable(name) || this.constants.isOfModule(name);
  }

  private names(): Record<Reference['kind'], Set<string>> {
    const setOf = (list: { name: string }[]): Set<string> => new Set(list.map(({ name }) => name));
    const { net } = this;
    return (this.known ??= {
      name: setOf(bareNames(net)).add('now'),
      place: setOf(net.places),
      transition: setOf(net.transitions),
    });
  }
}

function indexAt({ index, domain }: Index, at: Span): Syntax {
  return domain.isRange ? number(index) : colourAt(domain.of, index, at);
}

function noInstance(head: Reference): InputError {
  const hint = 'a name with a point in it goes in double quotes';
  return mistake(`there is no instance or record variable named ${quoteName(head.name)}; ${hint}`, head);
}

const CIRCLE_LISTED = 5;

function circle(name: string, names: string[]): Fault {
  const at = names.indexOf(name);
  const length = Math.max(0, Math.min(names.length - 1, CIRCLE_LISTED));
  const through = Array.from({ length }, (_, k) => quoteName(names[(at + 1 + k) % names.length]));
  if (names.length - 1 > length) through.push('…');
  return {
    code: 'no-value',
    message: `define ${quoteName(name)} uses itself${through.length > 0 ? `, through ${through.join(', ')}` : ''}`,
  };
}

function faultAt({ code, message }: Fault, at: Span): InputError {
  return new InputError({ ...(code && { code }), message, span: { start: at.start, end: at.end } });
}
