import type { ColourClass, ColourVariable } from './colours/classes';
import type { Palette } from './colours/palette';
import { parseMultiset } from './colours/parse';
import { transitionVariables } from './colours/references';
import { Declarations } from './declarations';
import { byId, byName, type Named } from './elements';
import { hasCode, located, unlessInvalid, type Span } from './errors';
import type { Formula, TimeLeaf } from './expression/formula';
import { parseExpression } from './expression/parse';
import { mapLeaves } from './expression/resolve';
import {
  referencesIn,
  referencesInTuple,
  type MultisetSyntax,
  type Reference,
  type Syntax,
  type SyntaxLeaf,
} from './expression/syntax';
import { mistake, quoteName } from './expression/tokens';
import { joined } from './expression/trees';
import { groupBy, remembered } from './groups';
import type { Origin, PathStep } from './instances';
import { ownMeasuresIn } from './modules/own-measures';
import { isModular, Site } from './modules/site';
import { withInherited } from './modules/inherited';
import { Inscriptions, typeField, type FreshLeaves } from './records/inscriptions';
import type { Records } from './records/records';
import { countOf, sumOver } from './records/typed-arcs';
import { isData } from './records/values';
import { typeRestarts, type RestartClause } from './restarts';
import {
  fixedValue,
  formulaOf,
  numeral,
  type Expression,
  type Leaf,
  type MeasureExpression,
  type Multiset,
} from './typed/expression';
import { typeMeasure } from './typed/measures';
import { misplacedFiring, typeTerm, type TermScope } from './typed/terms';
import type { Arc, Id, Net, Place, Source, Transition } from './types';

const ONLY_SCHEDULES =
  'only the arguments of a delay, "aged", the fields of a token and measures can read now; let this change in steps, with a schedule such as "schedule load = 0: 1, 8: 0; every 24"';

/** A place or a transition of the flat net, with the scope in which it is written. */
interface Found<Node> {
  index: number;
  node: Node;
  scope: Scope;
}

/** Looks up the names in the expressions of one net, or of one instance in it. Each method throws an InputError with the span of the mistake. */
export class Scope {
  readonly declarations: Declarations;
  readonly palette: Palette;
  readonly records: Records;
  private typedRecords?: Inscriptions;
  private variables?: Map<Id, string[]>;
  /** Only in a net with modules or rows. In any other a node's index is its position. */
  readonly site?: Site;
  private positions?: Record<'place' | 'transition', Map<string, number>>;
  private arcs?: Map<Id, Arc[]>;
  /** A large net repeats a few expressions many times. */
  private readonly typed = {
    fixed: new Map<Source, Expression>(),
    bound: new Map<Source, Expression>(),
    dated: new Map<Source, Expression>(),
  };

  constructor(
    readonly net: Net,
    site?: Site,
    palette?: Palette,
  ) {
    this.declarations = site?.declarations ?? new Declarations(net);
    this.site = site ?? (isModular(net) ? new Site(net, () => this.declarations) : undefined);
    this.palette = palette ?? this.declarations.palette;
    this.records = this.declarations.records;
  }

  get inscriptions(): Inscriptions {
    return (this.typedRecords ??= new Inscriptions({
      declarations: this.declarations,
      onMarking: (syntax, bound, fresh) => this.onMarking(syntax, bound, fresh ? undefined : ['schedule'], fresh),
      density: (syntax) => this.densityOf(syntax),
    }));
  }

  /** The scope of an instance within. */
  at(path: PathStep[]): Scope {
    return this.site && path.length > 0 ? scopeOf(this.site.at(path)) : this;
  }

  /** The place that a reference names or, for a total over a row, each of them once. */
  places(reference: Reference): Found<Place>[] {
    const { site, net } = this;
    if (!site) return [this.positioned(reference, net.places)];
    const origins = reference.origins ??
      this.unquoted(reference) ?? [{ path: [], element: this.positioned(reference, net.places).node.id }];
    const found = origins.map(({ path, element, index }) => site.at(path).place(element, index));
    return Array.from(new Map(found.map((each) => [each.index, each])).values(), (each) => ({
      index: each.index,
      node: each.place,
      get scope(): Scope {
        return scopeOf(each.site);
      },
    }));
  }

  transition(reference: Reference): Found<Transition> {
    const origin = (reference.origins ?? this.unquoted(reference))?.[0];
    const scope = this.at(origin?.path ?? []);
    const { node, index } = origin
      ? { node: byId(scope.net.transitions).get(origin.element) as Transition, index: NaN }
      : this.positioned(reference, this.net.transitions);
    return { node, scope, index: scope.site?.transition(node.id) ?? index };
  }

  /** This scope, where the colours and variables of that instance can be named too. */
  beside(inner: Scope): Scope {
    const isNeeded = inner.declarations !== this.declarations && inner.net.colours && inner.declarations.outer;
    return isNeeded ? new Scope(this.net, this.site, this.palette.beside(inner.palette)) : this;
  }

  /** The expression with its defines, aggregates and tables written out. */
  parse(source: Source): Syntax {
    return this.declarations.expander.parse(source);
  }

  /** The same for the counts and the colours of a multiset. */
  parseMultiset(source: Source): MultisetSyntax {
    const { expander } = this.declarations;
    return parseMultiset(source).map(({ count, tuple, ...term }) => ({
      ...term,
      count: count && { ...count, syntax: expander.expand(count.syntax, count) },
      tuple: tuple.map((terms) =>
        terms.map((each) =>
          each.colour === 'all' ? each : { ...each, colour: expander.expand(each.colour, each, 'colour') },
        ),
      ),
    }));
  }

  /** An expression of numbers and parameters. */
  fixed(source: Source): Expression {
    return remembered(this.typed.fixed, source, () => this.declarations.fixed(this.parse(source)));
  }

  constant(source: Source): number {
    return fixedValue(this.fixed(source)) ?? NaN;
  }

  /** An expression of a transition or an arc, which may read the marking and the binding. */
  bound(source: Source): Expression {
    return remembered(this.typed.bound, source, () => this.onMarking(this.parse(source), true, ['schedule']));
  }

  /** The same for what is read when a clock starts, which may also read `now`. */
  dated(source: Source): Expression {
    return remembered(this.typed.dated, source, () => this.onMarking(this.parse(source), true));
  }

  restarts(source: Source): RestartClause[] {
    return typeRestarts(source, this.declarations.expander, (reference) => {
      const { node, index, scope } = this.transition(reference);
      return { node, index, palette: this.beside(scope).palette };
    });
  }

  /** The same as a formula on a marking, for a plain net. */
  formula(source: Source): Formula {
    return formulaOf(this.bound(source));
  }

  /** An expression read on a marking, apart from any transition and so without variables. `timed` allows schedules and `now`. */
  condition(source: Source, timed = false): Expression {
    return this.onMarking(this.parse(source), false, timed ? undefined : []);
  }

  /** `bound` allows variables. Each term has the span of its count. */
  multiset(source: Source, domain: ColourClass[], bound: boolean): (Multiset[number] & { span: Span })[] {
    return this.parseMultiset(source).map(({ sign, count, tuple, ...span }) => {
      if (!bound) this.refuseVariables(referencesInTuple(tuple));
      return {
        sign,
        tuple: this.palette.tuple(tuple, domain, span),
        count: !count
          ? numeral(1)
          : bound
            ? this.onMarking(count.syntax, true, ['schedule'])
            : this.declarations.fixed(count.syntax),
        span: count ?? span,
      };
    });
  }

  /** The tokens that a place starts with, whatever their colours. */
  initialTokens({ tokens, domain }: Place): number {
    if (domain === undefined) return this.constant(tokens);
    const record = this.records.ofDomain(domain);
    if (record) return fixedValue(countOf(this.inscriptions.made(tokens, record, false))[0].count) ?? NaN;
    const counts = this.multiset(tokens, this.palette.domain(domain), false).map(({ sign, count, tuple }) =>
      tuple
        .map((choice) => choice.reduce((sum, part) => sum + part.sign * ('set' in part ? part.set.size : 1), 0))
        .reduce((product, size) => product * size, sign * (fixedValue(count) ?? NaN)),
    );
    return counts.reduce((sum, count) => sum + count, 0);
  }

  /** A density, whose one variable is `x`. */
  density(source: Source): Expression {
    return this.densityOf(this.declarations.expander.parse(source, 'x'));
  }

  private densityOf(syntax: Syntax): Expression {
    return mapLeaves(syntax, (leaf: SyntaxLeaf): Leaf =>
      leaf.kind === 'name' && leaf.name === 'x' ? { kind: 'delay' } : this.declarations.parameter(leaf),
    );
  }

  measure(source: Source): MeasureExpression {
    return typeMeasure(source, this, (syntax) => typeTerm(syntax, this.termScope()));
  }

  arcsOf(transition: Id): Arc[] {
    return (this.arcs ??= groupBy(this.net.arcs, (arc) => arc.transition)).get(transition) ?? [];
  }

  /** Those that a transition and its arcs use, in the order of their declarations. */
  variablesOf(transition: Id): ColourVariable[] {
    return this.variableNames(transition).flatMap((name) => this.palette.variables.get(name) ?? []);
  }

  /** Those of records too. */
  private variableNames(transition: Id): string[] {
    if (this.palette.variables.size === 0 && this.records.isEmpty) return [];
    this.variables ??= transitionVariables(withInherited(this.net, this.declarations.outer?.net));
    return this.variables.get(transition) ?? [];
  }

  parseMeasure(source: Source): Syntax {
    const { outer, expander } = this.declarations;
    if (!outer || !this.net.measures.some(({ name }) => outer.expander.declares(name))) return this.parse(source);
    const syntax = parseExpression(source);
    for (const each of ownMeasuresIn(syntax, this.net)) each.isFree = true;
    return expander.expand(syntax, { start: 0, end: source.length });
  }

  /** Results spell a node of an instance as one name, in quotes, which may be pasted into an expression. */
  private unquoted({ kind, name }: Reference): Origin[] | undefined {
    const own: Named[] = kind === 'place' ? this.net.places : this.net.transitions;
    if (!this.site || !/[.[]/.test(name) || byName(own).has(name)) return undefined;
    const term = unlessInvalid(() => this.parse(kind === 'place' ? `E{#${name}}` : `X{${name}}`));
    return term?.kind === 'term' && term.body.kind === kind ? term.body.origins : undefined;
  }

  private positioned<Node>(reference: Reference, nodes: Node[]): Found<Node> {
    const positionsIn = (list: { name: string }[]): Map<string, number> =>
      new Map(list.map(({ name }, at) => [name, at]));
    this.positions ??= { place: positionsIn(this.net.places), transition: positionsIn(this.net.transitions) };
    const index = this.positions[reference.kind === 'place' ? 'place' : 'transition'].get(reference.name);
    if (index === undefined)
      throw mistake(`there is no ${reference.kind} named ${quoteName(reference.name)}`, reference);
    return { index, node: nodes[index], scope: this };
  }

  private termScope(): TermScope {
    return {
      palette: this.palette,
      fixed: (part) => this.declarations.fixed(part),
      onMarking: (part, bound) => this.onMarking(part, bound),
      transition: (reference) => {
        const { index, node, scope } = this.transition(reference);
        const variables = scope.variableNames(node.id);
        return {
          index,
          variables,
          tokens: variables.flatMap((name) => scope.records.variable(name, reference)?.token ?? []),
        };
      },
      variableName: (token) => this.records.nameOf(token),
      at: (reference) => this.beside(this.transition(reference).scope).termScope(),
    };
  }

  private refuseVariables(references: Reference[]): void {
    const found = references.find(
      ({ kind, name, known }) => kind === 'name' && !known?.type && this.palette.variables.has(name),
    );
    if (found)
      throw mistake(`${quoteName(found.name)} is a variable, which only a transition and its arcs can use`, found);
  }

  private onMarking(
    syntax: Syntax,
    bound = false,
    reads: TimeLeaf['kind'][] = ['schedule', 'now'],
    fresh?: FreshLeaves,
  ): Expression {
    const { palette } = this;
    if (!bound && palette.variables.size > 0) this.refuseVariables(referencesIn(syntax));
    return mapLeaves(syntax, (leaf: SyntaxLeaf, comparand): Expression => {
      if (leaf.kind === 'aggregate') {
        const [body, token] = [this.onMarking(leaf.body, bound, reads), leaf.token ?? NaN];
        const totals = this.places(leaf.domain as Reference).map(({ index }) => sumOver(index, token, body));
        return joined<Leaf>(totals, '+', 0);
      }
      if (leaf.kind === 'name' && (isData(leaf) || leaf.record || leaf.draw))
        return fresh?.(leaf) ?? typeField(leaf, bound, palette, comparand);
      if (leaf.kind === 'name' && palette.owns(leaf)) return { kind: 'colour', formula: palette.leaf(leaf, comparand) };
      if (leaf.kind === 'transition') throw misplacedFiring(leaf);
      const time = this.declarations.time(leaf);
      if (time && reads.includes(time.kind)) return time;
      if (time && reads.length > 0) throw mistake(ONLY_SCHEDULES, leaf);
      if (leaf.kind !== 'place') return this.declarations.parameter(leaf);
      return joined<Leaf>(
        this.places(leaf).map((found) => this.tokens(leaf, found)),
        '+',
        0,
      );
    });
  }

  private tokens(leaf: Reference, found: Found<Place>): Leaf {
    if (!leaf.tuple) return { kind: 'tokens', place: found.index, tuple: undefined };
    const { index, node, scope } = found;
    const tuple = this.beside(scope).palette.tuple(leaf.tuple, scope.domainOf(node, leaf), leaf.whole ?? leaf);
    return { kind: 'tokens', place: index, tuple };
  }

  private domainOf({ name, domain }: Place, at: Span): ColourClass[] {
    if (domain === undefined) throw mistake(`place ${quoteName(name)} has no colours`, at);
    return located(
      () => this.palette.domain(domain),
      (error) => (hasCode(error, 'deferred') ? error : mistake(`the domain of ${quoteName(name)} has a mistake`, at)),
    );
  }
}

const scopes = new WeakMap<Site, Scope>();

function scopeOf(site: Site): Scope {
  return remembered(scopes, site, () => new Scope(site.net, site));
}
