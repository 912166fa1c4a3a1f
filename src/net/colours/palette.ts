import { hasCode, unlessInvalid, type InputError, type Span } from '../errors';
import { constant, constantOf, variable, type Formula } from '../expression/formula';
import { mapLeaves, resolve } from '../expression/resolve';
import type { Component, ColourTerm, Reference, Syntax, SyntaxLeaf } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { countOf } from '../numbers';
import { formulaOf } from '../typed/expression';
import type { ColourDeclaration, Source } from '../types';
import {
  checkColour,
  membership,
  setOf,
  shifted,
  wholeClass,
  type Choice,
  type ColourClass,
  type ColourSet,
  type ColourVariable,
} from './classes';
import { parseClass, parseDomain, parseSubclass, type Stretch } from './parse';

/** What an instance sees of the net's colours. Its own variables are numbered apart from those of other modules. */
interface Around {
  palettes: Palette[];
  hidden: ReadonlySet<string>;
  firstVariable?: number;
}

/** The colour declarations of one net, resolved. Each method throws an InputError with the span of the mistake. */
export class Palette {
  /** Those without a mistake, in the order of a binding. */
  readonly variables: Map<string, ColourVariable>;
  private readonly sets: Map<string, ColourSet>;
  private readonly kinds: Map<string, ColourDeclaration['kind']>;
  /** For the name of a colour, its number in each class that has it. */
  private readonly named: Map<string, Map<ColourClass, number>>;
  /** Why a declaration is not known yet: it waits for the result of a module. */
  private readonly waiting: Map<string, InputError>;
  private nextVariable: number;

  /** `parameter` resolves the names that have nothing to do with colours, and `expand` writes out defines and the like. */
  constructor(
    declarations: readonly ColourDeclaration[],
    private readonly parameter: (leaf: SyntaxLeaf) => Formula,
    private readonly expand: (syntax: Syntax, at: Span) => Syntax,
    around?: Around,
  ) {
    const inherited = <Value>(of: (palette: Palette) => Map<string, Value>): Map<string, Value> =>
      new Map(around?.palettes.flatMap((each) => [...of(each)]).filter(([name]) => !around.hidden.has(name)));
    this.variables = inherited((each) => each.variables);
    this.sets = inherited((each) => each.sets);
    this.kinds = inherited((each) => each.kinds);
    this.named = inherited((each) => each.named);
    this.waiting = inherited((each) => each.waiting);
    this.nextVariable = around?.firstVariable ?? 0;
    for (const { name, kind } of declarations) this.kinds.set(name, kind);
  }

  /** With the declarations of an instance too, for what stands in brackets after its nodes. */
  beside(inner: Palette): Palette {
    return new Palette([], this.parameter, this.expand, { palettes: [this, inner], hidden: new Set() });
  }

  /** Each comes after what it uses, and the variables in their own order. One with a mistake is left out. */
  declare(declaration: ColourDeclaration): void {
    const { kind, name } = declaration;
    const set = unlessInvalid(
      () => this.define(declaration),
      (error) => (hasCode(error, 'deferred') ? void this.waiting.set(name, error) : undefined),
    );
    if (!set) return;
    if (kind === 'variable') this.variables.set(name, { name, index: this.nextVariable++, set });
    else this.sets.set(name, set);
    if (kind !== 'class') return;
    set.of.names?.forEach((colour, at) => {
      this.named.set(colour, new Map(this.named.get(colour)).set(set.of, at + 1));
    });
  }

  /** What a definition stands for: the colours of a class or a subclass, or those that a variable ranges over. */
  define({ kind, name, definition }: Omit<ColourDeclaration, 'id'>): ColourSet {
    if (kind === 'class') return wholeClass(this.defineClass(name, definition));
    if (kind === 'subclass') return this.defineSubclass(name, definition);
    const [set, ...more] = parseDomain(definition);
    if (more.length > 0) throw mistake('a variable has one class; use a variable for each part of a tuple', more[0]);
    return this.set(set);
  }

  domain(source: Source): ColourClass[] {
    return parseDomain(source).map((reference) => this.colourClass(reference));
  }

  /** The class or subclass of this name, if it has no mistake. */
  setNamed(name: string): ColourSet | undefined {
    return this.sets.get(name);
  }

  isColourName(name: string): boolean {
    return this.named.has(name);
  }

  /** The colour of this name, if just one class has it. */
  colourNamed(name: string): [ColourClass, number] | undefined {
    const classes = this.named.get(name);
    return classes?.size === 1 ? [...classes][0] : undefined;
  }

  /** Whether the reference is about colours, and not a plain parameter. */
  owns({ kind, name, shift, within, known }: Reference): boolean {
    const isColour = known ? known.of !== undefined : this.kinds.has(name) || this.named.has(name);
    return kind === 'name' && (isColour || shift !== undefined || !!within);
  }

  /** A reference that the palette owns, as a formula on a binding. `comparand` is what it is compared with. */
  leaf(reference: Reference, comparand?: Syntax): Formula {
    if (!reference.within) return this.colour(reference, comparand && this.classOf(comparand));
    const set = this.set(reference.within);
    return membership(set, this.colour(reference, set.of));
  }

  /** A variable or a colour that must be of this class. */
  colourIn(reference: Reference, of: ColourClass): Formula {
    return this.colour(reference, of, true);
  }

  /** An expression that reads variables and parameters, as a formula on a binding. */
  onBinding(syntax: Syntax): Formula {
    const typed = mapLeaves(syntax, (leaf: SyntaxLeaf, comparand) => ({
      kind: 'colour' as const,
      formula:
        leaf.kind === 'name' && this.owns(leaf)
          ? this.leaf(leaf, comparand)
          : (leaf.kind === 'name' && leaf.known?.formula) || this.parameter(leaf),
    }));
    return formulaOf(typed);
  }

  tuple(components: Component[], domain: ColourClass[], span: Span): Choice[] {
    if (components.length !== domain.length) {
      const classes = domain.map(({ name }) => quoteName(name)).join(' * ');
      const wanted = countOf(domain.length, 'colour');
      throw mistake(`a token of ${classes} has ${wanted}, and this has ${components.length}`, span);
    }
    return components.map((parts, at) => {
      const choice = parts.map((part) => this.part(part, domain[at]));
      if (parts.length === 1 || 'set' in choice[0]) return choice;
      const sum = { start: parts[0].start, end: parts[parts.length - 1].end };
      throw mistake('arithmetic on a colour goes in brackets, as in <(x + 1)>, and two tokens are <x> + <y>', sum);
    });
  }

  private part({ sign, colour, ...span }: ColourTerm, of: ColourClass): Choice[number] {
    if (colour === 'all') return { sign, set: wholeClass(of) };
    const isSet = colour.kind === 'name' && !colour.whole && this.kinds.get(colour.name)?.endsWith('class');
    if (!isSet)
      return {
        sign,
        colour: this.single(colour, of, span),
        shift: colour.kind === 'name' && !colour.within ? colour.shift : undefined,
      };
    const set = this.set(colour);
    if (set.of !== of) throw mistake(`${quoteName(set.name)} does not hold colours of ${quoteName(of.name)}`, span);
    return { sign, set };
  }

  private single(syntax: Syntax, of: ColourClass, span: Span): Formula {
    const isColour = syntax.kind === 'name' && !syntax.within && this.owns(syntax);
    const formula = isColour ? this.colourIn(syntax, of) : this.onBinding(syntax);
    if (!isColour && of.names && syntax.kind === 'name' && syntax.known?.type)
      throw mistake(`expected a colour of ${quoteName(of.name)}, which the field ${syntax.name} is not`, span);
    const value = constantOf(formula);
    const fault = value === undefined ? undefined : checkColour(of, value);
    if (fault) throw mistake(fault, span);
    return formula;
  }

  /** Numbers of two ranges may be compared, but a tuple takes only colours of its own class. */
  private colour(reference: Reference, expected?: ColourClass, strict = reference.within !== undefined): Formula {
    const { of, formula } = this.meaning(reference, expected);
    const name = quoteName(reference.name);
    if (of && expected && of !== expected && (strict || of.names || expected.names)) {
      throw mistake(`${name} is a colour of ${quoteName(of.name)}, and not of ${quoteName(expected.name)}`, reference);
    }
    if (reference.shift === undefined) return formula;
    if (!of) throw mistake('succ and pred take a variable or a named colour', reference);
    if (of.ordered) return shifted(of, formula, reference.shift);
    throw mistake(
      `succ and pred need an ordered class; begin the definition of ${quoteName(of.name)} with "ordered"`,
      reference,
    );
  }

  /** A name that several classes have is a colour of the one that is expected. */
  meaning(reference: Reference, expected?: ColourClass): { of?: ColourClass; formula: Formula } {
    if (reference.known) return reference.known;
    if (reference.record)
      throw mistake('a colour is expected here, and this is a whole record; read a field of it', reference);
    const known = this.variables.get(reference.name);
    if (known) return { of: known.set.of, formula: variable(known.index) };
    const name = quoteName(reference.name);
    const kind = this.kinds.get(reference.name);
    if (kind === 'variable')
      throw this.waiting.get(reference.name) ?? mistake(`variable ${name} has a mistake`, reference);
    if (kind) throw mistake(`${name} is a ${kind}, and not one colour; test for it with "x in ${name}"`, reference);
    const classes = this.named.get(reference.name);
    if (!classes) return { formula: this.parameter({ ...reference, shift: undefined, within: undefined }) };
    const fitting = expected && classes.get(expected);
    if (fitting) return { of: expected, formula: constant(fitting) };
    if (classes.size > 1 && !expected)
      throw mistake(`several classes have a colour ${name}; compare it with a variable`, reference);
    const [[of, value]] = classes;
    return { of, formula: constant(value) };
  }

  private classOf(syntax: Syntax): ColourClass | undefined {
    if (syntax.kind !== 'name' || syntax.within) return undefined;
    if (syntax.known) return syntax.known.of;
    const classes = this.named.get(syntax.name);
    return this.variables.get(syntax.name)?.set.of ?? (classes?.size === 1 ? [...classes.keys()][0] : undefined);
  }

  set(reference: Reference): ColourSet {
    const set = this.sets.get(reference.name);
    if (set) return set;
    const [name, kind] = [quoteName(reference.name), this.kinds.get(reference.name)];
    if (kind === 'variable' || kind === 'record') throw mistake(`${name} is a ${kind}, and not a class`, reference);
    throw (
      this.waiting.get(reference.name) ??
      mistake(kind ? `${kind} ${name} has a mistake` : `there is no colour class named ${name}`, reference)
    );
  }

  private colourClass(reference: Reference): ColourClass {
    if (this.kinds.get(reference.name) === 'record')
      throw mistake('a place holds records or colours, and not both; make the colour a field of the record', reference);
    if (this.kinds.get(reference.name) !== 'subclass') return this.set(reference).of;
    throw mistake(`${quoteName(reference.name)} is a subclass; name its class here`, reference);
  }

  private defineClass(name: string, definition: Source): ColourClass {
    const syntax = parseClass(definition);
    const { ordered } = syntax;
    if ('names' in syntax) {
      const names = new Set<string>();
      for (const colour of syntax.names) {
        if (names.has(colour.name)) throw mistake(`the colour ${quoteName(colour.name)} is listed twice`, colour);
        names.add(colour.name);
      }
      return { name, ordered, first: 1, size: names.size, names: [...names] };
    }
    const { range } = syntax;
    const [first, last] = [range.from, range.to].map((end) =>
      wholeEnd(resolve(this.expand(end, range), this.parameter), range),
    );
    if (last < first) throw mistake(`a class needs a colour, and ${first}..${last} has none`, range);
    return { name, ordered, first, size: last - first + 1 };
  }

  private defineSubclass(name: string, definition: Source): ColourSet {
    const { stretches, parent } = parseSubclass(definition);
    const of = this.colourClass(parent);
    const intervals = stretches.map((stretch): [number, number] => {
      const [from, to] = [stretch.from, stretch.to ?? stretch.from]
        .map((end) => this.expand(end, stretch))
        .map((end) =>
          wholeEnd(end.kind === 'name' && this.owns(end) ? this.colourIn(end, of) : this.onBinding(end), stretch),
        );
      const fault = from <= to && (checkColour(of, from) ?? checkColour(of, to));
      if (fault) throw mistake(fault, stretch);
      return [from, to];
    });
    return setOf(name, of, intervals);
  }
}

/** Far enough below 2^53 that sizes and steps stay exact. */
const MAX_COLOUR = 1e15;

function wholeEnd(formula: Formula, stretch: Stretch): number {
  const value = constantOf(formula);
  if (value === undefined) throw mistake('a declaration cannot depend on a variable', stretch);
  if (Number.isInteger(value) && Math.abs(value) <= MAX_COLOUR) return value + 0;
  throw mistake(`a colour must be a whole number of at most 15 digits, but is ${value}`, stretch);
}
