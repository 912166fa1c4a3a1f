import { coloursOf, isIn, wholeClass } from '../colours/classes';
import { InputError, located, unlessInvalid, type Span } from '../errors';
import { constantOf, isWhole } from '../expression/formula';
import { rangeOf } from '../expression/interval';
import { mapLive } from '../expression/live';
import { COMPARISONS, nearWhole } from '../expression/operations';
import {
  isBranch,
  mayBeBound,
  referencesIn,
  type AggregateSyntax,
  type Branch,
  type DomainSyntax,
  type Reference,
  type Syntax,
  type SyntaxLeaf,
} from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { allOf, apply, contains, isTruthValued, joined, mapParts, number, operation } from '../expression/trees';
import { chooseRecord, compareRecords, isData, isRecord } from '../records/values';
import { noValue, type Budget, type Sized } from './budget';
import { asNumber, colourAt, literal, OF_MODULE } from './literals';
import { moved, type Frame, type Home, type Macro, type Names } from './names';
import { Paths, type Expanding } from './paths';
import { RecordExpansion } from './record-expansion';
import { checkIndex, type Domain } from './table';

/** A range whose ends read a transition's variables runs over all that it may hold, and each term tests its `ends`. */
interface Extent {
  domain: Domain;
  ends?: Sized[];
  /** Whether a number is a colour of each of those variables. */
  isCommon?: (colour: number) => boolean;
}

const TOP: Frame = { bound: new Map() };
const JOINS = { sum: ['+', 0], count: ['+', 0], all: ['and', 1], any: ['or', 0] } as const;

/**
 * Writes out the defines, aggregates and tables of one expression. What is left has only the forms that typing knows.
 * Arguments are put in as trees, so no name is ever captured.
 */
export class Expansion implements Expanding {
  readonly records: RecordExpansion;
  private readonly own: Home;
  private readonly paths: Paths;

  /** `delay` is the variable of a density, which is no parameter there. */
  constructor(
    private readonly names: Names,
    private readonly budget: Budget,
    private readonly delay?: string,
  ) {
    this.own = { net: names.net, names: () => names, path: [], label: '' };
    this.paths = new Paths(this, budget);
    this.records = new RecordExpansion({
      budget,
      palette: names.palette,
      namesIn: (frame) => this.namesIn(frame),
      isTime: (name) => name === 'now' && !names.declares(name),
      valueOf: (syntax) => this.valueOf(syntax),
      expand: (syntax, frame) => this.colour(syntax, frame),
      density: (syntax, frame) => new Expansion(names, budget, 'x').value(syntax, frame),
    });
  }

  /** A bound colour stays one, so that its class can be checked. */
  colour(syntax: Syntax, frame = TOP): Syntax {
    return this.budget.nested(() => this.node(syntax, frame));
  }

  value(syntax: Syntax, frame = TOP): Syntax {
    return asNumber(this.colour(syntax, frame));
  }

  domain(syntax: DomainSyntax, frame = TOP): Domain {
    if (syntax.kind !== 'range' && (syntax.path ?? syntax.indices))
      throw mistake('this must be a class, a subclass or a range such as 1..N', moved(syntax.whole ?? syntax, frame));
    if (syntax.kind !== 'range') return this.namesIn(frame).palette.set(moved(syntax, frame));
    const at = moved(syntax, frame);
    const [from, to] = [syntax.from, syntax.to].map((end) => this.wholeEnd(this.value(end, frame), at));
    return rangeFrom(from, to);
  }

  /** The index as a number, if it is the same for every binding and marking. A colour must be of the domain's class. */
  position(index: Syntax, { of, isRange }: Domain): number | undefined {
    const { palette, isParameter } = this.names;
    if (!isRange && index.kind === 'name' && !index.within && palette.owns(index))
      return constantOf(palette.colourIn(index, of));
    // A colour of a module's own class, named from outside.
    if (index.kind === 'name' && !index.known && of.names?.includes(index.name) && !isParameter(index.name))
      return of.names.indexOf(index.name) + 1;
    const value = this.valueOf(index);
    return value === undefined ? undefined : nearWhole(value) + 0;
  }

  private node(syntax: Syntax, frame: Frame): Syntax {
    if (isBranch(syntax)) return this.branch(syntax, frame);
    if (syntax.kind === 'aggregate') return this.records.aggregate(syntax, frame) ?? this.aggregate(syntax, frame);
    if (syntax.kind === 'term') {
      const beside = this.records.beside(syntax.at ?? syntax.body, frame);
      return mapParts(moved(syntax, frame), (part) => this.value(part, beside));
    }
    const counted = syntax.kind === 'place' && this.records.counted(syntax, frame);
    if (counted) return counted;
    const { within, tuple, bindings, whole } = syntax;
    const reference: Reference = {
      ...moved(syntax, frame),
      whole: whole && moved(whole, frame),
      within: within && moved(within, frame),
      bindings: bindings?.map((condition) => this.value(condition, this.records.beside(syntax, frame))),
      tuple: tuple?.map((terms) =>
        terms.map((term) => ({
          ...moved(term, frame),
          colour: term.colour === 'all' ? term.colour : this.colour(term.colour, frame),
        })),
      ),
    };
    const isPlain =
      reference.kind === 'name' || !(frame.home ?? reference.indices ?? this.names.members.isRow(reference.name));
    const inner =
      (reference.path || !isPlain) && !reference.changes && this.paths.follow(reference, frame, frame.home ?? this.own);
    const meaning = inner || (reference.kind === 'name' && this.meaning(reference, frame));
    return meaning ? this.decorated(meaning, reference, frame) : reference;
  }

  private namesIn({ home }: Frame): Names {
    return home?.names() ?? this.names;
  }

  private branch(syntax: Branch<SyntaxLeaf>, frame: Frame): Syntax {
    const value = (operand: Syntax): Syntax => this.value(operand, frame);
    if (syntax.kind !== 'infix' || !COMPARISONS.includes(syntax.operators[0])) {
      const live = mapLive(syntax, value, (operand) => this.valueOf(operand));
      const choosesRecord = live.kind === 'call' && live.name === 'if' && live.operands.slice(1).some(isRecord);
      return choosesRecord ? chooseRecord(live.operands) : live;
    }
    const operands = syntax.operands.map((operand) => this.colour(operand, frame));
    if (operands.some(isRecord)) return compareRecords(operands, syntax.operators[0]);
    if (operands.some(isData)) return { ...syntax, operands };
    if (!operands.every((each) => each.kind === 'name' && this.names.palette.owns(each)))
      return { ...syntax, operands: operands.map(asNumber) };
    const known = this.valueOf({ ...syntax, operands });
    return known === undefined ? { ...syntax, operands } : number(known);
  }

  /** Undefined for a name that stands for itself. */
  private meaning(use: Reference, frame: Frame): Syntax | undefined {
    const { name, indices } = use;
    const derived = this.records.derived(use, frame);
    if (derived) return derived;
    const bound = mayBeBound(use) ? ((use.isOuter && frame.around) ?? frame).bound.get(name) : undefined;
    if (bound?.syntax.kind === 'name' && bound.syntax.known) return { ...bound.syntax, start: use.start, end: use.end };
    if (bound) return this.budget.reused(bound);
    if (mayBeBound(use) && name === this.delay) return undefined;
    const [here, { outer, declares, records }] = [frame.home ?? this.own, this.namesIn(frame)];
    if (frame.outer?.has(name) && !use.isFree && (this.names.palette.variables.has(name) || records.isVariable(name)))
      throw mistake(`${quoteName(name)} could be the variable or the bound name; pass it as an argument`, use);
    const ofRecords = this.records.named(use, frame);
    if (ofRecords) return ofRecords;
    const home =
      outer && !use.isFree && !declares(name) && outer.declares(name)
        ? { net: outer.net, names: () => outer, label: '' }
        : here;
    return this.declared(use, frame, home) ?? (frame.home && !indices ? this.paths.measure(use, here) : undefined);
  }

  declared(use: Reference, frame: Frame, home: Home): Syntax | undefined {
    const names = home.names();
    if (use.indices) return this.entry(use, use.indices, frame, names);
    const macro = names.macro(use);
    if (macro) return this.call(macro, use, frame, home === this.own ? undefined : home);
    // A name of the net's own stands for itself in its own text.
    return (names.outer ?? this.names.outer) && !use.isFree ? names.settled(use) : undefined;
  }

  /** With the `succ`, `pred` and `in` that stand around the name. */
  private decorated(meaning: Syntax, use: Reference, frame: Frame): Syntax {
    const { shift, within, whole } = use;
    if (shift === undefined && !within) return meaning;
    const value = meaning.kind === 'name' && this.names.palette.owns(meaning) ? undefined : this.valueOf(meaning);
    const inner = value === undefined ? meaning : literal(String(value), value, use);
    if (inner.kind !== 'name' || inner.within) throw mistake('succ, pred and "in" take a variable or a colour', use);
    const reference = { ...inner, within, whole, ...(shift !== undefined && { shift: (inner.shift ?? 0) + shift }) };
    if (!inner.known || isData(inner)) return reference;
    const result = constantOf(this.namesIn(frame).palette.leaf(reference)) ?? NaN;
    return within || !inner.known.of ? number(result) : colourAt(inner.known.of, result, use);
  }

  private call({ arguments: wanted, body }: Macro, use: Reference, frame: Frame, home?: Home): Syntax {
    const bound = new Map<string, Sized>();
    for (const [at, { name, set, record }] of wanted.entries()) {
      const given = this.budget.measured(() => this.colour((use.arguments ?? [])[at], frame));
      if (record) bound.set(name, this.records.argument(given, record, use));
      else bound.set(name, set ? this.budget.measured(() => this.member(given, set, use)) : given);
    }
    const outer = frame.bound.size === 0 ? frame.outer : new Set([...(frame.outer ?? []), ...frame.bound.keys()]);
    const expand = (): Syntax => this.colour(body, { bound, outer, home, use: frame.use ?? use.whole ?? use });
    if (frame.use) return expand();
    return located(
      expand,
      ({ problems: [fault] }) => new InputError({ ...fault, message: `in ${quoteName(use.name)}, ${fault.message}` }),
    );
  }

  /** An argument that has a class. One that is known only later is looked up in a table of the colours themselves. */
  private member(given: Sized, set: Domain, use: Reference): Syntax {
    const { syntax } = given;
    const colour = this.position(syntax, set);
    if (colour !== undefined) return colourAt(set.of, checked(set, colour, use), use);
    const setOf = ({ name, known }: Reference): Domain | undefined =>
      known?.type?.kind === 'colour' ? known.type.set : this.names.palette.variables.get(name)?.set;
    const own = syntax.kind === 'name' && !syntax.within && setOf(syntax);
    const isSure = own && (set.size === set.of.size || (own === set && syntax.shift === undefined));
    return isSure ? syntax : this.choice(given, set, number, use);
  }

  private entry(use: Reference, indices: Syntax[], frame: Frame, names: Names): Syntax {
    const { domains, entries } = names.table(use);
    const at = use.whole ?? use;
    const given = indices.map((index) => this.budget.measured(() => this.colour(index, frame)));
    const positions = given.map(({ syntax }, k) => this.position(syntax, domains[k]));
    const within = (colours: number[]): Syntax => {
      const k = colours.length;
      if (k < domains.length) {
        const [position, next] = [positions[k], (colour: number): Syntax => within([...colours, colour])];
        if (position === undefined) return this.choice(given[k], domains[k], next, use);
        return next(checked(domains[k], position, use));
      }
      const entry = entries.get(colours.join());
      if (!entry) throw mistake('an entry may use only those that are written before it', at);
      const name = (names.outer ? OF_MODULE : '') + entry.name;
      return { kind: 'name', name, start: at.start, end: at.end, known: { formula: entry.formula } };
    };
    return within([]);
  }

  /** The value for whichever colour the index turns out to be. */
  choice(index: Sized, domain: Domain, valueAt: (colour: number) => Syntax, use: Reference): Syntax {
    if (domain.size === 0) throw noValue(`${domain.name} is empty`, use);
    const [first, last] = [domain.intervals[0][0], domain.intervals[domain.intervals.length - 1][1]];
    this.budget.spend(last - first + 1);
    const operands = [asNumber(this.budget.reused(index)), number(first)];
    for (let colour = first; colour <= last; colour++)
      operands.push(isIn(domain, colour) ? valueAt(colour) : number(NaN));
    return { kind: 'call', name: 'entry', operands, table: quoteName(use.name) + (use.indices ? '[…]' : '(…)') };
  }

  private aggregate(syntax: AggregateSyntax, frame: Frame): Syntax {
    const { name, variable, body } = syntax;
    const [at, [operator, none]] = [moved(syntax, frame), JOINS[name]];
    const { domain, ends, isCommon } = this.extent(syntax.domain, frame);
    this.budget.expect(domain.size, at);
    const bound = new Map(frame.bound);
    const termAt = (index: Syntax): Syntax => {
      bound.set(variable, { syntax: index, size: 0, depth: 0 });
      const value = this.value(body, { ...frame, bound });
      const isAsIs = name === 'sum' || isTruthValued(value) || value.kind === 'transition';
      return isAsIs ? value : operation(value, '!=', number(0));
    };
    const terms = Array.from(coloursOf(domain), (colour) => {
      const index = domain.isRange ? number(colour) : colourAt(domain.of, colour, at);
      if (!ends) return termAt(index);
      const [from, to] = ends.map((end) => this.budget.reused(end));
      // A guard may rule out every binding that has this term. An index that reads the variables is checked by binding.
      const byBinding = (): Syntax => termAt(apply('max', from, apply('min', index, to)));
      const term = isCommon?.(colour) ? unlessInvalid(() => termAt(index), byBinding) : byBinding();
      const inside = allOf([operation(from, '<=', index), operation(to, '>=', index)]);
      return apply('if', inside, term, number(none));
    });
    return joined(terms, operator, none);
  }

  private extent(syntax: DomainSyntax, frame: Frame): Extent {
    if (syntax.kind !== 'range') return { domain: this.domain(syntax, frame) };
    const [{ palette }, at] = [this.names, moved(syntax, frame)];
    const ends = [syntax.from, syntax.to].map((end) => this.budget.measured(() => this.value(end, frame)));
    const references = ends.flatMap((end) => referencesIn(end.syntax));
    const sets = references.flatMap(
      ({ kind, name, known }) => (kind === 'name' && !known && palette.variables.get(name)?.set) || [],
    );
    if (sets.length === 0) {
      const [from, to] = ends.map((end) => this.wholeEnd(end.syntax, at));
      return { domain: rangeFrom(from, to) };
    }
    for (const { name } of references) this.names.shaping.add(name);
    const [low, high]: number[][] = [[], []];
    for (const { index, set } of palette.variables.values())
      [low[index], high[index]] = [set.of.first, set.of.first + set.of.size - 1];
    const formulas = ends.map((end) => palette.onBinding(end.syntax));
    const [[from], [, to]] = formulas.map((formula) => rangeOf(formula, low, high));
    if (!formulas.every(isWhole) || !Number.isFinite(to - from))
      throw mistake('the ends of a range must be whole numbers; use floor or ceil', at);
    return { domain: rangeFrom(from, to), ends, isCommon: (colour) => sets.every((set) => isIn(set, colour)) };
  }

  private wholeEnd(end: Syntax, at: Span): number {
    if (contains(end, (node) => node.kind === 'place' || node.kind === 'aggregate' || isData(node)))
      throw mistake(
        'a range cannot depend on the marking or on a token; test inside it, as in sum(i in 1..N: if(i <= #p, …, 0))',
        at,
      );
    const value = this.valueOf(end) ?? constantOf(this.names.palette.onBinding(end));
    if (value !== undefined && Number.isSafeInteger(value)) return value + 0;
    const fault = 'the ends of a range must be whole numbers';
    throw value === undefined ? mistake(fault, at) : noValue(`${fault}, but one is ${value}`, at);
  }

  /** Undefined unless it is made of numbers, parameters and colours. */
  private valueOf(syntax: Syntax): number | undefined {
    if (syntax.kind === 'number') return syntax.value;
    const { palette, isParameter, shaping } = this.names;
    const varies = (node: Syntax): boolean =>
      !isBranch(node) &&
      (node.kind !== 'name' ||
        !!(node.time ?? node.path ?? node.origins ?? node.record ?? node.draw) ||
        isData(node) ||
        (!node.known && (node.name === this.delay || !(isParameter(node.name) || palette.isColourName(node.name)))));
    if (contains(syntax, varies)) return undefined;
    for (const { name } of referencesIn(syntax)) shaping.add(name);
    return constantOf(palette.onBinding(syntax));
  }
}

function rangeFrom(first: number, last: number): Domain {
  const size = Math.max(0, last - first + 1);
  return { ...wholeClass({ name: `${first}..${last}`, ordered: true, first, size }), isRange: true };
}

function checked(domain: Domain, index: number, use: Reference): number {
  const fault = checkIndex(domain, index);
  if (!fault) return index;
  throw noValue(
    `${quoteName(use.name)} has no ${use.indices ? 'such entry' : 'such case'}: ${fault}`,
    use.whole ?? use,
  );
}
