import { InputError, unlessInvalid, type Span } from '../errors';
import { isCondition, type Formula } from '../expression/formula';
import { mapLeaves } from '../expression/resolve';
import { referencesIn, type Reference, type Syntax, type SyntaxLeaf, type TermSyntax } from '../expression/syntax';
import { mistake, quoteName } from '../expression/tokens';
import { allOf, contains, joined, number, operandsOf, rewrite } from '../expression/trees';
import type { Palette } from '../colours/palette';
import { formatNumber } from '../numbers';
import { isData } from '../records/values';
import {
  fixedValue,
  numeral,
  recordVariablesOf,
  type Expression,
  type Firings,
  type Leaf,
  type RunExpression,
  type SampledFirings,
  type Term,
  type TypedGoal,
} from './expression';

/** The names that a term may use. Each function throws an InputError with the span of the mistake. */
export interface TermScope {
  palette: Palette;
  fixed: (syntax: Syntax) => Expression;
  /** `bound` allows variables. */
  onMarking: (syntax: Syntax, bound?: boolean) => Expression;
  transition: (reference: Reference) => { index: number; variables: string[]; tokens: number[] };
  /** The name of a record variable, by its number. */
  variableName: (token: number) => string;
  /** Where the transition's own variables can be named too. */
  at: (transition: Reference) => TermScope;
}

const ONE = numeral(1);

export function misplacedFiring(at: Span): InputError {
  return mistake('FIRES stands as a goal, alone or joined to others by OR, or in a term with AT', at);
}

export function typeTerm(syntax: TermSyntax, scope: TermScope): Term {
  const { letter, body, at, condition } = syntax;
  if (letter === 'T') return { kind: 'integral', until: typeGoal(body, scope) };
  if (letter === 'X' || letter === 'N') {
    const samples = transitionsIn(body).map((each) => typeSample(each, number(1), condition, scope.at(each)));
    return { kind: 'firings', letter, samples, until: syntax.until && typeGoal(syntax.until, scope) };
  }
  if (letter === 'A')
    return { kind: 'integral', body: scope.onMarking(body), until: syntax.until && typeGoal(syntax.until, scope) };
  if (syntax.until) {
    const [holds, until] = [scope.onMarking(body), typeGoal(syntax.until, scope)];
    const isTime = (value: number): boolean => value >= 0 && value < Infinity;
    return { kind: 'reach', holds, until, within: typeNumber(syntax, 'within', isTime, scope) };
  }
  const level = (): Expression | undefined => typeNumber(syntax, 'level', (value) => value > 0 && value < 1, scope);
  if (!at) {
    const typed = { body: typeOutcome(body, scope), condition: condition && typeOutcome(condition, scope) };
    return { kind: 'term', letter, ...typed, level: level() };
  }
  const samples = transitionsIn(at).map((each) => typeSample(each, body, condition, scope.at(each)));
  return { kind: 'firings', letter, samples, level: level() };
}

/** An empty row leaves a 0. */
function transitionsIn(sum: Syntax): Reference[] {
  return operandsOf(sum, '+').filter((each): each is Reference => each.kind === 'transition');
}

const NUMBERS = {
  level: ['the level of a quantile', 'must be above 0 and below 1, as 0.99 is for the 99th percentile'],
  within: ['the time after WITHIN', 'must be finite and 0 or more'],
};

function typeNumber(
  term: TermSyntax,
  part: keyof typeof NUMBERS,
  isRight: (value: number) => boolean,
  scope: TermScope,
): Expression | undefined {
  const syntax = term[part];
  if (!syntax) return undefined;
  const span = { start: term.start, end: term.end };
  const typed = unlessInvalid(
    () => scope.fixed(syntax),
    (error) => {
      if (!contains(syntax, varies)) throw error;
      const message = `${NUMBERS[part][0]} must be fixed; give it a parameter, which can be set or swept`;
      throw new InputError({ code: 'no-value', message, span });
    },
  );
  const value = fixedValue(typed) ?? NaN;
  if (isRight(value)) return typed;
  const message = `${NUMBERS[part].join(' ')}, but is ${formatNumber(value)}`;
  throw new InputError({ code: 'no-value', message, span });
}

function varies(node: Syntax): boolean {
  return node.kind === 'term' || node.kind === 'place' || (node.kind === 'name' && node.name === 'now');
}

function typeOutcome(syntax: Syntax, scope: TermScope): RunExpression {
  if (!contains(syntax, ({ kind }) => kind === 'term')) return scope.onMarking(syntax);
  return mapLeaves<SyntaxLeaf, Leaf | Term>(syntax, (leaf) => {
    if (leaf.kind !== 'term') return scope.onMarking(leaf);
    if ('ANT'.includes(leaf.letter)) return typeTerm(leaf, scope);
    throw mistake(
      `${leaf.letter}{…} cannot stand inside another term; only A, N and T can, for the outcome of one run`,
      leaf,
    );
  });
}

function typeGoal(syntax: Syntax, scope: TermScope): TypedGoal {
  const parts = operandsOf(syntax, 'or');
  const fires = parts.flatMap((part) => (part.kind === 'transition' ? typeFirings(part, scope.at(part)) : []));
  if (fires.length === 0) return { condition: scope.onMarking(syntax), fires };
  const others = parts.filter(({ kind }) => kind !== 'transition');
  return { condition: others.length > 0 ? scope.onMarking(joined(others, 'or', 0)) : undefined, fires };
}

function typeFirings(reference: Reference, scope: TermScope): Firings {
  const onTokens = (reference.bindings ?? []).filter((each) =>
    contains(each, (node) => isData(node) || node.kind === 'aggregate'),
  );
  const filter = onTokens.length > 0 ? onFiring(allOf(onTokens), reference, scope) : undefined;
  const onColours = reference.bindings?.filter((each) => !onTokens.includes(each));
  const bindings = onColours?.map((condition): Formula => {
    const formula = scope.palette.onBinding(condition);
    const isBound = ownVariables(condition, reference, scope) > 0;
    if (isBound && (isCondition(formula) || formula.kind === 'constant')) return formula;
    const example = `X{${quoteName(reference.name)}[x = 1]}`;
    throw new InputError(`the bindings of a transition are chosen by conditions, as in ${example}`);
  });
  return { transition: scope.transition(reference).index, bindings, ...(filter && { filter }) };
}

/** The variables that it reads must be the transition's. */
function onFiring(syntax: Syntax, transition: Reference, scope: TermScope): Expression {
  ownVariables(syntax, transition, scope);
  const [typed, { tokens }] = [scope.onMarking(syntax, true), scope.transition(transition)];
  const foreign = recordVariablesOf(typed).find((token) => !tokens.includes(token));
  if (foreign === undefined) return typed;
  const name = quoteName(scope.variableName(foreign));
  throw mistake(`transition ${quoteName(transition.name)} has no variable ${name}`, transition);
}

function typeSample(
  reference: Reference,
  body: Syntax,
  condition: Syntax | undefined,
  scope: TermScope,
): SampledFirings {
  scope.transition(reference);
  // Here it is known which transition fires.
  const settled = (node: Syntax): Syntax => {
    if (node.kind === 'call' && node.name === 'if' && node.operands[0].kind === 'number')
      return node.operands[node.operands[0].value === 0 ? 2 : 1];
    if (node.kind !== 'transition' || !node.fires) return node;
    typeFirings(node, scope.at(node));
    return node.name === reference.name ? allOf(node.bindings ?? []) : number(0);
  };
  const type = (written: Syntax): Expression => {
    const syntax = contains(written, ({ kind }) => kind === 'transition') ? rewrite(written, settled) : written;
    return onFiring(syntax, reference, scope);
  };
  const isOne = body.kind === 'number' && body.value === 1;
  return { ...typeFirings(reference, scope), body: isOne ? ONE : type(body), condition: condition && type(condition) };
}

/** How many variables the expression uses. They must be the transition's. */
function ownVariables(syntax: Syntax, transition: Reference, scope: TermScope): number {
  const { variables } = scope.transition(transition);
  const used = referencesIn(syntax).filter(
    ({ kind, name, known }) => kind === 'name' && !known?.type && scope.palette.variables.has(name),
  );
  const foreign = used.find(({ name }) => !variables.includes(name));
  if (!foreign) return used.length;
  throw mistake(`transition ${quoteName(transition.name)} has no variable ${quoteName(foreign.name)}`, foreign);
}
