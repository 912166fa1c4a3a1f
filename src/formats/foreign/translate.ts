import { InputError } from '../../net/errors';
import { COMPARISONS, FUNCTIONS, type FunctionName, type Operator } from '../../net/expression/operations';
import { MAX_EXPRESSION_LENGTH, MAX_NESTING, parseExpression } from '../../net/expression/parse';
import { ARITHMETIC, ORDERINGS, printSyntax } from '../../net/expression/print';
import type { Syntax } from '../../net/expression/syntax';
import { apply, contains, fill, isNumber, not, number, operation, reference, term } from '../../net/expression/trees';
import type { Source } from '../../net/types';

/** A function that we lack, in terms of what we have. Its length is the number of its arguments. */
export type Macro = (...operands: Syntax[]) => Syntax;

/** Another tool's expressions. Words are listed in lower case, and read in any. */
export interface Language {
  /** Spellings besides `+ - * / < <= > >=`. */
  operators?: Record<string, Operator | 'not' | 'implies' | 'iff' | 'remainder'>;
  /** Called with round or square brackets. One named `#` reads `#(…)`, and one that means `/` divides. */
  functions?: Record<string, FunctionName | Macro | '/'>;
  /** What a bare name stands for, if not for a parameter. */
  name?: (name: string) => Syntax | undefined;
  /** The two words of `IF a: 1; IF b: 2; ELSE 3;`. */
  cases?: [string, string];
  /** For a language with colours, which also has `++` and `--`: reads an operand, if the next is one of its own. */
  operand?: (parser: ForeignParser) => Syntax | undefined;
  /** Whether there are `P{…}`, `E{…}` and `X{…}`. */
  terms?: true;
  /** For a language with integer types: which parameters are whole, and what dividing two whole numbers gives. */
  integers?: { has: (parameter: string) => boolean; divide: (dividend: Syntax, divisor: Syntax) => Syntax };
}

/** Functions that a language has under our names. */
export function ours(...names: FunctionName[]): Record<string, FunctionName> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

export const COMMON_FUNCTIONS = ours('min', 'max', 'abs', 'floor', 'ceil', 'exp', 'log', 'sqrt', 'if');
export const C_OPERATORS = { '==': '=', '!=': '!=', '&&': 'and', '||': 'or', '!': 'not' } as const;

/** The same expression in our notation. Throws an InputError that quotes the text. */
export function translate(text: string, language: Language): Source {
  if (/^\s*\d{1,15}\s*$/.test(text)) return String(Number(text));
  return printSyntax(parseForeign(text, language));
}

export function parseForeign(text: string, language: Language): Syntax {
  return new ForeignParser(text, language).whole();
}

const TOKEN =
  /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[\p{ID_Start}_][\p{ID_Continue}']*|<->|->|<=|>=|==|!=|<>|\/=|&&|\|\||\S/gu;
const COLOUR_TOKEN = new RegExp(String.raw`\+\+|--|${TOKEN.source}`, 'gu');
const NUMBER = /^\.?\d/;
const NAME = /^[\p{ID_Start}_]/u;
const CLOSING: Partial<Record<string, string>> = { '(': ')', '[': ']' };

const QUOTED_LENGTH = 60;

export class ForeignParser {
  private readonly tokens: string[];
  private readonly operators: Map<string, string>;
  /** The nodes that have an integer type. */
  private readonly integers = new WeakSet<Syntax>();
  /** How many open calls round their argument, which is therefore real. */
  private roundings = 0;
  private at = 0;
  private depth = 0;

  /** `spelt` is the text as it is to be split into tokens. */
  constructor(
    private readonly text: string,
    private readonly language: Language,
    spelt = text,
  ) {
    if (text.length > MAX_EXPRESSION_LENGTH) this.fail(`it may have at most ${MAX_EXPRESSION_LENGTH} characters`);
    this.tokens = spelt.match(language.operand ? COLOUR_TOKEN : TOKEN) ?? [];
    this.operators = new Map(Object.entries({ ...ARITHMETIC, ...ORDERINGS, ...language.operators }));
  }

  whole(): Syntax {
    return this.ended(this.expression());
  }

  ended<Read>(read: Read): Read {
    this.take(';');
    if (this.next !== '') this.unexpected('an operator');
    return read;
  }

  get next(): string {
    return this.peek(0);
  }

  peek(ahead: number): string {
    return this.tokens.at(this.at + ahead) ?? '';
  }

  expression(): Syntax {
    return this.nested(() => this.cases() ?? this.implication(['iff', 'implies']));
  }

  /** `operators` run from the loosest, and each groups to the left. */
  private implication([operator, ...tighter]: ('iff' | 'implies')[]): Syntax {
    const side = (): Syntax =>
      tighter.length > 0
        ? this.implication(tighter)
        : this.chain(['or'], () => this.chain(['and'], () => this.negation()));
    let a = side();
    for (let depth = this.depth; this.takeOperator([operator]); depth++) {
      a = fill(operator === 'iff' ? '(NOT a) = (NOT b)' : 'NOT a OR b', { a, b: side() });
      this.checkDepth(depth + 1);
    }
    return a;
  }

  private cases(): Syntax | undefined {
    const { cases } = this.language;
    if (!cases || !this.tokens.includes(':', this.at) || !this.take(cases[0])) return undefined;
    const condition = this.expression();
    this.expect(':');
    const value = this.expression();
    this.take(';');
    const further = this.nested(() => this.cases());
    if (further) return apply('if', condition, value, further);
    this.expect(cases[1]);
    this.take(':');
    const otherwise = this.expression();
    this.take(';');
    return apply('if', condition, value, otherwise);
  }

  private negation(): Syntax {
    if (this.takeOperator(['not'])) return not(this.nested(() => this.negation()));
    const left = this.sum();
    const operator = this.takeOperator(COMPARISONS);
    return operator ? operation(left, operator, this.sum()) : left;
  }

  sum(): Syntax {
    return this.chain(['+', '-'], () => this.chain(['*', '/', 'remainder'], () => this.signed()));
  }

  private signed(): Syntax {
    if (this.take('-')) {
      const operand = this.nested(() => this.signed());
      return this.typed({ kind: 'negate', operand }, [operand]);
    }
    this.take('+');
    const base = this.operand();
    if (!this.takeOperator(['^'])) return base;
    const exponent = this.nested(() => this.signed());
    return operation(base, '^', exponent);
  }

  private operand(): Syntax {
    const { next, language } = this;
    const after = this.peek(1);
    const own = language.operand?.(this);
    if (own) return own;
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (language.terms && /^[\w.]/.test(next) && /^[PEX]$/i.test(after) && this.tokens[this.at + 2] === '{') {
      // A term may have a coefficient before it, with no sign between them.
      return operation(NUMBER.test(next) ? this.literal() : reference('name', this.name()), '*', this.term());
    }
    if (NUMBER.test(next)) return this.literal();
    // A count may have a condition after it, as in N[x == y]<x>.
    const isCount = language.operand && language.integers?.has(next);
    if ((next === '#' || NAME.test(next)) && CLOSING[after] && !isCount) return this.call();
    if (this.take('#')) return this.typed(reference('place', this.name()));
    if (language.terms && after === '{') return this.term();
    const name = this.name();
    const syntax = language.name?.(name) ?? reference('name', name);
    return syntax.kind === 'place' || language.integers?.has(name) ? this.typed(syntax) : syntax;
  }

  private literal(): Syntax {
    const digits = this.tokens[this.at++];
    const value = parseExpression(digits);
    return /^\d+$/.test(digits) ? this.typed(value) : value;
  }

  private call(): Syntax {
    const [name, opening] = this.tokens.slice(this.at, (this.at += 2));
    const { functions = {} } = this.language;
    if (!Object.hasOwn(functions, name.toLowerCase())) this.fail(`Sojourn has no counterpart of the function ${name}`);
    const meaning = functions[name.toLowerCase()];
    const rounds = ['floor', 'ceil', 'round'].includes(name.toLowerCase());
    this.roundings += Number(rounds);
    const operands = [this.expression()];
    while (this.take(',')) operands.push(this.expression());
    this.roundings -= Number(rounds);
    this.expect(CLOSING[opening] ?? ')');
    const arity =
      meaning === '/' ? 2 : typeof meaning === 'string' ? FUNCTIONS[meaning].arity : meaning.length || 'many';
    if (arity !== 'many' && arity !== operands.length)
      this.fail(`${name} takes ${arity}, not ${operands.length} values`);
    if (meaning === '/') return this.quotient(operands[0], operands[1]);
    const syntax = typeof meaning === 'string' ? apply(meaning, ...operands) : meaning(...operands);
    if (['exp', 'log', 'sqrt'].includes(name.toLowerCase())) return syntax;
    return this.typed(syntax, rounds ? [] : operands.slice(meaning === 'if' ? 1 : 0));
  }

  private term(): Syntax {
    const letter = (['P', 'E', 'X'] as const).find((each) => this.take(each)) ?? this.unexpected('P, E or X');
    this.expect('{');
    const body = letter === 'X' ? reference('transition', this.name()) : this.expression();
    const condition = letter !== 'X' && this.take('if') ? this.expression() : undefined;
    this.expect('}');
    return term(letter, body, condition);
  }

  name(): string {
    if (!NAME.test(this.next)) this.unexpected('a number or a name');
    return this.tokens[this.at++];
  }

  private chain(allowed: (Operator | 'remainder')[], operand: () => Syntax): Syntax {
    const { integers } = this.language;
    let operands = [operand()];
    let operators: Operator[] = [];
    let divisions = 0;
    const joined = (): Syntax =>
      operators.length > 0 ? this.typed({ kind: 'infix', operands, operators }, operands) : operands[0];
    let isWhole = this.integers.has(operands[0]);
    for (let operator; (operator = this.takeOperator(allowed));) {
      const right = operand();
      isWhole &&= this.integers.has(right);
      if (operator === 'remainder') {
        this.checkDepth(this.depth + ++divisions);
        const [a, b] = [joined(), right];
        [operands, operators] = [[this.typed(fill('a - b * q', { a, b, q: truncated(a, b) }), [a, b])], []];
      } else if (integers && operator === '/' && isWhole && this.roundings === 0) {
        this.checkDepth(this.depth + ++divisions);
        [operands, operators] = [[this.quotient(joined(), right)], []];
        isWhole = this.integers.has(operands[0]);
      } else {
        operators.push(operator);
        operands.push(right);
      }
    }
    return joined();
  }

  private quotient(dividend: Syntax, divisor: Syntax): Syntax {
    const { integers } = this.language;
    const areWhole = this.integers.has(dividend) && this.integers.has(divisor) && this.roundings === 0;
    const quotient = integers && areWhole ? integers.divide(dividend, divisor) : operation(dividend, '/', divisor);
    return quotient.kind === 'call' ? this.typed(quotient) : quotient;
  }

  isWhole(syntax: Syntax): boolean {
    return this.integers.has(syntax);
  }

  /** Marks the node as an integer, if all of `parts` are. */
  typed(syntax: Syntax, parts: Syntax[] = []): Syntax {
    if (parts.every((part) => this.integers.has(part))) this.integers.add(syntax);
    return syntax;
  }

  nested<Result>(read: () => Result): Result {
    this.checkDepth(++this.depth);
    const result = read();
    this.depth--;
    return result;
  }

  private checkDepth(depth: number): void {
    if (depth > MAX_NESTING) this.fail(`an expression may nest at most ${MAX_NESTING} deep`);
  }

  takeOperator<Meaning extends string>(allowed: Meaning[]): Meaning | undefined {
    const meaning = this.operators.get(this.next.toLowerCase());
    const operator = allowed.find((each) => each === meaning);
    if (operator) this.at++;
    return operator;
  }

  take(token: string): boolean {
    const found = this.next.toLowerCase() === token.toLowerCase();
    if (found) this.at++;
    return found;
  }

  /** Takes the tokens if they all come next, in this letter case. */
  takeAll(...tokens: string[]): boolean {
    const found = tokens.every((token, ahead) => this.peek(ahead) === token);
    if (found) this.at += tokens.length;
    return found;
  }

  expect(token: string): void {
    if (!this.take(token)) this.unexpected(`"${token}"`);
  }

  private unexpected(wanted: string): never {
    const [before = '', after = ''] = [this.tokens[this.at - 1], this.tokens[this.at + 1]] as (string | undefined)[];
    if (this.next === ',' && NUMBER.test(before) && NUMBER.test(after)) {
      this.fail(`write decimals with a point (${before}.${after}), and no thousands separator`);
    }
    this.fail(`expected ${wanted}${this.next === '' ? ' at the end' : `, found "${this.next}"`}`);
  }

  fail(reason: string): never {
    const text = this.text.trim().replace(/\s+/g, ' ');
    throw new InputError(
      `cannot read "${text.slice(0, QUOTED_LENGTH)}${text.length > QUOTED_LENGTH ? '…' : ''}": ${reason}`,
    );
  }
}

/** `true` and `false`, in any case. */
export function truthValue(name: string): Syntax | undefined {
  return /^(true|false)$/i.test(name) ? number(Number(name.toLowerCase() === 'true')) : undefined;
}

/** The quotient without its fraction, as in C. */
export function truncated(a: Syntax, b: Syntax): Syntax {
  const q = isNumber(b, 1) ? a : operation(a, '/', b);
  return fill(mayBeNegative(a, b) ? 'if(q < 0, ceil(q), floor(q))' : 'floor(q)', { q });
}

export function mayBeNegative(...operands: Syntax[]): boolean {
  const isSigned = (node: Syntax): boolean =>
    node.kind === 'negate' ||
    (node.kind === 'infix' && node.operators.includes('-')) ||
    (node.kind === 'name' && node.path !== undefined);
  // A translation repeats its operands, so the printer's limit on length comes before any walk over them.
  return operands.some((operand) => /[-.]/.test(printSyntax(operand)) && contains(operand, isSigned));
}
