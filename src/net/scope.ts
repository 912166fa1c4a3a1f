import type { ColourClass } from './colours/classes';
import { Palette } from './colours/palette';
import { parseMultiset } from './colours/parse';
import { transitionVariables } from './colours/references';
import { InputError, type Span } from './errors';
import {
  asCondition,
  binary,
  call,
  constant,
  constantOf,
  isCondition,
  variable,
  variablesOf,
  type Formula,
} from './expression/formula';
import { MAX_NESTING, parseExpression } from './expression/parse';
import { resolve } from './expression/resolve';
import { referencesIn, referencesInTuple, type Reference, type Syntax, type TermSyntax } from './expression/syntax';
import { mistake, quoteName } from './expression/tokens';
import { stateQuery, type Query } from './query';
import type { Id, Net, Place, Source, Transition } from './types';

/** Measures that use measures are written out in full, which could double their size at each step. */
const MAX_MEASURE_USES = 10_000;

/**
 * Resolves the expressions of one net. Each method throws an InputError with the span of the mistake.
 *
 * In a coloured net a place or a transition stands for its total. What depends on colours is only checked: it gets the
 * index just past the last place or transition, and takes its meaning in the unfolded net.
 */
export class Scope {
  /** The distinct queries of the measures resolved so far. */
  readonly queries: Query[] = [];
  readonly palette: Palette;
  private variables?: Map<Id, string[]>;
  private readonly queryIndex = new Map<string, number>();
  private readonly places: Map<string, number>;
  private readonly transitions: Map<string, number>;
  private readonly measures: Map<string, Source>;
  /** A parameter's value, or why it has none. */
  private readonly parameters = new Map<string, number | string>();

  constructor(private readonly net: Net) {
    this.places = new Map(net.places.map(({ name }, index) => [name, index]));
    this.transitions = new Map(net.transitions.map(({ name }, index) => [name, index]));
    this.measures = new Map(net.measures.map(({ name, expression }) => [name, expression]));
    this.evaluateParameters(net);
    this.palette = new Palette(net.colours ?? [], (leaf) => this.constantLeaf(leaf));
  }

  /** An expression of numbers and parameters. */
  constant(source: Source): number {
    const formula = resolve(parseExpression(source), (leaf) => this.constantLeaf(leaf));
    return formula.kind === 'constant' ? formula.value : NaN;
  }

  /** An expression read on a marking. */
  formula(source: Source): Formula {
    return this.onMarking(parseExpression(source), true);
  }

  /** An expression read on a marking, apart from any transition and so without variables. */
  condition(source: Source): Formula {
    return this.onMarking(parseExpression(source));
  }

  /** The terms of a multiset: the count of each, and how many tokens its tuple stands for. `bound` allows variables. */
  multiset(source: Source, domain: ColourClass[], bound: boolean): { count: Formula; span: Span; tokens: number }[] {
    return parseMultiset(source).map(({ sign, count, tuple, ...span }) => {
      if (!bound) this.refuseVariables(referencesInTuple(tuple));
      const sizes = this.palette
        .tuple(tuple, domain, span)
        .map((choice) => choice.reduce((sum, part) => sum + part.sign * ('set' in part ? part.set.size : 1), 0));
      const read = (syntax: Syntax): Formula =>
        bound ? this.onMarking(syntax, true) : resolve(syntax, (leaf) => this.constantLeaf(leaf));
      return {
        count: count ? read(count.syntax) : constant(1),
        span: count ?? span,
        tokens: sizes.reduce((a, b) => a * b, sign),
      };
    });
  }

  /** The tokens that a place starts with, whatever their colours. */
  initialTokens({ tokens, domain }: Place): number {
    if (domain === undefined) return this.constant(tokens);
    const terms = this.multiset(tokens, this.palette.domain(domain), false);
    return terms.reduce((sum, term) => sum + (constantOf(term.count) ?? NaN) * term.tokens, 0);
  }

  /** A density, whose one variable is `x`. */
  density(source: Source): Formula {
    return resolve(parseExpression(source), (leaf) =>
      leaf.kind === 'name' && leaf.name === 'x' ? variable(0) : this.constantLeaf(leaf),
    );
  }

  /** A measure, whose variables index `queries`. */
  measure(source: Source): Formula {
    return this.measureWithin(source, [], { uses: 0 });
  }

  private measureWithin(source: Source, open: string[], count: { uses: number }): Formula {
    return resolve(parseExpression(source), (leaf) => {
      if (leaf.kind === 'term') return this.term(leaf);
      if (leaf.kind === 'place') {
        throw mistake(`a measure reads tokens inside a term, as in E{#${quoteName(leaf.name)}}`, leaf);
      }
      const other =
        this.parameters.has(leaf.name) || leaf.shift !== undefined || leaf.within
          ? undefined
          : this.measures.get(leaf.name);
      if (other === undefined) return this.constantLeaf(leaf);
      if (open.includes(leaf.name)) throw mistake(`measure ${quoteName(leaf.name)} depends on itself`, leaf);
      if (open.length >= MAX_NESTING / 10 || ++count.uses > MAX_MEASURE_USES) {
        throw mistake(`measures may use each other ${MAX_NESTING / 10} deep and ${MAX_MEASURE_USES} times`, leaf);
      }
      try {
        return this.measureWithin(other, [...open, leaf.name], count);
      } catch (error) {
        throw error instanceof InputError ? mistake(error.message, leaf) : error;
      }
    });
  }

  private term({ letter, body, condition }: TermSyntax): Formula {
    if (body.kind === 'transition') {
      const transition = this.transitions.get(body.name);
      if (transition === undefined) throw mistake(`there is no transition named ${quoteName(body.name)}`, body);
      if (body.bindings) this.checkBindings(body.bindings, this.net.transitions[transition]);
      const index = body.bindings ? this.net.transitions.length : transition;
      return this.intern({ observation: letter === 'X' ? 'throughput' : 'firings', statistic: 'mean', transition: index });
    }
    const value = letter === 'P' || letter === 'T' ? asCondition(this.onMarking(body)) : this.onMarking(body);
    if (letter === 'T') return this.intern({ observation: 'until', statistic: 'mean', value: constant(1), goal: value });
    if (!condition) return this.intern(letter === 'A' ? { observation: 'accumulated', statistic: 'mean', value } : stateQuery(value));
    const holds = asCondition(this.onMarking(condition));
    if (letter === 'A') return this.intern({ observation: 'until', statistic: 'mean', value, goal: holds });
    const joint = this.intern(stateQuery(call('if', [holds, value, constant(0)])));
    return binary(joint, '/', this.intern({ ...stateQuery(holds), given: true }));
  }

  private intern(query: Query): Formula {
    // JSON spells every non-finite number null, and they must stay apart.
    const key = JSON.stringify(query, (_, value: unknown) => (typeof value === 'number' ? String(value) : value));
    const index = this.queryIndex.get(key) ?? this.queries.push(query) - 1;
    this.queryIndex.set(key, index);
    return variable(index);
  }

  private checkBindings(conditions: Syntax[], { id, name }: Transition): void {
    const own = (this.variables ??= transitionVariables(this.net)).get(id) ?? [];
    for (const condition of conditions) {
      const formula = this.palette.onBinding(condition);
      const used = referencesIn(condition).filter((each) => this.palette.variables.has(each.name));
      const stranger = used.find((each) => !own.includes(each.name));
      if (stranger)
        throw mistake(`transition ${quoteName(name)} has no variable ${quoteName(stranger.name)}`, stranger);
      if (used.length > 0 && (isCondition(formula) || formula.kind === 'constant')) continue;
      throw new InputError(`the bindings of a transition are chosen by conditions, as in X{${quoteName(name)}[x = 1]}`);
    }
  }

  private refuseVariables(references: Reference[]): void {
    const found = references.find(({ kind, name }) => kind === 'name' && this.palette.variables.has(name));
    if (found)
      throw mistake(`${quoteName(found.name)} is a variable, which only a transition and its arcs can use`, found);
  }

  private onMarking(syntax: Syntax, bound = false): Formula {
    const { palette, net } = this;
    const coloured = variable(net.places.length);
    if (!bound && palette.variables.size > 0) this.refuseVariables(referencesIn(syntax));
    return resolve(syntax, (leaf, rival) => {
      if (leaf.kind === 'name' && palette.owns(leaf)) {
        const formula = palette.leaf(leaf, rival);
        return variablesOf(formula).size > 0 ? coloured : formula;
      }
      if (leaf.kind !== 'place') return this.constantLeaf(leaf);
      const place = this.places.get(leaf.name);
      if (place === undefined) throw mistake(`there is no place named ${quoteName(leaf.name)}`, leaf);
      if (!leaf.tuple) return variable(place);
      palette.tuple(leaf.tuple, this.domainOf(net.places[place], leaf), leaf.whole ?? leaf);
      return coloured;
    });
  }

  private domainOf({ name, domain }: Place, at: Span): ColourClass[] {
    if (domain === undefined) throw mistake(`place ${quoteName(name)} has no colours`, at);
    try {
      return this.palette.domain(domain);
    } catch (error) {
      throw error instanceof InputError ? mistake(`the domain of ${quoteName(name)} has a mistake`, at) : error;
    }
  }

  private constantLeaf(leaf: Reference | TermSyntax): Formula {
    if (leaf.kind === 'term') throw mistake(`${leaf.letter}{…} may stand only in a measure, outside other terms`, leaf);
    if (leaf.kind !== 'name') throw mistake('this value cannot depend on the marking', leaf);
    if (leaf.shift !== undefined || leaf.within) throw mistake('this value cannot depend on colours', leaf);
    const value = this.parameters.get(leaf.name);
    if (typeof value === 'number') return constant(value);
    const name = quoteName(leaf.name);
    const declared = value === undefined && this.net.colours?.find((each) => each.name === leaf.name);
    if (declared) throw mistake(`${name} is a ${declared.kind}, and this value cannot depend on colours`, leaf);
    if (value !== undefined) throw mistake(`parameter ${name} ${value}`, leaf);
    const hint = this.places.has(leaf.name) ? `; the tokens in that place are #${name}` : '';
    throw mistake(`there is no parameter${this.net.colours ? ', variable or colour' : ''} named ${name}${hint}`, leaf);
  }

  /** In order of dependence and without recursion, so that a long chain of parameters is no danger. */
  private evaluateParameters({ parameters }: Net): void {
    for (const { name } of parameters) this.parameters.set(name, 'is defined in a circle');
    const users = new Map<string, { name: string; value: Source; waiting: number }[]>();
    const ready: { name: string; value: Source }[] = [];
    for (const { name, value } of parameters) {
      const needs = new Set(namesIn(value).filter((each) => this.parameters.has(each)));
      const entry = { name, value, waiting: needs.size };
      for (const need of needs) if (!users.get(need)?.push(entry)) users.set(need, [entry]);
      if (needs.size === 0) ready.push(entry);
    }
    for (const { name, value } of ready) {
      this.parameters.set(name, this.parameterValue(value));
      for (const user of users.get(name) ?? []) if (--user.waiting === 0) ready.push(user);
    }
  }

  private parameterValue(source: Source): number | string {
    try {
      const value = this.constant(source);
      return Number.isFinite(value) ? value : 'is not a finite number';
    } catch (error) {
      if (error instanceof InputError) return 'has a mistake';
      throw error;
    }
  }
}

function namesIn(source: Source): string[] {
  try {
    return referencesIn(parseExpression(source)).flatMap(({ kind, name }) => (kind === 'name' ? [name] : []));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
