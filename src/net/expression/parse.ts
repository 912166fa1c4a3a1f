import type { InputError } from '../errors';
import { Cursor } from './cursor';
import { isPrefix, startsOperand } from './keywords';
import { COMPARISONS, FUNCTIONS, WRITTEN_FUNCTIONS, type Operator } from './operations';
import { isFieldAt, parseFields } from './parse-fields';
import { parseTerm } from './parse-term';
import {
  AGGREGATES,
  type AggregateSyntax,
  type ColourTerm,
  type Component,
  type DomainSyntax,
  type FieldSyntax,
  type Reference,
  type Syntax,
  type TermSyntax,
} from './syntax';
import { isKeyword, isName, isSymbol, mistake, tokenize, type Token } from './tokens';
import { afterBrackets, endsTuple, seesColon, seesCondition, withFreeVariable, withOuterNames } from './brackets';

export const MAX_NESTING = 100;
export const MAX_EXPRESSION_LENGTH = 1_000_000;

const SHIFTS = new Map([
  ['succ', 1],
  ['pred', -1],
]);

/** Throws an InputError whose problem has the span of the mistake. */
export function parseExpression(source: string): Syntax {
  return new Parser(source).whole();
}

/** Whether the name, with a bracket after it, is something other than a define. */
export function isFunctionWord(name: string): boolean {
  return [...WRITTEN_FUNCTIONS, ...SHIFTS.keys()].includes(name.toLowerCase());
}

function tokensOf(source: string): Token[] {
  if (source.length > MAX_EXPRESSION_LENGTH) {
    throw mistake(`an expression may have at most ${MAX_EXPRESSION_LENGTH} characters`, { start: 0, end: 0 });
  }
  const tokens = tokenize(source);
  const { start } = tokens[tokens.length - 1];
  if (start < source.length) throw mistake('"//" starts a comment; divide with one "/"', { start, end: start + 2 });
  return tokens;
}

export class Parser extends Cursor {
  private depth = 0;
  private isInTuple = false;
  private readonly hasPaths = this.tokens.some((token) => isSymbol(token, '.'));

  constructor(source: string) {
    super(tokensOf(source));
  }

  whole(): Syntax {
    const syntax = this.disjunction();
    if (this.next.kind !== 'end') throw this.unexpected('an operator');
    return syntax;
  }

  /** Where the last token taken ends. */
  protected get end(): number {
    return this.tokens[this.at - 1].end;
  }

  protected disjunction(): Syntax {
    return this.nested(() => this.infix(['or'], () => this.infix(['and'], () => this.negation())));
  }

  private negation(): Syntax {
    if (!this.takePrefix('not')) return this.comparison();
    return { kind: 'not', operand: this.nested(() => this.negation()) };
  }

  private comparison(): Syntax {
    const left = this.sum();
    if (left.kind === 'name' && !left.within && this.takeKeyword('in')) {
      const within = this.reference('name', 'a subclass');
      return { ...left, within, whole: { start: (left.whole ?? left).start, end: this.end } };
    }
    const operator = this.takeComparison();
    if (!operator) return left;
    const operands = [left, this.sum()];
    const second = this.next;
    if (this.takeComparison()) throw mistake('comparisons do not chain; write a < b AND b < c', second);
    return { kind: 'infix', operands, operators: [operator] };
  }

  private takeComparison(): Operator | undefined {
    return this.isInTuple && endsTuple(this.tokens, this.at) ? undefined : this.takeOperator(COMPARISONS);
  }

  protected sum(): Syntax {
    return this.infix(['+', '-'], () => this.infix(['*', '/'], () => this.signed()));
  }

  private signed(): Syntax {
    if (this.take('-')) return { kind: 'negate', operand: this.nested(() => this.signed()) };
    this.take('+');
    const base = this.changed(this.next, this.operand());
    if (!this.take('^')) return base;
    return { kind: 'infix', operands: [base, this.nested(() => this.signed())], operators: ['^'] };
  }

  /** With the `with` that follows it, if one does. */
  private changed({ start }: Token, base: Syntax): Syntax {
    if (!isKeyword(this.next, 'with') || !isName(this.tokens[this.at + 1])) return base;
    if (base.kind !== 'name') throw mistake('"with" follows a record, as in j with size: 2', this.next);
    this.at++;
    return { ...base, changes: [...(base.changes ?? []), ...this.fields()], whole: { start, end: this.end } };
  }

  private fields(): FieldSyntax[] {
    return parseFields(this, {
      name: () => this.reference('name', 'a field'),
      expression: () => this.disjunction(),
      position: () => [this.tokens, this.at],
    });
  }

  protected operand(): Syntax {
    const token = this.next;
    if (this.take('#')) return this.place(token);
    if (this.take('(')) {
      const inner = this.disjunction();
      this.expect(')');
      // The brackets belong to the name, so that `(x) in S` is replaced as a whole.
      return inner.kind === 'name' ? { ...inner, whole: { start: token.start, end: this.end } } : inner;
    }
    if (token.kind === 'number') {
      this.at++;
      return { kind: 'number', value: readNumber(token) };
    }
    if (!isName(token)) throw this.unexpected('a number, a name or #place');
    if (isName(this.tokens[this.at + 1]) && this.takePrefix('fires')) return this.transitions('or');
    if (isSymbol(this.tokens[this.at + 1], '(') && !this.seesStep()) return this.call(token);
    if (token.kind === 'word' && isSymbol(this.tokens[this.at + 1], '{')) return this.term(token);
    const name = this.member('name');
    if (this.take('[')) name.indices = this.operands(']');
    else if (name.path && this.take('(')) name.arguments = this.take(')') ? [] : this.operands(')');
    return name.path || name.indices ? { ...name, whole: { start: token.start, end: this.end } } : name;
  }

  /** A name, with the steps that lead to it. */
  private member(kind: Reference['kind']): Reference {
    const path: Reference[] = [];
    while (this.seesStep()) {
      const step = this.reference('name');
      if (this.take('[')) step.indices = this.operands(']');
      else if (this.take('(')) step.given = this.given();
      path.push(step);
      this.expect('.');
      if (!isName(this.next)) throw this.unexpected('a name after the point');
    }
    return { ...this.reference(kind), ...(path.length > 0 && { path }) };
  }

  private given(): Reference['given'] {
    if (this.take(')')) return [];
    const given = this.list(() => {
      const name = this.reference('name', 'a parameter');
      this.expect('=', '"=" and a value, as in Server(mttf = 500)');
      return { name, value: this.disjunction() };
    });
    this.expect(')');
    return given;
  }

  /** Whether a point follows the next name and its brackets. */
  private seesStep(): boolean {
    return this.hasPaths && isName(this.next) && isSymbol(afterBrackets(this.tokens, this.at + 1), '.');
  }

  /** What follows the opening bracket. */
  private operands(closer: string): Syntax[] {
    const operands = this.list(() => this.disjunction());
    this.expect(closer);
    return operands;
  }

  private place({ start }: Token): Reference {
    const place = this.member('place');
    if (isSymbol(this.next, '[') && isSymbol(afterBrackets(this.tokens, this.at), '[') && this.take('['))
      place.indices = this.operands(']');
    if (seesCondition(this.tokens, this.at) && this.take('[')) place.bindings = this.operands(']').map(withOuterNames);
    const tuple = this.take('[') ? this.tuple(']') : undefined;
    return { ...place, ...(tuple && { tuple }), whole: { start, end: this.end } };
  }

  private transition(): Reference {
    const transition = this.member('transition');
    if (!this.take('[')) return transition;
    return { ...transition, bindings: this.operands(']').map(withFreeVariable) };
  }

  /** `t + u`: a sum of transitions or, after FIRES, the condition that one of them fires. */
  private transitions(operator: '+' | 'or' = '+'): Syntax {
    const read = (): Reference => ({ ...this.transition(), ...(operator === 'or' && { fires: true }) });
    const operands = [read()];
    const goesOn = (): boolean =>
      operator === '+' || (isName(this.tokens[this.at + 1]) && !isPrefix(this.tokens, this.at + 1, 'fires'));
    while (isSymbol(this.next, '+') && goesOn() && this.take('+')) operands.push(read());
    return operands.length > 1
      ? { kind: 'infix', operands, operators: operands.slice(1).map(() => operator) }
      : operands[0];
  }

  /** What follows the opening bracket. */
  protected tuple(closer: string): Component[] {
    const { isInTuple } = this;
    this.isInTuple ||= closer === '>';
    const tuple = this.nested(() => this.list(() => this.component(closer)));
    this.isInTuple = isInTuple;
    this.expect(closer);
    return tuple;
  }

  private component(closer: string): Component {
    const parts = [this.part(1, closer)];
    for (let operator; (operator = this.takeOperator(['+', '-']));) {
      if (isSymbol(this.next, operator))
        throw mistake(`write ${operator === '+' ? 'succ' : 'pred'}(x) for x${operator}${operator}`, this.next);
      parts.push(this.part(operator === '+' ? 1 : -1, closer));
    }
    return parts;
  }

  private part(sign: ColourTerm['sign'], closer: string): ColourTerm {
    const { start } = this.next;
    if (!isSymbol(this.tokens[this.at + 1] ?? this.next, '(') && this.takeKeyword('all'))
      return { sign, colour: 'all', start, end: this.end };
    if (!startsOperand(this.next) && !isSymbol(this.next, '-')) throw this.unexpected('a variable, a colour or "all"');
    // In square brackets it may be the index of a row, as in #buffer[2 * i].
    return { sign, colour: this.infix(closer === ']' ? ['*', '/'] : [], () => this.signed()), start, end: this.end };
  }

  private shifted(token: Token, step: number): Reference {
    const inner = this.disjunction();
    this.expect(')');
    if (inner.kind !== 'name' || inner.within) throw mistake(`${token.text} takes a variable or a named colour`, token);
    return { ...inner, shift: (inner.shift ?? 0) + step, whole: { start: token.start, end: this.end } };
  }

  protected reference(kind: Reference['kind'], what = `a ${kind}`): Reference {
    if (!isName(this.next)) throw this.unexpected(`the name of ${what}`);
    const { text, start, end } = this.tokens[this.at++];
    return { kind, name: text, start, end };
  }

  private call(token: Token): Syntax {
    const name = token.kind === 'word' ? token.text.toLowerCase() : '';
    const step = SHIFTS.get(name);
    this.at += 2;
    if (isFieldAt(this.tokens, this.at)) {
      const [{ text, start, end }, fields] = [token, this.fields()];
      this.take(',');
      this.expect(')', '"," and a field, as in size: 1, or ")"');
      return { kind: 'name', name: text, start, end, arguments: [], fields, whole: { start, end: this.end } };
    }
    if (step) return this.shifted(token, step);
    const aggregate = AGGREGATES.find((each) => each === name);
    if (aggregate && seesColon(this.tokens, this.at)) return this.aggregate(aggregate, token);
    const { text, start, end } = token;
    const known = WRITTEN_FUNCTIONS.find((each) => each === name);
    const operands = !known && this.take(')') ? [] : this.operands(')');
    if (!known) return { kind: 'name', name: text, start, end, arguments: operands, whole: { start, end: this.end } };
    const { arity } = FUNCTIONS[known];
    if (typeof arity === 'number' && operands.length !== arity) {
      throw mistake(`${name} takes ${arity} argument${arity > 1 ? 's' : ''}, not ${operands.length}`, token);
    }
    return { kind: 'call', name: known, operands };
  }

  /** What follows the opening bracket. `sum(a in A, b in B: e)` is one sum inside another. */
  private aggregate(name: AggregateSyntax['name'], { start }: Token): AggregateSyntax {
    const variable = this.reference('name', 'a variable').name;
    if (!this.takeKeyword('in')) throw this.unexpected(`"in", as in ${name}(h in Host: …)`);
    const domain = this.nested(() => this.indexDomain());
    const token = this.next;
    const inner = this.take(',') && this.nested(() => this.aggregate(name, token));
    if (!inner) this.expect(':');
    const body = inner || this.disjunction();
    if (!inner) this.expect(')');
    return {
      kind: 'aggregate',
      name: inner && name === 'count' ? 'sum' : name,
      variable,
      domain,
      body,
      start,
      end: this.end,
    };
  }

  protected indexDomain(): DomainSyntax {
    const { start } = this.next;
    const from = this.sum();
    if (this.take('..')) return { kind: 'range', from, to: this.sum(), start, end: this.end };
    if (from.kind === 'name' && (!from.whole || from.path || from.indices)) return from;
    throw mistake('this must be a class, a subclass, a range such as 1..N or a place of records', {
      start,
      end: this.end,
    });
  }

  private takePrefix(keyword: string): boolean {
    return isPrefix(this.tokens, this.at, keyword) && this.takeKeyword(keyword);
  }

  private term(letter: Token): TermSyntax {
    this.at += 2;
    return parseTerm(letter, this, {
      expression: () => this.disjunction(),
      transitions: () => this.transitions(),
      takePrefix: (keyword) => this.takePrefix(keyword),
    });
  }

  private infix(allowed: Operator[], operand: () => Syntax): Syntax {
    const operands = [operand()];
    const operators: Operator[] = [];
    for (let operator; (operator = this.takeOperator(allowed));) {
      operators.push(operator);
      operands.push(operand());
    }
    return operators.length > 0 ? { kind: 'infix', operands, operators } : operands[0];
  }

  protected ended<Read>(read: Read, wanted: string): Read {
    if (this.next.kind !== 'end') throw this.unexpected(wanted);
    return read;
  }

  protected nested<Read>(read: () => Read): Read {
    if (++this.depth > MAX_NESTING) throw mistake(`an expression may nest at most ${MAX_NESTING} deep`, this.next);
    const syntax = read();
    this.depth--;
    return syntax;
  }

  protected takeOperator(allowed: Operator[]): Operator | undefined {
    const { kind, text } = this.next;
    if (kind !== 'symbol' && kind !== 'word') return undefined;
    const spelling = text === '==' ? '=' : text.toLowerCase();
    const operator = allowed.find((each) => each === spelling);
    if (operator) this.at++;
    return operator;
  }

  unexpected(wanted: string): InputError {
    const token = this.next;
    if (token.kind === 'end') return mistake(`expected ${wanted}${this.at > 0 ? ' at the end' : ''}`, token);
    const [before, after] = [this.tokens.at(this.at - 1), this.tokens[this.at + 1]];
    if (isSymbol(token, ',') && before?.kind === 'number' && after.kind === 'number') {
      return mistake(`write decimals with a point (${before.text}.${after.text}), and no thousands separator`, token);
    }
    return mistake(`expected ${wanted}, found "${token.text}"`, token);
  }
}

function readNumber(token: Token): number {
  const value = Number(token.text);
  if (!Number.isFinite(value)) throw mistake('this number is too large', token);
  if (value === 0 && /^[0.]*[1-9]/.test(token.text)) throw mistake('this number is too small to tell from 0', token);
  if (value > Number.MAX_SAFE_INTEGER && /^\d+$/.test(token.text) && BigInt(token.text) !== BigInt(value)) {
    throw mistake('whole numbers above 2^53 cannot be kept exactly', token);
  }
  return value;
}
